using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Products;

namespace JmaVil.Core.Radar.Outages;

/// <summary>For how long a radar was down in a span.</summary>
internal static class RadarDowntime
{
    /// <summary>
    /// For each slot, the minutes of a span that are covered by frames in which that radar was down. The frames are those of the span and
    /// the one whose period holds its end, and their flags must have been read. Null if none of them has known flags.
    /// </summary>
    public static double[]? MinutesBetween(Timeline timeline, DateTime from, DateTime to)
    {
        // Periods may overlap. The pass goes back in time, and has counted everything after countedFrom for each slot.
        var ticks = new long[RadarSite.All.Count];
        var countedFrom = new DateTime[ticks.Length];
        Array.Fill(countedFrom, to);
        var isKnown = false;
        foreach (var day in timeline.Between(from, timeline.Covering(to)?.Time ?? to).Days.Reverse())
        {
            for (var index = day.Frames.Length - 1; index >= 0; index--)
            {
                var frame = day.Frames[index];
                var flags = frame.RadarFlags!.Value;
                isKnown |= flags.IsKnown;
                for (var down = flags.DownBits; down != 0; down &= down - 1)
                {
                    var slot = (int)ulong.TrailingZeroCount(down) / 2;
                    var start = frame.PeriodStart > from ? frame.PeriodStart : from;
                    var end = frame.Time < countedFrom[slot] ? frame.Time : countedFrom[slot];
                    if (start < end)
                    {
                        ticks[slot] += (end - start).Ticks;
                        countedFrom[slot] = start;
                    }
                }
            }
        }

        return isKnown ? Array.ConvertAll(ticks, each => Math.Round(TimeSpan.FromTicks(each).TotalMinutes, 3)) : null;
    }
}
