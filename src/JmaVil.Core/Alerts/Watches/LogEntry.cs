namespace JmaVil.Core.Alerts.Watches;

/// <summary>A line of a watch's log: a place in a notice, a notice that lists none, a test of delivery, or an edit.</summary>
/// <param name="Type">A notice's type, test, or watch.changed.</param>
/// <param name="Time">The notice's time. With no frame behind it, when it was written.</param>
/// <param name="Written">When the server wrote it.</param>
/// <param name="Delivered">When the receiver took it. Null while it waits, if it was given up, and if the watch had no url.</param>
/// <param name="Stage">The place's new stage. Null if it is now clear, and if the entry is no change of stage.</param>
/// <param name="PreviousStage">The stage that the place had before.</param>
internal sealed record LogEntry(string Type, DateTime Time, DateTime Written, DateTime? Delivered, string? Stage, string? PreviousStage)
{
    /// <summary>The notice's id. Absent for an edit.</summary>
    public string? Notice { get; init; }

    /// <summary>The place's id. Absent if the entry has no place.</summary>
    public string? Id { get; init; }

    /// <summary>The place's name.</summary>
    public string? Name { get; init; }

    /// <summary>The place's value, as in the notice: that of the first measure. Absent if it is missing.</summary>
    public double? Max { get; init; }

    /// <summary>The unit of max and threshold.</summary>
    public string? Unit { get; init; }

    /// <summary>The latitude of the cell that the values are of.</summary>
    public double? MaxLat { get; init; }

    /// <summary>The longitude of that cell.</summary>
    public double? MaxLon { get; init; }

    /// <summary>The first threshold at that time, the place's own or the watch's. Absent with stages, which each have theirs.</summary>
    public double? Threshold { get; init; }

    /// <summary>With a measure, a rule or stages, each measure's value.</summary>
    public IReadOnlyDictionary<string, double?>? Values { get; init; }

    /// <summary>For each measure whose span was not wholly seen, the minutes that were not.</summary>
    public IReadOnlyDictionary<string, double>? UnseenMinutes { get; init; }

    /// <summary>Whether it is a test of delivery, or a frame behind its values is marked as a test product.</summary>
    public bool Test { get; init; }

    /// <summary>Whether a frame that came out of order or was corrected gave the notice.</summary>
    public bool Late { get; init; }

    /// <summary>Whether the frame was over an hour old when it was judged.</summary>
    public bool Delayed { get; init; }

    /// <summary>For an entry with no place, what happened, in one line.</summary>
    public string? Text { get; init; }

    /// <summary>For an edit, what changed: up to 1,000 changes. The text counts them all.</summary>
    public IReadOnlyList<LoggedChange>? Changes { get; init; }

    /// <summary>For an edit, the hits that it dropped. They got no notice of their end.</summary>
    public IReadOnlyList<DroppedHit>? Dropped { get; init; }
}

/// <summary>One thing that an edit changed.</summary>
/// <param name="Setting">A setting's name; places, for one that was added or removed; or a place's name, cells or threshold column.</param>
/// <param name="From">The old value. Null if there was none, and always for url, secret and token.</param>
/// <param name="To">The new value, in the same way.</param>
/// <param name="Place">The name of the place whose name, cells or threshold changed.</param>
internal sealed record LoggedChange(string Setting, string? From, string? To, string? Place = null);
