using System.Collections;
using JmaVil.Core.Radar.Frames;

namespace JmaVil.Core.Alerts.Episodes;

/// <summary>Days that one evaluator goes through, following all the places that are candidates on any of them.</summary>
/// <param name="placeCount">The number of places in the question.</param>
/// <param name="lookBack">How much an evaluator reads before it can begin.</param>
internal sealed class ReplayStretch(int placeCount, TimeSpan lookBack)
{
    /// <summary>A stretch lasts so many look-backs before it is ended only to be rid of places, so that new starts cost little.</summary>
    private const int FewestLookBacks = 8;

    /// <summary>Bounds the memory of <see cref="Candidates"/>.</summary>
    private const int MostDays = 400;

    private readonly BitArray followed = new(placeCount);

    /// <summary>The candidates of each day that has any, by the day's end.</summary>
    public Dictionary<DateTime, BitArray> Candidates { get; } = [];

    /// <summary>The places to follow, in order.</summary>
    public int[] Places => [.. Enumerable.Range(0, placeCount).Where(place => followed[place])];

    /// <summary>The time of its first frame.</summary>
    public DateTime From { get; private set; }

    /// <summary>The time of its last frame.</summary>
    public DateTime To { get; private set; }

    /// <summary>Whether a later day's candidates are better judged in a stretch of their own.</summary>
    public bool EndsBefore(Day day, BitArray candidates)
    {
        if (Candidates.Count == 0)
        {
            return false;
        }

        var hasOutlivedMostPlaces = To - From > FewestLookBacks * lookBack && 2 * CountOf(candidates) < CountOf(followed);
        return hasOutlivedMostPlaces || day.End.AddDays(-1) - To > lookBack || Candidates.Count == MostDays;
    }

    public void Add(Day day, BitArray candidates)
    {
        if (Candidates.Count == 0)
        {
            From = day.Frames[0].Time;
        }

        To = day.Frames[^1].Time;
        Candidates[day.End] = candidates;
        followed.Or(candidates);
    }

    private static int CountOf(BitArray places) => Enumerable.Range(0, places.Length).Count(places.Get);
}
