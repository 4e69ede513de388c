using System.Runtime.CompilerServices;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Storage.Summaries;

namespace JmaVil.Core.Measures.Samples;

/// <summary>
/// Combines the <see cref="Gaps"/> of a place's cells in a day's summary, to tell in how many frames the place was blind.
/// </summary>
internal struct PlaceGaps
{
    private byte lowest;
    private byte highest;
    private bool hasUnseenCell;

    /// <summary>The cells that were seen at some time, counted up to 2.</summary>
    private byte seenCells;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<byte> cells)
    {
        if (cells.Length > 1 && !cells.ContainsAnyExcept(cells[0]))
        {
            cells = cells[..2];
        }

        foreach (var gaps in cells)
        {
            if (gaps == Gaps.NeverSeen)
            {
                hasUnseenCell = true;
                continue;
            }

            lowest = seenCells == 0 ? gaps : Math.Min(lowest, gaps);
            highest = Math.Max(highest, gaps);
            seenCells = (byte)Math.Min(seenCells + 1, 2);
        }
    }

    /// <summary>
    /// The gaps of the place as a whole. It was blind no more often than its best-seen cell, and no less often than the whole grid.
    /// If its cells went missing at times that the summary cannot tell apart, the count is unknown.
    /// </summary>
    public readonly byte Of(Day day) => seenCells <= 1 || Gaps.CountOf(lowest, day) == day.EmptyFrames ? lowest : Gaps.Unknown;

    /// <summary>Whether each cell was seen in each frame that has any data.</summary>
    public readonly bool IsWhollySeen(Day day) => !hasUnseenCell && Gaps.CountOf(highest, day) == day.EmptyFrames;
}
