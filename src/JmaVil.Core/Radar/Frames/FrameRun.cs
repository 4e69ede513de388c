using System.Collections;
using JmaVil.Core.Radar.Times;

namespace JmaVil.Core.Radar.Frames;

/// <summary>The frames of a span, oldest first. It is a view of a timeline, so its memory does not grow with the span.</summary>
internal sealed class FrameRun(Timeline timeline, int first, int count) : IReadOnlyList<FrameEntry>
{
    /// <summary>A run of up to this many frames is allowed, however far apart they are.</summary>
    public const int ShortRun = 2016;

    private const int LongestYears = 20;

    public int Count => count;

    public IEnumerable<Day> Days => timeline.DaysOf(first, count);

    public bool IsTest => Days.Any(day => day.IsTest);

    /// <summary>Changes with any of the frames. Each day already knows its own revision, so a long span costs little.</summary>
    public string Revision => count <= ShortRun ? Frames.Revision.Of(this) : Frames.Revision.Of(Days.Select(day => day.Revision));

    public FrameEntry this[int index] =>
        (uint)index < count ? timeline[first + index] : throw new ArgumentOutOfRangeException(nameof(index));

    /// <summary>The limit applies to the stored frames, so the requested span itself may be of any length.</summary>
    public FrameRun RequireWithinLimit() =>
        count == 0 || this[^1].Time.AddYears(-LongestYears) <= this[0].Time ? this : throw TooLong();

    private ProblemException TooLong() => new(
        ProblemCode.QueryTooLarge,
        $"The span's {count:N0} frames run from {Instant.Format(this[0].Time)} to {Instant.Format(this[^1].Time)}, " +
        $"which is over {LongestYears} years. Shorten the span.");

    public IEnumerator<FrameEntry> GetEnumerator() => Days.SelectMany(day => day.Frames).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
