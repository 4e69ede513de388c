using System.Runtime.CompilerServices;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Storage.Archives;

namespace JmaVil.Core.Alerts.Watches;

/// <summary>
/// The state machine of a watch: what one frame does to each stage of each place, and the notices of the places whose stage changes.
/// </summary>
internal sealed class WatchEvaluation(OpenWatch watch, DateTime now)
{
    /// <summary>A hit is remembered for as long as a frame of it can be judged, and for this much longer, since clocks differ.</summary>
    private static readonly TimeSpan ClockMargin = TimeSpan.FromMinutes(30);

    private readonly NoticeDraft draft = new(watch.Row, watch.Settings, now);
    private readonly StageState[] stages = new StageState[watch.Rules.Stages.Count];
    private readonly List<NoticePlace> resumed = [], reached = [], eased = [], cleared = [], missing = [];

    /// <summary>
    /// The places that late data has raised and that are not announced yet, each at the newest time of its highest stage.
    /// </summary>
    private readonly Dictionary<int, LateRise> lateRises = [];
    private List<PlaceState> states = watch.States;
    private bool isStale = watch.Row.IsStale;

    public OpenWatch Watch => watch;

    public IReadOnlyList<Notice> Notices => draft.Notices;

    /// <summary>What is to be stored. Null if nothing has changed.</summary>
    public WatchChange? ToChange()
    {
        var packed = PackedStates.Pack(states);
        return Notices.Count == 0 && packed.AsSpan().SequenceEqual(watch.Row.State) ? null : draft.With(isStale, packed);
    }

    /// <summary>Writes that frames had stopped, for a pause that ended before any server could notice it.</summary>
    public void ReportPause()
    {
        if (!isStale)
        {
            draft.AddFeedMissing();
            isStale = true;
        }
    }

    /// <summary>
    /// The slots whose raised values <see cref="Judge"/> needs: where a stage would count towards clearing on partial data.
    /// </summary>
    public IEnumerable<int> SlotsInDoubt(WatchReadings readings)
    {
        foreach (var state in states)
        {
            for (var stage = 0; stage < state.Stages.Length; stage++)
            {
                if (state.Stages[stage].Hit is { } hit && !readings.IsHit(state.Place, stage)
                    && readings.SeenSlotOf(state.Place, stage, hit.Peak.Cell) is { } slot && readings.IsInDoubt(state.Place, stage, slot))
                {
                    yield return slot;
                }
            }
        }
    }

    /// <summary>Judges a frame that is newer than the last judged.</summary>
    /// <param name="readings">The places at that frame.</param>
    /// <param name="raised">The measures at the <see cref="SlotsInDoubt"/>, raised for their unseen time.</param>
    public void Judge(WatchReadings readings, IReadOnlyDictionary<int, double[]> raised)
    {
        var entry = readings.Entry;
        var remembered = TimeSpan.FromMinutes(Math.Max(watch.Settings.CatchUpMinutes, WatchSettings.DefaultCatchUpMinutes)) + ClockMargin;
        var forgetBefore = (now < entry.Time ? now : entry.Time) - remembered;
        Update(readings, state => Advance(state, readings, raised, forgetBefore));
        if (isStale && !draft.IsDelayed(entry))
        {
            draft.AddFeedResumed(entry);
            isStale = false;
        }

        Announce(Notice.Resumed, resumed, entry);
        Announce(Notice.Reached, reached, entry);
        Announce(Notice.Eased, eased, entry);
        Announce(Notice.Cleared, cleared, entry);
        Announce(Notice.Missing, missing, entry);
    }

    /// <summary>Judges a time that is not after the last judged, which can only hit places. Such times must come oldest first.</summary>
    public void JudgeLate(WatchReadings readings) => Update(readings, state => AdvanceLate(state, readings));

    /// <summary>Writes a notice for each time at which <see cref="JudgeLate"/> has raised places, newest first.</summary>
    public void AnnounceLate()
    {
        var byTime = lateRises.OrderBy(rise => rise.Key).GroupBy(rise => rise.Value.Entry, rise => rise.Value.Listed);
        foreach (var places in byTime.OrderByDescending(group => group.Key.Time))
        {
            draft.AddPlaces(Notice.Reached, places.Key, [.. places], isLate: true);
        }

        lateRises.Clear();
    }

    /// <summary>Moves each place on that has a state or gets one. Most have none, are seen, and are not hit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Update(WatchReadings readings, Func<PlaceState, PlaceState> advance)
    {
        var after = new List<PlaceState>(states.Count);
        for (int place = 0, next = 0; place < watch.Cells.Count; place++)
        {
            var hasState = next < states.Count && states[next].Place == place;
            if (!hasState && readings.IsSeen(place) && !readings.IsHitInAnyStage(place))
            {
                continue;
            }

            var state = hasState ? states[next++] : new PlaceState(place, []);
            if (watch.IsWatched(place) && advance(state) is { IsEmpty: false } advanced)
            {
                after.Add(advanced);
            }
        }

        states = after;
    }

