using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Outages;
using JmaVil.Core.Radar.Products;

namespace JmaVil.Web.Endpoints.Radars;

/// <summary>What the archive lacks in a span, and when each radar was down.</summary>
/// <param name="From">The span's start.</param>
/// <param name="To">The span's end.</param>
/// <param name="Frames">The stored frames in the span.</param>
/// <param name="AbsentMinutes">The sum of the gaps.</param>
/// <param name="Gaps">Oldest first.</param>
/// <param name="Radars">In slot order. Empty if no frame's flags are known.</param>
internal sealed record OutageReport(
    DateTime From, DateTime To, int Frames, double AbsentMinutes, IReadOnlyList<ArchiveGap> Gaps, IReadOnlyList<RadarHistory> Radars)
    : Answer
{
    /// <summary>The frames of the span must have their flags.</summary>
    public static OutageReport Of(Timeline timeline, DateTime from, DateTime to)
    {
        var frames = timeline.Between(from, to);
        var gaps = timeline.GapsBetween(from, to);
        var outages = RadarOutages.Find(frames, gaps);
        var radars = RadarSite.All.Select((radar, slot) => new RadarHistory(
            radar.Id, radar.Name, radar.NameJa, outages.KnownFrames, outages[slot].Sum(outage => outage.Frames), outages[slot]));
        return new OutageReport(
            from, to, frames.Count, MinutesOf(Gap.Sum(gaps)),
            gaps.ConvertAll(gap => new ArchiveGap(gap.Start, gap.End, MinutesOf(gap.Length))),
            outages.KnownFrames == 0 ? [] : [.. radars]);
    }

    private static double MinutesOf(TimeSpan length) => Math.Round(length.TotalMinutes, 3);
}

/// <summary>A stretch of the span that no stored frame covers.</summary>
/// <param name="Start">The time of the frame before it, or the span's start.</param>
/// <param name="End">The start of the next frame's period, or the span's end.</param>
/// <param name="Minutes">Its length.</param>
internal sealed record ArchiveGap(DateTime Start, DateTime End, double Minutes);

/// <summary>When one radar was down: it sent no message, or was not operating.</summary>
/// <param name="Id">The radar's id.</param>
/// <param name="Name">Its name.</param>
/// <param name="NameJa">Its name in Japanese.</param>
/// <param name="Frames">The frames whose flags are known.</param>
/// <param name="DownFrames">Those of them in which it was down.</param>
/// <param name="Outages">Oldest first.</param>
internal sealed record RadarHistory(string Id, string Name, string NameJa, int Frames, int DownFrames, IReadOnlyList<Outage> Outages);
