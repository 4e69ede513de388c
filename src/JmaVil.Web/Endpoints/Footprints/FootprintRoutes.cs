using JmaVil.Core.Measures;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Storms.Footprints;
using JmaVil.Web.Http.Queries;

namespace JmaVil.Web.Endpoints.Footprints;

internal static class FootprintRoutes
{
    public static void MapFootprints(this IEndpointRouteBuilder product) => product.MapRead("/footprint", GetFootprint)
        .Describe(
            "getFootprint", "Get a frame, a swath or a total as bands in GeoJSON, lowest first",
            "A band runs from one threshold up to, but not including, the next. By default, the thresholds are the legend's above 0.")
        .WithTags("Areas").Produces<BandCollection>(contentType: ApiJson.GeoJsonType).DrawnFromFrames().Heavy();

    private static async Task<JsonHttpResult<BandCollection>> GetFootprint(
        ThresholdsQuery wanted, ClipQuery clip, GridQuery query, GridReader grids, HttpContext context)
    {
        var resolved = query.Resolved;
        var thresholds = wanted.Given ?? resolved.Quantity.Scale.Starts.Where(start => start > 0);
        using var values = await grids.OpenAsync(resolved, context.RequestAborted);
        var footprint = new Footprint(values.Value, [.. thresholds.Distinct().Order()], clip.Window);
        await context.ReserveMemoryAsync(footprint.Bytes);
        context.Response.NameFile($"{resolved.FileName}-footprint.geojson");
        return TypedResults.Json(BandCollection.Of(resolved, footprint), contentType: ApiJson.GeoJsonType);
    }

    private sealed record ClipQuery(Window Window) : IQuery<ClipQuery>
    {
        public static Parameter[] Parameters =>
            [BoxQuery.Bbox with { Example = "129,30,146,46", Description = "Clips the bands to the cells that it overlaps." }];

        public static ProblemCode[] Problems => [ProblemCode.InvalidParameter, ProblemCode.OutsideGrid];

        public static ClipQuery Read(HttpContext context)
        {
            var grid = ProductQuery.ProductOf(context).Grid;
            return new ClipQuery(BoxQuery.Bbox.Read(context) is { } box ? grid.RequireWindowOver(Box.Parse(box)) : grid.Whole);
        }
    }
}
