using System.Runtime.CompilerServices;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Times;

namespace JmaVil.Web.Ogc.Wms;

/// <summary>Lists a timeline's frames as a few runs of <c>start/end/step</c>. A lone frame is a run too, or ArcGIS would drop it.</summary>
internal static class TimeDimension
{
    private const int MaxRuns = 100;

    /// <summary>The periods of rainfall overlap: its frames come every hour, half hour or 10 minutes.</summary>
    private static readonly int[] ShorterSteps = [30, 10];

    private static readonly ConditionalWeakTable<Timeline, string> Known = [];

    /// <summary>The text of the dimension. The timeline must have frames.</summary>
    public static string Of(Timeline timeline) => Known.GetValue(timeline, List);

    private static string List(Timeline timeline)
    {
        var minutes = StepOf(timeline);
        var (step, last) = (TimeSpan.FromMinutes(minutes), timeline.Earliest!.Time);

        // The longest gaps are kept, and of equal ones the newest. The other gaps are hidden inside the runs.
        var gaps = new PriorityQueue<(DateTime Before, DateTime After), (TimeSpan, DateTime)>();
        foreach (var time in timeline.Entries.Skip(1).Select(entry => entry.Time))
        {
            if (time - last != step)
            {
                gaps.Enqueue((last, time), (time - last, time));
            }

            if (gaps.Count == MaxRuns)
            {
                gaps.Dequeue();
            }

            last = time;
        }

        DateTime[] ends =
        [
            timeline.Earliest.Time,
            .. gaps.UnorderedItems.Select(gap => gap.Element).Order().SelectMany(gap => new[] { gap.Before, gap.After }), last,
        ];
        return string.Join(',', ends.Chunk(2).Select(run => $"{Instant.Format(run[0])}/{Instant.Format(run[1])}/PT{minutes}M"));
    }

    /// <summary>The longest step, in minutes, that all frames fall on.</summary>
    private static int StepOf(Timeline timeline)
    {
        var period = timeline.Earliest!.Product.PeriodMinutes;
        int[] steps = [period, .. ShorterSteps.Where(step => step < period)];
        return steps[..^1].FirstOrDefault(step => timeline.Entries.All(entry => entry.Time.Minute % step == 0), steps[^1]);
    }
}
