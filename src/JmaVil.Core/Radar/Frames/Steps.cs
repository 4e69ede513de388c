using JmaVil.Core.Radar.Times;

namespace JmaVil.Core.Radar.Frames;

/// <summary>
/// The frames that tile a span, and so may be added up: those whose periods lie inside it. The frame stamped with its start is not
/// one of them. The periods of <c>rainfall</c> overlap, so its steps are only the frames at one minute past each hour.
/// </summary>
internal sealed class Steps
{
    /// <summary>A longer span of <c>rainfall</c> takes the frames on the hour.</summary>
    private static readonly TimeSpan LongestToChooseMinute = TimeSpan.FromDays(30);

    private Steps(Timeline timeline, DateTime from, DateTime to, int? minute)
    {
        Timeline = timeline;
        From = from;
        To = to;
        Minute = minute;
        Candidates = timeline.Between(from.AddTicks(1), to);
    }

    public Timeline Timeline { get; }

    public DateTime From { get; }

    public DateTime To { get; }

    public double SpanMinutes => (To - From).TotalMinutes;

    /// <summary>The part of the span that has frames. It takes a pass over them.</summary>
    public long CountFrameMinutes() => Frames.Sum(step => (long)Rain.MinutesOf(step));

    /// <summary>For <c>rainfall</c>, the minute past the hour at which the steps end; otherwise null.</summary>
    public int? Minute { get; }

    /// <summary>A cache key for the span and the chosen minute. It does not depend on which frames are stored.</summary>
    public string Key => $"{From.Ticks}-{To.Ticks}-{Minute}";

    /// <summary>All frames that are stamped after the start and up to the end, among which the steps are.</summary>
    public FrameRun Candidates { get; }

    /// <summary>The steps, oldest first.</summary>
    public IEnumerable<FrameEntry> Frames => Candidates.Where(Includes);

    /// <summary>
    /// For <c>rainfall</c>, takes the minute that has the most steps. A tie goes to the end's minute, and then to the hour.
    /// </summary>
    public static Steps Of(Timeline timeline, DateTime from, DateTime to)
    {
        var onTheHour = OnTheHour(timeline, from, to);
        if (onTheHour.Minute is null || to - from > LongestToChooseMinute)
        {
            return onTheHour;
        }

        var counts = new int[60];
        foreach (var frame in onTheHour.Candidates)
        {
            if (frame.PeriodStart >= onTheHour.From)
            {
                counts[frame.Time.Minute]++;
            }
        }

        var most = counts.Max();
        var minute = counts[to.Minute] == most ? to.Minute : Array.IndexOf(counts, most);
        return new Steps(timeline, onTheHour.From, onTheHour.To, minute);
    }

    /// <summary>For <c>rainfall</c>, takes the frames on the hour, so that the steps of adjacent spans add up to the whole.</summary>
    public static Steps OnTheHour(Timeline timeline, DateTime from, DateTime to) =>
        new(timeline, Instant.WholeSeconds(from), Instant.WholeSeconds(to), timeline.Product.PeriodsOverlap ? 0 : null);

    /// <summary>Those of these steps that lie inside a JST day.</summary>
    public Steps Within(Day day)
    {
        var start = day.End.AddDays(-1);
        return new Steps(Timeline, From > start ? From : start, To < day.End ? To : day.End, Minute);
    }

    public bool Includes(FrameEntry frame) =>
        frame.PeriodStart >= From && frame.Time <= To && (Minute is null || frame.Time.Minute == Minute);

    /// <summary>Whether this span's steps in a day are exactly that whole day's <see cref="Day.Steps"/>.</summary>
    public bool TakesWhole(Day day) => day.MayHaveSummary && Minute is null or 0 && From <= day.StepsStart;

    /// <summary>Its steps that another span lacks, or has in another revision, oldest first.</summary>
    public IEnumerable<FrameEntry> Except(Steps other) =>
        Frames.Where(step => !other.Includes(step) || other.Timeline.At(step.Time)?.Revision != step.Revision);
}
