using System.Text;
using System.Text.Json;
using JmaVil.Core.Radar.Times;
using JmaVil.Core.Storage.Archives;

namespace JmaVil.Core.Alerts.Watches;

/// <summary>
/// An entry of a watch's log that is no notice: an edit, or a test of delivery. Readers of a shared watch see it, so it never holds a
/// URL, a secret, a token or a receiver's error.
/// </summary>
internal sealed record WatchEvent(
    string Type, string Text, string? Notice = null, DateTime? Delivered = null, IReadOnlyList<LoggedChange>? Changes = null,
    IReadOnlyList<DroppedHit>? Dropped = null)
{
    public const string ChangedType = "watch.changed";

    private const int MaxChanges = 1000;

    /// <summary>The text names so many changes or hits, and is cut so that it fits in a workbook's cell.</summary>
    private const int MaxNamed = 50, MaxListLength = 15_000;

    public static WatchEvent Read(byte[] json) => JsonSerializer.Deserialize<WatchEvent>(json, WatchJson.Options)!;

    public static WatchEvent Tested(Notice notice, DateTime? delivered) =>
        new(notice.Type, notice.Text, notice.Id, delivered is { } time ? Instant.WholeSeconds(time) : null);

    /// <summary>The event of a PUT of settings. Null if it changed nothing.</summary>
    public static WatchEvent? SettingsChanged(WatchSettings? old, WatchSettings edited, List<DroppedHit> dropped)
    {
        var changes = WatchDiff.OfSettings(old, edited);
        return changes.Count == 0 ? null : Changed(old is null ? "The watch was made." : "The settings were replaced.", changes, dropped);
    }

    /// <summary>The event of a PUT of a list that differs from the stored one, if only in a column that the watch does not use.</summary>
    public static WatchEvent PlacesChanged(OpenWatch old, OpenWatch edited, List<DroppedHit> dropped) => Changed(
        $"The list of {old.Cells.Count:N0} places was replaced by one of {edited.Cells.Count:N0}.",
        WatchDiff.OfPlaces(old, edited), dropped);

    public EventRow ToRow(WatchRow watch, DateTime now) =>
        new(watch.LastNotice, now, JsonSerializer.SerializeToUtf8Bytes(this, WatchJson.Options));

    private static WatchEvent Changed(string summary, List<LoggedChange> changes, List<DroppedHit> dropped)
    {
        var text = new StringBuilder(summary);
        AppendList(text, "Changes", changes, InWords);
        AppendList(text, "Dropped hits", dropped, hit => hit.Stage is null ? hit.Name : $"{hit.Name} ({hit.Stage})");
        return new WatchEvent(ChangedType, text.ToString(), Changes: [.. changes.Take(MaxChanges)], Dropped: dropped);
    }

    private static void AppendList<T>(StringBuilder text, string heading, List<T> items, Func<T, string> inWords)
    {
        if (items.Count > 0)
        {
            var named = UserText.Escape(string.Join("; ", items.Take(MaxNamed).Select(inWords)), MaxListLength);
            var more = items.Count > MaxNamed ? $"; and {items.Count - MaxNamed:N0} more" : "";
            text.Append($" {heading}: {named}{more}.");
        }
    }

    private static string InWords(LoggedChange change)
    {
        var subject = change.Place is null ? change.Setting : $"{change.Setting} of {change.Place}";
        return change switch
        {
            { From: null, To: null } => subject,
            { Setting: WatchDiff.Places, Place: null, From: null } => $"added {change.To}",
            { Setting: WatchDiff.Places, Place: null } => $"removed {change.From}",
            { From: null } => $"{subject} set to {change.To}",
            _ => $"{subject} from {change.From} to {change.To ?? "none"}",
        };
    }
}
