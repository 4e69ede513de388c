using JmaVil.Web.Frames;

namespace JmaVil.Web.Points;

internal static class PointRoutes
{
    public static void MapPoints(this IEndpointRouteBuilder product)
    {
        var points = product.MapGroup("").WithTags("Points");
        points.MapRead("/point", GetPoint).Describe("getPoint", "Get the value of the cell at a position").DrawnFromFrame();
    }

    private static async ValueTask<Ok<PointReading>> GetPoint(FrameQuery query, PlaceQuery place) =>
        TypedResults.Ok(PointReading.At(await query.OpenAsync(), place.Position));
}
