using JmaVil.Web.Configuration;

namespace JmaVil.Web.Http;

/// <summary>Guards the routes that change anything, and those that show the watches.</summary>
internal static class WriteKeyRoutes
{
    public const string Scheme = "Bearer ";
    private const string Where = "The server says where its key is when it starts.";

    public static ProblemException WrongKey() => new(ProblemCode.Unauthorized, $"The write key is wrong. {Where}");

    /// <summary>Makes every route of a group check the key before it reads a parameter or the body, or is queued.</summary>
    public static RouteGroupBuilder RequireWriteKey(this RouteGroupBuilder group)
    {
        group.WithMetadata(new WriteKeyMetadata(), ProblemCode.Unauthorized);
        ((IEndpointConventionBuilder)group).Finally(endpoint =>
        {
            var key = endpoint.ApplicationServices.GetRequiredService<WriteKey>();
            var next = endpoint.RequestDelegate!;
            endpoint.RequestDelegate = context =>
            {
                Check(context.Request, key);
                return next(context);
            };
        });
        return group;
    }

    public static bool HasWriteKey(this HttpContext context) =>
        KeyIn(context.Request) is { } offered && context.RequestServices.GetRequiredService<WriteKey>().Matches(offered);

    private static string? KeyIn(HttpRequest request)
    {
        var header = request.Headers.Authorization.ToString();
        return header.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase) ? header[Scheme.Length..].Trim() : null;
    }

    private static void Check(HttpRequest request, WriteKey key)
    {
        if (KeyIn(request) is not { } offered)
        {
            throw new ProblemException(
                ProblemCode.Unauthorized, $"The write key is missing. Send it as 'Authorization: Bearer <write key>'. {Where}");
        }

        if (!key.Matches(offered))
        {
            throw WrongKey();
        }
    }
}

/// <summary>Marks a route that checks for itself who may read it, so that no answer of it may be cached for others.</summary>
internal record OwnAccessCheckMetadata;

/// <summary>Marks a route that needs the write key.</summary>
internal sealed record WriteKeyMetadata : OwnAccessCheckMetadata;
