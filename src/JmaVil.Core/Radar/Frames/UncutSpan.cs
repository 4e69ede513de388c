namespace JmaVil.Core.Radar.Frames;

/// <summary>
/// A total counts only whole frames, so it leaves out a frame that an end of its span cuts through. This finds a span that cuts none.
/// </summary>
internal static class UncutSpan
{
    /// <summary>The span whose ends are nearest to those of some steps, and cut no frame. Null if their own ends cut none.</summary>
    public static (DateTime From, DateTime To)? Nearest(Steps steps)
    {
        if (!CutsFrames(steps))
        {
            return null;
        }

        // The steps of rainfall may be at any one minute of the hour, and each minute has its own nearest span.
        var cut = CutAt(steps.Timeline, steps.From).Concat(CutAt(steps.Timeline, steps.To));
        var minutes = cut.Select(frame => steps.Minute is null ? (int?)null : frame.Time.Minute).Distinct();
        var spans = minutes.Select(minute => Snap(steps, minute))
            .OrderBy(span => (span.From - steps.From).Duration() + (span.To - steps.To).Duration()).ToList();
        var index = spans.FindIndex(span => !CutsFrames(Steps.Of(steps.Timeline, span.From, span.To)));
        return spans[Math.Max(index, 0)];
    }

    /// <summary>Frames of <c>rainfall</c> at other minutes than the steps' are cut by every span, and do not count.</summary>
    private static bool CutsFrames(Steps steps)
    {
        var minute = steps.Frames.Any() ? steps.Minute : null;
        return CutAt(steps.Timeline, steps.From, minute).Any() || CutAt(steps.Timeline, steps.To, minute).Any();
    }

    private static (DateTime From, DateTime To) Snap(Steps steps, int? minute)
    {
        var first = CutAt(steps.Timeline, steps.From, minute).FirstOrDefault();
        var last = CutAt(steps.Timeline, steps.To, minute).FirstOrDefault();
        var from = NearerEdge(first, steps.From);
        var to = NearerEdge(last, steps.To);

        // Both ends of a short span may be nearest to the same edge. The span then grows to a whole frame.
        return from < to ? (from, to) : ((first ?? last)!.PeriodStart, (first ?? last)!.Time);
    }

    private static DateTime NearerEdge(FrameEntry? frame, DateTime instant)
    {
        if (frame is null)
        {
            return instant;
        }

        return instant - frame.PeriodStart < frame.Time - instant ? frame.PeriodStart : frame.Time;
    }

    /// <summary>The frames that start before an instant and end after it: all of them, or those stamped at one minute.</summary>
    private static IEnumerable<FrameEntry> CutAt(Timeline timeline, DateTime instant, int? minute = null)
    {
        var until = new DateTime(Math.Min(instant.Ticks + FrameEntry.LongestPeriod.Ticks, DateTime.MaxValue.Ticks));
        return timeline.Between(instant, until)
            .Where(frame => frame.PeriodStart < instant && frame.Time > instant && (minute is null || frame.Time.Minute == minute));
    }
}
