using JmaVil.Core.Radar.Frames;

namespace JmaVil.Core.Storage.Catalog;

/// <summary>How long frames are kept, counted from their observation time. With no number of days, for ever.</summary>
internal sealed class Retention(int? keepDays, TimeProvider clock)
{
    /// <summary>Frames before this are not kept.</summary>
    public DateTime Cutoff => keepDays is { } days
        ? new DateTime(Math.Max(clock.GetUtcNow().UtcTicks - (days * TimeSpan.TicksPerDay), 0), DateTimeKind.Utc)
        : DateTime.MinValue;

    public void RequireKept(FrameEntry entry)
    {
        if (entry.Time < Cutoff)
        {
            throw new ProblemException(
                ProblemCode.ExpiredFrame,
                $"{entry} is older than the {keepDays} days that this server keeps. Raise JmaVil:KeepDays to store it.");
        }
    }
}
