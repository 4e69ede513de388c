using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Storms.Motion;
using JmaVil.Core.Storms.Regions;

namespace JmaVil.Core.Storms.Tracks;

/// <summary>Where a frame is missing, as runs. On a grid finer than a kilometre, one row stands for each kilometre's rows.</summary>
internal sealed class MissingArea
{
    private readonly int rowsPerLine;
    private readonly int[] lineStarts;
    private readonly (ushort First, ushort End)[] runs;

    public MissingArea(Frame frame)
    {
        rowsPerLine = MotionImage.CellsPerPixel(frame.Grid);
        lineStarts = new int[(frame.Grid.Rows / rowsPerLine) + 1];
        var found = new List<CellRun>();
        Span<byte> scratch = stackalloc byte[frame.Grid.Columns];
        for (var line = 0; line < lineStarts.Length - 1; line++)
        {
            var levels = frame.Read(frame.Grid.Whole.RunOf(line * rowsPerLine), scratch);
            RegionField.AddRuns(found, line, levels, Level.Missing, Level.Missing);
            lineStarts[line + 1] = found.Count;
        }

        runs = [.. found.Select(run => ((ushort)run.FirstColumn, (ushort)run.EndColumn))];
    }

    public long Bytes => 4L * (lineStarts.Length + runs.Length);

    /// <summary>The share of some cells that is missing once they have moved. What is off the grid does not count as missing.</summary>
    public double ShareOf(IEnumerable<CellRun> cells, Shift shift = default)
    {
        var (down, across) = shift.Rounded;
        var (all, missing) = (0L, 0L);
        foreach (var run in cells)
        {
            all += run.Length;
            var line = (run.Row + down) / rowsPerLine;
            if (line < 0 || line >= lineStarts.Length - 1)
            {
                continue;
            }

            foreach (var (first, end) in runs.AsSpan(lineStarts[line]..lineStarts[line + 1]))
            {
                missing += Math.Max(Math.Min(end, run.EndColumn + across) - Math.Max(first, run.FirstColumn + across), 0);
            }
        }

        return (double)missing / all;
    }
}
