using JmaVil.Core.Measures;
using JmaVil.Core.Places;
using JmaVil.Web.Http.Queries;
using JmaVil.Web.Http.Tables;

namespace JmaVil.Web.Endpoints.Statistics;

internal static class StatisticsRoutes
{
    private const string Rule = "Each place says which `cover` gave its cells.";
    private const string Columns = "A row for each place, with the names of the JSON as columns, and such as `areaKm2Above30` for `above`.";

    public static void MapStatistics(this IEndpointRouteBuilder product)
    {
        var stats = product.MapGroup("").WithTags("Areas").WithMetadata(RadarLookup.Radars);
        stats.MapRead("/stats", GetJson).Describe("getStats", "Get statistics for a box, a mesh, or a radius around a position", Rule)
            .DrawnFromFrames().Heavy();
        stats.MapPost("/stats", GetJson)
            .Describe("postStats", "Get statistics for points, lines and polygons", $"{PlaceBodies.Kinds} {Rule}")
            .DrawnFromFrames().Heavy();
        stats.MapReadTable("/stats", GetTable).Describe("getStatsCsv", "Get statistics for a box, a mesh or a radius as CSV", Columns)
            .DrawnFromFrames().Heavy();
        stats.MapPostTable("/stats", GetTable)
            .Describe("postStatsCsv", "Get statistics for points, lines and polygons as CSV", $"{PlaceBodies.Kinds} {Columns}")
            .DrawnFromFrames().Heavy();
    }

    private static async Task<Ok<AreaReport>> GetJson(
        ThresholdsQuery above, PlacesQuery places, OwnTimesQuery? own, SharedTimeQuery? shared, GridReader grids, HttpContext context) =>
        TypedResults.Ok((await ReadAsync(above, places.List, own, shared, grids, context)).Report);

    private static async Task<Table> GetTable(
        ThresholdsQuery above, PlacesQuery places, OwnTimesQuery? own, SharedTimeQuery? shared, GridReader grids, HttpContext context)
    {
        var (report, fileName, thresholds) = await ReadAsync(above, places.List, own, shared, grids, context);
        return AreaTable.Of($"{fileName}-stats", report, places.List, thresholds, RadarLookup.IsRequested(context));
    }

    private static async Task<(AreaReport Report, string FileName, double[] Thresholds)> ReadAsync(
        ThresholdsQuery above, PlaceList list, OwnTimesQuery? own, SharedTimeQuery? shared, GridReader grids, HttpContext context)
    {
        if (shared?.Resolved is { } resolved)
        {
            var thresholds = above.For(resolved.Quantity);
            return (await AreaReport.ReadAsync(grids, resolved, list, thresholds, context), resolved.FileName, thresholds);
        }

        return await OwnTimes.AnswerAsync(own!, list, context, async times =>
        {
            var thresholds = above.For(times.Quantity);
            return (await AreaReport.ReadAsync(grids, times, list, thresholds, context), times.FileName, thresholds);
        });
    }
}
