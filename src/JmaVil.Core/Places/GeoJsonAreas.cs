using System.Text.Json;
using System.Text.RegularExpressions;

namespace JmaVil.Core.Places;

/// <summary>Reads the polygons of GeoJSON as GIS tools save it: a geometry, a Feature or a FeatureCollection.</summary>
internal sealed partial class GeoJsonAreas
{
    private readonly List<Vertex> ring = [];
    private int vertices;
    private int rings;
    private string place = "The geometry";

    private GeoJsonAreas()
    {
    }

    /// <summary>Each area's id is its property of the name given, else its feature's id, else its index.</summary>
    public static List<(string Id, Polygons Area)> Read(JsonSlice root, string? idProperty)
    {
        var members = root.Members("type", "crs", "features");
        RequireDegrees(members[1]);
        var reader = new GeoJsonAreas();
        switch (members[0].Text)
        {
            case "FeatureCollection" when members[2].IsArray:
                var features = members[2].Items(AreaLimits.Areas) ?? throw AreaLimits.Past($"{AreaLimits.Areas:N0} features");
                return [.. features.Select((feature, index) => reader.ReadFeature(feature, index, idProperty))];
            case "FeatureCollection":
                throw ProblemException.InvalidBody("The FeatureCollection has no array of features.");
            case "Feature":
                return [reader.ReadFeature(root, index: 0, idProperty)];
            default:
                return [("0", reader.ReadGeometry(root))];
        }
    }

    /// <summary>Checks that a position is longitude, then latitude, in degrees.</summary>
    public static Vertex VertexAt(double x, double y, string place) => (Math.Abs(x), Math.Abs(y)) switch
    {
        ( <= 180, <= 90) => new Vertex(x, y),
        ( <= 90, <= 180) => throw Unusable($"{place} has the position [{x}, {y}], whose axes are swapped. Write longitude first."),
        _ => throw Unusable($"{place} has the position [{x}, {y}], which is not in degrees. If it is projected, save it in WGS 84."),
    };

    private static void RequireDegrees(JsonSlice crs)
    {
        var properties = crs.Member("properties").Members("name", "code");
        var name = properties[0].Text ?? properties[1].Text ?? crs.Text;
        if (name is not null && !GeographicCrs().IsMatch(name))
        {
            throw Unusable(
                $"The crs {UserText.Quote(name)} is projected, or on another datum. Save it in WGS 84, JGD2000 or JGD2011 degrees.");
        }
    }

    private static ProblemException Unusable(string detail) => new(ProblemCode.UnusableGeometry, detail);

    // WGS 84, JGD2000 and JGD2011, each with and without height. They differ by far less than a cell.
    [GeneratedRegex(@"(^|[:/])(CRS:?84h?|4326|4979|4612|4947|6668|6667|6697)\z", RegexOptions.IgnoreCase)]
    private static partial Regex GeographicCrs();

    private (string Id, Polygons Area) ReadFeature(JsonSlice feature, int index, string? idProperty)
    {
        place = $"Feature {index}";
        var members = feature.Members("type", "id", "properties", "geometry");
        if (members[0].Text != "Feature")
        {
            throw Malformed("is not an object with the type 'Feature'");
        }

        var id = (idProperty is null ? null : members[2].Member(idProperty).Text) ?? members[1].Text ?? $"{index}";
        return (id, members[3].IsNothing ? new Polygons([]) : ReadGeometry(members[3]));
    }

    private Polygons ReadGeometry(JsonSlice geometry)
    {
        var members = geometry.Members("type", "coordinates", "crs");
        var type = members[0].Text ?? throw Malformed("has no type. Send a GeoJSON Polygon, MultiPolygon, Feature or FeatureCollection");
        if (type is not ("Polygon" or "MultiPolygon"))
        {
            throw Unusable($"{place} has the type {UserText.Quote(type)}. Only a Polygon or a MultiPolygon has an area.");
        }

        RequireDegrees(members[2]);
        var reader = members[1].IsArray ? members[1].Reader() : throw Malformed("has no array of coordinates");
        var polygons = new List<Vertex[][]>();
        if (type == "Polygon")
        {
            AddPolygon(ref reader, polygons);
        }
        else
        {
            while (NextArray(ref reader))
            {
                AddPolygon(ref reader, polygons);
            }
        }

        return new Polygons(polygons);
    }

    private void AddPolygon(ref Utf8JsonReader reader, List<Vertex[][]> polygons)
    {
        var polygon = new List<Vertex[]>();
        while (NextArray(ref reader))
        {
            polygon.Add(++rings <= AreaLimits.Rings ? ReadRing(ref reader) : throw AreaLimits.Past($"{AreaLimits.Rings:N0} rings"));
        }

        if (polygon.Count > 0)
        {
            polygons.Add([.. polygon]);
        }
    }

    private Vertex[] ReadRing(ref Utf8JsonReader reader)
    {
        ring.Clear();
        while (NextArray(ref reader))
        {
            if (++vertices > AreaLimits.Vertices)
            {
                throw AreaLimits.Past($"{AreaLimits.Vertices:N0} vertices");
            }

            ring.Add(VertexAt(NextNumber(ref reader), NextNumber(ref reader), place));

            // A height or a measure may follow.
            while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
            {
                reader.Skip();
            }
        }

        if (ring.Count > 0 && ring[0] != ring[^1])
        {
            ring.Add(ring[0]);
        }

        return ring.Count >= 4 ? [.. ring] : throw Malformed("has a ring of fewer than three corners");
    }

    private bool NextArray(ref Utf8JsonReader reader) => reader.Read() && reader.TokenType switch
    {
        JsonTokenType.StartArray => true,
        JsonTokenType.EndArray => false,
        _ => throw Malformed("has coordinates that are not nested as its type says: a Polygon is [[[lon, lat], …]]"),
    };

    private double NextNumber(ref Utf8JsonReader reader) =>
        reader.Read() && reader.TokenType == JsonTokenType.Number && reader.TryGetDouble(out var number)
            ? number
            : throw Malformed("has a position that is not two numbers, [lon, lat]");

    private ProblemException Malformed(string fault) => ProblemException.InvalidBody($"{place} {fault}.");
}
