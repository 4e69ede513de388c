using System.Runtime.CompilerServices;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Pieces;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Storage.Summaries;

namespace JmaVil.Core.Alerts.Episodes;

/// <summary>What must be read from a day's frames, after its summary has settled all that it can.</summary>
/// <param name="Stretches">For each piece of the map, the cells to read in it.</param>
/// <param name="Unsettled">The places whose blind frames are still to be counted. All their cells are among those to read.</param>
internal sealed record DayPlan(IReadOnlyList<Stretch>[] Stretches, IReadOnlyCollection<int> Unsettled)
{
    /// <summary>For a day with no summary.</summary>
    public static DayPlan Everything(PieceMap map, int places) => new(map.Stretches, [.. Enumerable.Range(0, places)]);
}

/// <summary>Reads a day's summary for some places: it counts their blind frames, and finds the cells that were hit at some time.</summary>
internal sealed class DayPlanner(Lattice lattice, PieceMap map, PlaceHistories places, double threshold)
{
    private readonly Unpacker unpacker = new(lattice);
    private readonly PlaceGaps[] gaps = new PlaceGaps[places.Count];

    /// <summary>On a day when nothing reached the threshold anywhere, all that is left to learn is what was missing.</summary>
    public Layers LayersOf(Day day) => day.Max >= threshold ? Layers.Both : Layers.Missing;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public DayPlan Plan(Day day, Summary summary)
    {
        var unsettled = CountBlindFrames(day, summary);
        var stretches = new IReadOnlyList<Stretch>[map.Pieces.Length];
        var first = Level.FirstAtOrAbove(summary.Table, threshold);
        for (var slot = 0; slot < stretches.Length; slot++)
        {
            if (summary.HasHighest && summary.Highest[slot].MayReach(first))
            {
                var levels = unpacker.Unpack(summary.Highest[slot], map.Pieces[slot], map.Ranges[slot]);
                stretches[slot] = HitOrUnsettled(map.Stretches[slot], levels, (byte)first, unsettled);
            }
            else if (unsettled.Count > 0)
            {
                stretches[slot] = Array.FindAll(map.Stretches[slot], stretch => unsettled.Contains(stretch.Place));
            }
            else
            {
                stretches[slot] = [];
            }
        }

        return new DayPlan(stretches, unsettled);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static List<Stretch> HitOrUnsettled(Stretch[] all, ReadOnlySpan<byte> levels, byte firstHitLevel, HashSet<int> unsettled)
    {
        var chosen = new List<Stretch>();
        foreach (var stretch in all)
        {
            var isHit = levels.Slice(stretch.Offset, stretch.Length).ContainsAnyInRange(firstHitLevel, byte.MaxValue);
            if (isHit || unsettled.Contains(stretch.Place))
            {
                chosen.Add(stretch);
            }
        }

        return chosen;
    }

    /// <returns>The places whose cells went missing at times that the summary cannot tell apart.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private HashSet<int> CountBlindFrames(Day day, Summary summary)
    {
        Array.Clear(gaps);
        for (var slot = 0; slot < map.Pieces.Length; slot++)
        {
            var levels = unpacker.Unpack(summary.Missing[slot], map.Pieces[slot], map.Ranges[slot]);
            foreach (var (place, offset, length) in map.Stretches[slot])
            {
                gaps[place].Add(levels.Slice(offset, length));
            }
        }

        var unsettled = new HashSet<int>();
        for (var place = 0; place < places.Count; place++)
        {
            if (gaps[place].BlindFramesIn(day) is { } blindFrames)
            {
                places[place].BlindFrames += blindFrames;
            }
            else
            {
                unsettled.Add(place);
            }
        }

        return unsettled;
    }
}
