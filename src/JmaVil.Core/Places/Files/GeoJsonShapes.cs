using System.Text.Json;
using JmaVil.Core.Places.CoordinateSystems;
using JmaVil.Core.Places.Formats;
using JmaVil.Core.Radar.Grids;

namespace JmaVil.Core.Places.Files;

/// <summary>Reads the geometries of one GeoJSON body, and counts them against the limits.</summary>
internal sealed class GeoJsonShapes(GeometryCounter count, CoordinateCheck check)
{
    private const int MaxCollectionDepth = 4;

    private static readonly Dictionary<string, string> Nesting = new()
    {
        ["Point"] = "[lon, lat]",
        ["MultiPoint"] = "[[lon, lat], …]",
        ["LineString"] = "[[lon, lat], …]",
        ["MultiLineString"] = "[[[lon, lat], …]]",
        ["Polygon"] = "[[[lon, lat], …]]",
        ["MultiPolygon"] = "[[[[lon, lat], …]]]",
    };

    private readonly List<Vertex> path = [];
    private string place = "";
    private string type = "";

    public static bool IsType(string? type) => type is not null && (type == "GeometryCollection" || Nesting.ContainsKey(type));

    /// <summary>Tells the check what a <c>crs</c> member says, if it is present.</summary>
    public static void Label(JsonSlice crs, CoordinateCheck check)
    {
        if (!crs.IsNothing)
        {
            var properties = crs.Member("properties").Members("name", "code");
            check.Label(Crs.OfName(properties[0].Text ?? properties[1].Text ?? crs.Text!));
        }
    }

    public Shape Read(JsonSlice geometry, string name)
    {
        place = name;
        var shape = new Shape();
        Add(geometry, shape, depth: 0);
        return shape;
    }

    private void Add(JsonSlice geometry, Shape shape, int depth)
    {
        if (geometry.IsNothing)
        {
            return;
        }

        var members = geometry.Members("type", "coordinates", "crs", "geometries");
        type = members[0].Text ?? throw Malformed("has no type. Give it one such as Point, LineString or Polygon");
        Label(members[2], check);
        if (type == "GeometryCollection")
        {
            AddCollection(members[3], shape, depth);
            return;
        }

        if (!IsType(type))
        {
            throw new ProblemException(ProblemCode.UnusableGeometry,
                $"{place} has the type {UserText.Quote(type)}. Use one of {string.Join(", ", Nesting.Keys)} and GeometryCollection.")
                .WithReason("badGeometry");
        }

        var reader = members[1].IsArray ? members[1].Reader() : throw Malformed("has no array of coordinates");
        if (!type.StartsWith("Multi", StringComparison.Ordinal))
        {
            AddPart(ref reader, shape);
            return;
        }

        while (NextArray(ref reader))
        {
            AddPart(ref reader, shape);
        }
    }

    private void AddCollection(JsonSlice geometries, Shape shape, int depth)
    {
        if (!geometries.IsArray)
        {
            throw Malformed("has no array of geometries");
        }

        if (depth == MaxCollectionDepth)
        {
            throw Malformed($"has collections over {MaxCollectionDepth} deep. Flatten them");
        }

        var parts = geometries.Items(PlaceLimits.Rings) ?? throw GeometryCounter.TooManyRings();
        count.Add(rings: parts.Count);
        foreach (var part in parts)
        {
            Add(part, shape, depth + 1);
        }
    }

    private void AddPart(ref Utf8JsonReader reader, Shape shape)
    {
        if (type is "Point" or "MultiPoint")
        {
            AddPoint(ref reader, shape);
        }
        else if (type is "LineString" or "MultiLineString")
        {
            AddLine(ref reader, shape);
        }
        else
        {
            AddPolygon(ref reader, shape);
        }
    }

    private void AddLine(ref Utf8JsonReader reader, Shape shape)
    {
        ReadPath(ref reader);
        if (path.Count > 0)
        {
            shape.Lines.Add(path.Count > 1 ? [.. path] : throw Malformed("has a line of one position"));
        }
    }

    private void AddPolygon(ref Utf8JsonReader reader, Shape shape)
    {
        var rings = new List<Vertex[]>();
        while (NextArray(ref reader))
        {
            ReadPath(ref reader);
            if (path is [var first, .., var last] && first != last)
            {
                path.Add(first);
            }

            rings.Add(path.Count >= 4 ? [.. path] : throw Malformed("has a ring of fewer than three corners"));
        }

        if (rings.Count > 0)
        {
            shape.Polygons.Add([.. rings]);
        }
    }

    /// <summary>A point is read a second time, as decimals, so that one on a cell's edge is in the same cell as in a query.</summary>
    private void AddPoint(ref Utf8JsonReader reader, Shape shape)
    {
        var again = reader;
        if (again.Read() && again.TokenType == JsonTokenType.EndArray)
        {
            reader = again;
            return;
        }

        count.Add(rings: 1);
        var vertex = ReadVertex(ref reader);
        var longitude = again.TryGetDecimal(out var x) ? x : (decimal)vertex.Longitude;
        shape.Points.Add(new Position(again.Read() && again.TryGetDecimal(out var y) ? y : (decimal)vertex.Latitude, longitude));
    }

    private void ReadPath(ref Utf8JsonReader reader)
    {
        count.Add(rings: 1);
        path.Clear();
        while (NextArray(ref reader))
        {
            count.Add(vertices: 1);
            path.Add(ReadVertex(ref reader));
        }
    }

    private Vertex ReadVertex(ref Utf8JsonReader reader)
    {
        var vertex = check.Vertex(NextNumber(ref reader), NextNumber(ref reader), place);

        // A height or a measure may follow.
        while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
        {
            reader.Skip();
        }

        return vertex;
    }

    private bool NextArray(ref Utf8JsonReader reader) => reader.Read() && reader.TokenType switch
    {
        JsonTokenType.StartArray => true,
        JsonTokenType.EndArray => false,
        _ => throw Malformed($"has coordinates that are not nested as its type says: a {type} is {Nesting[type]}"),
    };

    private double NextNumber(ref Utf8JsonReader reader) =>
        reader.Read() && reader.TokenType == JsonTokenType.Number && reader.TryGetDouble(out var number)
            ? number
            : throw Malformed($"has a position that is not two numbers: a {type} is {Nesting[type]}");

    private ProblemException Malformed(string fault) => ProblemException.InvalidBody($"{place} {fault}.").WithReason("badGeometry");
}
