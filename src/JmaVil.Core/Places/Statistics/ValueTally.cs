using System.Buffers;
using System.Runtime.InteropServices;
using JmaVil.Core.Places.Covers;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;

namespace JmaVil.Core.Places.Statistics;

/// <summary>The statistics of computed values, such as totals. The mean is taken before they are rounded.</summary>
internal sealed class ValueTally : Tally
{
    private readonly ValueGrid grid;
    private readonly double[] thresholds;

    /// <summary>The area of each class. A value's class is the number of thresholds that it reaches.</summary>
    private readonly double[] areaByClass;
    private readonly double[]? lengthByClass;
    private double areaKm2;
    private double sum;
    private double max = double.NegativeInfinity;

    public ValueTally(ValueGrid grid, Cover cover, double[] thresholds)
    {
        this.grid = grid;
        this.thresholds = [.. thresholds.Distinct().Order()];
        areaByClass = new double[this.thresholds.Length + 1];
        var cellAreas = Grs80.CellAreasOf(grid.Grid);
        var values = ArrayPool<double>.Shared.Rent(grid.Grid.Columns);
        for (var index = 0; index < cover.Runs.Count; index++)
        {
            var run = cover.Runs[index];
            grid.ReadUnrounded(run, values);
            Add(run, values.AsSpan(0, run.Length), cellAreas[run.Row] * (cover.Shares?[index] ?? 1));
        }

        ArrayPool<double>.Shared.Return(values);
        if (cover.Line is { } line)
        {
            lengthByClass = new double[areaByClass.Length];
            foreach (var (cell, length) in line.Segments)
            {
                lengthByClass[grid.ReadingAt(cell).Value is { } value ? ClassOf(value) : 0] += length;
            }
        }
    }

    public override double AreaKm2 => areaKm2;

    public override double? Mean => Peak is null ? null : grid.Round(sum / areaByClass.Sum());

    public override double? Max => Peak is null ? null : max;

    public override (double AreaKm2, double? LengthKm) AtOrAbove(double threshold)
    {
        var first = ClassOf(threshold);
        return (areaByClass[first..].Sum(), lengthByClass?[first..].Sum());
    }

    private int ClassOf(double value) => thresholds.AsSpan().BinarySearch(value) is var found && found >= 0 ? found + 1 : ~found;

    private void Add(CellRun run, ReadOnlySpan<double> values, double cellArea)
    {
        Cells += values.Length;
        areaKm2 += values.Length * cellArea;

        // As bits, NaN equals NaN, and a search for the end of a segment of equal values uses vectors.
        var bits = MemoryMarshal.Cast<double, long>(values);
        for (int at = 0, count; at < values.Length; at += count)
        {
            count = bits[at..].IndexOfAnyExcept(bits[at]) is var next and >= 0 ? next : values.Length - at;
            if (double.IsNaN(values[at]))
            {
                MissingCells += count;
                continue;
            }

            var shown = grid.Round(values[at]);
            sum += values[at] * count * cellArea;
            areaByClass[ClassOf(shown)] += count * cellArea;
            if (shown > max)
            {
                max = shown;
                Peak = new Cell(run.Row, run.FirstColumn + at);
            }
        }
    }
}
