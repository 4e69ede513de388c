namespace JmaVil.Web.Http.Queries;

// These types only describe a JSON body of places in the API document. PlaceReader reads it.

/// <summary>Up to 100,000 positions.</summary>
/// <param name="Points">The positions.</param>
/// <param name="Time">Stands for the parameter of that name where it is absent.</param>
/// <param name="Tz">Likewise.</param>
internal sealed record PointList(IReadOnlyList<ListedPoint> Points, string? Time = null, string? Tz = null);

/// <summary>A position, as lat and lon or as a mesh code. Its id is its index unless one is given.</summary>
internal sealed record ListedPoint(string? Id = null, double? Lat = null, double? Lon = null, string? Mesh = null);

/// <summary>Places as any GeoJSON object.</summary>
/// <param name="Type">The kind of object.</param>
/// <param name="Features">For a FeatureCollection.</param>
/// <param name="Geometry">For a Feature.</param>
/// <param name="Properties">For a Feature.</param>
/// <param name="Coordinates">For a geometry, longitude first.</param>
/// <param name="Geometries">For a GeometryCollection.</param>
internal sealed record GeoJsonInput(
    string Type, IReadOnlyList<FeatureInput>? Features = null, GeometryInput? Geometry = null,
    IReadOnlyDictionary<string, object>? Properties = null, IReadOnlyList<object>? Coordinates = null,
    IReadOnlyList<object>? Geometries = null);

/// <summary>A place as a GeoJSON Feature. Its properties are its columns.</summary>
internal sealed record FeatureInput(
    string Type, GeometryInput? Geometry, IReadOnlyDictionary<string, object>? Properties = null, object? Id = null);

/// <summary>A GeoJSON geometry, longitude first.</summary>
internal sealed record GeometryInput(string Type, IReadOnlyList<object>? Coordinates = null, IReadOnlyList<object>? Geometries = null);
