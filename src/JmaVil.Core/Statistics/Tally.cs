using JmaVil.Core.Frames;
using JmaVil.Core.Grids;

namespace JmaVil.Core.Statistics;

/// <summary>How much ground each level covers in a set of cells. Every statistic follows from that.</summary>
internal sealed class Tally
{
    private readonly Frame frame;
    private readonly double[] areaByLevel = new double[256];
    private int highest = -1;
    private Cell peak;

    public Tally(Frame frame, IEnumerable<CellRun> runs)
    {
        this.frame = frame;
        var cellAreas = Grs80.CellAreasOf(frame.Grid);
        Span<byte> scratch = stackalloc byte[frame.Grid.Columns];
        foreach (var run in runs)
        {
            Add(run, frame.Read(run, scratch), cellAreas[run.Row]);
        }
    }

    public int Cells { get; private set; }

    public int MissingCells { get; private set; }

    /// <summary>With the missing cells.</summary>
    public double AreaKm2 => AreaFrom(Level.Missing);

    /// <summary>Weighted by area, over the cells that are not missing.</summary>
    public double? Mean => Peak is null ? null
        : Enumerable.Range(Level.NoEcho, highest).Sum(level => areaByLevel[level] * frame.Table.ValueOf(level)) / AreaFrom(Level.NoEcho);

    public double? Max => Peak is null ? null : frame.Table.ValueOf(highest);

    /// <summary>The first cell with the highest level, from the north-west; null if all are missing.</summary>
    public Cell? Peak => highest > Level.Missing ? peak : null;

    public double AreaAtOrAbove(double threshold) => AreaFrom(Level.FirstAtOrAbove(frame.Table, threshold));

    private double AreaFrom(int level)
    {
        var area = 0.0;
        for (; level <= highest; level++)
        {
            area += areaByLevel[level];
        }

        return area;
    }

    private void Add(CellRun run, ReadOnlySpan<byte> levels, double cellArea)
    {
        Cells += levels.Length;
        for (int at = 0, count; at < levels.Length; at += count)
        {
            var level = levels[at];
            count = levels[at..].IndexOfAnyExcept(level) is var next and >= 0 ? next : levels.Length - at;
            areaByLevel[level] += count * cellArea;
            MissingCells += level == Level.Missing ? count : 0;
            if (level > highest)
            {
                (highest, peak) = (level, new Cell(run.Row, run.FirstColumn + at));
            }
        }
    }
}
