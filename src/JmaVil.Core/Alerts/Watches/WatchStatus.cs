namespace JmaVil.Core.Alerts.Watches;

/// <summary>How all places of a watch stand at the newest stored frame, worst first.</summary>
/// <param name="Time">That frame's time. Null if there is none.</param>
/// <param name="IsTest">Whether a frame behind the values is marked as a test product.</param>
/// <param name="Places">By stage, then those that are blind, then by how near they are to the next stage.</param>
internal sealed record WatchStatus(DateTime? Time, bool IsTest, IReadOnlyList<PlaceStatus> Places)
{
    /// <param name="watch">The watch.</param>
    /// <param name="readings">Its places at the newest frame. Null if its product has no frame.</param>
    public static WatchStatus Of(OpenWatch watch, WatchReadings? readings)
    {
        var places = PlaceState.OfEachPlace(watch.States, watch.Cells.Count).Select(state => Describe(watch, state, readings)).ToList();
        var worstFirst = places
            .OrderByDescending(place => place.Stage)
            .ThenByDescending(place => place.IsBlind)
            .ThenBy(place => place.Status.State == WatchState.Unwatched)
            .ThenByDescending(place => place.Status.Ratio ?? (place.Status.NextStage is null ? double.PositiveInfinity : -1))
            .ThenByDescending(place => place.Status.NextStage is null ? place.Status.Values?.Values.First() : null);
        var isTest = readings?.Entry.IsTest == true || places.Exists(place => place.IsTest);
        return new WatchStatus(readings?.Entry.Time, isTest, [.. worstFirst.Select(place => place.Status)]);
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
            Values = values is null ? null : values.Values ?? new Dictionary<string, double?> { [watch.Rules.Measures[0].Id] = values.Max },
            UnseenMinutes = values?.UnseenMinutes,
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

/// <summary>How a place of a watch stands. The first of these that fits is given.</summary>
internal enum WatchState
{
    /// <summary>It has no cell or no threshold, and so can never be hit.</summary>
    Unwatched,

    /// <summary>Frames have stopped coming.</summary>
    Stale,

    /// <summary>The newest frame saw none of its cells.</summary>
    Blind,

    /// <summary>The newest frame meets a higher stage than has been judged.</summary>
    Pending,
    Hit,
    Clear,
}

/// <summary>How one place of a watch stands.</summary>
/// <param name="Id">The named property, else the place's own id, else its index.</param>
/// <param name="Name">What people call it, or else its id.</param>
/// <param name="State">The first that fits: unwatched, stale, blind, pending, hit or clear.</param>
internal sealed record PlaceStatus(string Id, string Name, WatchState State)
{
    // A member with no public setter is written to JSON even while it is null.

    /// <summary>The latitude of the cell that the values are of.</summary>
    public double? Lat { get; internal init; }

    /// <summary>The longitude of that cell.</summary>
    public double? Lon { get; internal init; }

    /// <summary>Its stage. Null if it is clear. A watch without stages has one, named hit.</summary>
    public string? Stage { get; internal init; }

    /// <summary>The frame that first hit that stage.</summary>
    public DateTime? Since { get; internal init; }

    /// <summary>The next stage up that it has thresholds for. Null at the top.</summary>
    public string? NextStage { get; internal init; }

    /// <summary>
    /// How near that stage is: over its cells and alternatives, the highest of the lowest value ÷ threshold. It is met at 1.
    /// </summary>
    public double? Ratio { get; internal init; }

    /// <summary>Each measure at the newest frame, in the cell that gives the ratio, or else the strongest.</summary>
    public IReadOnlyDictionary<string, double?>? Values { get; internal init; }

    /// <summary>For each measure whose span was not wholly seen, the minutes that were not. Otherwise absent.</summary>
    public IReadOnlyDictionary<string, double>? UnseenMinutes { get; init; }

    /// <summary>For a blind place, the last judged frame that saw it, if that is known.</summary>
    public DateTime? LastSeen { get; internal init; }

    /// <summary>For a hit place, for how long it has been seen below its stage.</summary>
    public double? BelowMinutes { get; internal init; }

    /// <summary>For a hit place, how long that must last for its stage to clear.</summary>
    public int? ClearMinutes { get; internal init; }

    /// <summary>For a hit place, whether time that was not seen holds up its clearing.</summary>
    public bool? Held { get; internal init; }
}
