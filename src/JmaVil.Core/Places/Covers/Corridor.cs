using System.Runtime.InteropServices;
using JmaVil.Core.Radar.Grids;

namespace JmaVil.Core.Places.Covers;

/// <summary>
/// Finds the cells whose centres are within a distance of paths. It halves blocks of cells until one is wholly in or out, and hands
/// down only the segments that can be nearest to it, so the work follows the corridor's outline. Distances are chords through the earth.
/// </summary>
internal sealed class Corridor(List<CellRun> runs, double chord, Grid grid, WorkBudget budget)
{
    /// <summary>A segment this long, in degrees, strays about 2 cm from its chord.</summary>
    private const double MaxSegmentDegrees = 0.01;

    private readonly (double Radius, double Height)[] parallels = Grs80.ParallelsOf(grid);
    private readonly List<Segment> segments = [];

    public static void AddRuns(List<CellRun> runs, IEnumerable<Vertex[]> paths, double radiusKm, Grid grid, WorkBudget budget)
    {
        var corridor = new Corridor(runs, Grs80.ChordOf(radiusKm), grid, budget);
        var window = Circle.Around(Bounds.Of(paths), radiusKm, grid);
        if (window.CellCount > 0)
        {
            corridor.segments.Capacity = paths.Sum(CountSegments);
            foreach (var path in paths)
            {
                corridor.Add(path);
            }

            corridor.Search(window, CollectionsMarshal.AsSpan(corridor.segments));
        }
    }

    /// <summary>How many segments a path is cut into, so that each is as good as straight. It counts no further than the limit.</summary>
    public static int CountSegments(Vertex[] path)
    {
        var count = 0;
        for (var i = 1; i < path.Length && count <= PlaceLimits.Vertices; i++)
        {
            count += CountSegments(path[i - 1], path[i]);
        }

        return count;
    }

    private static int CountSegments(Vertex start, Vertex end) =>
        (int)(Math.Max(Math.Abs(end.Longitude - start.Longitude), Math.Abs(end.Latitude - start.Latitude)) / MaxSegmentDegrees) + 1;

    private void Add(Vertex[] path)
    {
        var last = Point3.At(Grs80.ParallelAt(path[0].Latitude), path[0].Longitude);
        for (var i = 1; i < path.Length; i++)
        {
            var start = path[i - 1];
            var end = path[i];
            var count = CountSegments(start, end);
            for (var segment = 1.0; segment <= count; segment++)
            {
                var next = Point3.At(
                    Grs80.ParallelAt(double.Lerp(start.Latitude, end.Latitude, segment / count)),
                    double.Lerp(start.Longitude, end.Longitude, segment / count));
                segments.Add(new Segment(last, next));
                last = next;
            }
        }
    }

    /// <summary>Adds a block's cells that are in reach. The segments that matter to its halves move to the front of the span.</summary>
    private void Search(Window block, Span<Segment> near)
    {
        var row = block.FirstRow + (block.Rows / 2);
        var column = block.FirstColumn + (block.Columns / 2);
        var middle = CentreOf(row, column);

        // The middle cell is never west of the block's true middle, so a west corner is the farthest from it.
        var corner = block.CellCount == 1 ? middle : CentreOf(block.FirstRow, block.FirstColumn);
        var spread = block.CellCount == 1 ? 0 : Math.Max(middle.To(corner), middle.To(CentreOf(block.EndRow - 1, block.FirstColumn)));
        var nearest = double.MaxValue;
        budget.Spend(near.Length);
        foreach (ref var candidate in near)
        {
            candidate.Distance = middle.To(candidate.Start, candidate.End);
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

        var kept = 0;
        for (var i = 0; i < near.Length; i++)
        {
            if (near[i].Distance <= Math.Min(chord, nearest + spread) + spread)
            {
                (near[i], near[kept]) = (near[kept], near[i]);
                kept++;
            }
        }

        var (one, other) = block.Rows >= block.Columns
            ? (block with { Rows = row - block.FirstRow }, block with { FirstRow = row, Rows = block.EndRow - row })
            : (block with { Columns = column - block.FirstColumn },
                block with { FirstColumn = column, Columns = block.EndColumn - column });
        Search(one, near[..kept]);
        Search(other, near[..kept]);
    }

    private Point3 CentreOf(int row, int column) => Point3.At(parallels[row], grid.LongitudeAt(column + 0.5));

    /// <summary>A straight segment of a path, with its distance from the middle of the block last searched.</summary>
    private record struct Segment(Point3 Start, Point3 End, double Distance = 0);

    /// <summary>A point in space, in kilometres from the earth's centre.</summary>
    private readonly record struct Point3(double X, double Y, double Z)
    {
        public static Point3 At((double Radius, double Height) parallel, double longitude)
        {
            var (sin, cos) = Math.SinCos(double.DegreesToRadians(longitude));
            return new Point3(parallel.Radius * cos, parallel.Radius * sin, parallel.Height);
        }

        public double To(Point3 other) => Math.Sqrt(Minus(other).Dot(Minus(other)));

        public double To(Point3 start, Point3 end)
        {
            var direction = end.Minus(start);
            var offset = Minus(start);
            var projection = offset.Dot(direction);
            var squaredLength = direction.Dot(direction);
            var along = projection <= 0 ? 0 : projection >= squaredLength ? 1 : projection / squaredLength;
            return offset.To(new Point3(direction.X * along, direction.Y * along, direction.Z * along));
        }

        private Point3 Minus(Point3 other) => new(X - other.X, Y - other.Y, Z - other.Z);

        private double Dot(Point3 other) => (X * other.X) + (Y * other.Y) + (Z * other.Z);
    }
}
