using JmaVil.Core.Alerts.Rules;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;

namespace JmaVil.Core.Alerts.Watches;

/// <summary>The readings of a watch on a rule. They hold until its evaluator is moved to another frame.</summary>
internal sealed class RuleReadings(OpenWatch watch, RuleEvaluator evaluator, Timeline timeline, FrameEntry entry)
    : PlaceReadings(watch.Cells, entry)
{
    private readonly Rule rule = watch.Rule!;
    private readonly double minutesSinceTest = MinutesSinceTest(watch.Rule!, timeline, entry.Time);

    public override (bool IsHit, bool IsBlind) Judge(int place)
    {
        var (isHit, isSeen) = evaluator.Judge(place);
        return (isHit, !isSeen);
    }

    public override PlacePeak PeakOf(int place)
    {
        var slot = evaluator.PeakSlotOf(place);
        var values = Array.ConvertAll(evaluator.ReadingsAt(slot), reading => reading.Value ?? double.NaN);
        return new PlacePeak(values[0], evaluator.CellOf(slot), values);
    }

    public override bool IsSeen(int place, Cell cell) => evaluator.IsSeen(place, cell);

    public override NoticePlace Describe(int place)
    {
        var readings = evaluator.ReadingsAt(evaluator.PeakSlotOf(place));
        var values = new Dictionary<string, double?>(rule.Measures.Count);
        Dictionary<string, double>? unseen = null;
        var isTest = false;
        for (var measure = 0; measure < rule.Measures.Count; measure++)
        {
            var (id, reading) = (rule.Measures[measure].Id, readings[measure]);
            values[id] = reading.Value;
            isTest |= minutesSinceTest < reading.SpanMinutes;
            var unseenMinutes = Math.Round(reading.SpanMinutes - reading.ObservedMinutes, 1);
            if (unseenMinutes > 0)
            {
                unseen ??= [];
                unseen[id] = unseenMinutes;
            }
        }

        return base.Describe(place) with { Values = values, UnseenMinutes = unseen, Threshold = Cells.Thresholds?[place], IsTest = isTest };
    }

    /// <summary>The age of the newest test product that the rule looks back to. It is infinite if there is none.</summary>
    private static double MinutesSinceTest(Rule rule, Timeline timeline, DateTime time)
    {
        var days = timeline.Between(time - rule.LookBack, time).Days;
        var newest = days.LastOrDefault(day => day.IsTest)?.Frames.Last(frame => frame.IsTest);
        return newest is null ? double.PositiveInfinity : (time - newest.Time).TotalMinutes;
    }
}
