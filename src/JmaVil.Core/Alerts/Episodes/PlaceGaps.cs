using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Storage.Summaries;

namespace JmaVil.Core.Alerts.Episodes;

/// <summary>Gathers the <see cref="Gaps"/> of a place's cells in a day's summary, to tell in how many frames it was blind.</summary>
internal struct PlaceGaps
{
    private const byte NeverMissing = 1;

    /// <summary>The lowest among the cells that were ever seen.</summary>
    private byte lowest;

    /// <summary>How many those are, up to 2.</summary>
    private byte seenCells;

    public void Add(ReadOnlySpan<byte> cells)
    {
        for (var index = 0; index < cells.Length && lowest != NeverMissing; index++)
        {
            if (cells[index] != Gaps.NeverSeen)
            {
                lowest = seenCells == 0 ? cells[index] : Math.Min(lowest, cells[index]);
                seenCells = (byte)Math.Min(seenCells + 1, 2);
            }
        }
    }

    /// <summary>A place was blind no more often than its best-seen cell, and no less often than the whole grid.</summary>
    /// <returns>Null if its cells went missing at times that the summary cannot tell apart.</returns>
    public readonly int? BlindFramesIn(Day day)
    {
        var most = Gaps.CountOf(seenCells == 0 ? Gaps.NeverSeen : lowest, day);
        return seenCells <= 1 || most == day.EmptyFrames ? most : null;
    }
}
