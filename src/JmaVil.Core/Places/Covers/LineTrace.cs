using JmaVil.Core.Radar.Grids;

namespace JmaVil.Core.Places.Covers;

/// <summary>The cells that lines pass through. A segment along a cell's edge is in the cell that owns the edge.</summary>
internal sealed class LineTrace
{
    private readonly Grid grid;

    public LineTrace(List<Vertex[]> lines, Grid grid)
    {
        this.grid = grid;
        var gridBounds = new Bounds(grid.West, grid.South, grid.East, grid.North);
        foreach (var line in lines)
        {
            var before = Segments.Count;
            for (var i = 1; i < line.Length; i++)
            {
                var start = line[i - 1];
                var end = line[i];
                LengthKm += gridBounds.Clip(start, end) is var (from, to) && from < to
                    ? LengthOf(start, end, 0, from) + Follow(start, end, from, to) + LengthOf(start, end, to, 1)
                    : LengthOf(start, end, 0, 1);
            }

            // A line of zero length counts as a point.
            if (Segments.Count == before && grid.CellAt(new Position((decimal)line[0].Latitude, (decimal)line[0].Longitude)) is { } cell)
            {
                Segments.Add((cell, 0));
            }
        }
    }

    /// <summary>The length in each cell, in the order of travel, so a cell may come more than once.</summary>
    public List<(Cell Cell, double LengthKm)> Segments { get; } = [];

    /// <summary>The whole length, including what lies beyond the grid.</summary>
    public double LengthKm { get; }

    /// <summary>A path passes through no more cells than one, and another for each cell edge that it meets.</summary>
    public static long MaxCellsOn(Vertex[] path, Grid grid)
    {
        long edges = 0;
        (int Column, int Row) last = default;
        for (var i = 0; i < path.Length; i++)
        {
            var (x, y) = grid.Locate(path[i].Longitude, path[i].Latitude);
            var column = (int)Math.Clamp(x + 1, 0, grid.Columns + 1);
            var row = (int)Math.Clamp(y + 1, 0, grid.Rows + 1);
            edges += i == 0 ? 0 : Math.Abs(column - last.Column) + Math.Abs(row - last.Row);
            last = (column, row);
        }

        return edges + 1;
    }

    /// <summary>The length of part of a segment, in steps of about a degree.</summary>
    private static double LengthOf(Vertex start, Vertex end, double from, double to)
    {
        var east = end.Longitude - start.Longitude;
        var north = end.Latitude - start.Latitude;
        var steps = from < to ? (int)Math.Min(Math.Abs(north) * (to - from), 15) + 1 : 0;
        var length = 0.0;
        var step = (to - from) / steps;
        for (var i = 0; i < steps; i++)
        {
            length += Grs80.StepLength(start.Latitude + (north * (from + ((i + 0.5) * step))), east * step, north * step);
        }

        return length;
    }

    /// <summary>Cuts part of a segment at each cell edge, and returns its length.</summary>
    private double Follow(Vertex start, Vertex end, double from, double to)
    {
        var (x, y) = grid.Locate(start.Longitude, start.Latitude);
        var (endX, endY) = grid.Locate(end.Longitude, end.Latitude);
        var east = endX - x;
        var south = endY - y;
        var total = 0.0;
        static double EdgeAfter(double at, double direction) => direction > 0 ? Math.Floor(at) + 1 : Math.Ceiling(at) - 1;
        var edgeX = EdgeAfter(x + (east * from), east);
        var edgeY = EdgeAfter(y + (south * from), south);
        while (from < to)
        {
            var atX = east == 0 ? 2 : (edgeX - x) / east;
            var atY = south == 0 ? 2 : (edgeY - y) / south;
            var next = Math.Clamp(Math.Min(atX, atY), from, to);
            (edgeX, edgeY) = atX < atY ? (edgeX + Math.Sign(east), edgeY) : (edgeX, edgeY + Math.Sign(south));

            // At a cell's corner, rounding leaves a tiny segment in a neighbouring cell, which is skipped.
            if ((next - from) * (Math.Abs(east) + Math.Abs(south)) > 1e-9)
            {
                var middle = (from + next) / 2;
                var length = LengthOf(start, end, from, next);
                var row = Math.Clamp((int)Math.Ceiling(y + (south * middle)) - 1, 0, grid.Rows - 1);
                Add(new Cell(row, Math.Clamp((int)(x + (east * middle)), 0, grid.Columns - 1)), length);
                total += length;
            }

            from = next;
        }

        return total;
    }

    private void Add(Cell cell, double length)
    {
        if (Segments is [.., var last] && last.Cell == cell)
        {
            Segments[^1] = (cell, last.LengthKm + length);
        }
        else
        {
            Segments.Add((cell, length));
        }
    }
}
