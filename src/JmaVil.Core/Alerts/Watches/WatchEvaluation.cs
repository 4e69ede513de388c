using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Storage.Archives;

namespace JmaVil.Core.Alerts.Watches;

/// <summary>Moves one watch's places from state to state, frame by frame, and writes the notices of what changes.</summary>
internal sealed class WatchEvaluation(OpenWatch watch, DateTime now)
{
    /// <summary>How long a hit is remembered after its last frame: while a frame of it can be due, with a margin for clocks.</summary>
    private static readonly TimeSpan Remembered = 1.5 * DueFrames.Oldest;

    private readonly NoticeDraft draft = new(watch.Row, watch.Settings, now);
    private readonly TimeSpan clearTime = TimeSpan.FromMinutes(watch.Settings.ClearMinutes);
    private readonly List<NoticePlace> resumed = [], reached = [], cleared = [], missing = [];
    private List<PlaceState> states = watch.States;
    private bool isStale = watch.Row.IsStale;

    public IReadOnlyList<Notice> Notices => draft.Notices;

    /// <summary>What is to be stored. Null if nothing has changed.</summary>
    public WatchChange? ToChange()
    {
        var packed = PackedStates.Pack(states);
        return Notices.Count == 0 && packed.AsSpan().SequenceEqual(watch.Row.State) ? null : draft.With(isStale, packed);
    }

    /// <summary>Judges a frame that is newer than the last judged.</summary>
    public void Judge(PlaceReadings readings)
    {
        var entry = readings.Entry;
        var forgetBefore = (now < entry.Time ? now : entry.Time) - Remembered;
        Update(state => Advance(state with { Announced = state.Announced?.From(forgetBefore) }, readings));
        if (isStale)
        {
            draft.Add(Notice.Resumed, entry.Time, entry.IsTest, places: []);
            isStale = false;
        }

        Announce(Notice.Resumed, resumed, entry);
        Announce(Notice.Reached, reached, entry);
        Announce(Notice.Cleared, cleared, entry);
        Announce(Notice.Missing, missing, entry);
    }

    /// <summary>The places that are hit at a time that is not after the last judged.</summary>
    public LateHits FindLateHits(PlaceReadings readings)
    {
        var hits = new Dictionary<int, (PlacePeak, NoticePlace)>();
        for (var place = 0; place < watch.Cells.Count; place++)
        {
            if (watch.Cells.HasCells(place) && readings.Judge(place).IsHit)
            {
                hits[place] = (readings.PeakOf(place), readings.Describe(place));
            }
        }

        return new LateHits(readings.Entry, hits);
    }

    /// <summary>Judges a time that is not after the last judged. That can only announce hits.</summary>
    public void JudgeLate(LateHits hits)
    {
        Update(state => AdvanceLate(state, hits));
        Announce(Notice.Reached, reached, hits.Entry, isLate: true);
    }

    private void Update(Func<PlaceState, PlaceState> advance)
    {
        var after = new List<PlaceState>();
        for (int place = 0, next = 0; place < watch.Cells.Count; place++)
        {
            var state = next < states.Count && states[next].Place == place ? states[next++] : new PlaceState(place);
            if (watch.Cells.HasCells(place) && advance(state) is { IsEmpty: false } advanced)
            {
                after.Add(advanced);
            }
        }

        states = after;
    }

    private PlaceState Advance(PlaceState state, PlaceReadings readings)
    {
        var (place, entry, hit) = (state.Place, readings.Entry, state.Hit);
        var (isHit, isBlind) = readings.Judge(place);
        if (isBlind && !state.IsBlind)
        {
            missing.Add(readings.DescribeBlind(place));
        }
        else if (state.IsBlind && !isBlind)
        {
            resumed.Add(readings.Describe(place));
        }

        state = state with { IsBlind = isBlind };
        if (isHit)
        {
            if (hit is null)
            {
                reached.Add(readings.Describe(place));
            }

            var times = new HitTimes(hit?.Times.Since ?? entry.Time, entry.Time, Below: TimeSpan.Zero, CountedTo: entry.Time);
            return state with { Hit = new Hit(readings.PeakOf(place), times) };
        }

        // An area may have cells that no radar ever sees. The cell that was hit is the one that must be seen again.
        if (hit is null || isBlind || !readings.IsSeen(place, hit.Peak.Cell))
        {
            return state;
        }

        var counted = hit.Times.SeenBelow(entry.PeriodStart, entry.Time);
        if (counted.Below < clearTime)
        {
            return state with { Hit = hit with { Times = counted } };
        }

        cleared.Add(readings.Describe(place));
        return state with { Hit = null, Announced = new PastHits(counted.Since, counted.Last, state.Announced) };
    }

    private PlaceState AdvanceLate(PlaceState state, LateHits hits)
    {
        var (time, judged) = (hits.Entry.Time, watch.Row.Judged!.Value);
        if (!hits.ByPlace.TryGetValue(state.Place, out var found) || state.Announced?.Include(time) == true)
        {
            return state;
        }

        if (state.Hit is not { Times: var times })
        {
            reached.Add(found.Listed);
            return state with { Hit = new Hit(found.Peak, new HitTimes(time, time, Below: TimeSpan.Zero, CountedTo: judged)) };
        }

        // The place is known to be hit. An earlier frame is remembered as announced, and a later one puts off its clearing.
        if (time < times.Since)
        {
            return state with { Announced = new PastHits(time, times.Since, state.Announced) };
        }

        return time < times.Last ? state : state with { Hit = new Hit(found.Peak, times.HitAgainAt(time)) };
    }

    private void Announce(string type, List<NoticePlace> places, FrameEntry entry, bool isLate = false)
    {
        if (places.Count > 0)
        {
            draft.Add(type, entry.Time, entry.IsTest || places.Exists(place => place.IsTest), [.. places], isLate);
            places.Clear();
        }
    }
}

/// <summary>The places that are hit at the time of a frame that was judged before, or should have been.</summary>
internal sealed record LateHits(FrameEntry Entry, Dictionary<int, (PlacePeak Peak, NoticePlace Listed)> ByPlace);
