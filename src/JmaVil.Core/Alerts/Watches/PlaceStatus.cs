using System.Text.Json.Serialization;

namespace JmaVil.Core.Alerts.Watches;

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
    public IReadOnlyDictionary<string, double?>? Values => Readings?.ToValues();

    /// <summary>For each measure whose span was not wholly seen, the minutes that were not. Otherwise absent.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, double>? UnseenMinutes => Readings?.ToUnseenMinutes();

    /// <summary>For a blind place, the last judged frame that saw it, if that is known.</summary>
    public DateTime? LastSeen { get; internal init; }

    /// <summary>For a hit place, for how long it has been seen below its stage.</summary>
    public double? BelowMinutes { get; internal init; }

    /// <summary>For a hit place, how long that must last for its stage to clear.</summary>
    public int? ClearMinutes { get; internal init; }

    /// <summary>For a hit place, whether time that was not seen holds up its clearing.</summary>
    public bool? Held { get; internal init; }

    /// <summary>Null for a place that is unwatched, and while there is no frame.</summary>
    internal PackedReadings? Readings { get; init; }
}
