using JmaVil.Core.Radar.Products;
using JmaVil.Core.Radar.Times;
using JmaVil.Core.Storage.Catalog;

namespace JmaVil.Web.Http.Queries;

/// <summary>Reads which frame, or which span, a request asks for.</summary>
internal static class TimeParameters
{
    public static readonly Parameter Time = new("time", "latest",
        "`latest` (the default), ISO 8601 with an offset such as `2024-08-01T15:10+09:00`, or JMA's UTC stamp such as " +
        "`20240801061000`. An instant gives the frame whose period holds it.");

    public static readonly Parameter TimeOrSpan = Time with
    {
        Description = $"{Time.Description} `FROM--TO`, a date, `today` or `yesterday` is a span, over which `measure` is taken. " +
            "Where a tile's path says `latest`, `time` in the query chooses the frame.",
        IsAlsoInQuery = true,
    };

    /// <summary>Whether the route has the time in its path, as a tile's does.</summary>
    public static bool IsInPath(HttpContext context) => context.Request.RouteValues.ContainsKey(Time.Name);

    /// <summary>Reads the frame or span that a request asks for, from <c>time</c> or else from its aliases.</summary>
    /// <param name="context">The request. A body that may carry the time must have been read.</param>
    /// <param name="time">The text of <c>time</c>.</param>
    /// <param name="product">Whose frames are asked for.</param>
    public static TimeRange Read(HttpContext context, string? time, Product product)
    {
        var isTile = time is not null && IsInPath(context);

        // OWSLib leaves the {Time} of a WMTS template unfilled.
        if (time is null || (isTile && time is "latest" or "default" or "{Time}"))
        {
            var range = TimeAliases.Read(context) ?? TimeRange.Latest;

            // Maps ask for the tiles of "now" before its frame has come.
            var isAhead = isTile && range is { IsSpan: false, At: { } at }
                && at > context.RequestServices.GetRequiredService<FrameCatalog>()[product].Latest?.Time;
            return isAhead ? TimeRange.Latest : range;
        }

        var given = context.Times().ReadRange(Time.Name, time);
        if (isTile)
        {
            context.IgnoreGiven([Time], "The path has a time, which comes first. Write latest there to give it in the query.");
        }

        TimeAliases.Ignore(context);
        return given;
    }
}
