namespace JmaVil.Core.Alerts.Watches;

/// <summary>How all places of a watch stand at the newest stored frame, worst first.</summary>
/// <param name="Time">That frame's time. Null if there is none.</param>
/// <param name="IsTest">Whether a frame behind the values is marked as a test product.</param>
/// <param name="IsStale">Whether frames have stopped coming.</param>
/// <param name="Places">By stage, then those that are blind, then by how near they are to the next stage.</param>
internal sealed record WatchStatus(DateTime? Time, bool IsTest, bool IsStale, IReadOnlyList<PlaceStatus> Places)
{
    /// <param name="watch">The watch.</param>
    /// <param name="readings">Its places at the newest frame. Null if its product has no frame.</param>
    public static WatchStatus Of(OpenWatch watch, WatchReadings? readings)
    {
        var states = watch.States.ToDictionary(state => state.Place);
        var places = Enumerable.Range(0, watch.Cells.Count)
            .Select(place => Describe(watch, states.GetValueOrDefault(place, new PlaceState(place, [])), readings)).ToList();
        var worstFirst = places
            .OrderByDescending(place => place.Stage)
            .ThenByDescending(place => place.IsBlind)
            .ThenBy(place => place.Status.State == WatchState.Unwatched)
            .ThenByDescending(place => place.Status.Ratio ?? (place.Status.NextStage is null ? double.PositiveInfinity : -1))
            .ThenByDescending(place => place.Status.NextStage is null ? place.Status.Readings?.ValueAt(0) : null);
        var isTest = readings?.Entry.IsTest == true || places.Exists(place => place.IsTest);
        return new WatchStatus(readings?.Entry.Time, isTest, watch.Row.IsStale, worstFirst.Select(place => place.Status).ToList());
    }

    private static (PlaceStatus Status, int Stage, bool IsBlind, bool IsTest) Describe(
        OpenWatch watch, PlaceState state, WatchReadings? readings)
    {
        var (place, stage) = (state.Place, state.Stage);
        var label = watch.Cells.Labels[place];
        if (!watch.IsWatched(place))
        {
            return (new PlaceStatus(label.Id, label.Name, WatchState.Unwatched), PlaceState.Clear, IsBlind: false, IsTest: false);
        }

        // A stage whose number is blank for this place is passed over.
        var higher = Enumerable.Range(stage + 1, watch.Rules.Stages.Count - stage - 1).Where(each => watch.CanReach(place, each)).ToList();
        var isBlind = readings?.IsSeen(place) != true;
        var isPending = readings is not null && higher.Exists(each => readings.IsHit(place, each));
        var (ratio, values) = readings is null ? default
            : higher is [var next, ..] ? readings.DescribeNearest(place, next)
            : (null, readings.Describe(place, stage));
        var status = new PlaceStatus(label.Id, label.Name, StateOf(watch, state, isBlind, isPending))
        {
            Lat = values?.MaxLat,
            Lon = values?.MaxLon,
            Stage = stage == PlaceState.Clear ? null : watch.Rules.Stages[stage].Name,
            Since = state.Hit?.Times.Since,
            NextStage = higher is [] ? null : watch.Rules.Stages[higher[0]].Name,
            Ratio = RoundDown(ratio),
            Readings = values is null ? null : new PackedReadings(watch.Rules.Measures, values),
            LastSeen = isBlind ? watch.LastSeenOf(state) : null,
            BelowMinutes = state.Hit?.Times.Below.TotalMinutes,
            ClearMinutes = state.Hit is null ? null : (int)watch.Rules.Stages[stage].ClearTime.TotalMinutes,
            Held = state.Hit?.IsHeld,
        };
        return (status, stage, isBlind, values?.IsTest == true);
    }

    private static WatchState StateOf(OpenWatch watch, PlaceState state, bool isBlind, bool isPending)
    {
        if (watch.Row.IsStale)
        {
            return WatchState.Stale;
        }

        if (isBlind)
        {
            return WatchState.Blind;
        }

        if (isPending)
        {
            return WatchState.Pending;
        }

        return state.Hit is null ? WatchState.Clear : WatchState.Hit;
    }

    /// <summary>Rounding to the nearest would show 1 for a place that has not reached the stage.</summary>
    private static double? RoundDown(double? ratio) => ratio is { } known ? Math.Floor((known * 1e6) + 1e-6) / 1e6 : null;
}
