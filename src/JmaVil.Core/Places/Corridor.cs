using System.Runtime.InteropServices;
using JmaVil.Core.Grids;

namespace JmaVil.Core.Places;

/// <summary>
/// Finds the cells whose centres are within a distance of paths. It halves blocks of cells until one is wholly in or out, and hands
/// down only the segments that can be nearest to it, so the work follows the corridor's outline. Distances are chords through the earth.
/// </summary>
internal sealed class Corridor(List<CellRun> runs, double chord, Grid grid, Effort effort)
{
    /// <summary>A piece this long, in degrees, strays about 2 cm from its chord.</summary>
    private const double LongestPiece = 0.01;

    private readonly (double Radius, double Height)[] parallels = Grs80.ParallelsOf(grid);
    private readonly List<(Spot Start, Spot End)> segments = [];

    /// <summary>A stack of the segments that matter to each block on the way down, with their distances from its middle.</summary>
    private readonly List<(int Segment, double Distance)> near = [];

    public static void AddRuns(List<CellRun> runs, IEnumerable<Vertex[]> paths, double radiusKm, Grid grid, Effort effort)
    {
        var corridor = new Corridor(runs, Grs80.ChordOf(radiusKm), grid, effort);
        var window = Circle.Around(Bounds.Of(paths), radiusKm, grid);
        if (window.CellCount > 0)
        {
            foreach (var path in paths)
            {
                corridor.Add(path);
            }

            corridor.Search(window, first: 0);
        }
    }

    /// <summary>How many pieces a segment is cut into, so that each is as good as straight.</summary>
    public static int PiecesOf(Vertex start, Vertex end) =>
        (int)(Math.Max(Math.Abs(end.Longitude - start.Longitude), Math.Abs(end.Latitude - start.Latitude)) / LongestPiece) + 1;

    private void Add(Vertex[] path)
    {
        var last = Spot.At(Grs80.ParallelAt(path[0].Latitude), path[0].Longitude);
        for (var i = 1; i < path.Length; i++)
        {
            var (start, end, pieces) = (path[i - 1], path[i], PiecesOf(path[i - 1], path[i]));
            for (var piece = 1.0; piece <= pieces; piece++)
            {
                var next = Spot.At(
                    Grs80.ParallelAt(double.Lerp(start.Latitude, end.Latitude, piece / pieces)),
                    double.Lerp(start.Longitude, end.Longitude, piece / pieces));
                near.Add((segments.Count, 0));
                segments.Add((last, next));
                last = next;
            }
        }
    }

    private void Search(Window block, int first)
    {
        var (row, column) = (block.FirstRow + (block.Rows / 2), block.FirstColumn + (block.Columns / 2));
        var middle = CentreOf(row, column);

        // The middle is never west of the true one, so a west corner is the farthest.
        var corner = block.CellCount == 1 ? middle : CentreOf(block.FirstRow, block.FirstColumn);
        var spread = block.CellCount == 1 ? 0 : Math.Max(middle.To(corner), middle.To(CentreOf(block.EndRow - 1, block.FirstColumn)));
        var (end, nearest) = (near.Count, double.MaxValue);
        effort.Spend(end - first);
        foreach (ref var candidate in CollectionsMarshal.AsSpan(near)[first..])
        {
            candidate.Distance = middle.To(segments[candidate.Segment]);
            nearest = Math.Min(nearest, candidate.Distance);
            if (nearest + spread <= chord)
            {
                for (var filled = block.FirstRow; filled < block.EndRow; filled++)
                {
                    runs.Add(block.RunOf(filled));
                }

                return;
            }
        }

        if (nearest - spread > chord || block.CellCount == 1)
        {
            return;
        }

        for (var i = first; i < end; i++)
        {
            if (near[i].Distance <= Math.Min(chord, nearest + spread) + spread)
            {
                near.Add(near[i]);
            }
        }

        var isTall = block.Rows >= block.Columns;
        Search(isTall ? block with { Rows = row - block.FirstRow } : block with { Columns = column - block.FirstColumn }, end);
        Search(
            isTall ? block with { FirstRow = row, Rows = block.EndRow - row }
                : block with { FirstColumn = column, Columns = block.EndColumn - column },
            end);
        CollectionsMarshal.SetCount(near, end);
    }

    private Spot CentreOf(int row, int column) => Spot.At(parallels[row], grid.LongitudeAt(column + 0.5));

    /// <summary>In kilometres from the earth's centre.</summary>
    private readonly record struct Spot(double X, double Y, double Z)
    {
        public static Spot At((double Radius, double Height) parallel, double longitude)
        {
            var (sin, cos) = Math.SinCos(double.DegreesToRadians(longitude));
            return new Spot(parallel.Radius * cos, parallel.Radius * sin, parallel.Height);
        }

        public double To(Spot other) => Math.Sqrt(Less(other).Dot(Less(other)));

        public double To((Spot Start, Spot End) segment)
        {
            var (way, off) = (segment.End.Less(segment.Start), Less(segment.Start));
            var (ahead, whole) = (off.Dot(way), way.Dot(way));
            var along = ahead <= 0 ? 0 : ahead >= whole ? 1 : ahead / whole;
            return off.To(new Spot(way.X * along, way.Y * along, way.Z * along));
        }

        private Spot Less(Spot other) => new(X - other.X, Y - other.Y, Z - other.Z);

        private double Dot(Spot other) => (X * other.X) + (Y * other.Y) + (Z * other.Z);
    }
}
