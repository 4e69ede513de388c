namespace JmaVil.Core.Alerts.Watches;

/// <summary>Finds the places of a watch's old list in its new one, so that they keep their states.</summary>
internal static class PlaceMatching
{
    /// <summary>
    /// The keys by which two places with the same cells are matched, most reliable first. The row number comes last, because it
    /// changes when a row is inserted.
    /// </summary>
    private static readonly Func<PlaceLabel, (string? Id, uint Fingerprint)>[] MatchKeys =
    [
        label => (label.HasOwnId ? label.Id : null, label.Fingerprint),
        label => (label.HasOwnId ? label.Id : null, 0),
        label => (label.Id, 0),
    ];

    /// <summary>The new index of each old place that has a state and is found. Each is found at most once.</summary>
    public static Dictionary<int, int> Match(List<PlaceState> states, WatchedCells from, WatchedCells to)
    {
        var cellsWithState = states.Select(state => from.HashOfCells(state.Place)).ToHashSet();
        HashSet<int> Candidates(WatchedCells list) =>
            [.. Enumerable.Range(0, list.Count).Where(place => cellsWithState.Contains(list.HashOfCells(place)))];

        var (unmatchedOld, unmatchedNew) = (Candidates(from), Candidates(to));
        var newPlaceOf = new Dictionary<int, int>();
        foreach (var keyOf in MatchKeys)
        {
            var alike = unmatchedOld.Order().GroupBy(old => (from.HashOfCells(old), keyOf(from.Labels[old])))
                .ToDictionary(group => group.Key, group => new Queue<int>(group));
            foreach (var place in unmatchedNew.Order().ToList())
            {
                if (alike.TryGetValue((to.HashOfCells(place), keyOf(to.Labels[place])), out var olds) && olds.TryDequeue(out var old))
                {
                    newPlaceOf[old] = place;
                    unmatchedOld.Remove(old);
                    unmatchedNew.Remove(place);
                }
            }
        }

        return newPlaceOf;
    }
}
