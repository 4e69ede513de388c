using System.Text.RegularExpressions;
using JmaVil.Core.Measures;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Times;

namespace JmaVil.Web.Ogc;

/// <summary>The TIME of an OGC client, as Annex C of WMS 1.3.0 has it: an instant, an interval, or a list of those.</summary>
internal static partial class OgcTime
{
    /// <summary>Converts TIME to the form that the <c>time</c> parameter of every route takes.</summary>
    public static string Normalize(string time, Timeline timeline, TimeReader times)
    {
        var items = Array.ConvertAll(Separator().Split(time), item => NormalizeItem(item, timeline, times));
        return items is [var only] ? only : Join(items, timeline, times);
    }

    /// <summary>The Warning header if other frames are shown than TIME names; otherwise null.</summary>
    public static string? WarningOf(string? time, ResolvedSelection resolved)
    {
        var asked = resolved.Selection.Time;
        if (asked.IsSpan)
        {
            return resolved.Span is { } span ? ClippingWarning(asked, span.Frames) : null;
        }

        if (time is not null && asked.At is null)
        {
            return null;
        }

        var used = $"value used: time={Instant.Format(resolved.Entry.Time)} ISO8601";
        if (asked.At is null)
        {
            return $"99 Default {used}";
        }

        var wasInterval = time is not null && Interval().IsMatch(time);
        return asked.At != resolved.Entry.Time || wasInterval ? $"99 Nearest {used}" : null;
    }

    /// <summary>An interval is clipped if a frame is absent at either of its ends. An open end is never clipped.</summary>
    private static string? ClippingWarning(TimeRange asked, FrameRun frames)
    {
        var (first, last) = (frames[0], frames[^1]);
        var startsLate = asked.SwathFrom != DateTime.MinValue && asked.SwathFrom < first.PeriodStart;
        var endsEarly = asked.At != DateTime.MaxValue && asked.At - last.Time >= last.Time - last.PeriodStart;
        return startsLate || endsEarly
            ? $"99 Nearest value used: time={Instant.Format(first.Time)}/{Instant.Format(last.Time)} ISO8601"
            : null;
    }

    private static string NormalizeItem(string time, Timeline timeline, TimeReader times)
    {
        string Between(string start, string end) => $"{NormalizeStart(start, timeline, times)}/{NormalizeEnd(end, times)}";
        var normalized = time.Split('/') switch
        {
            [var period] when ReducedTime.Is(period) => Between(period, period),
            [var instant] => IsNow(instant) ? "latest" : instant,
            [var start, var end] => Between(start, end),

            // An interval's third part is its step, which a swath has no use for.
            [var start, var end, ['P', ..] or "0"] => Between(start, end),
            _ => time,
        };

        // A time slider's step may be shorter than a frame's period, and so hold no frame's time. It gets the frame that it lies in.
        if (times.ReadRange("TIME", normalized) is { At: { } to, SwathFrom: { } from }
            && timeline.CountBetween(from, to) == 0
            && timeline.Covering(to) is { } frame)
        {
            return Instant.Format(frame.Time);
        }

        return normalized;
    }

    /// <summary>A swath has every frame between its ends, so a list is one only if it leaves none of them out.</summary>
    private static string Join(string[] items, Timeline timeline, TimeReader times)
    {
        var runs = items.Select(item => EndsOf(times.ReadRange("TIME", item), timeline)).Order().ToList();
        var last = runs[0].Last;
        foreach (var run in runs)
        {
            if (run.First > last && timeline.CountBetween(last, run.First) > 2)
            {
                throw ProblemException.InvalidParameter(
                    $"TIME leaves out the frames between {Instant.Format(last)} and {Instant.Format(run.First)}, and a map shows " +
                    "only frames that follow one another. Give START/END, or ask for a map of each time.");
            }

            last = run.Last > last ? run.Last : last;
        }

        return $"{Instant.Format(runs[0].First)}/{Instant.Format(last)}";
    }

    /// <summary>The times of the first and last frames that one item of a list chooses.</summary>
    private static (DateTime First, DateTime Last) EndsOf(TimeRange item, Timeline timeline)
    {
        if (item is not ({ } to, { } from))
        {
            var time = timeline.Choose(item.At).Time;
            return (time, time);
        }

        var frames = timeline.RequireBetween(from, to);
        return (frames[0].Time, frames[^1].Time);
    }

    private static string NormalizeStart(string start, Timeline timeline, TimeReader times)
    {
        // ArcGIS means "all" by the years 0000 to 9999, and the first is not on the calendar.
        if (start.Split('-')[0] is "0000" or "0001")
        {
            return "..";
        }

        return IsNow(start) && timeline.Latest is { } latest ? Instant.Format(latest.Time) : ReducedTime.FirstOf(start, times.Zone);
    }

    private static string NormalizeEnd(string end, TimeReader times)
    {
        if (IsNow(end) || end.Split('-')[0] is "9999")
        {
            return "..";
        }

        return ReducedTime.LastOf(end, times.Zone);
    }

    /// <summary>OWSLib leaves the {Time} of a tile template unfilled.</summary>
    private static bool IsNow(string text) => text.ToLowerInvariant() is "current" or "present" or "now" or "default" or "{time}";

    /// <summary>
    /// ISO 8601 also allows a comma before a fraction of a second, which follows six digits and precedes no date or word.
    /// </summary>
    [GeneratedRegex(",(?=[0-9]{4}-[0-9]{2}-|[0-9]{12}|[A-Za-z])|(?<![0-9]{2}:?[0-9]{2}:?[0-9]{2}),(?=[0-9]{4})")]
    private static partial Regex Separator();

    /// <summary>The slashes within a date, as in 2024/8/1, are never followed by a year.</summary>
    [GeneratedRegex("/[0-9]{4}")]
    private static partial Regex Interval();
}
