using JmaVil.Core.Radar.Products;
using JmaVil.Core.Radar.Times;

namespace JmaVil.Core.Radar.Frames;

/// <summary>
/// A product's frames of one JST day, oldest first: those after its 00:00, up to and including its 24:00. There is at least one.
/// </summary>
/// <param name="frames">The frames.</param>
/// <param name="isWhole">False if a span has cut some of the day's frames off.</param>
internal sealed class Day(FrameEntry[] frames, bool isWhole = true)
{
    /// <summary>A day with fewer frames gets no summary, which would be no quicker to read and would waste space.</summary>
    private const int FewestToSummarise = 12;

    private static readonly long JstTicks = Zone.Jst.Offset.Ticks;

    private string? revision;
    private int emptyFrames = -1;

    public FrameEntry[] Frames => frames;

    public Product Product => frames[0].Product;

    /// <summary>The day's 24:00.</summary>
    public DateTime End { get; } = EndOf(frames[0].Time);

    public bool MayHaveSummary => isWhole && frames.Length >= FewestToSummarise;

    /// <summary>Changes with any of the frames, so a summary that has it cannot be stale.</summary>
    public string Revision => revision ??= Core.Radar.Frames.Revision.Of(frames);

    public double? Max { get; } = frames.Max(frame => frame.Max);

    public bool HasDamagedFrame { get; } = Array.Exists(frames, frame => frame.IsDamaged);

    public bool IsTest { get; } = Array.Exists(frames, frame => frame.IsTest);

    /// <summary>Whether any of its frames still has its radar flags only in its message.</summary>
    public bool LacksRadarFlags { get; } = Array.Exists(frames, frame => frame.RadarFlags is null);

    /// <summary>The frames in which every cell is missing.</summary>
    public int EmptyFrames => emptyFrames >= 0 ? emptyFrames : emptyFrames = frames.Count(frame => frame.Max is null);

    /// <summary>The frames that the day's stored totals add up: for <c>rainfall</c> those on the hour, and otherwise all.</summary>
    public IEnumerable<FrameEntry> Steps => frames.Where(frame => !Product.PeriodsOverlap || frame.Time.Minute == 0);

    /// <summary>The start of the first period of <see cref="Steps"/>.</summary>
    public DateTime StepsStart => field != default ? field : field = Steps.Min(step => (DateTime?)step.PeriodStart) ?? End;

    /// <summary>The sum of the frames' periods.</summary>
    public long PeriodMinutes => field > 0 ? field : field = frames.Sum(frame => (long)Rain.MinutesOf(frame));

    public static DateTime EndOf(DateTime time)
    {
        var days = (time.Ticks + JstTicks + TimeSpan.TicksPerDay - 1) / TimeSpan.TicksPerDay;
        return new DateTime(Math.Min((days * TimeSpan.TicksPerDay) - JstTicks, DateTime.MaxValue.Ticks), DateTimeKind.Utc);
    }

    /// <summary>If frames have only been appended since an earlier revision, the number of frames in that revision; otherwise 0.</summary>
    public int CountFirstFramesOf(string? earlierRevision) =>
        Enumerable.Range(1, frames.Length).LastOrDefault(count => Core.Radar.Frames.Revision.Of(frames[..count]) == earlierRevision);

    public override string ToString() => $"{Product} on {End.AddTicks(JstTicks - 1):yyyy-MM-dd} (JST)";
}
