using JmaVil.Core.Grids;
using NetTopologySuite.Geometries;
using Position = JmaVil.Core.Grids.Position;

namespace JmaVil.Core.Places;

internal readonly record struct Vertex(double Longitude, double Latitude);

/// <summary>The union of polygons, each a list of closed rings in either winding. Edges are straight in degrees, as in GeoJSON.</summary>
internal sealed class Polygons(IReadOnlyList<Vertex[][]> polygons) : Area
{
    public static Polygons Of(Box box)
    {
        var (west, south, east, north) = ((double)box.West, (double)box.South, (double)box.East, (double)box.North);
        return new Polygons([[[new(west, south), new(east, south), new(east, north), new(west, north), new(west, south)]]]);
    }

    /// <summary>What scanning would take: how often the edges cross a row, and the cells in the polygons' bounds.</summary>
    public (long Crossings, long Cells) CostIn(Grid grid)
    {
        long crossings = 0, cells = 0;
        foreach (var rings in polygons)
        {
            var bounds = BoundsOf(rings);
            crossings += EdgesOf(rings)
                .Sum(edge => (long)grid.CentresFromNorthTo(edge.South.Latitude) - grid.CentresFromNorthTo(edge.North.Latitude));
            cells += (long)(grid.CentresFromNorthTo(bounds.MinY) - grid.CentresFromNorthTo(bounds.MaxY))
                * (grid.CentresWestOf(bounds.MaxX) - grid.CentresWestOf(bounds.MinX));
        }

        return (crossings, cells);
    }

    protected override Position? InnerPoint()
    {
        if (polygons.MaxBy(rings => BoundsOf(rings).Area) is not { } largest)
        {
            return null;
        }

        var rings = Array.ConvertAll(
            largest, ring => new LinearRing(Array.ConvertAll(ring, vertex => new Coordinate(vertex.Longitude, vertex.Latitude))));
        var point = new Polygon(rings[0], rings[1..]).InteriorPoint;
        return new Position((decimal)point.Y, (decimal)point.X);
    }

    protected override List<CellRun> RunsOfCentres(Grid grid)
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

        return polygons.Count > 1 ? Merge(runs) : runs;
    }

    /// <summary>Where edges cross the line through each row's centres, as row × (columns + 1) + the first column east of there.</summary>
    private static List<int> CrossingsOf(Vertex[][] rings, Grid grid)
    {
        var crossings = new List<int>();
        foreach (var (south, north) in EdgesOf(rings))
        {
            for (int row = grid.CentresFromNorthTo(north.Latitude), end = grid.CentresFromNorthTo(south.Latitude); row < end; row++)
            {
                var along = (grid.LatitudeAt(row + 0.5) - south.Latitude) / (north.Latitude - south.Latitude);
                crossings.Add(
                    (row * (grid.Columns + 1)) + grid.CentresWestOf(south.Longitude + (along * (north.Longitude - south.Longitude))));
            }
        }

        return crossings;
    }

    /// <summary>Always from south to north, so that two neighbours round their shared border alike, and share no cell.</summary>
    private static IEnumerable<(Vertex South, Vertex North)> EdgesOf(Vertex[][] rings)
    {
        foreach (var ring in rings)
        {
            for (var i = 1; i < ring.Length; i++)
            {
                yield return ring[i - 1].Latitude < ring[i].Latitude ? (ring[i - 1], ring[i]) : (ring[i], ring[i - 1]);
            }
        }
    }

    private static Envelope BoundsOf(Vertex[][] rings)
    {
        var bounds = new Envelope();
        foreach (var vertex in rings.SelectMany(ring => ring))
        {
            bounds.ExpandToInclude(vertex.Longitude, vertex.Latitude);
        }

        return bounds;
    }

    private static List<CellRun> Merge(List<CellRun> runs)
    {
        runs.Sort((a, b) => (a.Row, a.FirstColumn).CompareTo((b.Row, b.FirstColumn)));
        var merged = new List<CellRun>();
        foreach (var run in runs)
        {
            if (merged is [.., var last] && last.Row == run.Row && last.EndColumn >= run.FirstColumn)
            {
                merged[^1] = last with { EndColumn = Math.Max(last.EndColumn, run.EndColumn) };
            }
            else
            {
                merged.Add(run);
            }
        }

        return merged;
    }
}
