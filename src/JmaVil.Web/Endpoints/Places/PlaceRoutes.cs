using JmaVil.Core.Places;
using JmaVil.Web.Http.Queries;

namespace JmaVil.Web.Endpoints.Places;

internal static class PlaceRoutes
{
    public static void MapPlaces(this IEndpointRouteBuilder routes) => routes.MapPost("/places", Show)
        .Describe("postPlaces", "See how a body of places is read, as GeoJSON", $"{PlaceBodies.Kinds} Nothing is stored.")
        .WithTags("Areas").Produces<PlaceCollection>(contentType: ApiJson.GeoJsonType).Heavy();

    private static JsonHttpResult<PlaceCollection> Show(PlainPlacesQuery query)
    {
        var list = query.List;
        var features = list.Places.Select(place => new PlaceFeature(
            place.Id, PlaceGeometry.Of(PlaceList.ShapeOf(place, new PlaceOptions())),
            new PlaceProperties(place.Id, place.Name, place.Problem, place.Line)));
        var places = new PlaceCollection(
            features, list.Columns.Names, list.NameColumn, list.AssumedDegrees, list.Sheets?.Read, list.Sheets?.Others,
            list.LacksIdProperty ? list.Columns.Names : null);
        return TypedResults.Json(places, contentType: ApiJson.GeoJsonType);
    }
}

/// <summary>A GeoJSON FeatureCollection of places, in the order given.</summary>
/// <param name="Features">The places.</param>
/// <param name="Columns">The properties or columns that they have.</param>
/// <param name="NameProperty">The one that gave their names; null if they go by their ids.</param>
/// <param name="AssumedDegrees">Whether coordinates were read as degrees although their file does not say so.</param>
/// <param name="Sheet">The sheet of a workbook that was read.</param>
/// <param name="OtherSheets">Its other sheets that have positions.</param>
/// <param name="OtherNames">If no place has the <c>idProperty</c> asked for, the properties or columns that there are.</param>
internal sealed record PlaceCollection(
    IEnumerable<PlaceFeature> Features, IReadOnlyList<string> Columns, string? NameProperty, bool AssumedDegrees,
    string? Sheet = null, IReadOnlyList<string>? OtherSheets = null, IReadOnlyList<string>? OtherNames = null)
    : GeoJsonAnswer;

/// <summary>A place as a GeoJSON Feature. A mesh is its rectangle, and a place with no position has no geometry.</summary>
internal sealed record PlaceFeature(string Id, PlaceGeometry? Geometry, PlaceProperties Properties) : GeoJson("Feature");

/// <summary>What a place is called, and if its position could not be read, why and on which line.</summary>
internal sealed record PlaceProperties(
    string Id, string Name, string? Problem = null, int? Line = null);

/// <summary>A GeoJSON MultiPoint, MultiLineString or MultiPolygon, or a GeometryCollection of those.</summary>
internal sealed record PlaceGeometry(
    string Type,
    IEnumerable<object>? Coordinates = null, IEnumerable<object>? Geometries = null) : GeoJson(Type)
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
