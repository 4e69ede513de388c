using JmaVil.Core.Alerts.Rules;
using JmaVil.Core.Measures.Samples;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Times;
using JmaVil.Core.Storage.Catalog;

namespace JmaVil.Core.Alerts.Episodes;

/// <summary>Finds the episodes that the start of a span has cut: their places were also hit shortly before it.</summary>
internal sealed class EarlierHits(History history, RuleOptions options, CellSet cells, PlaceThresholds thresholds)
{
    /// <summary>Sets <see cref="PlaceHistory.StartedEarlier"/>.</summary>
    /// <param name="found">The episodes of a span.</param>
    /// <param name="timeline">Has the frames before it.</param>
    /// <param name="from">Its start.</param>
    /// <param name="gap">The most time between two hits of one episode.</param>
    /// <param name="cancel">Stops the work.</param>
    public async Task MarkAsync(PlaceHistories found, Timeline timeline, DateTime from, TimeSpan gap, CancellationToken cancel)
    {
        DateTime EarliestFor(int place) => found[place].Episodes[0].Start.Before(gap);
        int[] places = [.. Enumerable.Range(0, found.Count).Where(place => found[place].Episodes.Count > 0)];

        // A gap may be years long, so the search goes back in stretches that double, and leaves a place at its first find.
        var before = from;
        for (var length = TimeSpan.FromDays(1); before > timeline.Earliest?.Time; length *= 2)
        {
            places = Array.FindAll(places, place => EarliestFor(place) < before);
            if (places.Length == 0)
            {
                return;
            }

            var start = new[] { places.Min(EarliestFor), before.Before(length) }.Max();
            var earlier = new PlaceHistories(places.Length, gap: TimeSpan.MaxValue, reserve: _ => default);
            await new RuleReplay(history, options, cells.Only(places), thresholds.Only(places), earlier)
                .RunAsync(timeline, timeline.Between(start, before.AddTicks(-1)), cancel);
            foreach (var (index, place) in places.Index())
            {
                found[place].StartedEarlier = earlier[index].Episodes is [var hits] && hits.End >= EarliestFor(place);
            }

            places = [.. places.Where((_, index) => earlier[index].Episodes.Count == 0)];
            before = start;
        }
    }
}
