namespace JmaVil.Core.Radar.Frames;

/// <summary>A stretch of time that no stored frame's period covers.</summary>
internal sealed record Gap(DateTime Start, DateTime End)
{
    public TimeSpan Length => End - Start;

    public static TimeSpan Sum(IEnumerable<Gap> gaps) => new(gaps.Sum(gap => gap.Length.Ticks));
}
