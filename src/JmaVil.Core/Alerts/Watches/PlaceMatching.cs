namespace JmaVil.Core.Alerts.Watches;

/// <summary>Finds the places of a watch's old list in its new one, so that they keep their states.</summary>
internal static class PlaceMatching
{
    /// <summary>
    /// What two places with the same cells must share to be the same, from the surest sign to the least. A row's number is no sign
    /// in a list without ids, where it changes when a row is inserted.
    /// </summary>
    private static readonly Func<PlaceLabel, (string? Id, uint Fingerprint)>[] Signs =
    [
        label => (label.HasOwnId ? label.Id : null, label.Fingerprint),
        label => (label.HasOwnId ? label.Id : null, 0),
        label => (label.Id, 0),
    ];

    /// <summary>The states of the new list. Each old place is found at most once.</summary>
    public static IEnumerable<PlaceState> Carry(List<PlaceState> states, WatchedCells from, WatchedCells to)
    {
        var cellsWithState = states.Select(state => from.HashOfCells(state.Place)).ToHashSet();
        HashSet<int> Candidates(WatchedCells list) =>
            [.. Enumerable.Range(0, list.Count).Where(place => cellsWithState.Contains(list.HashOfCells(place)))];

        var (unmatchedOld, unmatchedNew) = (Candidates(from), Candidates(to));
        var newPlaceOf = new Dictionary<int, int>();
        foreach (var sign in Signs)
        {
            var alike = unmatchedOld.Order().GroupBy(old => (from.HashOfCells(old), sign(from.Labels[old])))
                .ToDictionary(group => group.Key, group => new Queue<int>(group));
            foreach (var place in unmatchedNew.Order().ToList())
            {
                if (alike.TryGetValue((to.HashOfCells(place), sign(to.Labels[place])), out var olds) && olds.TryDequeue(out var old))
                {
                    newPlaceOf[old] = place;
                    unmatchedOld.Remove(old);
                    unmatchedNew.Remove(place);
                }
            }
        }

        return states.Where(state => newPlaceOf.ContainsKey(state.Place))
            .Select(state => state with { Place = newPlaceOf[state.Place] }).OrderBy(state => state.Place);
    }
}
