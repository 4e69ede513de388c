using JmaVil.Core.Measures;
using JmaVil.Web.Http.Queries;

namespace JmaVil.Web.Endpoints.Statistics;

internal static class StatisticsRoutes
{
    private const string Rule = "Each place says which `cover` gave its cells.";
    private const string Columns = "A row for each place, with the names of the JSON as columns, and such as `areaKm2Above30` for `above`.";

    public static void MapStatistics(this IEndpointRouteBuilder product)
    {
        var stats = product.MapGroup("").WithTags("Areas");
        stats.MapRead("/stats", GetJson).Describe("getStats", "Get statistics for a box, a mesh, or a radius around a position", Rule)
            .DrawnFromFrames().Heavy();
        stats.MapPost("/stats", GetJson)
            .Describe("postStats", "Get statistics for points, lines and polygons", $"{PlaceBodies.Kinds} {Rule}")
            .DrawnFromFrames().Heavy();
        stats.MapRead("/stats.csv", GetCsv).Describe("getStatsCsv", "Get statistics for a box, a mesh or a radius as CSV", Columns)
            .ProducesFile("text/csv").DrawnFromFrames().Heavy();
        stats.MapPost("/stats.csv", GetCsv)
            .Describe("postStatsCsv", "Get statistics for points, lines and polygons as CSV", $"{PlaceBodies.Kinds} {Columns}")
            .ProducesFile("text/csv").DrawnFromFrames().Heavy();
    }

    private static async Task<Ok<AreaReport>> GetJson(
        ThresholdsQuery above, PlacesQuery places, MeasureQuery query, GridReader grids, HttpContext context) =>
        TypedResults.Ok(await AreaReport.ReadAsync(grids, query.Resolved, places.List, above.For(query.Resolved), context));

    private static async Task<Spreadsheet> GetCsv(
        ThresholdsQuery above, PlacesQuery places, MeasureQuery query, GridReader grids, HttpContext context)
    {
        var report = await AreaReport.ReadAsync(grids, query.Resolved, places.List, above.For(query.Resolved), context);
        return report.ToCsv(query.Resolved, places.List, above.For(query.Resolved));
    }
}
