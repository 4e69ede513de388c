using JmaVil.Core.Measures.Rolling;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Times;

namespace JmaVil.Core.Measures;

/// <summary>How a measure takes frames from a span. A measure that wraps another changes that one's rule.</summary>
/// <param name="Id">The measure's. It tells the measure's grids from others of the same frames.</param>
/// <param name="Duration">See <see cref="Measure.Duration"/>.</param>
internal sealed record SpanRule(string Id, TimeSpan? Duration)
{
    /// <summary>Whether it takes the span's steps, as a sum does, and so depends on where the span's ends lie.</summary>
    public bool TakesSteps { get; init; }

    /// <summary>Whether the steps of <c>rainfall</c> are always those on the hour, so that days add up.</summary>
    public bool IsOnTheHour { get; init; }

    /// <summary>For a measure of a span that takes another at each frame, and so reads back before the span as that one does.</summary>
    public RollingMeasureFactory? LooksBackLike { get; init; }

    /// <summary>What its revision has besides its frames'. A plain swath has nothing, and links to tiles have pinned that.</summary>
    public string? RevisionTag { get; init; } = Id;

    /// <summary>The error for a request with no span.</summary>
    public string? NoSpanMessage { get; init; }

    /// <summary>Throws if the frames are past a limit of the measure's own.</summary>
    public Action<FrameRun>? RequireWithinLimit { get; init; }

    public ProblemException NeedsSpan() => ProblemException.InvalidParameter(
        NoSpanMessage ?? $"measure {Id} needs a span, and there is none. Add from and to, or give time as a date or FROM--TO.");

    /// <exception cref="ProblemException">The measure cannot be taken for that kind of time.</exception>
    public void RequireSuitable(TimeRange time)
    {
        if (Duration is not null && time.IsSpan)
        {
            throw ProblemException.InvalidParameter(
                $"measure {Id} looks back from one time, and a span was given. Give one time or none, or ask for a series." +
                OtherMeasures());
        }

        if (Duration is null && !time.IsSpan)
        {
            throw NeedsSpan();
        }
    }

    /// <summary>
    /// The first and last instants of the span. An open start is that of the first period, and an open end the newest frame.
    /// </summary>
    public (DateTime From, DateTime To) SpanOf(TimeRange time, Timeline timeline)
    {
        if (!time.IsSpan)
        {
            var last = timeline.Choose(time.At).Time;
            return (last.Before(Duration ?? TimeSpan.Zero).AddTicks(1), last);
        }

        var (from, to) = (time.SwathFrom!.Value, time.At!.Value);
        return (
            from == DateTime.MinValue ? timeline.Earliest?.PeriodStart ?? from : from,
            to == DateTime.MaxValue && timeline.Latest?.Time >= from ? timeline.Latest.Time : to);
    }

    /// <summary>Finds the frames of a selection in a timeline.</summary>
    /// <exception cref="ProblemException">There are none, or too many.</exception>
    public ResolvedSelection Resolve(Selection selection, Timeline timeline)
    {
        var (from, to) = SpanOf(selection.Time, timeline);
        var frames = timeline.RequireBetween(from, to);
        if (frames.Count > FrameRun.ShortRun)
        {
            frames.RequireWithinLimit();
        }

        RequireWithinLimit?.Invoke(frames);
        var steps = IsOnTheHour ? Steps.OnTheHour(timeline, from, to) : Steps.Of(timeline, from, to);
        var (first, last) = TakesSteps ? (steps.From, steps.To) : (frames[0].Time, frames[^1].Time);
        var pinnedTime = Duration is null ? $"{Instant.Stamp(first)}--{Instant.Stamp(last)}" : null;

        // The frame stamped with the span's start is no step, so its period is not part of a sum's own.
        var periodStart = TakesSteps ? steps.From : frames[0].PeriodStart;
        var revision = TakesSteps ? RevisionOf(steps, frames) : RevisionOf(frames);
        var entry = new FrameEntry(timeline.Product, frames[^1].Time, periodStart, revision, frames.Days.Max(day => day.Max))
        {
            IsTest = IsTest(selection.Measure, timeline, frames),
        };
        var span = new ResolvedSpan(frames, steps, pinnedTime, TakesSteps ? steps.Frames.Count() : frames.Count);
        if (LooksBackLike is { } inner)
        {
            var earlier = timeline.Between(steps.From.Before(inner.LookBack), steps.From);
            entry = entry with { Revision = Revision.Of([revision, earlier.Revision]) };
            span = span with
            {
                ObservedSteps = Steps.Of(timeline, steps.From.Before(inner.ShortestSpan), steps.To),
                FrameCount = steps.Candidates.Count,
            };
        }

        return new ResolvedSelection(selection, entry, span);
    }

    /// <summary>The revision of the values of some frames, for a measure that does not take steps.</summary>
    public string RevisionOf(FrameRun frames) => RevisionTag is null ? frames.Revision : Revision.Of([frames.Revision, RevisionTag]);

    private bool IsTest(Measure measure, Timeline timeline, FrameRun frames)
    {
        if (Duration is not null && measure is IRollingMeasure rolling)
        {
            return rolling.Rolling.IsTestAt(timeline, frames[^1].Time);
        }

        return frames.IsTest || LooksBackLike?.IsTestAt(timeline, frames[0].Time) == true;
    }

    /// <summary>What a user who gave a sum of rain a span may have meant.</summary>
    private string OtherMeasures() =>
        TakesSteps ? $" For the span's rain write measure=total, and for the highest that {Id} was in it measure=peak:{Id}." : "";

    private string RevisionOf(Steps steps, FrameRun frames) =>
        Revision.Of([steps.Timeline.Product.Id, steps.Candidates.Revision, $"{frames[^1].Time.Ticks}", steps.Key, Id]);
}
