using System.Runtime.CompilerServices;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Pieces;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Storage.Catalog;
using JmaVil.Grib;

namespace JmaVil.Core.Alerts.Episodes;

/// <summary>
/// Finds when a frame's value reached a threshold at places. It reads a day's frames only where its summary shows a hit, or leaves
/// a doubt.
/// </summary>
/// <param name="history">Has the frames and summaries.</param>
/// <param name="lattice">The pieces of the product's grid.</param>
/// <param name="map">The places' cells.</param>
/// <param name="thresholds">The value at which each place is hit.</param>
/// <param name="places">Receives what is found.</param>
internal sealed class EpisodeSearch(History history, Lattice lattice, PieceMap map, double[] thresholds, PlaceHistories places)
{
    private readonly Unpacker unpacker = new(lattice);
    private readonly double lowestThreshold = thresholds.DefaultIfEmpty().Min();

    /// <summary>What the frame being read has shown of each place: its peak if it may be hit, else whether it was seen at all.</summary>
    private readonly (byte Level, Cell Peak)[] shown = new (byte, Cell)[places.Count];

    /// <summary>The places that have reached the lowest threshold in that frame.</summary>
    private readonly List<int> candidates = [];

    public async Task RunAsync(FrameRun run, CancellationToken cancel)
    {
        var (planner, everything) = (new DayPlanner(lattice, map, places, lowestThreshold), DayPlan.Everything(map, places.Count));
        await foreach (var (day, planned) in history.LookAsync(run.Days, map.Pieces, planner.LayersOf, planner.Plan, cancel))
        {
            await ReadFramesAsync(day, planned ?? everything, cancel);
            await places.ReserveAsync();
        }
    }

    private async Task ReadFramesAsync(Day day, DayPlan plan, CancellationToken cancel)
    {
        int[] slots = [.. Enumerable.Range(0, map.Pieces.Length).Where(slot => plan.Stretches[slot].Count > 0)];
        var countsBlind = plan.Unsettled.Count > 0;
        if (slots.Length == 0 && !countsBlind)
        {
            return;
        }

        var pieces = Array.ConvertAll(slots, slot => map.Pieces[slot]);
        var ranges = Array.ConvertAll(slots, slot => Stretch.RangeOf(plan.Stretches[slot]));
        await history.ReadAsync(day, pieces, countsBlind ? null : lowestThreshold, (frame, set) =>
        {
            var first = Level.FirstAtOrAbove(set.Table, lowestThreshold);
            foreach (var (index, slot) in slots.Index())
            {
                if (set[index].MayReach(countsBlind ? Level.NoEcho : first))
                {
                    Scan(unpacker.Unpack(set[index], pieces[index], ranges[index]), pieces[index], plan.Stretches[slot], first);
                }
            }

            Record(frame.Time, set.Table, plan.Unsettled);
            return true;
        }, cancel);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Scan(ReadOnlySpan<byte> levels, int piece, IReadOnlyList<Stretch> stretches, int firstHitLevel)
    {
        for (var i = 0; i < stretches.Count; i++)
        {
            var (place, offset, length) = stretches[i];
            ref var best = ref shown[place];
            var cells = levels.Slice(offset, length);
            var highest = Maximum.Of(cells);
            if (highest < firstHitLevel || highest < best.Level)
            {
                best.Level = Math.Max(best.Level, highest);
                continue;
            }

            if (best.Level < firstHitLevel)
            {
                candidates.Add(place);
            }

            // Blocks side by side are read one after the other, so a later cell may still be the first from the north-west.
            var peak = lattice.CellOf(piece, offset + cells.IndexOf(highest));
            if (highest > best.Level || lattice.Grid.IndexOf(peak) < lattice.Grid.IndexOf(best.Peak))
            {
                best = (highest, peak);
            }
        }
    }

    private void Record(DateTime time, LevelTable table, IReadOnlyCollection<int> unsettled)
    {
        foreach (var place in unsettled)
        {
            if (shown[place].Level == Level.Missing)
            {
                places[place].BlindFrames++;
            }
        }

        foreach (var place in candidates)
        {
            var value = table.ValueOf(shown[place].Level);
            if (value >= thresholds[place])
            {
                places.AddHit(place, new PlaceHit(time, value, shown[place].Peak));
            }
        }

        candidates.Clear();
        Array.Clear(shown);
    }
}
