using System.Diagnostics.CodeAnalysis;
using Microsoft.AspNetCore.Http.Metadata;

namespace JmaVil.Web.Http.Tables;

/// <summary>
/// Maps a handler that returns a <see cref="Table"/> in every format: <c>/stats</c> gives <c>/stats.csv</c> and its twins.
/// What is chained to the result applies to all of them.
/// </summary>
internal static class TableRoutes
{
    public static RouteHandlerBuilder MapReadTable(
        this IEndpointRouteBuilder routes, [StringSyntax("Route")] string pattern, Delegate handler) =>
        routes.MapEachFormat(pattern, (group, path) => group.MapRead(path, handler));

    public static RouteHandlerBuilder MapPostTable(
        this IEndpointRouteBuilder routes, [StringSyntax("Route")] string pattern, Delegate handler) =>
        routes.MapEachFormat(pattern, (group, path) => group.MapPost(path, handler));

    private static RouteHandlerBuilder MapEachFormat(
        this IEndpointRouteBuilder routes, string pattern, Func<RouteGroupBuilder, string, RouteHandlerBuilder> map)
    {
        var builders = new List<RouteHandlerBuilder>();
        foreach (var format in TableFormat.All)
        {
            // A group's metadata, unlike a route's, is already there when the handler's arguments declare their parameters.
            var group = routes.MapGroup("").WithMetadata(format);
            var route = map(group, $"{pattern}.{format.Extension}").ProducesFile(format.MediaType);
            if (format == TableFormat.Csv)
            {
                route.Finally(MentionTwins);
            }
            else
            {
                route.ExcludeFromDescription().Finally(RemoveName);
            }

            builders.Add(route);
        }

        return new RouteHandlerBuilder(builders);
    }

    /// <summary>The API document has an operation for the CSV route only.</summary>
    private static void MentionTwins(EndpointBuilder endpoint)
    {
        var description = endpoint.Metadata.OfType<IEndpointDescriptionMetadata>().LastOrDefault()?.Description;
        var twins = string.Join(" or ", TableFormat.All.Except([TableFormat.Csv]).Select(format => $"`.{format.Extension}`"));
        var text = $"{description} With {twins} in place of `.csv`, the route gives the same table in that format.";
        endpoint.Metadata.Add(new EndpointDescriptionAttribute(text.Trim()));
    }

    /// <summary>The names of endpoints must be unique, so only the CSV route keeps the name that all were given.</summary>
    private static void RemoveName(EndpointBuilder endpoint)
    {
        foreach (var name in endpoint.Metadata.Where(item => item is IEndpointNameMetadata or IRouteNameMetadata).ToList())
        {
            endpoint.Metadata.Remove(name);
        }
    }
}
