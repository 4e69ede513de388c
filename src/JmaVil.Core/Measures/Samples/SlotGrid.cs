using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Products;

namespace JmaVil.Core.Measures.Samples;

/// <summary>What the place engine found at some cells, as a grid of values. Only those cells may be asked for.</summary>
/// <param name="entry">Describes it.</param>
/// <param name="cells">From <see cref="CellSet.Merge"/>.</param>
internal abstract class SlotGrid(FrameEntry entry, CellSet cells) : ValueGrid(entry)
{
    public sealed override Reading ReadingAt(Cell cell)
    {
        var value = Round(UnroundedAt(SlotOf(cell)));
        if (double.IsNaN(value))
        {
            return new Reading(CellState.Missing, Value: null, Level: null);
        }

        return new Reading(value > 0 ? CellState.Echo : CellState.NoEcho, value, Level: null);
    }

    public sealed override void ReadUnrounded(CellRun run, Span<double> values)
    {
        var first = FirstSlotOf(run);
        for (var index = 0; index < run.Length; index++)
        {
            values[index] = UnroundedAt(first + index);
        }
    }

    public sealed override ClassGrid Classify(double[] thresholds, bool hidesPartlySeen = false) =>
        throw new InvalidOperationException("A measure that is taken at places has no map.");

    /// <summary>NaN if the slot is missing.</summary>
    protected abstract double UnroundedAt(int slot);

    protected int SlotOf(Cell cell) => cells.MergedSlotOf(cell);

    protected int FirstSlotOf(CellRun run) => SlotOf(new Cell(run.Row, run.FirstColumn));
}
