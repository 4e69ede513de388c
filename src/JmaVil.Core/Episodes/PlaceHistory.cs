using JmaVil.Core.Frames;
using JmaVil.Core.Grids;

namespace JmaVil.Core.Episodes;

/// <summary>
/// A run of hits on one place, each within a gap of the one before. Its peak is the first cell and frame with its highest value.
/// </summary>
internal readonly record struct Episode(DateTime Start, DateTime End, int Frames, double Max, DateTime MaxTime, Cell Peak);

/// <summary>When one place was hit, and how often it could not be seen.</summary>
internal sealed class PlaceHistory
{
    private List<Episode>? episodes;

    /// <summary>Oldest first.</summary>
    public IReadOnlyList<Episode> Episodes => episodes ?? [];

    /// <summary>The frames in which all of its cells were missing.</summary>
    public int BlindFrames { get; set; }

    /// <summary>The JST days with a hit.</summary>
    public int Days { get; private set; }

    /// <summary>Takes hits oldest first.</summary>
    /// <returns>Whether this one starts an episode.</returns>
    public bool AddHit(DateTime time, double value, Cell peak, TimeSpan gap)
    {
        episodes ??= [];
        Days += episodes is [.., var before] && Day.EndOf(before.End) == Day.EndOf(time) ? 0 : 1;
        if (episodes is not [.., var last] || time - last.End > gap)
        {
            episodes.Add(new Episode(time, time, Frames: 1, value, time, peak));
            return true;
        }

        last = last with { End = time, Frames = last.Frames + 1 };
        episodes[^1] = value > last.Max ? last with { Max = value, MaxTime = time, Peak = peak } : last;
        return false;
    }
}
