using JmaVil.Core.Alerts.Rules;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;

namespace JmaVil.Core.Alerts.Watches;

/// <summary>How a watch's places stand at the time of one frame. The readings hold until its evaluator is moved to another.</summary>
internal sealed class PlaceReadings(OpenWatch watch, RuleEvaluator evaluator, Timeline timeline, FrameEntry entry)
{
    private readonly double[] minutesSinceTest =
        [.. watch.Rule.Factories.Select(measure => measure.MinutesSinceTest(timeline, entry.Time))];

    public FrameEntry Entry => entry;

    /// <summary>Whether a place that has cells is hit, and whether the frame saw none of them.</summary>
    public (bool IsHit, bool IsBlind) Judge(int place)
    {
        var (isHit, isSeen) = evaluator.Judge(place);
        return (isHit, !isSeen);
    }

    /// <summary>A place's strongest cell, with what was found there.</summary>
    public PlacePeak PeakOf(int place)
    {
        var slot = evaluator.PeakSlotOf(place);
        var values = Array.ConvertAll(evaluator.ReadingsAt(slot), reading => reading.Value ?? double.NaN);
        return new PlacePeak(values[0], evaluator.CellOf(slot), watch.ListsValues ? values : null);
    }

    /// <summary>Whether the frame saw one cell of a place.</summary>
    public bool IsSeen(int place, Cell cell) => evaluator.IsSeen(place, cell);

    /// <summary>A place as a notice lists it.</summary>
    public NoticePlace Describe(int place)
    {
        var slot = evaluator.PeakSlotOf(place);
        var readings = evaluator.ReadingsAt(slot);
        var label = watch.Cells.Labels[place];
        var (lat, lon) = entry.Product.Grid.CentreOf(evaluator.CellOf(slot));
        var listed = new NoticePlace(label.Id, readings[0].Value, lat, lon, label.Name);
        if (!watch.ListsValues)
        {
            return listed;
        }

        var values = new Dictionary<string, double?>(readings.Length);
        Dictionary<string, double>? unseen = null;
        var isTest = false;
        foreach (var (index, reading) in readings.Index())
        {
            var id = watch.Rule.Measures[index].Id;
            values[id] = reading.Value;
            isTest |= minutesSinceTest[index] < reading.SpanMinutes;
            var unseenMinutes = Math.Round(reading.SpanMinutes - reading.ObservedMinutes, 1);
            if (unseenMinutes > 0)
            {
                unseen ??= [];
                unseen[id] = unseenMinutes;
            }
        }

        return listed with { Values = values, UnseenMinutes = unseen, Threshold = watch.Cells.Thresholds?[place], IsTest = isTest };
    }

    public NoticePlace DescribeBlind(int place) =>
        new(watch.Cells.Labels[place].Id, Max: null, MaxLat: null, MaxLon: null, watch.Cells.Labels[place].Name);
}
