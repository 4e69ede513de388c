using JmaVil.Core.Grids;

namespace JmaVil.Core.Places;

/// <summary>The parameters that say how places are read and turned into cells.</summary>
internal sealed record PlaceOptions(
    string? IdProperty = null, string? LatColumn = null, string? LonColumn = null, double? RadiusKm = null, CoverRule? Cover = null,
    bool Merge = false, bool PointsOnly = false);

/// <summary>The places of a request, in the order given.</summary>
internal sealed class PlaceList(IReadOnlyList<Place> given, PlaceOptions options)
{
    public IReadOnlyList<Place> Places { get; } =
        options.Merge ? [Place.Of("merged", Shape.Merging(given.Select(place => ShapeOf(place, options))))] : given;

    /// <summary>The ids of those that have no position, and so leave no trace in a merged place.</summary>
    public IReadOnlyList<string> LeftOut { get; } =
        options.Merge ? [.. given.Where(place => !place.HasPosition).Select(place => place.Id)] : [];

    public PlaceOptions Options => options;

    /// <summary>The CSV that the places came from, if they did.</summary>
    public Sheet? Sheet { get; init; }

    /// <summary>If no place has the <c>idProperty</c> asked for, the names that there are.</summary>
    public IReadOnlyList<string>? OtherNames { get; init; }

    /// <summary>The <c>time</c> and <c>tz</c> that a list of points carries.</summary>
    public (string? Time, string? Zone) Carried { get; init; }

    /// <summary>Whether any place is under the rules that <c>cover</c> chooses between.</summary>
    public bool HasAreas =>
        options.RadiusKm is null && Places.Any(place => place.Mesh is not null || place.Shape is { Points: [], Lines: [] });

    /// <summary>Reads a body of any kind. Its content decides what it is.</summary>
    public static PlaceList Read(ReadOnlyMemory<byte> body, PlaceOptions options)
    {
        if (BodyText.AsJson(body) is not { } root)
        {
            return CsvPlaces.Read(BodyText.Decode(body.Span), options);
        }

        var parts = root.Members("type", "crs", "features", "points", "time", "tz");
        var (type, crs, features, points) = (parts[0].Text, parts[1], parts[2], root.IsArray ? root : parts[3]);
        Crs.RequireDegrees(crs);
        return points.IsArray && (options.PointsOnly || !GeoJsonPlaces.IsType(type))
            ? ListedPlaces.Read(points, (parts[4].Text, parts[5].Text), options)
            : GeoJsonPlaces.Read(root, type, features, options);
    }

    /// <summary>Each place with its cells, which are worked out as they are asked for. The limits are checked at once.</summary>
    public IEnumerable<(Place Place, Cover Cover)> CoversIn(Grid grid, CancellationToken cancel)
    {
        PlaceLimits.RequireAffordable(Places.Select(place => ShapeOf(place, options)), options, grid);
        var effort = new Effort(cancel);
        return Places.Select(place =>
        {
            cancel.ThrowIfCancellationRequested();
            return (place, Cover.Of(ShapeOf(place, options), grid, options, effort));
        });
    }

    public static Shape ShapeOf(Place place, PlaceOptions options) => place switch
    {
        { Mesh: { } mesh } when options.RadiusKm is null => Shape.Of(mesh.Box),
        { Point: { } point } => new Shape { Points = [point] },
        _ => place.Shape ?? new Shape(),
    };
}
