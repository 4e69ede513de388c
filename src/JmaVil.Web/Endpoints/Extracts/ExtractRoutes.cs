using JmaVil.Core.Measures;
using JmaVil.Core.Rendering.Rasters;
using JmaVil.Web.Http.Queries;
using JmaVil.Web.Http.Tables;

namespace JmaVil.Web.Endpoints.Extracts;

internal static class ExtractRoutes
{
    public static void MapExtracts(this IEndpointRouteBuilder product)
    {
        var extracts = product.MapGroup("").WithTags("Extracts");
        extracts.MapRead("/extract", GetJson).Describe("getExtract", "Get every cell that a box overlaps").DrawnFromFrames().Heavy();
        extracts.MapReadTable("/extract", GetTable)
            .Describe("getExtractCsv", "Get the cells of a box as CSV",
                "The columns are `lat,lon,meshCode,level,value`. A total has no level, and adds `spanMinutes,observedMinutes`. " +
                "`between=motion` adds `estimated`.")
            .DrawnFromFrames().Heavy();
        extracts.MapRead("/extract.tif", GetGeoTiff).Describe("getExtractGeoTiff", "Get the cells of a box as a Float32 GeoTIFF")
            .ProducesFile("image/tiff").DrawnFromFrames().Heavy();
        extracts.MapCube();
    }

    private static async Task<Ok<Extract>> GetJson(BoxQuery box, GridQuery query, GridReader grids, HttpContext context)
    {
        var values = context.KeepUntilSent(await grids.OpenAsync(query.Resolved, context.RequestAborted));
        return TypedResults.Ok(Extract.Of(query.Resolved, values.Value, box.Window));
    }

    private static async Task<Table> GetTable(BoxQuery box, MinQuery filter, GridQuery query, GridReader grids, HttpContext context)
    {
        var values = context.KeepUntilSent(await grids.OpenAsync(query.Resolved, context.RequestAborted));
        context.Response.Headers["X-Absent-Minutes"] = $"{query.Resolved.CountAbsentMinutes()}";
        return ExtractTable.Of(query.Resolved, values.Value, box.Window, filter.Min);
    }

    private static async Task<BytesResult> GetGeoTiff(BoxQuery box, GridQuery query, GridReader grids, CancellationToken cancel)
    {
        using var values = await grids.OpenAsync(query.Resolved, cancel);
        var file = GeoTiff.Write(query.Resolved, values.Value, box.Window, cancel);
        return new BytesResult(file, "image/tiff", $"{query.Resolved.FileName}.tif");
    }

    private sealed record MinQuery(double? Min) : IQuery<MinQuery>
    {
        public static Parameter[] Parameters { get; } = [new("min", 0.0, "List only the cells at or above this value.")];

        public static MinQuery Read(HttpContext context) => new(Parameters[0].Read(context, Numbers.ParseValue));
    }
}
