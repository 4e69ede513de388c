using JmaVil.Core.Places.Covers;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Products;

namespace JmaVil.Core.Places.Statistics;

/// <summary>How much ground each level covers in a set of cells. Every statistic follows from that.</summary>
internal sealed class LevelTally : Tally
{
    private readonly Frame frame;
    private readonly double[] areaByLevel = new double[256];
    private readonly double[]? lengthByLevel;
    private int highest = Level.Missing;

    public LevelTally(Frame frame, Cover cover)
    {
        this.frame = frame;
        var cellAreas = Grs80.CellAreasOf(frame.Grid);
        Span<byte> scratch = stackalloc byte[frame.Grid.Columns];
        for (var index = 0; index < cover.Runs.Count; index++)
        {
            var run = cover.Runs[index];
            Add(run, frame.Read(run, scratch), cellAreas[run.Row] * (cover.Shares?[index] ?? 1));
        }

        if (cover.Line is { } line)
        {
            lengthByLevel = new double[256];
            foreach (var (cell, length) in line.Segments)
            {
                lengthByLevel[frame.LevelAt(cell)] += length;
            }
        }
    }

    public override double AreaKm2 => SumFrom(Level.Missing, areaByLevel);

    public override double? Mean => Peak is null ? null : frame.Round(
        Enumerable.Range(Level.NoEcho, highest).Sum(level => areaByLevel[level] * frame.Table.ValueOf(level)!.Value)
        / SumFrom(Level.NoEcho, areaByLevel));

    public override double? Max => frame.Table.ValueOf(highest);

    public override (double AreaKm2, double? LengthKm) AtOrAbove(double threshold)
    {
        var level = Level.FirstAtOrAbove(frame.Table, threshold);
        return (SumFrom(level, areaByLevel), lengthByLevel is null ? null : SumFrom(level, lengthByLevel));
    }

    private double SumFrom(int level, double[] byLevel)
    {
        var sum = 0.0;
        for (; level <= highest; level++)
        {
            sum += byLevel[level];
        }

        return sum;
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
                highest = level;
                Peak = new Cell(run.Row, run.FirstColumn + at);
            }
        }
    }
}
