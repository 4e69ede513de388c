using JmaVil.Core.Measures.Samples;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Storage.Catalog;

namespace JmaVil.Core.Measures.Rolling;

/// <summary>
/// Finds what measures may have been, had their unseen time been as wet as the slot was seen to be. Few slots ever need that, so their
/// history is read when they do, and nothing is kept for it.
/// </summary>
/// <param name="history">Has the frames.</param>
/// <param name="rolling">Measures that look back, of cells or of means.</param>
/// <param name="timeline">The frames that they were moved over.</param>
/// <param name="time">The time that they were moved to.</param>
internal sealed class RaisedValues(History history, RollingCells rolling, Timeline timeline, DateTime time)
{
    /// <summary>These bound the memory: the slots that are read together, and the values of theirs that are held at once.</summary>
    private const int MostSlots = 20_000, MostValues = 1 << 20;

    /// <summary>The highest value anywhere in the frames that a rate can come from.</summary>
    private double? highestRate;

    /// <summary>The start of a gap is looked for back to here, which is a whole look-back before the longest span.</summary>
    private DateTime SearchStart => time - (2 * RollingMeasure.LongestLookBack);

    /// <summary>For each measure, a value that its raised one cannot pass. It costs no read, and spares most slots theirs.</summary>
    public double[] CeilingsAt(int slot)
    {
        highestRate ??= timeline.Between(SearchStart, time).Days.Max(day => day.Max) ?? 0;
        var rate = highestRate.Value + RollingMeasure.MostRounding;
        var ceilings = new double[rolling.Measures.Length];
        for (var index = 0; index < ceilings.Length; index++)
        {
            var measure = rolling.Measures[index];
            var value = measure.ValueAt(slot);
            if (measure.UnseenMinutesAt(slot) is var unseenMinutes and > 0)
            {
                // A gap at either end of a span may be part of a step, and weigh as a whole one.
                var hours = (unseenMinutes + (2 * timeline.Product.PeriodMinutes)) / 60;
                var gain = rolling.Factories[index].AddsRain ? rate * hours : rate;
                value = (double.IsNaN(value) ? 0 : value) + gain + RollingMeasure.MostRounding;
            }

            ceilings[index] = value;
        }

        return ceilings;
    }

    /// <summary>For each of some slots, each measure's raised value, rounded. One that was wholly seen has its own.</summary>
    public async Task<Dictionary<int, double[]>> ReadAsync(IEnumerable<int> slots, CancellationToken cancel)
    {
        var raised = new Dictionary<int, double[]>();
        var minutes = rolling.Factories.Select(factory => factory.MinuteOfSteps(timeline, time)).ToArray();
        var period = TimeSpan.FromMinutes(timeline.Product.PeriodMinutes);
        foreach (var some in slots.Distinct().Order().Chunk(MostSlots))
        {
            var unseen = Array.ConvertAll(some, slot => Array.ConvertAll([.. minutes.Index()], each => Begin(slot, each.Index, each.Item)));
            await ReadBackAsync(some, unseen, cancel);
            foreach (var (index, slot) in some.Index())
            {
                raised[slot] = [.. unseen[index].Select((gaps, measure) => ValueOf(rolling.Measures[measure], slot, gaps, period))];
            }
        }

        return raised;
    }

    private static double ValueOf(RollingMeasure measure, int slot, UnseenTime? unseen, TimeSpan period) =>
        unseen is null ? measure.ValueAt(slot) : measure.Round(measure.RaisedAt(slot, unseen, period));

    /// <summary>Null if the measure's whole span was seen.</summary>
    private UnseenTime? Begin(int slot, int measure, int? minute) => rolling.Measures[measure].UnseenMinutesAt(slot) > 0
        ? new UnseenTime(time.AddMinutes(-rolling.Measures[measure].SpanMinutesAt(slot)), time, minute)
        : null;

    /// <summary>Goes back through the frames until every gap's start is found, or the search has reached its start.</summary>
    private async Task ReadBackAsync(int[] slots, UnseenTime?[][] unseen, CancellationToken cancel)
    {
        var cells = rolling.Kind == SlotKind.Mean
            ? rolling.Cells.Only(slots)
            : CellSet.Of(rolling.Cells.Grid, Array.ConvertAll(slots, slot => (Cell?)rolling.CellOf(slot)));
        var reader = new SlotReader(new SampleReader(history, cells), cells, rolling.Kind, addsRain: false);
        var open = unseen.SelectMany((measures, slot) => measures.OfType<UnseenTime>().Select(gaps => (Slot: slot, Gaps: gaps))).ToList();
        var spanStart = open.Select(each => each.Gaps.SpanStart).Append(time).Min();
        var usualFrames = timeline.CountBetween(spanStart - (2 * UnseenTime.BeforeGap), time);
        var framesAtOnce = Math.Clamp(usualFrames + 12, 1, MostValues / slots.Length);
        foreach (var frames in timeline.NewestBetween(SearchStart, time).Chunk(framesAtOnce))
        {
            var read = await reader.ReadAsync(timeline, [.. Enumerable.Reverse(frames)], cancel).ToListAsync(cancel);
            foreach (var (slot, gaps) in open)
            {
                for (var index = read.Count - 1; index >= 0 && !gaps.IsComplete; index--)
                {
                    gaps.Take(read[index].Entry, read[index].ValueAt(slot));
                }
            }

            open.RemoveAll(each => each.Gaps.IsComplete);
            if (open.Count == 0)
            {
                return;
            }
        }
    }
}
