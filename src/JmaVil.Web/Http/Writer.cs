using JmaVil.Web.Hosting;

namespace JmaVil.Web.Http;

/// <summary>Proof that the request has the write key. As a handler's first argument, it is checked before anything else is read.</summary>
internal sealed class Writer : IQuery<Writer>
{
    private const string Scheme = "Bearer ";
    private const string Where = "The server says where its key is when it starts.";

    public static Parameter[] Parameters => [];

    public static ProblemCode[] Problems => [ProblemCode.Unauthorized];

    public static Writer Read(HttpContext context)
    {
        var header = context.Request.Headers.Authorization.ToString();
        if (!header.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase))
        {
            throw new ProblemException(
                ProblemCode.Unauthorized, $"The write key is missing. Send it as 'Authorization: Bearer <write key>'. {Where}");
        }

        return context.RequestServices.GetRequiredService<WriteKey>().Matches(header[Scheme.Length..].Trim())
            ? new Writer()
            : throw new ProblemException(ProblemCode.Unauthorized, $"The write key is wrong. {Where}");
    }
}
