using System.Runtime.CompilerServices;
using JmaVil.Core.Measures.Rolling;
using JmaVil.Core.Measures.Samples;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Storage.Catalog;

namespace JmaVil.Core.Alerts.Rules;

/// <summary>Judges places by a rule, frame by frame. Episodes and watches both use it, so a replay finds what a watch would have.</summary>
internal sealed class RuleEvaluator
{
    private readonly RollingCells running;
    private readonly double[]? thresholds;

    /// <summary>The rule's conditions in order, each with its measure's index and whether it is the last of its alternative.</summary>
    private readonly (int Measure, double Threshold, bool IsLast)[] conditions;

    /// <param name="rule">The rule.</param>
    /// <param name="cells">The places.</param>
    /// <param name="history">Has the frames.</param>
    /// <param name="overMean">Whether the measures are taken of each frame's mean by area, and not of each cell.</param>
    /// <param name="thresholds">For each place, a threshold in place of the first condition's.</param>
    public RuleEvaluator(Rule rule, CellSet cells, History history, bool overMean = false, double[]? thresholds = null)
    {
        running = new RollingCells(history, cells, FormsOf(rule), overMean);
        this.thresholds = thresholds;
        var ids = rule.Measures.Select(measure => measure.Id).ToList();
        conditions =
        [
            .. rule.Alternatives.SelectMany(all => all.Select(
                (condition, index) => (ids.IndexOf(condition.Measure.Id), condition.Threshold, index == all.Count - 1))),
        ];
    }

    /// <inheritdoc cref="RollingCells.Bytes"/>
    public long Bytes => running.Bytes;

    /// <summary>Refuses a rule that the constructor would refuse, for so many cells, or so many places if it is over their means.</summary>
    public static void RequireAffordable(Rule rule, long slots) => RollingCells.RequireAffordable(slots, FormsOf(rule));

    /// <summary>About the most memory that a replay takes.</summary>
    public static long MostBytes(Rule rule, Product product, CellSet cells, bool overMean) =>
        SampleReader.MostBytes(cells.Count) + (overMean ? (long)AreaMeans.BytesPerCell * cells.Count : 0)
        + RollingCells.MostBytes(FormsOf(rule), product, overMean ? cells.PlaceCount : cells.Count);

    /// <inheritdoc cref="RollingCells.MoveToAsync"/>
    public Task MoveToAsync(Timeline timeline, FrameEntry entry, Frame? decoded, CancellationToken cancel) =>
        running.MoveToAsync(timeline, entry, decoded, cancel);

    /// <inheritdoc cref="RollingCells.ReplayAsync"/>
    public IAsyncEnumerable<FrameEntry> ReplayAsync(Timeline timeline, FrameRun run, CancellationToken cancel) =>
        running.ReplayAsync(timeline, run, cancel);

    /// <inheritdoc cref="RollingCells.ForgetFrames"/>
    public void ForgetFrames() => running.ForgetFrames();

    /// <summary>
    /// Judges a place at the frame that was last moved to: whether one of its cells, or its mean, meets the whole rule, and whether
    /// that frame saw any of its cells.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (bool IsHit, bool IsSeen) Judge(int place)
    {
        var (slot, end) = running.SlotsOf(place);
        while (slot < end && !Meets(place, slot))
        {
            slot++;
        }

        return (slot < end, running.IsSeen(place));
    }

    /// <summary>
    /// Of a place's slots that meet the rule, or of all if none does, the first with the highest value of the first measure.
    /// The place must have cells.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int PeakSlotOf(int place)
    {
        var (first, end) = running.SlotsOf(place);
        var (isHit, peakSlot, peak) = (false, first, double.NegativeInfinity);
        for (var slot = first; slot < end; slot++)
        {
            var value = running.Measures[0].ValueAt(slot);
            var isHigher = value > peak;
            if (isHit && !isHigher)
            {
                continue;
            }

            var meets = Meets(place, slot);
            if (meets || (!isHit && isHigher))
            {
                (isHit, peakSlot, peak) = (meets, slot, double.IsNaN(value) ? double.NegativeInfinity : value);
            }
        }

        return peakSlot;
    }

    /// <inheritdoc cref="RollingCells.CellOf"/>
    public Cell CellOf(int slot) => running.CellOf(slot);

    /// <summary>Each of the rule's <see cref="Rule.Measures"/> at a slot.</summary>
    public MeasureReading[] ReadingsAt(int slot)
    {
        var readings = new MeasureReading[running.Measures.Length];
        for (var measure = 0; measure < readings.Length; measure++)
        {
            readings[measure] = running.Measures[measure].ReadingAt(slot);
        }

        return readings;
    }

    /// <inheritdoc cref="RollingCells.IsSeen(int, Cell)"/>
    public bool IsSeen(int place, Cell cell) => running.IsSeen(place, cell);

    private static List<RollingMeasureFactory> FormsOf(Rule rule) => [.. rule.Measures.Select(measure => measure.Running!)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Meets(int place, int slot)
    {
        var measures = running.Measures;
        var meetsAll = true;
        for (var index = 0; index < conditions.Length; index++)
        {
            var (measure, threshold, isLast) = conditions[index];
            meetsAll = meetsAll && measures[measure].Reaches(slot, index == 0 && thresholds is not null ? thresholds[place] : threshold);
            if (isLast && meetsAll)
            {
                return true;
            }

            meetsAll |= isLast;
        }

        return false;
    }
}