    private PlaceState Advance(
        in PlaceState before, WatchReadings readings, IReadOnlyDictionary<int, double[]> raised, DateTime forgetBefore)
    {
        var place = before.Place;
        var isBlind = !readings.IsSeen(place);
        for (var stage = 0; stage < stages.Length; stage++)
        {
            var (hit, announced) = before.In(stage);
            stages[stage] = AdvanceStage(new StageState(hit, announced?.From(forgetBefore)), place, stage, readings, raised);
        }

        var after = before.With(stages) with { IsBlind = isBlind, LastSeen = isBlind ? watch.LastSeenOf(before) : null };
        if (isBlind && !before.IsBlind)
        {
            missing.Add(readings.DescribeBlind(place));
        }
        else if (before.IsBlind && !isBlind)
        {
            resumed.Add(readings.Describe(place, after.Stage));
        }

        if (after.Stage != before.Stage)
        {
            var listed = after.Stage > before.Stage ? reached : after.Stage == PlaceState.Clear ? cleared : eased;
            listed.Add(readings.DescribeChange(place, after.Stage, before.Stage));
        }

        return after;
    }

    private StageState AdvanceStage(
        StageState state, int place, int stage, WatchReadings readings, IReadOnlyDictionary<int, double[]> raised)
    {
        var entry = readings.Entry;
        if (readings.IsHit(place, stage))
        {
            var times = new HitTimes(state.Hit?.Times.Since ?? entry.Time, entry.Time, Below: TimeSpan.Zero, CountedTo: entry.Time);
            return state with { Hit = new Hit(readings.PeakOf(place, stage), times) };
        }

        if (state.Hit is not { } hit)
        {
            return state;
        }

        // An area may have cells that no radar ever sees. The cell that was hit is the one that must be seen again.
        if (readings.SeenSlotOf(place, stage, hit.Peak.Cell) is not { } slot)
        {
            return state with { Hit = hit with { IsHeld = true } };
        }

        if (readings.IsInDoubt(place, stage, slot) && readings.WouldBeHit(place, stage, raised[slot]))
        {
            return state with { Hit = hit with { Times = hit.Times.NotCountedUpTo(entry.Time), IsHeld = true } };
        }

        var counted = hit.Times.SeenBelow(entry.PeriodStart, entry.Time);
        if (counted.Below < watch.Rules.Stages[stage].ClearTime)
        {
            return state with { Hit = new Hit(hit.Peak, counted) };
        }

        return new StageState(Hit: null, new PastHits(counted.Since, counted.Last, state.Announced));
    }

    private PlaceState AdvanceLate(in PlaceState before, WatchReadings readings)
    {
        var place = before.Place;
        var highestHit = PlaceState.Clear;
        for (var stage = 0; stage < stages.Length; stage++)
        {
            stages[stage] = before.In(stage);
            if (!WasKnownToBeHit(stages[stage], readings.Entry.Time) && readings.IsHit(place, stage))
            {
                stages[stage] = HitLate(stages[stage], readings.PeakOf(place, stage), readings.Entry.Time);
                highestHit = stage;
            }
        }

        if (highestHit == PlaceState.Clear)
        {
            return before;
        }

        var lastAnnounced = lateRises.TryGetValue(place, out var rise) ? rise.From : before.Stage;
        if (highestHit > lastAnnounced && highestHit >= before.Stage)
        {
            lateRises[place] = new LateRise(lastAnnounced, readings.Entry, readings.DescribeChange(place, highestHit, lastAnnounced));
        }

        return before.With(stages);
    }

    /// <summary>The last frame of a hit is not counted as known, since a correction of it gives the hit other values.</summary>
    private static bool WasKnownToBeHit(StageState state, DateTime time) =>
        state.Announced?.Include(time) == true || (state.Hit is { Times: var times } && times.Since <= time && time < times.Last);

    private StageState HitLate(StageState state, PlacePeak peak, DateTime time)
    {
        if (state.Hit is not { Times: var times })
        {
            return state with { Hit = new Hit(peak, new HitTimes(time, time, Below: TimeSpan.Zero, CountedTo: watch.Row.Judged!.Value)) };
        }

        // The stage is hit already. An earlier frame is remembered as announced, and a later one puts off its clearing.
        return time < times.Since
            ? state with { Announced = new PastHits(time, times.Since, state.Announced) }
            : state with { Hit = new Hit(peak, times.HitAgainAt(time)) };
    }

    private void Announce(string type, List<NoticePlace> places, FrameEntry entry)
    {
        if (places.Count > 0)
        {
            draft.AddPlaces(type, entry, places);
        }
    }

    /// <summary>A place as a late notice will list it, the frame at which it is listed, and the stage that it had before.</summary>
    private readonly record struct LateRise(int From, FrameEntry Entry, NoticePlace Listed);
}
