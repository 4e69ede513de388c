using JmaVil.Core.Frames;
using JmaVil.Web.Frames;

namespace JmaVil.Web.Points;

internal static class PointRoutes
{
    public static void MapPoints(this IEndpointRouteBuilder product)
    {
        var points = product.MapGroup("").WithTags("Points");
        points.MapRead("/point", GetPoint).Describe("getPoint", "Get the value of the cell at a position").DrawnFromFrameOrSwath();
        points.MapPost("/points", GetPoints).Describe("postPoints", "Get the values at up to 100,000 positions")
            .WithMetadata(new RequestBody("application/json", typeof(PointList), PointList.Example))
            .MayFail(JsonBody.Problems).DrawnFromFrameOrSwath().Heavy();
    }

    private static async ValueTask<Ok<PointReading>> GetPoint(FrameQuery query, PlaceQuery place) =>
        TypedResults.Ok(PointReading.At(await query.OpenAsync(), place.Position));

    private static async Task<Ok<PointReadings>> GetPoints(FrameQuery query, HttpContext context)
    {
        var points = PointList.Read(await JsonBody.ReadAsync(context, PointList.MaxBytes));
        var frame = await query.OpenAsync();
        var readings = points.Select(point => ListedReading.Of(point.Id, Reading.At(frame, frame.Grid.CellAt(point.Position))));
        return TypedResults.Ok(new PointReadings(frame.Entry.Time, frame.Product.Unit, readings));
    }
}
