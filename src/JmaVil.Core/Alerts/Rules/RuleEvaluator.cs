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
    private readonly int[] measureOf;
    private readonly int firstPlace;

    /// <summary>Makes an evaluator on measures that others may share, and that its caller moves.</summary>
    /// <param name="rule">The rule.</param>
    /// <param name="thresholds">The rule's at its places.</param>
    /// <param name="rolling">The measures.</param>
    /// <param name="measureOf">For each of the rule's conditions, the index of its measure among those.</param>
    /// <param name="firstPlace">Where its places start among theirs.</param>
    public RuleEvaluator(Rule rule, PlaceThresholds thresholds, RollingCells rolling, int[] measureOf, int firstPlace) =>
        (this.rule, this.thresholds, this.rolling, this.measureOf, this.firstPlace) = (rule, thresholds, rolling, measureOf, firstPlace);

    /// <summary>Makes an evaluator with measures of its own.</summary>
    /// <param name="rule">The rule.</param>
    /// <param name="cells">The places.</param>
    /// <param name="history">Has the frames.</param>
    /// <param name="overMean">Whether the measures are taken of each frame's mean by area, and not of each cell.</param>
    /// <param name="thresholds">The rule's at those places. A rule of constants needs none.</param>
    /// <param name="placesOn">
    /// For a replay: see <see cref="ReadNeeds.PlacesOn"/>. A replay asks only for the readings of hits, so lower values are not read.
    /// </param>
    public RuleEvaluator(
        Rule rule, CellSet cells, History history, bool overMean = false, PlaceThresholds? thresholds = null,
        Func<DateTime, IEnumerable<int>>? placesOn = null)
    {
        this.rule = rule;
        this.thresholds = thresholds ?? new PlaceThresholds(rule);
        var kind = rule.SlotKindFor(overMean);
        var hasFloors = placesOn is not null && kind == SlotKind.Highest;
        double[]? floors = hasFloors ? [.. Enumerable.Range(0, cells.PlaceCount).Select(LowestThresholdOf)] : null;
        rolling = new RollingCells(history, cells, rule.Factories, kind, new ReadNeeds(floors, placesOn));
        var ids = rule.Measures.Select(measure => measure.Id).ToList();
        measureOf = [.. rule.Conditions.Select(condition => ids.IndexOf(condition.Measure.Id))];
    }

    /// <summary>About the most memory that it takes.</summary>
    /// <exception cref="ProblemException">The places have too many cells for the rule.</exception>
    public static long MostBytes(Rule rule, Product product, CellSet cells, bool overMean) =>
        RollingLimits.MostBytes(product, cells, rule.Factories, rule.SlotKindFor(overMean));

    /// <inheritdoc cref="RollingCells.ReplayAsync"/>
    public IAsyncEnumerable<FrameEntry> ReplayAsync(Timeline timeline, FrameRun run, CancellationToken cancel) =>
        rolling.ReplayAsync(timeline, run, cancel);

    /// <summary>
    /// Judges a place at the frame that was last moved to: whether one of its cells, or its mean, meets the whole rule, and whether
    /// that frame saw any of its cells.
    /// </summary>
    public (bool IsHit, bool IsSeen) Judge(int place) => (IsHit(place), rolling.IsSeen(firstPlace + place));

    /// <summary>Whether one of a place's cells, or its mean, meets the whole rule.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool IsHit(int place)
    {
        var (slot, end) = rolling.SlotsOf(firstPlace + place);
        while (slot < end && !Meets(place, slot))
        {
            slot++;
        }

        return slot < end;
    }

    /// <summary>Whether other values, one for each of the measures, would meet the rule at a place.</summary>
    public bool IsMetBy(int place, double[] values) => rule.IsMet(new ValueReaches(this, place, values));

    /// <summary>
    /// Of a place's slots that meet the rule, or of all if none does, the first with the highest value of the first measure.
    /// The place must have cells.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int PeakSlotOf(int place)
    {
        var (first, end) = rolling.SlotsOf(firstPlace + place);
        var (isHit, peakSlot, peak) = (false, first, double.NegativeInfinity);
        for (var slot = first; slot < end; slot++)
        {
            var value = rolling.Measures[measureOf[0]].ValueAt(slot);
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

    /// <summary>
    /// How near a place is to the rule: over its slots and the alternatives, the highest of the lowest value ÷ threshold, and the first
    /// slot with that. If missing values leave no ratio, it is NaN, and the slot is the strongest.
    /// </summary>
    public (double Ratio, int Slot) NearestSlotOf(int place)
    {
        var (first, end) = rolling.SlotsOf(firstPlace + place);
        (double Ratio, int Slot) nearest = (double.NegativeInfinity, first);
        Span<double> ratios = stackalloc double[measureOf.Length];
        for (var slot = first; slot < end; slot++)
        {
            for (var condition = 0; condition < ratios.Length; condition++)
            {
                ratios[condition] = RatioOf(rolling.Measures[measureOf[condition]].ValueAt(slot), thresholds[condition, place]);
            }

            if (rule.BestOfWorst(ratios) is var ratio && ratio > nearest.Ratio)
            {
                nearest = (ratio, slot);
            }
        }

        return nearest.Ratio >= 0 ? nearest : (double.NaN, PeakSlotOf(place));
    }

    /// <inheritdoc cref="RollingCells.CellOf"/>
    public Cell CellOf(int slot) => rolling.CellOf(slot);

    /// <summary>Each measure at a slot. Measures of its own are in the order of the rule's <see cref="Rule.Measures"/>.</summary>
    public MeasureReading[] ReadingsAt(int slot)
    {
        var readings = new MeasureReading[rolling.Measures.Length];
        for (var measure = 0; measure < readings.Length; measure++)
        {
            readings[measure] = rolling.Measures[measure].ReadingAt(slot);
        }

        return readings;
    }

    /// <summary>NaN for a missing value or a blank threshold. Any value just meets a threshold of 0.</summary>
    private static double RatioOf(double value, double threshold)
    {
        if (double.IsNaN(value) || double.IsInfinity(threshold))
        {
            return double.NaN;
        }

        return threshold == 0 ? 1 : value / threshold;
    }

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

    private readonly struct ValueReaches(RuleEvaluator evaluator, int place, double[] values) : IConditionTest
    {
        public bool IsMet(int condition) => values[evaluator.measureOf[condition]] >= evaluator.thresholds[condition, place];
    }
}
