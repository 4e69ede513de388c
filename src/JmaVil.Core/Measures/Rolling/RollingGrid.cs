using JmaVil.Core.Measures.Samples;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Storage.Catalog;

namespace JmaVil.Core.Measures.Rolling;

/// <summary>A running measure as a grid of values, for points and statistics. Only the cells that it followed may be asked for.</summary>
/// <param name="entry">Describes it.</param>
/// <param name="cells">From <see cref="CellSet.Merge"/>.</param>
/// <param name="measure">Has a slot for each of the cells, and is moved no further.</param>
internal sealed class RollingGrid(FrameEntry entry, CellSet cells, RollingMeasure measure) : SlotGrid(entry, cells), IObservation
{
    public override long Bytes => measure.Bytes;

    public override IObservation Observation => this;

    /// <summary>About the most memory that it takes to work one out: its slots, and the frames that are read ahead or kept.</summary>
    public static long MostBytes(RollingMeasureFactory factory, long cells) =>
        (factory.BytesPerSlot * Math.Min(cells, RollingLimits.MaxSlots)) + SampleReader.MostBytes(cells)
        + Math.Min(1000 * cells, SlotReader.MostBytes);

    /// <summary>Takes a measure at some cells, at the time of an entry's frame.</summary>
    public static async Task<ValueGrid> ReadAsync(
        History history, RollingMeasureFactory factory, Timeline timeline, FrameEntry entry, IEnumerable<CellRun> runs,
        CancellationToken cancel)
    {
        var cells = CellSet.Merge(entry.Product.Grid, runs);
        var rolling = new RollingCells(history, cells, [factory]);
        RollingLimits.RequireCellFrames(cells, timeline.CountBetween(entry.Time - factory.LookBack, entry.Time));
        await rolling.MoveToAsync(timeline, timeline.At(entry.Time)!, decoded: null, cancel);
        return new RollingGrid(entry, cells, rolling.Measures[0]);
    }

    public override double Round(double value) => measure.Round(value);

    public (double Span, double Observed) MinutesOver(CellRun run)
    {
        var first = FirstSlotOf(run);
        double span = 0, observed = 0;
        for (var slot = first; slot < first + run.Length; slot++)
        {
            span += measure.SpanMinutesAt(slot);
            observed += measure.ObservedMinutesAt(slot);
        }

        return (span, observed);
    }

    protected override double UnroundedAt(int slot) => measure.UnroundedAt(slot);
}
