using Microsoft.AspNetCore.Routing.Patterns;

namespace JmaVil.Web.Http;

/// <summary>Knows which routes take each query parameter, so that a route which ignores one can say where it works.</summary>
internal sealed class ParameterIndex(EndpointDataSource endpoints)
{
    private const string ProductRoutes = "/v1/{product}/";

    private readonly Lazy<Dictionary<string, string>> routesByName = new(() => Build(endpoints));

    /// <summary>The parameters that a route reads from the query.</summary>
    public static IEnumerable<Parameter> InQueryOf(IEnumerable<object> metadata, RoutePattern path) =>
        metadata.OfType<Parameter>().Where(parameter => parameter.IsAlsoInQuery || path.GetParameter(parameter.Name) is null);

    /// <summary>The routes that take a parameter, as a list in words. Null if none does.</summary>
    public string? RoutesTaking(string name) => routesByName.Value.GetValueOrDefault(name);

    private static Dictionary<string, string> Build(EndpointDataSource endpoints)
    {
        // The keys of WMS and WMTS, such as X and VERSION, are not the API's own, and count as unknown elsewhere.
        var uses = from endpoint in endpoints.Endpoints.OfType<RouteEndpoint>()
                   from parameter in InQueryOf(endpoint.Metadata, endpoint.RoutePattern)
                   where parameter.IsInDocument
                   select (parameter.Name, Route: RouteName.Of(endpoint));
        return uses.GroupBy(use => use.Name, use => use.Route, StringComparer.OrdinalIgnoreCase)
            .ToDictionary(routes => routes.Key, List, StringComparer.OrdinalIgnoreCase);
    }

    /// <summary>One name stands for the routes that differ only in method or extension: a GET if there is one, and the shortest.</summary>
    private static string List(IEnumerable<RouteName> routes) => string.Join(", ", routes
        .GroupBy(route => route.Path.Split('.')[0])
        .OrderBy(same => same.Key.StartsWith('/')).ThenBy(same => same.Key, StringComparer.Ordinal)
        .Select(same => same.OrderBy(route => route.Method != HttpMethods.Get).ThenBy(route => route.Path.Length).First()));

    /// <summary>A route as the manual names it, such as <c>stats</c>, <c>POST points.csv</c> or <c>/wms</c>.</summary>
    private sealed record RouteName(string Method, string Path)
    {
        public static RouteName Of(RouteEndpoint endpoint)
        {
            var method = endpoint.Metadata.GetRequiredMetadata<IHttpMethodMetadata>().HttpMethods[0];
            var pattern = endpoint.RoutePattern.RawText!.TrimEnd('/');
            if (pattern.StartsWith(ProductRoutes, StringComparison.Ordinal))
            {
                var isTile = endpoint.RoutePattern.GetParameter("z") is not null;
                return new RouteName(method, isTile ? "tiles" : pattern[ProductRoutes.Length..]);
            }

            return new RouteName(method, pattern.StartsWith("/v1/", StringComparison.Ordinal) ? pattern : $"/{pattern.Split('/')[1]}");
        }

        public override string ToString() => Method == HttpMethods.Get ? Path : $"{Method} {Path}";
    }
}

internal static class ParameterIndexServices
{
    public static void AddParameterIndex(this IServiceCollection services) => services.AddSingleton<ParameterIndex>();
}
