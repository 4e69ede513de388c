using System.Text.RegularExpressions;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;
using Position = JmaVil.Core.Grids.Position;

namespace JmaVil.Core.Places;

/// <summary>Reads the Well-Known Text of an EDR <c>coords</c> parameter.</summary>
internal static partial class Wkt
{
    /// <summary>Without the geometry library, whose doubles would lose the decimals as they were typed.</summary>
    public static Position ParsePoint(string text) => PointText().Match(text) is { Success: true, Groups: var parts }
        ? Position.Parse(parts["lat"].Value, parts["lon"].Value, mesh: null)
        : throw ProblemException.InvalidParameter($"coords {UserText.Quote(text)} is not one WKT point. Write POINT(139.77 35.68).");

    public static Polygons ParsePolygons(string text)
    {
        var shape = Read(text) as IPolygonal as Geometry ?? throw ProblemException.InvalidParameter(
            $"coords {UserText.Quote(text)} is not a WKT POLYGON or MULTIPOLYGON with closed rings, " +
            "such as POLYGON((139 35,140 35,140 36,139 35)).");
        return new Polygons(
        [
            .. from index in Enumerable.Range(0, shape.NumGeometries)
               let polygon = (Polygon)shape.GetGeometryN(index)
               where !polygon.IsEmpty
               select polygon.Holes.Prepend(polygon.Shell).Select(ring => Array.ConvertAll(ring.Coordinates, VertexAt)).ToArray(),
        ]);
    }

    private static Geometry? Read(string text)
    {
        try
        {
            return new WKTReader().Read(text);
        }
        catch (Exception fault)
            when (fault is ParseException or ArgumentException or FormatException or InvalidCastException or OverflowException)
        {
            return null;
        }
    }

    private static Vertex VertexAt(Coordinate corner)
    {
        try
        {
            return GeoJsonAreas.VertexAt(corner.X, corner.Y, "coords");
        }
        catch (ProblemException problem)
        {
            throw ProblemException.InvalidParameter(problem.Message);
        }
    }

    [GeneratedRegex(@"^\s*POINT\s*Z?\s*\(\s*(?<lon>[^\s()]+)\s+(?<lat>[^\s()]+)(\s+[^\s()]+)?\s*\)\s*\z", RegexOptions.IgnoreCase)]
    private static partial Regex PointText();
}
