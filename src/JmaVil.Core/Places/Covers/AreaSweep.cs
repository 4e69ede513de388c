using System.Runtime.InteropServices;
using JmaVil.Core.Radar.Grids;

namespace JmaVil.Core.Places.Covers;

/// <summary>
/// Finds how much of each cell the union of polygons covers. It goes from north to south in slabs, each within one row and so thin that
/// no edge starts, ends or crosses another in it. There the union is a row of trapezoids, even where polygons overlap or cross themselves.
/// </summary>
internal sealed class AreaSweep(int polygons, WorkBudget budget)
{
    /// <summary>An area in cells. A crossing of two edges that encloses less is a rounding error.</summary>
    private const double Epsilon = 1e-12;

    private readonly List<Edge> active = [];
    private readonly bool[] isInside = new bool[polygons];

    public static Cover Cover(List<Vertex[][]> polygons, Grid grid, WorkBudget budget)
    {
        using var shares = new RowShares(grid.Columns);
        new AreaSweep(polygons.Count, budget).Sweep(EdgesOf(polygons, grid), grid.Rows, shares);
        return shares.Cover;
    }

    /// <summary>The edges that are not level and lie in the grid's rows, sorted by their north ends.</summary>
    private static Span<Edge> EdgesOf(List<Vertex[][]> polygons, Grid grid)
    {
        var capacity = polygons.Sum(rings => rings.Sum(ring => ring.Length));
        var edges = new Edge[capacity];
        var tops = new double[capacity];
        var count = 0;
        for (var polygon = 0; polygon < polygons.Count; polygon++)
        {
            foreach (var ring in polygons[polygon])
            {
                var last = grid.Locate(ring[0].Longitude, ring[0].Latitude);
                foreach (var vertex in ring.AsSpan(1))
                {
                    var next = grid.Locate(vertex.Longitude, vertex.Latitude);
                    var (top, bottom) = last.Y < next.Y ? (last, next) : (next, last);
                    if (top.Y < bottom.Y && bottom.Y > 0 && top.Y < grid.Rows)
                    {
                        edges[count] = new Edge(top.X, top.Y, bottom.Y, (bottom.X - top.X) / (bottom.Y - top.Y), polygon);
                        tops[count++] = top.Y;
                    }

                    last = next;
                }
            }
        }

        Array.Sort(tops, edges, 0, count);
        return edges.AsSpan(0, count);
    }

    private void Sweep(ReadOnlySpan<Edge> waiting, int rows, RowShares shares)
    {
        for (var top = 0.0; top < rows && (active.Count > 0 || !waiting.IsEmpty);)
        {
            top = active.Count > 0 ? top : Math.Max(top, waiting[0].Top);
            for (; !waiting.IsEmpty && waiting[0].Top <= top; waiting = waiting[1..])
            {
                active.Add(waiting[0]);
            }

            var edges = CollectionsMarshal.AsSpan(active);
            var bottom = Math.Min(Math.Floor(top) + 1, waiting.IsEmpty ? rows : waiting[0].Top);
            foreach (ref var edge in edges)
            {
                bottom = edge.Bottom < bottom ? edge.Bottom : bottom;
            }

            while (SortAndFindCrossing(edges, top, bottom) is { } crossing)
            {
                bottom = crossing;
            }

            shares.MoveTo(row: (int)top);
            AddSlab(edges, top, bottom, shares);
            top = bottom;
        }

        shares.MoveTo(rows);
    }

    /// <summary>Orders the edges from west to east halfway down a slab, and finds where two neighbours cross in it, if any do.</summary>
    private double? SortAndFindCrossing(Span<Edge> edges, double top, double bottom)
    {
        // An insertion sort, because the edges are nearly in order from the slab before.
        var middle = (top + bottom) / 2;
        var steps = (long)edges.Length;
        for (var i = 1; i < edges.Length; i++)
        {
            for (var at = i; at > 0 && edges[at].XAt(middle) < edges[at - 1].XAt(middle); at--, steps++)
            {
                (edges[at], edges[at - 1]) = (edges[at - 1], edges[at]);
            }

            if (steps > 1_000_000)
            {
                budget.Spend(steps);
                steps = 0;
            }
        }

        budget.Spend(steps);
        double? first = null;
        for (var i = 1; i < edges.Length; i++)
        {
            var above = edges[i].XAt(top) - edges[i - 1].XAt(top);
            var below = edges[i].XAt(bottom) - edges[i - 1].XAt(bottom);
            if (above >= 0 && below >= 0)
            {
                continue;
            }

            var y = top + ((bottom - top) * above / (above - below));
            var swappedArea = above < 0 ? above * (top - y) : below * (y - bottom);
            if (y > top && y < (first ?? bottom) && swappedArea > Epsilon)
            {
                first = y;
            }
        }

        return first;
    }

    /// <summary>Adds the edges at which the union starts or ends, and drops those that end with the slab.</summary>
    private void AddSlab(Span<Edge> edges, double top, double bottom, RowShares shares)
    {
        int depth = 0, kept = 0;
        foreach (var edge in edges)
        {
            var enters = !isInside[edge.Polygon];
            isInside[edge.Polygon] = enters;
            depth += enters ? 1 : -1;
            if (depth == (enters ? 1 : 0))
            {
                budget.Spend(shares.AddSide(edge.XAt(top), edge.XAt(bottom), enters ? bottom - top : top - bottom));
            }

            if (edge.Bottom > bottom)
            {
                edges[kept++] = edge;
            }
        }

        CollectionsMarshal.SetCount(active, kept);
    }

    /// <summary>A polygon's edge, measured in columns from the west and rows from the north.</summary>
    private readonly record struct Edge(double TopX, double Top, double Bottom, double Slope, int Polygon)
    {
        public double XAt(double y) => TopX + ((y - Top) * Slope);
    }
}
