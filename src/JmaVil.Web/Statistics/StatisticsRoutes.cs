using System.Text.Json.Nodes;
using JmaVil.Core.Places;
using JmaVil.Core.Grids;
using JmaVil.Web.Extracts;
using JmaVil.Web.Frames;
using JmaVil.Web.Points;
using JmaVil.Web.Products;

namespace JmaVil.Web.Statistics;

internal static class StatisticsRoutes
{
    private const string Rule = "A cell counts if its centre is inside. An area too small to hold a centre gets the cell it lies in.";
    private const string Example = """{"type": "Polygon", "coordinates": [[[139.5, 35.5], [140, 35.5], [139.75, 36], [139.5, 35.5]]]}""";

    public static void MapStatistics(this IEndpointRouteBuilder product)
    {
        var stats = product.MapGroup("").WithTags("Areas");
        stats.MapRead("/stats", GetForShape).Describe("getStats", "Get statistics for a box, or for a radius around a position", Rule)
            .DrawnFromFrameOrSwath().Heavy();
        stats.MapPost("/stats", GetForPolygons)
            .Describe("postStats", "Get statistics for GeoJSON polygons",
                $"The body is a Polygon or MultiPolygon, or a Feature or FeatureCollection of them, under any content type. {Rule}")
            .WithMetadata(new RequestBody("application/json", typeof(JsonObject), Example))
            .MayFail([.. JsonBody.Problems, ProblemCode.UnusableGeometry]).DrawnFromFrameOrSwath().Heavy();
    }

    private static async Task<Ok<AreaReport>> GetForShape(
        FrameQuery query, ShapeQuery shape, ThresholdsQuery above, CancellationToken cancel) =>
        TypedResults.Ok(AreaReport.Of(await query.OpenAsync(), [("0", shape.Area)], above.Thresholds, cancel));

    private static async Task<Ok<AreaReport>> GetForPolygons(FrameQuery query, ThresholdsQuery above, IdQuery id, HttpContext context)
    {
        var areas = GeoJsonAreas.Read(await JsonBody.ReadAsync(context, AreaLimits.BodyBytes), id.Property);
        AreaLimits.RequireAffordable(areas.Select(area => area.Area), query.Product.Grid);
        return TypedResults.Ok(AreaReport.Of(
            await query.OpenAsync(), areas.Select(area => (area.Id, (Area)area.Area)), above.Thresholds, context.RequestAborted));
    }

    private sealed record ShapeQuery(Area Area) : IQuery<ShapeQuery>
    {
        private static readonly Parameter Radius = new("radiusKm", 25.0, "A distance of up to 3,000 km around `lat` and `lon`, or `mesh`.");

        public static Parameter[] Parameters =>
        [
            .. PlaceQuery.Parameters, Radius,
            BoxQuery.Bbox with { Example = "", Description = "`west,south,east,north`, in place of a radius." },
        ];

        public static ShapeQuery Read(HttpContext context) => (BoxQuery.Bbox.Read(context), Radius.Read(context, Numbers.ParseValue)) switch
        {
            ({ } box, null) => new(Polygons.Of(Box.Parse(box))),
            (null, { } radius) => new(Circle.Create(PlaceQuery.Read(context).Position, Radius.Name, radius)),
            _ => throw ProblemException.InvalidParameter("Give either bbox, or lat, lon and radiusKm. For polygons, POST them as GeoJSON."),
        };
    }

    private sealed record ThresholdsQuery(double[] Thresholds) : IQuery<ThresholdsQuery>
    {
        private const int MaxCount = 50;

        public static Parameter[] Parameters { get; } =
            [new(
                "thresholds", "10,30,50",
                "Up to 50 values, for each of which the area at or above it is given. By default, the legend's.")];

        public static ThresholdsQuery Read(HttpContext context) => Parameters[0].Read(context)?.Split(',') switch
        {
            null => new([.. ProductQuery.ProductOf(context).Scale.Classes.Select(colorClass => colorClass.From)]),
            { Length: <= MaxCount } texts => new(Array.ConvertAll(texts, text => Numbers.ParseValue(Parameters[0].Name, text))),
            var texts => throw ProblemException.InvalidParameter($"thresholds has {texts.Length} values. Give at most {MaxCount}."),
        };
    }

    private sealed record IdQuery(string? Property) : IQuery<IdQuery>
    {
        public static Parameter[] Parameters { get; } =
            [new("idProperty", "name", "The property that names each area. Without it, the feature's id is used, or else its index.")];

        public static IdQuery Read(HttpContext context) => new(Parameters[0].Read(context));
    }
}
