using System.Text.Json.Serialization;
using JmaVil.Core.Places;

namespace JmaVil.Web.Places;

internal static class PlaceRoutes
{
    public static void MapPlaces(this IEndpointRouteBuilder routes) => routes.MapPost("/places", Show)
        .Describe("postPlaces", "See how a body of places is read, as GeoJSON", $"{PlaceBodies.Kinds} Nothing is stored.")
        .WithTags("Areas").WithMetadata(PlaceBodies.GeoJson, PlaceBodies.Csv)
        .Produces<PlaceCollection>(contentType: ApiJson.GeoJsonType).Heavy();

    private static JsonHttpResult<PlaceCollection> Show(PlainPlacesQuery query)
    {
        var list = query.List;
        var features = list.Places.Select(place => new PlaceFeature(
            place.Id, PlaceGeometry.Of(PlaceList.ShapeOf(place, new PlaceOptions())), new PlaceProperties(place.Id)));
        return TypedResults.Json(new PlaceCollection(features, list.OtherNames), contentType: ApiJson.GeoJsonType);
    }
}

/// <summary>A GeoJSON FeatureCollection of places, in the order given.</summary>
/// <param name="Features">The places.</param>
/// <param name="OtherNames">If no place has the <c>idProperty</c> asked for, the properties or columns that there are.</param>
internal sealed record PlaceCollection(
    IEnumerable<PlaceFeature> Features,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] IReadOnlyList<string>? OtherNames = null)
    : GeoJsonAnswer;

/// <summary>A place as a GeoJSON Feature. A mesh is its rectangle, and a place with no position has no geometry.</summary>
internal sealed record PlaceFeature(string Id, PlaceGeometry? Geometry, PlaceProperties Properties) : GeoJson("Feature");

/// <summary>A place's name.</summary>
internal sealed record PlaceProperties(string Id);

/// <summary>A GeoJSON MultiPoint, MultiLineString or MultiPolygon, or a GeometryCollection of those.</summary>
internal sealed record PlaceGeometry(
    string Type,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] IEnumerable<object>? Coordinates = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] IEnumerable<object>? Geometries = null) : GeoJson(Type)
{
    public static PlaceGeometry? Of(Shape shape)
    {
        static IEnumerable<double[]> Along(Vertex[] path) => path.Select(vertex => new[] { vertex.Longitude, vertex.Latitude });

        List<PlaceGeometry> parts =
        [
            new("MultiPoint", shape.Points.Select(point => new[] { (double)point.Longitude, (double)point.Latitude })),
            new("MultiLineString", shape.Lines.Select(Along)),
            new("MultiPolygon", shape.Polygons.Select(rings => rings.Select(Along))),
        ];
        parts.RemoveAll(part => !part.Coordinates!.Any());
        return parts.Count > 1 ? new PlaceGeometry("GeometryCollection", Geometries: parts) : parts.FirstOrDefault();
    }
}
