using JmaVil.Core.Grids;

namespace JmaVil.Core.Storms;

/// <summary>
/// Walks the cell edges around a storm, with the storm on the left, which winds shells and holes as RFC 7946 asks.
/// A valid polygon's ring may not touch itself, so each part is a polygon of its own. A corner is named by the cell south-east of it.
/// </summary>
internal sealed class OutlineTracer(StormField field)
{
    private const int South = 0;

    /// <summary>South, east, north and west, each a left turn from the last: the step, and the cell ahead on the left.</summary>
    private static readonly (Cell Step, Cell AheadLeft)[] Headings =
        [(new(1, 0), new(0, 0)), (new(0, 1), new(-1, 0)), (new(-1, 0), new(-1, -1)), (new(0, -1), new(0, -1))];

    // Every ring passes the west side of some run.
    private readonly bool[] isWestSideWalked = new bool[field.Runs.Count];

    /// <summary>Polygons of rings of corners. A part's first run lies on its shell, so the shell comes first.</summary>
    public List<List<List<Cell>>> Trace(IEnumerable<int> storm) =>
        [.. storm.GroupBy(field.PartOf).Select(part => part.Where(run => !isWestSideWalked[run]).Select(WalkRing).ToList())];

    private static Cell Plus(Cell cell, Cell step) => new(cell.Row + step.Row, cell.Column + step.Column);

    private List<Cell> WalkRing(int firstRun)
    {
        var start = new Cell(field.Runs[firstRun].Row, field.Runs[firstRun].FirstColumn);
        var (corner, heading, part) = (start, South, field.PartOf(firstRun));
        List<Cell> ring = [start];
        do
        {
            if (heading == South)
            {
                isWestSideWalked[field.RunAt(corner)] = true;
            }

            corner = Plus(corner, Headings[heading].Step);
            var next = HeadingFrom(corner, heading, part);
            if (next != heading)
            {
                ring.Add(corner);
            }

            heading = next;
        }
        while (corner != start || heading != South);

        return ring;
    }

    private int HeadingFrom(Cell corner, int heading, int part)
    {
        var (left, right) = ((heading + 1) % 4, (heading + 3) % 4);
        var (aheadLeft, aheadRight) = (Plus(corner, Headings[heading].AheadLeft), Plus(corner, Headings[right].AheadLeft));

        // Where cells meet only at this corner, the ring crosses over if they are of one part, and so closes off a hole.
        return field.Holds(aheadRight) && field.PartOf(field.RunAt(aheadRight)) == part ? right : field.Holds(aheadLeft) ? heading : left;
    }
}
