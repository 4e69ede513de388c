using System.Collections;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using JmaVil.Core.Measures.Samples;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Pieces;

namespace JmaVil.Core.Measures.Rolling;

/// <summary>
/// Days that are replayed in one go, following all the places that are candidates on any of them. A candidate is a place at which the
/// daily summaries leave a question open. The days between two windows are never read.
/// </summary>
internal sealed class ReplayWindow
{
    /// <summary>A window lasts so many warm-ups before it is ended only to be rid of places, so that new starts cost little.</summary>
    private const int FewestWarmUps = 8;

    /// <summary>Bounds the memory of <see cref="candidates"/>.</summary>
    private const int MostDays = 400;

    /// <summary>The candidates of each day that has any, by the day's end.</summary>
    private readonly Dictionary<DateTime, BitArray> candidates = [];

    /// <summary>For each day, the places whose frames have a part in a candidate's values on that day or a later one.</summary>
    private readonly Dictionary<DateTime, BitArray> needed = [];
    private readonly BitArray followed;
    private DateTime since = DateTime.MaxValue;
    private DateTime from;
    private DateTime to;

    private ReplayWindow(int placeCount) => followed = new BitArray(placeCount);

    /// <summary>The places to follow, in order.</summary>
    public int[] Places => field ??= [.. Enumerable.Range(0, followed.Length).Where(followed.Get)];

    /// <summary>The days whose outlines a replay keeps, for measures that look back so far.</summary>
    public static int DaysKeptFor(TimeSpan lookBack) => (int)Math.Ceiling(lookBack.TotalDays) + 1;

    /// <summary>Goes through the days of a run, and groups those that have candidates.</summary>
    /// <param name="readOutlines">Reads the outlines of some days, with a slot for each place.</param>
    /// <param name="timeline">Has the run, and the days before it.</param>
    /// <param name="run">The frames that are asked about.</param>
    /// <param name="measures">Those that are to be followed.</param>
    /// <param name="findCandidates">Is given the outlines as an <see cref="UpperBound"/> is, once for each day of the run.</param>
    /// <param name="isShort">Ends each window early, for a caller whose finds in one rule out candidates in the next.</param>
    public static async IAsyncEnumerable<ReplayWindow> PlanAsync(
        Func<IEnumerable<Day>, IAsyncEnumerable<DayOutline>> readOutlines, Timeline timeline, FrameRun run,
        IReadOnlyList<RollingMeasureFactory> measures, Func<IReadOnlyList<DayOutline>, BitArray> findCandidates, bool isShort = false)
    {
        if (run.Count == 0)
        {
            yield break;
        }

        var (first, last) = (run[0].Time, run[^1].Time);
        var lookBack = measures.Max(measure => measure.LookBack);
        var days = timeline.WholeDays((Day.EndOf(first).AddDays(-1) - lookBack).AddTicks(1), last).Days;
        var recent = new List<DayOutline>();
        ReplayWindow? window = null;
        await foreach (var today in readOutlines(days))
        {
            recent.RemoveAll(earlier => earlier.Day.End <= today.Start - lookBack);
            recent.Add(today);
            if (today.Day.End < first || findCandidates(recent) is not { } places || !places.HasAnySet())
            {
                continue;
            }

            var daysBack = DaysNeeded(recent, places, measures);
            var since = today.Start.AddDays(-Maximum.Of(daysBack));
            if (window is not null && window.EndsBefore(today, places, since, isShort))
            {
                yield return window;
                window = null;
            }

            window ??= new ReplayWindow(places.Length) { from = today.Start < first ? first : today.Start.AddTicks(1) };
            window.Add(today, places, daysBack, since, last);
        }

        if (window is not null)
        {
            yield return window;
        }
    }

    /// <summary>The frames to go through, and a timeline without the older ones that have no part in the candidates' values.</summary>
    public (Timeline Timeline, FrameRun Run) FramesIn(Timeline timeline)
    {
        var days = timeline.WholeDays(since.AddTicks(1), to);
        return (days, days.Between(from, to));
    }

    /// <summary>The candidates on the day of a frame; null if it has none.</summary>
    public BitArray? CandidatesAt(DateTime time) => candidates.GetValueOrDefault(Day.EndOf(time));

    /// <summary>The indexes in <see cref="Places"/> of those that must be read on the day of a frame.</summary>
    public IEnumerable<int> PlacesOn(DateTime time) =>
        needed.GetValueOrDefault(
            Day.EndOf(time)) is { } places ? Enumerable.Range(0, Places.Length).Where(index => places[Places[index]]) : [];

    /// <summary>For each candidate, how many days before the last of the outlines have a part in its values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static byte[] DaysNeeded(List<DayOutline> recent, BitArray places, IReadOnlyList<RollingMeasureFactory> measures)
    {
        var daysBack = new byte[places.Length];
        foreach (var measure in measures.Where(measure => measure.LookBack > TimeSpan.Zero))
        {
            for (var place = 0; place < places.Length; place++)
            {
                if (places[place])
                {
                    var days = Math.Ceiling((recent[^1].Start - measure.UpperBound(recent, place).Since).TotalDays);
                    daysBack[place] = Math.Max(daysBack[place], (byte)days);
                }
            }
        }

        return daysBack;
    }

    private static int CountOf(BitArray places) => Enumerable.Range(0, places.Length).Count(places.Get);

    /// <summary>
    /// Whether a later day's candidates, which need the frames since a time, are better replayed in a window of their own.
    /// </summary>
    private bool EndsBefore(DayOutline day, BitArray places, DateTime neededSince, bool isShort)
    {
        var warmUp = day.Start - neededSince;
        var hasOutlivedMostPlaces = to - from > FewestWarmUps * warmUp && 2 * CountOf(places) < CountOf(followed);
        var isLongEnough = isShort && (to - from).TotalDays > FewestWarmUps / 2 * Math.Max(warmUp.TotalDays, 1);
        return neededSince > to || isLongEnough || hasOutlivedMostPlaces || candidates.Count == MostDays;
    }

    private void Add(DayOutline day, BitArray places, byte[] daysBack, DateTime neededSince, DateTime endOfRun)
    {
        for (var end = day.Day.End; end > neededSince; end = end.AddDays(-1))
        {
            var back = (day.Day.End - end).Days;
            var onDay = CollectionsMarshal.GetValueRefOrAddDefault(needed, end, out _) ??= new BitArray(places.Length);
            onDay.Or(back == 0 ? places : new BitArray(Array.ConvertAll(daysBack, days => days >= back)));
        }

        candidates[day.Day.End] = places;
        followed.Or(places);
        since = neededSince < since ? neededSince : since;
        to = day.Day.End < endOfRun ? day.Day.End : endOfRun;
    }
}
