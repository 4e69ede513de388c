using JmaVil.Core.Radar.Grids;

namespace JmaVil.Core.Places;

/// <summary>The union of points, lines and polygons. Edges are straight in degrees, as in GeoJSON.</summary>
internal sealed class Shape
{
    public List<Position> Points { get; init; } = [];

    public List<Vertex[]> Lines { get; init; } = [];

    /// <summary>Each is a list of closed rings in either winding. What lies inside an odd number of them is inside it.</summary>
    public List<Vertex[][]> Polygons { get; init; } = [];

    /// <summary>The lines, and the rings of the polygons.</summary>
    public IEnumerable<Vertex[]> Paths => Lines.Concat(Polygons.SelectMany(rings => rings));

    public static Shape Of(Box box)
    {
        // The decimals are converted through text, because a cast to double is not correctly rounded.
        static double Nearest(decimal degrees) => double.Parse(degrees.ToString(provider: null), provider: null);
        var west = Nearest(box.West);
        var south = Nearest(box.South);
        var east = Nearest(box.East);
        var north = Nearest(box.North);
        return new Shape { Polygons = [[[new(west, south), new(east, south), new(east, north), new(west, north), new(west, south)]]] };
    }

    /// <summary>A segment between the same two vertices is kept once, however many lines have it.</summary>
    public static Shape Merging(IEnumerable<Shape> shapes)
    {
        var merged = new Shape();
        var seen = new HashSet<(Vertex, Vertex)>();
        foreach (var shape in shapes)
        {
            merged.Points.AddRange(shape.Points);
            merged.Polygons.AddRange(shape.Polygons);
            foreach (var line in shape.Lines)
            {
                for (int start = 0, end = 1; end <= line.Length; end++)
                {
                    if (end == line.Length || seen.Contains((line[end], line[end - 1])) || !seen.Add((line[end - 1], line[end])))
                    {
                        if (end - start > 1)
                        {
                            merged.Lines.Add(line[start..end]);
                        }

                        start = end;
                    }
                }
            }
        }

        return merged;
    }

    /// <summary>The middle of its bounding box. It must not be empty.</summary>
    public Vertex FindMiddle()
    {
        var bounds = Bounds.Of(Paths.Append([.. Points.Select(Vertex.Of)]));
        return new Vertex((bounds.West + bounds.East) / 2, (bounds.South + bounds.North) / 2);
    }

    public Shape Moved(Converter<Vertex, Vertex> move) => new()
    {
        Points = Points.ConvertAll(point => move(Vertex.Of(point)).ToPosition()),
        Lines = Lines.ConvertAll(line => Array.ConvertAll(line, move)),
        Polygons = Polygons.ConvertAll(rings => Array.ConvertAll(rings, ring => Array.ConvertAll(ring, move))),
    };
}

internal readonly record struct Vertex(double Longitude, double Latitude)
{
    public static Vertex Of(Position position) => new((double)position.Longitude, (double)position.Latitude);

    /// <summary>The cast keeps 15 digits, so a point that was typed on a cell's edge is on it again.</summary>
    public Position ToPosition() => new((decimal)Latitude, (decimal)Longitude);
}
