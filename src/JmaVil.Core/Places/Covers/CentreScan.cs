using JmaVil.Core.Radar.Grids;
using NetTopologySuite.Geometries;
using Position = JmaVil.Core.Radar.Grids.Position;

namespace JmaVil.Core.Places.Covers;

/// <summary>Finds the cells whose centres lie inside polygons, or on a south or west side.</summary>
internal static class CentreScan
{
    public static List<CellRun> Runs(List<Vertex[][]> polygons, Grid grid)
    {
        var runs = new List<CellRun>();
        foreach (var rings in polygons)
        {
            // Along a row, each crossing goes in or comes out, so sorted crossings pair up.
            var crossings = CrossingsOf(rings, grid);
            crossings.Sort();
            for (var i = 0; i < crossings.Count; i += 2)
            {
                var (row, column) = Math.DivRem(crossings[i], grid.Columns + 1);
                if (crossings[i + 1] > crossings[i])
                {
                    runs.Add(new CellRun(row, column, column + crossings[i + 1] - crossings[i]));
                }
            }
        }

        return polygons.Count > 1 ? CellRun.Join(runs) : runs;
    }

    /// <summary>For polygons too small to hold a centre: the cell in which the largest lies, if that is on the grid.</summary>
    public static List<CellRun> InnerCell(List<Vertex[][]> polygons, Grid grid)
    {
        var rings = Array.ConvertAll(
            polygons.MaxBy(polygon => Bounds.Of(polygon).Area)!,
            ring => new LinearRing(Array.ConvertAll(ring, vertex => new Coordinate(vertex.Longitude, vertex.Latitude))));
        var point = new Polygon(rings[0], rings[1..]).InteriorPoint;
        return grid.CellAt(new Position((decimal)point.Y, (decimal)point.X)) is { } cell ? [CellRun.Of(cell)] : [];
    }

    /// <summary>Where edges cross the line through each row's centres, as row × (columns + 1) + the first column east of there.</summary>
    private static List<int> CrossingsOf(Vertex[][] rings, Grid grid)
    {
        var crossings = new List<int>();
        foreach (var ring in rings)
        {
            for (var i = 1; i < ring.Length; i++)
            {
                // Always from south to north, so that two neighbours round their shared border alike, and share no cell.
                var (south, north) = ring[i - 1].Latitude < ring[i].Latitude ? (ring[i - 1], ring[i]) : (ring[i], ring[i - 1]);
                for (int row = grid.CentresFromNorthTo(north.Latitude), end = grid.CentresFromNorthTo(south.Latitude); row < end; row++)
                {
                    var along = (grid.LatitudeAt(row + 0.5) - south.Latitude) / (north.Latitude - south.Latitude);
                    crossings.Add(
                        (row * (grid.Columns + 1)) + grid.CentresWestOf(south.Longitude + (along * (north.Longitude - south.Longitude))));
                }
            }
        }

        return crossings;
    }
}
