using JmaVil.Core.Radar.Grids;

namespace JmaVil.Core.Places;

/// <summary>One of a user's places. A lone point has no <c>Shape</c>, and a row or feature with no position has neither.</summary>
internal readonly record struct Place(string Id, Position? Point, Shape? Shape = null)
{
    /// <summary>The mesh, if the place was given as a mesh code. <c>Point</c> is then its centre.</summary>
    public MeshCode? Mesh { get; init; }

    /// <summary>Whether its file gave it an id. If not, its id is its index.</summary>
    public bool HasOwnId { get; init; }

    /// <summary>What people call it. Without a name in its file, that is its id.</summary>
    public string Name { get => field ?? Id; init; }

    /// <summary>Why its position could not be read. Null if it has one, or if that was left blank.</summary>
    public string? Problem { get; init; }

    /// <summary>The line or row of its file that has the <see cref="Problem"/>.</summary>
    public int? Line { get; init; }

    public bool HasPosition => Point is not null || Shape is not null;

    /// <summary>The middle of its bounding box; null if it has no position.</summary>
    public Vertex? Middle => Point is { } point ? Vertex.Of(point) : Shape?.FindMiddle();

    public static Place Of(string id, MeshCode mesh) => new(id, mesh.Centre) { Mesh = mesh };

    public static Place Of(string id, Shape shape) => shape switch
    {
        { Lines: [], Polygons: [], Points: [] } => new(id, Point: null),
        { Lines: [], Polygons: [], Points: [var point] } => new(id, point),
        _ => new(id, Point: null, shape),
    };

    /// <summary>The same place with each vertex converted. A mesh becomes the rectangle or the centre that it stands for.</summary>
    public Place Moved(PlaceOptions options, Converter<Vertex, Vertex> move)
    {
        var shape = PlaceList.ShapeOf(options.PointsOnly ? this with { Mesh = null } : this, options);
        var moved = Of(Id, shape.Moved(move));
        return this with { Point = moved.Point, Shape = moved.Shape, Mesh = null };
    }

    /// <summary>Reads coordinates or a mesh code, whichever is given.</summary>
    public static Place Parse(string id, string? lat, string? lon, string? mesh) =>
        (lat ?? lon) is null && mesh is not null ? Of(id, MeshCode.Parse(mesh)) : new(id, Position.Parse(lat, lon, mesh));
}
