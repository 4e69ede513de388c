namespace JmaVil.Core.Alerts.Watches;

/// <summary>What an edit of a watch's settings or places leaves of the places' states.</summary>
/// <param name="States">The states that are kept, for the new places and stages.</param>
/// <param name="Dropped">The places that lose a hit, and so will get no notice of its end.</param>
internal sealed record WatchEdit(List<PlaceState> States, List<DroppedHit> Dropped)
{
    /// <param name="old">The watch before the edit.</param>
    /// <param name="edited">The watch after it, whose states are not read.</param>
    /// <param name="newPlaceOf">The new index of an old place, or null if it is gone.</param>
    public static WatchEdit Of(OpenWatch old, OpenWatch edited, Func<int, int?> newPlaceOf)
    {
        var oldStageOf = edited.Rules.Stages.Select(stage => FindSameStage(old.Rules, edited.Rules, stage)).ToArray();
        var keepsAnyStage = oldStageOf.Any(stage => stage is not null);
        var convertPeak = PeakConverter(old.Rules, edited.Rules);
        var edit = new WatchEdit([], []);
        var stages = new StageState[oldStageOf.Length];
        var isKept = new bool[old.Rules.Stages.Count];
        foreach (var state in old.States)
        {
            Array.Clear(isKept);
            if (keepsAnyStage && newPlaceOf(state.Place) is { } place && edited.IsWatched(place))
            {
                for (var stage = 0; stage < stages.Length; stage++)
                {
                    stages[stage] = default;
                    if (oldStageOf[stage] is { } oldStage && edited.CanReach(place, stage))
                    {
                        var (hit, announced) = state.In(oldStage);
                        stages[stage] = new StageState(hit is null ? null : hit with { Peak = convertPeak(hit.Peak) }, announced);
                        isKept[oldStage] = true;
                    }
                }

                edit.States.Add(state.With(stages) with { Place = place });
            }

            if (HighestLostHit(state, isKept) is { } lost)
            {
                var label = old.Cells.Labels[state.Place];
                edit.Dropped.Add(new DroppedHit(label.Id, label.Name, old.Rules.NameOf(lost)));
            }
        }

        edit.States.RemoveAll(state => state.IsEmpty);
        edit.States.Sort((one, other) => one.Place.CompareTo(other.Place));
        return edit;
    }

    /// <summary>The old stage with the same name and measures, or else with the same whole rule.</summary>
    private static int? FindSameStage(WatchRules old, WatchRules edited, Stage stage)
    {
        if (old.Product != edited.Product || old.OverMean != edited.OverMean)
        {
            return null;
        }

        var oldStages = old.Stages.ToList();
        var found = oldStages.FindIndex(other => other.Name == stage.Name && other.Rule.HasSameMeasuresAs(stage.Rule));
        if (found < 0)
        {
            found = oldStages.FindIndex(other => other.Rule.MeansSameAs(stage.Rule));
        }

        return found < 0 ? null : found;
    }

    /// <summary>Puts a peak's values in the order of the new measures. One that the watch did not have before is missing.</summary>
    private static Func<PlacePeak, PlacePeak> PeakConverter(WatchRules old, WatchRules edited)
    {
        var oldKeys = old.Measures.Select(measure => measure.Rolling.Meaning).ToList();
        var oldIndexes = edited.Measures.Select(measure => oldKeys.IndexOf(measure.Rolling.Meaning)).ToArray();
        return peak =>
        {
            var oldValues = peak.Values ?? [peak.Max];
            var values = Array.ConvertAll(oldIndexes, index => index >= 0 && index < oldValues.Length ? oldValues[index] : double.NaN);
            return new PlacePeak(values[0], peak.Cell, edited.IsPlain ? null : values);
        };
    }

    private static int? HighestLostHit(PlaceState state, bool[] isKept)
    {
        for (var stage = state.Stages.Length - 1; stage >= 0; stage--)
        {
            if (state.Stages[stage].Hit is not null && !isKept[stage])
            {
                return stage;
            }
        }

        return null;
    }
}

/// <summary>A place that an edit took a hit from, with the highest stage that it lost. That is null for a watch without stages.</summary>
internal sealed record DroppedHit(string Id, string Name, string? Stage);
