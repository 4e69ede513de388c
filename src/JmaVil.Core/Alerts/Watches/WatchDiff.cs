using System.Text.Json;
using System.Text.Json.Nodes;

namespace JmaVil.Core.Alerts.Watches;

/// <summary>Finds what an edit changed, for the log. It shows only what a reader of a shared watch may see.</summary>
internal static class WatchDiff
{
    /// <summary>The setting of a change that adds or removes a place.</summary>
    public const string Places = "places";

    /// <summary>The log says that these changed, and never what they are.</summary>
    private static readonly string[] PrivateSettings = ["url", "secret", "token"];

    /// <summary>For a new watch, every setting that has a value.</summary>
    public static List<LoggedChange> OfSettings(WatchSettings? old, WatchSettings edited)
    {
        var before = old is null ? [] : TextsOf(old);
        var changes = new List<LoggedChange>();
        foreach (var (name, to) in TextsOf(edited))
        {
            var from = before.GetValueOrDefault(name);
            if (from != to)
            {
                changes.Add(PrivateSettings.Contains(name) ? new LoggedChange(name, null, null) : new LoggedChange(name, from, to));
            }
        }

        return changes;
    }

    /// <summary>The changes of the places that stay, then those that were removed and added. The settings must be the same.</summary>
    public static List<LoggedChange> OfPlaces(OpenWatch old, OpenWatch edited)
    {
        var (before, after) = (old.Cells, edited.Cells);
        var oldPlaces = IndexesByKey(before);
        var changes = new List<LoggedChange>();
        var added = new List<int>();
        foreach (var (key, place) in IndexesByKey(after))
        {
            var name = after.Labels[place].Name;
            if (!oldPlaces.Remove(key, out var oldPlace))
            {
                added.Add(place);
                continue;
            }

            if (before.Labels[oldPlace] is { HasOwnId: true } label && label.Name != name)
            {
                changes.Add(new LoggedChange("name", label.Name, name, name));
            }

            if (before.HashOfCells(oldPlace) != after.HashOfCells(place))
            {
                changes.Add(new LoggedChange("cells", null, null, name));
            }

            for (var column = 0; column < edited.Rules.Columns.Count; column++)
            {
                var (from, to) = (before.ColumnAt(column)[oldPlace], after.ColumnAt(column)[place]);
                if (from != to)
                {
                    changes.Add(new LoggedChange(edited.Rules.Columns[column], TextOf(from), TextOf(to), name));
                }
            }
        }

        changes.AddRange(oldPlaces.Values.Order().Select(place => new LoggedChange(Places, Describe(old, place), To: null)));
        changes.AddRange(added.Select(place => new LoggedChange(Places, From: null, Describe(edited, place))));
        return changes;
    }

    /// <summary>A place's name with its own thresholds, so that the log shows which were in force.</summary>
    private static string Describe(OpenWatch watch, int place)
    {
        var name = watch.Cells.Labels[place].Name;
        var thresholds = watch.Rules.Columns.Select((column, index) => $"{column} {TextOf(watch.Cells.ColumnAt(index)[place]) ?? "none"}");
        return watch.Rules.Columns.Count == 0 ? name : $"{name} ({string.Join(", ", thresholds)})";
    }

    /// <summary>A place is known by its own id, or else by its name. Places that share those are numbered in their order.</summary>
    private static Dictionary<(string Text, int Repeat), int> IndexesByKey(WatchedCells cells)
    {
        var indexes = new Dictionary<(string, int), int>();
        var repeats = new Dictionary<string, int>();
        foreach (var (place, label) in cells.Labels.Index())
        {
            var text = label.HasOwnId ? label.Id : label.Name;
            repeats[text] = repeats.GetValueOrDefault(text) + 1;
            indexes[(text, repeats[text])] = place;
        }

        return indexes;
    }

    /// <summary>A blank threshold is stored as infinity.</summary>
    private static string? TextOf(double threshold) => double.IsFinite(threshold) ? $"{threshold}" : null;

    /// <summary>Each setting by its name in the API.</summary>
    private static Dictionary<string, string?> TextsOf(WatchSettings settings)
    {
        var texts = JsonSerializer.SerializeToNode(settings, WatchJson.Options)!.AsObject()
            .Where(member => member.Key != "overMean")
            .ToDictionary(member => member.Key, member => member.Value is JsonValue value ? value.ToString() : null);
        texts["over"] = settings.OverMean ? "mean" : null;
        texts["stages"] = settings.Stages is { } stages
            ? string.Join(" / ", stages.Select(stage => $"{stage.Name} if {stage.Rule}, clearing in {stage.ClearMinutes} min"))
            : null;
        return texts;
    }
}
