using System.Text;
using JmaVil.Web.Configuration;

namespace JmaVil.Web.Http;

/// <summary>Refuses each request that has neither the read key nor the write key. It runs only if <c>JmaVil:ReadKey</c> is set.</summary>
internal sealed class ReadKeyMiddleware(RequestDelegate next, Secret readKey, WriteKey writeKey, PublicLinks links)
{
    private const string Bearer = WriteKeyRoutes.Scheme;
    private const string Basic = "Basic ";
    private const string Cookie = "jmavil-key";
    private const string Public = "public";

    public static bool IsOpen(PathString path) => path.StartsWithSegments("/health");

    public Task InvokeAsync(HttpContext context)
    {
        var request = context.Request;
        if (IsOpen(request.Path))
        {
            return next(context);
        }

        // With the key removed, no route reports it as ignored, quotes it in an error, or keeps a file under it.
        var (query, hasKeyInQuery) = KeyParameter.Remove(request.QueryString.Value ?? "", readKey);
        request.QueryString = new QueryString(query);
        if (hasKeyInQuery)
        {
            if (request.Path == "/" || request.Path.StartsWithSegments("/swagger"))
            {
                SetCookie(context);
            }
        }
        else if (!HasKeyInHeader(request.Headers.Authorization.ToString()) && !readKey.Matches(request.Cookies[Cookie]))
        {
            throw Refusal(context);
        }

        context.Response.OnStarting(MakePrivate, context.Response.Headers);
        return next(context);
    }

    private static ProblemException Refusal(HttpContext context)
    {
        // A browser answers the offer of Basic authentication with a prompt, which is no use to someone who mistyped the write key.
        if (context.Request.Headers.Authorization.ToString().StartsWith(Bearer, StringComparison.OrdinalIgnoreCase)
            && context.GetEndpoint()?.Metadata.GetMetadata<WriteKeyMetadata>() is not null)
        {
            return WriteKeyRoutes.WrongKey();
        }

        return new ProblemException(
            ProblemCode.Unauthorized,
            "The read key is missing or wrong. Send it as 'Authorization: Bearer <read key>', as the password of Basic authentication, " +
            "or as key=<read key> in the query. The write key also reads, but never in a URL.").WithReason(Problem.ReadKeyReason);
    }

    /// <summary>A shared cache would otherwise give the answer to someone who has no key.</summary>
    private static Task MakePrivate(object state)
    {
        var headers = (IHeaderDictionary)state;
        headers.CacheControl = headers.CacheControl.ToString() switch
        {
            "" => "private",
            var rules when rules.StartsWith(Public, StringComparison.Ordinal) => string.Concat("private", rules.AsSpan(Public.Length)),
            var rules => $"private, {rules}",
        };
        return Task.CompletedTask;
    }

    private bool HasKeyInHeader(string authorization)
    {
        if (authorization.StartsWith(Bearer, StringComparison.OrdinalIgnoreCase))
        {
            return IsEitherKey(authorization.AsSpan(Bearer.Length).Trim());
        }

        Span<byte> decoded = stackalloc byte[1024];
        if (authorization.StartsWith(Basic, StringComparison.OrdinalIgnoreCase)
            && Convert.TryFromBase64Chars(authorization.AsSpan(Basic.Length), decoded, out var length)
            && decoded[..length].IndexOf((byte)':') is var colon and >= 0)
        {
            return IsEitherKey(Encoding.ASCII.GetString(decoded[(colon + 1)..length]));
        }

        return false;
    }

    private bool IsEitherKey(ReadOnlySpan<char> offered) => readKey.Matches(offered) || writeKey.Matches(offered);

    /// <summary>The scripts and requests of a page that was opened with <c>key</c> do not repeat its query.</summary>
    private void SetCookie(HttpContext context)
    {
        var root = new Uri($"{links.Root(context.Request)}/");
        context.Response.Cookies.Append(Cookie, readKey.Text, new CookieOptions
        {
            Path = root.AbsolutePath,
            Secure = root.Scheme == Uri.UriSchemeHttps,
            HttpOnly = true,
            SameSite = SameSiteMode.Lax,
        });
    }
}
