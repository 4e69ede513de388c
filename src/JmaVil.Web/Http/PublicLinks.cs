using JmaVil.Web.Configuration;
using Microsoft.AspNetCore.Http.Extensions;
using Microsoft.AspNetCore.Http.Features;

namespace JmaVil.Web.Http;

/// <summary>Builds every absolute link, as clients outside any proxy must see them.</summary>
internal sealed class PublicLinks(Settings settings)
{
    /// <summary>The start of every link, with no slash at its end.</summary>
    public string Root(HttpRequest request) => settings.PublicBaseUrl ?? BaseOf(request);

    /// <param name="request">The request being answered.</param>
    /// <param name="path">From the server's root, with its leading slash. It is not escaped, so it may be a template.</param>
    /// <param name="query">Parameters, of which those with no value are left out.</param>
    public string To(HttpRequest request, string path, params IEnumerable<(string Name, string? Value)> query)
    {
        var given = new QueryBuilder(
            query.Where(pair => pair.Value is not null).Select(pair => KeyValuePair.Create(pair.Name, pair.Value!)));

        // A client that sends the key in the URL cannot add it to the links that it follows.
        if (settings.ReadKey is { } key && KeyParameter.Remove(QueryAsSent(request), key).IsRight)
        {
            given.Add(KeyParameter.Name, key.Text);
        }

        return $"{Root(request)}{path}{given}";
    }

    private static string BaseOf(HttpRequest request)
    {
        // HTTP/1.0 need not name a host.
        var host = request.Host.HasValue ? request.Host : new HostString("localhost", request.HttpContext.Connection.LocalPort);
        return $"{request.Scheme}://{host.ToUriComponent()}{request.PathBase.ToUriComponent().TrimEnd('/')}";
    }

    private static string QueryAsSent(HttpRequest request)
    {
        var target = request.HttpContext.Features.GetRequiredFeature<IHttpRequestFeature>().RawTarget;
        var start = target.IndexOf('?', StringComparison.Ordinal);
        return start < 0 ? "" : target[start..];
    }
}

internal static class PublicLinksServices
{
    public static void AddPublicLinks(this IServiceCollection services) => services.AddSingleton<PublicLinks>();
}
