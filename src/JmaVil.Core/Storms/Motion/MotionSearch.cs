using System.Numerics;
using System.Runtime.InteropServices;
using JmaVil.Core.Radar.Grids;

namespace JmaVil.Core.Storms.Motion;

/// <summary>
/// Finds how far each patch has moved, by laying it over the frame before at every shift within reach. One shower looks much like
/// the next, so a patch is drawn to the shift that suits its whole region best, and leaves it only for a clearly better match.
/// </summary>
internal sealed class MotionSearch
{
    /// <summary>Bounds the time and memory of one search.</summary>
    public const int MaxPatches = 20_000;

    /// <summary>The first search tries every second shift on every second row.</summary>
    private const int Coarse = 2;

    private const double FastestKmh = 160;
    private const double FarthestKm = 60;

    /// <summary>A patch's region is the square of this side that holds it, and the eight around.</summary>
    private const double RegionKm = 64;

    /// <summary>What is added to a patch's difference for each km that it strays from its region's shift, and at most.</summary>
    private const float StrayPerKm = 0.06f, MostStray = 0.6f;

    private readonly Texture earlier;
    private readonly int reach;
    private readonly int cellsPerDot;
    private readonly double dotKm;
    private readonly Cell[] shifts;

    public MotionSearch(Texture earlier, Grid grid, TimeSpan elapsed)
    {
        this.earlier = earlier;
        cellsPerDot = Texture.CellsPerDot(grid);
        dotKm = Velocity.KmPerDegree * cellsPerDot / grid.RowsPerDegree;
        reach = Coarse * (int)Math.Ceiling(ReachKm(elapsed) / dotKm / Coarse);

        // The shortest shifts come first, and so win a tie.
        var offsets = Enumerable.Range(-reach / Coarse, (2 * reach / Coarse) + 1).Select(offset => offset * Coarse);
        shifts = [.. offsets.SelectMany(_ => offsets, (row, column) => new Cell(row, column))
            .Where(shift => Distance(shift, default) <= reach).OrderBy(shift => Distance(shift, default))];
    }

    /// <summary>The farthest that a storm is looked for.</summary>
    public static double ReachKm(TimeSpan elapsed) => Math.Min(FastestKmh * elapsed.TotalHours, FarthestKm);

    /// <summary>The best match of each patch, in their order.</summary>
    public Match[] Find(List<Patch> patches, CancellationToken cancel)
    {
        var costs = new byte[patches.Count][];
        TwoCores.Share(patches.Count, indexes =>
        {
            foreach (var index in indexes)
            {
                costs[index] = CostsOf(patches[index]);
            }
        }, cancel);

        var regions = new Dictionary<Cell, float[]>();
        foreach (var (patch, own) in patches.Zip(costs))
        {
            ref var sums = ref CollectionsMarshal.GetValueRefOrAddDefault(regions, RegionOf(patch), out _);
            sums ??= new float[shifts.Length];
            Add(sums, own, MathF.Sqrt(patch.Ink));
        }

        var drifts = regions.Keys.ToDictionary(region => region, region => DriftAround(region, regions));
        var matches = new Match[patches.Count];
        TwoCores.Share(patches.Count, indexes =>
        {
            foreach (var index in indexes)
            {
                matches[index] = Refine(patches[index], Choose(costs[index], drifts[RegionOf(patches[index])]));
            }
        }, cancel);
        return matches;
    }

    private static float Distance(Cell one, Cell other) =>
        MathF.Sqrt(((one.Row - other.Row) * (one.Row - other.Row)) + ((one.Column - other.Column) * (one.Column - other.Column)));

    private static void Add<T>(float[] sums, T[] costs, float weight)
        where T : INumber<T>
    {
        for (var i = 0; i < sums.Length; i++)
        {
            sums[i] += float.CreateTruncating(costs[i]) * weight;
        }
    }

    /// <summary>Where, between its neighbours, the point of a V through three costs lies.</summary>
    private static double Vertex(float before, float at, float after) =>
        Math.Max(before, after) > at ? Math.Clamp((before - after) / (2.0 * (Math.Max(before, after) - at)), -0.5, 0.5) : 0;

    private Cell RegionOf(Patch patch) =>
        new((int)(patch.Dots.FirstRow * dotKm / RegionKm), (int)(patch.Dots.FirstColumn * dotKm / RegionKm));

    /// <summary>A patch's difference from the earlier frame at each shift, in 255ths.</summary>
    private byte[] CostsOf(Patch patch)
    {
        var window = patch.Dots.Widen(reach);
        Span<byte> picture = stackalloc byte[window.CellCount];
        earlier.Read(window, picture);
        var costs = new byte[shifts.Length];
        for (var i = 0; i < costs.Length; i++)
        {
            var origin = ((reach - shifts[i].Row) * window.Columns) + reach - shifts[i].Column;
            costs[i] = (byte)(byte.MaxValue * patch.Difference(picture[origin..], window.Columns, Coarse));
        }

        return costs;
    }

    /// <summary>The shift that suits a region and its eight neighbours best.</summary>
    private Cell DriftAround(Cell region, Dictionary<Cell, float[]> regions)
    {
        var sums = new float[shifts.Length];
        for (var i = 0; i < 9; i++)
        {
            if (regions.TryGetValue(new Cell(region.Row + (i / 3) - 1, region.Column + (i % 3) - 1), out var costs))
            {
                Add(sums, costs, 1);
            }
        }

        return shifts[Array.IndexOf(sums, sums.Min())];
    }

    /// <summary>The shift with the least cost, once straying from the drift is paid for.</summary>
    private Cell Choose(byte[] costs, Cell drift)
    {
        var (best, least) = (drift, float.MaxValue);
        for (var i = 0; i < costs.Length; i++)
        {
            var cost = costs[i] + (byte.MaxValue * Math.Min(StrayPerKm * (float)dotKm * Distance(shifts[i], drift), MostStray));
            if (cost < least)
            {
                (best, least) = (shifts[i], cost);
            }
        }

        return best;
    }

    /// <summary>The best of the shifts next to a coarse one, on all rows, and then to a fraction of a dot.</summary>
    private Match Refine(Patch patch, Cell coarse)
    {
        var window = patch.Dots.Move(-coarse.Row, -coarse.Column).Widen(2);
        var (picture, stride) = (new byte[window.CellCount], window.Columns);
        earlier.Read(window, picture);
        float Cost(int row, int column) => patch.Difference(picture.AsSpan(((2 - row) * stride) + 2 - column), stride, rowStep: 1);

        var (least, row, column) = (Cost(0, 0), 0, 0);
        for (var i = 0; i < 9; i++)
        {
            var (down, across) = ((i / 3) - 1, (i % 3) - 1);
            var cost = Cost(down, across);
            if (cost < least)
            {
                (least, row, column) = (cost, down, across);
            }
        }

        var shift = new Shift(
            cellsPerDot * (coarse.Row + row + Vertex(Cost(row - 1, column), least, Cost(row + 1, column))),
            cellsPerDot * (coarse.Column + column + Vertex(Cost(row, column - 1), least, Cost(row, column + 1))));
        return new Match(patch, shift, least);
    }
}
