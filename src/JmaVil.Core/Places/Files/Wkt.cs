using System.Text;
using System.Text.RegularExpressions;
using JmaVil.Core.Places.CoordinateSystems;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;
using NetTopologySuite.Utilities;
using Degrees = JmaVil.Core.Radar.Grids.Degrees;
using Position = JmaVil.Core.Radar.Grids.Position;

namespace JmaVil.Core.Places.Files;

/// <summary>Reads Well-Known Text, from an EDR <c>coords</c> parameter or a CSV's column.</summary>
internal static partial class Wkt
{
    /// <summary>NetTopologySuite reads collections by recursion, and allocates several objects for each number.</summary>
    private const int MaxCollections = 20;
    private const int MaxVertices = 200_000;

    public static Position ParsePoint(string text) => FindPoint(text)
        ?? throw ProblemException.InvalidParameter($"coords {UserText.Quote(text)} is not one WKT point. Write POINT(139.77 35.68).");

    /// <summary>Reads a POINT, or else a MULTIPOINT.</summary>
    public static (List<Position> Points, bool IsMulti) ParsePoints(string text) => FindPoint(text) is { } point
        ? ([point], false)
        : (ParseCoords<MultiPoint>(text, "POINT or MULTIPOINT, such as POINT(139.77 35.68)").Shape.Points, true);

    public static Shape ParsePolygons(string text) =>
        ParseCoords<IPolygonal>(text, "POLYGON or MULTIPOLYGON with closed rings, such as POLYGON((139 35,140 35,140 36,139 35))").Shape;

    /// <summary>Reads a LINESTRING, with its M values if it has them.</summary>
    public static (Vertex[] Path, double[]? Measures) ParseLine(string text)
    {
        var (line, shape) = ParseCoords<LineString>(text, "LINESTRING, such as LINESTRING(139.7 35.6,139.8 35.7)");
        return shape.Lines is [var path]
            ? (path, line.CoordinateSequence.HasM ? line.GetOrdinates(Ordinate.M) : null)
            : throw ProblemException.InvalidParameter("coords is an empty line. Give at least two positions.");
    }

    /// <summary>Reads a geometry of any type.</summary>
    public static Shape Parse(string text, GeometryCounter count, CoordinateCheck check)
    {
        if (PointText().Match(text) is { Success: true, Groups: var parts })
        {
            var latitude = Degrees.Parse("lat", parts["lat"].ValueSpan);
            var longitude = Degrees.Parse("lon", parts["lon"].ValueSpan);
            check.Vertex((double)longitude, (double)latitude, "The WKT");
            return new Shape { Points = [new Position(latitude, longitude)] };
        }

        var vertices = text.AsSpan().Count(',') + 1;
        count.Add(rings: text.AsSpan().Count("),") + 1, vertices);
        if (vertices > MaxVertices)
        {
            throw PlaceLimits.Exceeded($"{MaxVertices:N0} vertices in one WKT field", "Send it as GeoJSON.");
        }

        var geometry = Read(text) ?? throw ProblemException.InvalidBody(
            $"{UserText.Quote(text)} is not WKT with closed rings, such as LINESTRING(139.7 35.6,139.8 35.7).");
        if (geometry.SRID > 0)
        {
            check.Label(Crs.OfName($"EPSG:{geometry.SRID}"));
        }

        return GeometryShapes.Of(geometry, check, "The WKT");
    }

    private static (T Geometry, Shape Shape) ParseCoords<T>(string text, string wanted)
    {
        if (text.AsSpan().Count(',') >= MaxVertices)
        {
            throw PlaceLimits.Exceeded($"{MaxVertices:N0} vertices in coords", "Simplify the shape.");
        }

        try
        {
            return Read(text) is { } geometry and T typed
                ? (typed, GeometryShapes.Of(geometry, new CoordinateCheck(_ => "Give degrees."), "coords"))
                : throw ProblemException.InvalidParameter($"coords {UserText.Quote(text)} is not a WKT {wanted}.");
        }
        catch (ProblemException problem)
        {
            throw ProblemException.InvalidParameter(problem.Message);
        }
    }

    /// <summary>Parses a POINT as decimals, since NetTopologySuite's doubles would not keep the digits as typed.</summary>
    private static Position? FindPoint(string text) => PointText().Match(text) is { Success: true, Groups: var parts }
        ? Position.Parse(parts["lat"].Value, parts["lon"].Value, mesh: null)
        : null;

    private static Geometry? Read(string text)
    {
        try
        {
            // NetTopologySuite's tokenizer fails on characters beyond Latin-1.
            return Ascii.IsValid(text) && Collection().Count(text) <= MaxCollections && IsWhole(text) ? new WKTReader().Read(text) : null;
        }
        catch (Exception exception)
            when (exception is ParseException or ArgumentException or FormatException or InvalidCastException or OverflowException
                or AssertionFailedException)
        {
            return null;
        }
    }

    /// <summary>Whether the text holds one geometry only. NetTopologySuite silently ignores any after the first.</summary>
    private static bool IsWhole(ReadOnlySpan<char> text)
    {
        for (int i = 0, depth = 0; i < text.Length; i++)
        {
            depth += text[i] == '(' ? 1 : 0;
            if (text[i] == ')' && --depth == 0)
            {
                return !text[i..].Contains('(');
            }
        }

        return true;
    }

    [GeneratedRegex(@"^\s*POINT\s*(Z\s*)?\(\s*(?<lon>[^\s()]+)\s+(?<lat>[^\s()]+)(\s+[^\s()]+)?\s*\)\s*\z", RegexOptions.IgnoreCase)]
    private static partial Regex PointText();

    [GeneratedRegex("GEOMETRYCOLLECTION", RegexOptions.IgnoreCase)]
    private static partial Regex Collection();
}
