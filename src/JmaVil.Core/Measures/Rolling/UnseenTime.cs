using JmaVil.Core.Radar.Frames;

namespace JmaVil.Core.Measures.Rolling;

/// <summary>
/// The gaps in one measure's span at one slot, and the rate that they are assumed to have had. It takes frames newest first.
/// </summary>
/// <param name="from">The span's start.</param>
/// <param name="to">Its end.</param>
/// <param name="minute">For <c>rainfall</c>, the minute past the hour at which the measure's steps end.</param>
internal sealed class UnseenTime(DateTime from, DateTime to, int? minute)
{
    /// <summary>The rate is also looked for in this much time before a gap.</summary>
    public static readonly TimeSpan BeforeGap = TimeSpan.FromHours(1);

    private readonly List<(DateTime Start, DateTime End)> closedGaps = [];

    /// <summary>The start of the oldest step that was seen so far.</summary>
    private DateTime seenFrom = to;

    /// <summary>The frames stamped after this count for the rate. It moves back with each gap that is found.</summary>
    private DateTime rateFrom = from;

    public DateTime SpanStart { get; } = from;

    /// <summary>The highest value that was seen in the span, or in the hour before a gap that reaches into it.</summary>
    public double Rate { get; private set; }

    /// <summary>Whether older frames can change nothing.</summary>
    public bool IsComplete { get; private set; }

    /// <summary>The parts of the span that no seen step covers.</summary>
    public IEnumerable<(DateTime Start, DateTime End)> Gaps => seenFrom > SpanStart ? closedGaps.Append((SpanStart, seenFrom)) : closedGaps;

    /// <param name="frame">A frame that is older than those taken before.</param>
    /// <param name="value">Its value at the slot; NaN if that was not seen.</param>
    public void Take(FrameEntry frame, double value)
    {
        var isInSpanOrOpenGap = seenFrom > SpanStart;
        IsComplete = !isInSpanOrOpenGap && frame.Time <= rateFrom;
        if (IsComplete || double.IsNaN(value))
        {
            return;
        }

        Rate = Math.Max(Rate, value);
        if (!isInSpanOrOpenGap || (minute is not null && frame.Time.Minute != minute))
        {
            return;
        }

        if (frame.Time < seenFrom)
        {
            closedGaps.Add((frame.Time > SpanStart ? frame.Time : SpanStart, seenFrom));
            rateFrom = frame.Time - BeforeGap < rateFrom ? frame.Time - BeforeGap : rateFrom;
        }

        seenFrom = frame.PeriodStart < seenFrom ? frame.PeriodStart : seenFrom;
    }
}
