using System.Runtime.CompilerServices;
using JmaVil.Core.Radar.Grids;

namespace JmaVil.Core.Storms.Regions;

/// <summary>
/// Walks the cell edges around a field's parts, with the cells on the left, which winds shells and holes as RFC 7946 asks.
/// A valid polygon's ring may not touch itself, so each part is a polygon of its own. A corner is named by the cell south-east of it.
/// </summary>
/// <remarks>
/// Run n has two sides: number 2n is its west side, which is walked south, and 2n + 1 its east side, which is walked north.
/// A ring is a cycle of sides, each joined to the next along a line between two rows.
/// A server traces few outlines, so its loops are optimized at once, and do not wait until the runtime finds them hot.
/// </remarks>
internal sealed class OutlineTracer
{
    private const int Walked = -1;

    private readonly RegionField field;
    private readonly int[] nextSides;
    private readonly List<Cell> corners = [];

    public OutlineTracer(RegionField field)
    {
        this.field = field;
        nextSides = new int[2 * field.Runs.Length];
        var runs = field.Runs;
        for (int above = 0, below = 0; above < runs.Length;)
        {
            // The runs from 'above' to 'below' are one row, and those from 'below' to 'end' are the row under it.
            var end = below;
            while (end < runs.Length && runs[end].Row == (above < below ? runs[above].Row + 1 : runs[below].Row))
            {
                end++;
            }

            LinkSides(2 * above, 2 * below, 2 * end);
            (above, below) = (below, end);
        }
    }

    /// <summary>Polygons of closed rings of corners, the shell first. A run can be traced only once.</summary>
    /// <param name="runs">The indexes of the runs of whole parts, in order.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public List<List<Cell[]>> Trace(IEnumerable<int> runs)
    {
        var polygons = new List<List<Cell[]>>();
        var polygonOfPart = new Dictionary<int, List<Cell[]>>();
        foreach (var run in runs)
        {
            // Every ring passes the west side of some run, and a part's first run lies on its shell.
            if (nextSides[2 * run] == Walked)
            {
                continue;
            }

            var part = field.PartOf(run);
            if (part == run)
            {
                polygonOfPart[part] = [];
                polygons.Add(polygonOfPart[part]);
            }

            polygonOfPart[part].Add(WalkRing(2 * run));
        }

        return polygons;
    }

    private static bool IsWest(int side) => side % 2 == 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int ColumnOf(ReadOnlySpan<CellRun> runs, int side) =>
        IsWest(side) ? runs[side / 2].FirstColumn : runs[side / 2].EndColumn;

    /// <summary>Links the sides that meet the line between two rows. From west to east, they pair off along that line.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LinkSides(int firstAbove, int firstBelow, int end)
    {
        var runs = field.Runs;
        var (above, below) = (firstAbove, firstBelow);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        int TakeWestmost(ReadOnlySpan<CellRun> runs) =>
            below == end || (above < firstBelow && ComesFirst(runs, above, below)) ? above++ : below++;

        while (above < firstBelow || below < end)
        {
            var one = TakeWestmost(runs);
            var other = TakeWestmost(runs);
            var arrivesAtLine = IsWest(one) == (one < firstBelow);
            nextSides[arrivesAtLine ? one : other] = arrivesAtLine ? other : one;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool ComesFirst(ReadOnlySpan<CellRun> runs, int above, int below)
    {
        var apart = ColumnOf(runs, below) - ColumnOf(runs, above);
        if (apart != 0 || IsWest(above) == IsWest(below))
        {
            return apart >= 0;
        }

        // The runs meet only at this corner. If they are of one part the ring crosses over, and so closes off a hole.
        return IsWest(above) == (field.PartOf(above / 2) == field.PartOf(below / 2));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Cell[] WalkRing(int firstSide)
    {
        var runs = field.Runs;
        corners.Clear();
        corners.Add(new Cell(runs[firstSide / 2].Row, runs[firstSide / 2].FirstColumn));
        var side = firstSide;
        do
        {
            var next = nextSides[side];
            nextSides[side] = Walked;
            var (from, to) = (ColumnOf(runs, side), ColumnOf(runs, next));
            if (from != to)
            {
                var line = runs[side / 2].Row + (IsWest(side) ? 1 : 0);
                corners.Add(new Cell(line, from));
                corners.Add(new Cell(line, to));
            }

            side = next;
        }
        while (side != firstSide);

        return [.. corners];
    }
}
