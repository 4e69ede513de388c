using JmaVil.Web.Hosting;

namespace JmaVil.Web.Http;

/// <summary>Proof that the request has the write key. As a handler's first argument, it is checked before anything else is read.</summary>
internal sealed class Writer : IQuery<Writer>
{
    private const string Scheme = "Bearer ";

    public static Parameter[] Parameters => [];

    public static ProblemCode[] Problems => [ProblemCode.Unauthorized];

    public static Writer Read(HttpContext context)
    {
        var header = context.Request.Headers.Authorization.ToString();
        if (!header.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase))
        {
            throw new ProblemException(ProblemCode.Unauthorized, "Writing needs the header 'Authorization: Bearer <write key>'.");
        }

        return context.RequestServices.GetRequiredService<WriteKey>().Matches(header[Scheme.Length..].Trim())
            ? new Writer()
            : throw new ProblemException(
                ProblemCode.Unauthorized, "The write key is wrong. The server says where its key is when it starts.");
    }
}
