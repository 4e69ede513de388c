using System.Runtime.CompilerServices;
using JmaVil.Core.Alerts.Rules;
using JmaVil.Core.Measures.Rolling;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;

namespace JmaVil.Core.Alerts.Watches;

/// <summary>How a watch's places stand at the time of one frame, in each of its stages.</summary>
/// <param name="watch">The watch.</param>
/// <param name="rolling">Its measures at that frame, which other watches may share.</param>
/// <param name="firstPlace">Where its places start among theirs.</param>
/// <param name="entry">The frame.</param>
/// <param name="raised">Bounds those measures where time was not seen.</param>
/// <param name="minutesSinceTest">For each of those measures, the age of the newest test product.</param>
internal sealed class WatchReadings(
    OpenWatch watch, RollingCells rolling, int firstPlace, FrameEntry entry, RaisedValues raised, double[] minutesSinceTest)
{
    private readonly WatchRules rules = watch.Rules;

    private readonly RuleEvaluator[] stages =
    [
        .. watch.Rules.Stages.Select((stage, index) =>
            new RuleEvaluator(stage.Rule, watch.Thresholds[index], rolling, stage.MeasureOf, firstPlace)),
    ];

    /// <summary>For each followed measure, the lowest threshold that any stage has on it at any place.</summary>
    private readonly double[] lowestThresholds = watch.Rules.Stages.Count > 1 ? FindLowestThresholds(watch) : [];

    /// <summary>A place's stages mostly have their peak in the same slot, and then share one copy of its values.</summary>
    private (int Slot, PlacePeak Peak) lastPeak = (-1, default);

    public FrameEntry Entry => entry;

    /// <summary>Whether the frame saw any cell of a place.</summary>
    public bool IsSeen(int place) => rolling.IsSeen(firstPlace + place);

    public bool IsHit(int place, int stage) => stages[stage].IsHit(place);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool IsHitInAnyStage(int place)
    {
        if (stages.Length > 1 && IsBelowEveryThreshold(place))
        {
            return false;
        }

        foreach (var stage in stages)
        {
            if (stage.IsHit(place))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Whether a stage's rule would be met by these values of the <see cref="WatchRules.Followed"/> measures.</summary>
    public bool WouldBeHit(int place, int stage, double[] values) => stages[stage].IsMetBy(place, values);

    /// <summary>A place's strongest cell in a stage, with what was found there.</summary>
    public PlacePeak PeakOf(int place, int stage)
    {
        var slot = stages[stage].PeakSlotOf(place);
        if (slot != lastPeak.Slot)
        {
            var values = rules.IsPlain ? null : new double[rules.FollowedIndexes.Length];
            for (var index = 0; index < values?.Length; index++)
            {
                values[index] = MeasureAt(index).ValueAt(slot);
            }

            lastPeak = (slot, new PlacePeak(MeasureAt(0).ValueAt(slot), CellOf(place, slot), values));
        }

        return lastPeak.Peak;
    }

    /// <summary>
    /// The slot for the cell in which a place was last hit; null if the frame did not see that cell. If an edit has taken the cell
    /// from the place, its strongest cell stands in.
    /// </summary>
    public int? SeenSlotOf(int place, int stage, Cell cell)
    {
        var joined = firstPlace + place;
        if (rolling.Cells.SlotOf(joined, cell) is null)
        {
            cell = CellOf(place, stages[stage].PeakSlotOf(place));
        }

        if (!rolling.IsSeen(joined, cell))
        {
            return null;
        }

        return rolling.Kind == SlotKind.Cell ? rolling.Cells.SlotOf(joined, cell) : joined;
    }

    /// <summary>Whether a slot has unseen time in which the heaviest rain known could have met a stage's rule.</summary>
    public bool IsInDoubt(int place, int stage, int slot)
    {
        foreach (var measure in rules.Stages[stage].MeasureOf)
        {
            if (rolling.Measures[measure].UnseenMinutesAt(slot) > 0)
            {
                return rules.LooksBack && WouldBeHit(place, stage, raised.CeilingsAt(slot));
            }
        }

        return false;
    }

    /// <summary>A place as a notice lists it, in the strongest cell of its stage, or of the first if it is clear.</summary>
    public NoticePlace Describe(int place, int stage) => DescribeSlot(place, stages[Math.Max(stage, 0)].PeakSlotOf(place));

    public NoticePlace DescribeChange(int place, int stage, int previousStage) => rules.Settings.Stages is null
        ? Describe(place, stage)
        : Describe(place, stage) with { Stage = rules.NameOf(stage), PreviousStage = rules.NameOf(previousStage) };

    /// <summary>
    /// How near a place is to a stage, and its values in the cell that is nearest. The ratio is null if values are missing.
    /// </summary>
    public (double? Ratio, NoticePlace Values) DescribeNearest(int place, int stage)
    {
        var (ratio, slot) = stages[stage].NearestSlotOf(place);
        return (PlacePeak.OrNull(ratio), DescribeSlot(place, slot));
    }

    public NoticePlace DescribeBlind(int place) =>
        new(watch.Cells.Labels[place].Id, Max: null, MaxLat: null, MaxLon: null, watch.Cells.Labels[place].Name);

    private static double[] FindLowestThresholds(OpenWatch watch)
    {
        var lowest = new double[watch.Rules.Followed.Count];
        Array.Fill(lowest, double.PositiveInfinity);
        foreach (var (stage, thresholds) in watch.Rules.Stages.Zip(watch.Thresholds))
        {
            foreach (var (condition, measure) in stage.MeasureOf.Index())
            {
                lowest[measure] = Math.Min(lowest[measure], thresholds.LowestOf(condition));
            }
        }

        return lowest;
    }

    /// <summary>Rules out all stages with one look at each measure.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsBelowEveryThreshold(int place)
    {
        var (first, end) = rolling.SlotsOf(firstPlace + place);
        for (var measure = 0; measure < lowestThresholds.Length; measure++)
        {
            for (var slot = first; slot < end; slot++)
            {
                if (rolling.Measures[measure].Reaches(slot, lowestThresholds[measure]))
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>One of the watch's <see cref="WatchRules.Measures"/>.</summary>
    private RollingMeasure MeasureAt(int index) => rolling.Measures[rules.FollowedIndexes[index]];

    /// <summary>A blind place has no highest cell, and is given its first.</summary>
    private Cell CellOf(int place, int slot) => rolling.Kind == SlotKind.Highest && !IsSeen(place)
        ? rolling.Cells.CellOf(rolling.Cells.SlotsOf(firstPlace + place).First)
        : rolling.CellOf(slot);

    private NoticePlace DescribeSlot(int place, int slot)
    {
        var label = watch.Cells.Labels[place];
        var (lat, lon) = entry.Product.Grid.CentreOf(CellOf(place, slot));
        var listed = new NoticePlace(label.Id, PlacePeak.OrNull(MeasureAt(0).ValueAt(slot)), lat, lon, label.Name);
        if (rules.IsPlain)
        {
            return listed;
        }

        var values = new Dictionary<string, double?>(rules.Measures.Count);
        Dictionary<string, double>? unseen = null;
        var isTest = false;
        for (var index = 0; index < rules.Measures.Count; index++)
        {
            var id = rules.Measures[index].Id;
            var reading = MeasureAt(index).ReadingAt(slot);
            values[id] = reading.Value;
            isTest |= minutesSinceTest[rules.FollowedIndexes[index]] < reading.SpanMinutes;
            if (MeasureAt(index).UnseenMinutesAt(slot) is var unseenMinutes and > 0)
            {
                unseen ??= [];
                unseen[id] = unseenMinutes;
            }
        }

        return listed with { Values = values, UnseenMinutes = unseen, Threshold = watch.OwnThresholdOf(place), IsTest = isTest };
    }
}
