using NetTopologySuite.Geometries;

namespace JmaVil.Core.Places.Files;

/// <summary>Turns the geometry library's objects into shapes.</summary>
internal static class GeometryShapes
{
    /// <param name="geometry">The geometry.</param>
    /// <param name="check">The check of its coordinates.</param>
    /// <param name="place">What errors call it.</param>
    public static Shape Of(Geometry geometry, CoordinateCheck check, string place)
    {
        var shape = new Shape();
        Vertex[] PathOf(Geometry line) => Array.ConvertAll(line.Coordinates, corner => check.Vertex(corner.X, corner.Y, place));

        void Add(Geometry part)
        {
            switch (part)
            {
                case { IsEmpty: true }:
                    break;
                case Point:
                    shape.Points.Add(PathOf(part)[0].ToPosition());
                    break;
                case LineString:
                    shape.Lines.Add(PathOf(part));
                    break;
                case Polygon polygon:
                    shape.Polygons.Add([.. polygon.Holes.Prepend(polygon.Shell).Where(ring => !ring.IsEmpty).Select(PathOf)]);
                    break;
                case GeometryCollection parts:
                    foreach (var member in parts.Geometries)
                    {
                        Add(member);
                    }

                    break;
            }
        }

        Add(geometry);
        return shape;
    }
}
