using JmaVil.Core.Measures;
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
        ThresholdsQuery above, PlacesQuery places, MeasureQuery query, GridReader grids, HttpContext context) =>
        TypedResults.Ok(await AreaReport.ReadAsync(grids, query.Resolved, places.List, above.For(query.Resolved), context));

    private static async Task<Table> GetTable(
        ThresholdsQuery above, PlacesQuery places, MeasureQuery query, GridReader grids, HttpContext context)
    {
        var report = await AreaReport.ReadAsync(grids, query.Resolved, places.List, above.For(query.Resolved), context);
        return AreaTable.Of(
            $"{query.Resolved.FileName}-stats", report, places.List, above.For(query.Resolved), RadarLookup.IsRequested(context));
    }
}
