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
    private readonly Rule rule;
    private readonly PlaceThresholds thresholds;
    private readonly RollingCells rolling;

    /// <summary>For each of the rule's conditions, the index of its measure.</summary>
    private readonly int[] measureOf;

    /// <param name="rule">The rule.</param>
    /// <param name="cells">The places.</param>
    /// <param name="history">Has the frames.</param>
    /// <param name="overMean">Whether the measures are taken of each frame's mean by area, and not of each cell.</param>
    /// <param name="thresholds">The rule's at those places. A rule of constants needs none.</param>
    /// <param name="needsOnlyHits">True if the readings of a place that is not hit will not be asked for, and so need not be read.</param>
    public RuleEvaluator(
        Rule rule, CellSet cells, History history, bool overMean = false, PlaceThresholds? thresholds = null, bool needsOnlyHits = false)
    {
        this.rule = rule;
        this.thresholds = thresholds ?? new PlaceThresholds(rule);
        var kind = rule.SlotKindFor(overMean);
        double[]? floors =
            needsOnlyHits && kind == SlotKind.Highest ? [.. Enumerable.Range(0, cells.PlaceCount).Select(LowestThresholdOf)] : null;
        rolling = new RollingCells(history, cells, rule.Factories, kind, floors);
        var ids = rule.Measures.Select(measure => measure.Id).ToList();
        measureOf = [.. rule.Conditions.Select(condition => ids.IndexOf(condition.Measure.Id))];
    }

    /// <inheritdoc cref="RollingCells.Bytes"/>
    public long Bytes => rolling.Bytes;

    /// <summary>About the most memory that it takes.</summary>
    /// <exception cref="ProblemException">The places have too many cells for the rule.</exception>
    public static long MostBytes(Rule rule, Product product, CellSet cells, bool overMean) =>
        RollingLimits.MostBytes(product, cells, rule.Factories, rule.SlotKindFor(overMean));

    /// <inheritdoc cref="RollingCells.MoveToAsync"/>
    public Task MoveToAsync(Timeline timeline, FrameEntry entry, Frame? decoded, CancellationToken cancel) =>
        rolling.MoveToAsync(timeline, entry, decoded, cancel);

    /// <inheritdoc cref="RollingCells.ReplayAsync"/>
    public IAsyncEnumerable<FrameEntry> ReplayAsync(Timeline timeline, FrameRun run, CancellationToken cancel) =>
        rolling.ReplayAsync(timeline, run, cancel);

    /// <inheritdoc cref="RollingCells.ForgetFrames"/>
    public void ForgetFrames() => rolling.ForgetFrames();

    /// <summary>
    /// Judges a place at the frame that was last moved to: whether one of its cells, or its mean, meets the whole rule, and whether
    /// that frame saw any of its cells.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (bool IsHit, bool IsSeen) Judge(int place)
    {
        var (slot, end) = rolling.SlotsOf(place);
        while (slot < end && !Meets(place, slot))
        {
            slot++;
        }

        return (slot < end, rolling.IsSeen(place));
    }

    /// <summary>
    /// Of a place's slots that meet the rule, or of all if none does, the first with the highest value of the first measure.
    /// The place must have cells.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int PeakSlotOf(int place)
    {
        var (first, end) = rolling.SlotsOf(place);
        var (isHit, peakSlot, peak) = (false, first, double.NegativeInfinity);
        for (var slot = first; slot < end; slot++)
        {
            var value = rolling.Measures[0].ValueAt(slot);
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
    public Cell CellOf(int slot) => rolling.CellOf(slot);

    /// <summary>Each of the rule's <see cref="Rule.Measures"/> at a slot.</summary>
    public MeasureReading[] ReadingsAt(int slot)
    {
        var readings = new MeasureReading[rolling.Measures.Length];
        for (var measure = 0; measure < readings.Length; measure++)
        {
            readings[measure] = rolling.Measures[measure].ReadingAt(slot);
        }

        return readings;
    }

    /// <inheritdoc cref="RollingCells.IsSeen(int, Cell)"/>
    public bool IsSeen(int place, Cell cell) => rolling.IsSeen(place, cell);

    private double LowestThresholdOf(int place) =>
        Enumerable.Range(0, rule.Conditions.Count).Min(condition => thresholds[condition, place]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Meets(int place, int slot) => rule.IsMet(new Reaches(this, place, slot));

    private readonly struct Reaches(RuleEvaluator evaluator, int place, int slot) : IConditionTest
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool IsMet(int condition) =>
            evaluator.rolling.Measures[evaluator.measureOf[condition]].Reaches(slot, evaluator.thresholds[condition, place]);
    }
}
