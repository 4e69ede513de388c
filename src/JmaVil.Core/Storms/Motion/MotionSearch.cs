using System.Numerics;
using System.Runtime.InteropServices;
using JmaVil.Core.Radar.Grids;

namespace JmaVil.Core.Storms.Motion;

/// <summary>
/// Block matching: finds how far each patch has moved, by comparing it with the previous frame at every shift within the search radius.
/// Showers look alike, so a shift is penalized for deviating from the best shift of the patch's region.
/// </summary>
internal sealed class MotionSearch
{
    /// <summary>Bounds the time and memory of one search.</summary>
    public const int MaxPatches = 20_000;

    /// <summary>The first search tries every second shift on every second row.</summary>
    private const int Coarse = 2;

    private const double MaxSpeedKmh = 160;
    private const double MaxRadiusKm = 60;

    /// <summary>A patch's region is the square of this side that holds it, and the eight around.</summary>
    private const double RegionKm = 64;

    /// <summary>The penalty for each km between a patch's shift and its region's, and the highest penalty.</summary>
    private const float PenaltyPerKm = 0.06f, MaxPenalty = 0.6f;

    /// <summary>The descent stops where a step gains less than this, so that a patch does not slide along a line of storms.</summary>
    private const float MinGainPerPixel = 0.01f;

    private readonly MotionImage earlier;
    private readonly int radius;
    private readonly int cellsPerPixel;
    private readonly double pixelKm;
    private readonly Cell[] shifts;

    public MotionSearch(MotionImage earlier, Grid grid, TimeSpan elapsed)
    {
        this.earlier = earlier;
        cellsPerPixel = MotionImage.CellsPerPixel(grid);
        pixelKm = Velocity.KmPerDegree * cellsPerPixel / grid.RowsPerDegree;
        radius = Coarse * (int)Math.Ceiling(RadiusKm(elapsed) / pixelKm / Coarse);

        // The shortest shifts come first, and so win a tie.
        var offsets = Enumerable.Range(-radius / Coarse, (2 * radius / Coarse) + 1).Select(offset => offset * Coarse);
        shifts = [.. offsets.SelectMany(_ => offsets, (row, column) => new Cell(row, column))
            .Where(shift => Distance(shift, default) <= radius).OrderBy(shift => Distance(shift, default))];
    }

    /// <summary>The search radius.</summary>
    public static double RadiusKm(TimeSpan elapsed) => Math.Min(MaxSpeedKmh * elapsed.TotalHours, MaxRadiusKm);

    /// <summary>The best match of each patch, in their order.</summary>
    public Match[] Find(List<Patch> patches, CancellationToken cancel)
    {
        var costs = new byte[patches.Count][];
        var parallelism = MotionParallelism.For(patches.Count, cancel);
        Parallel.For(0, patches.Count, parallelism, index => costs[index] = CostsOf(patches[index]));

        var regions = new Dictionary<Cell, float[]>();
        foreach (var (patch, own) in patches.Zip(costs))
        {
            ref var sums = ref CollectionsMarshal.GetValueRefOrAddDefault(regions, RegionOf(patch), out _);
            sums ??= new float[shifts.Length];
            Add(sums, own, MathF.Sqrt(patch.Weight));
        }

        var regionShifts = regions.Keys.ToDictionary(region => region, region => BestShiftAround(region, regions));
        var matches = new Match[patches.Count];
        Parallel.For(0, patches.Count, parallelism, index =>
        {
            var coarse = CheapestShift(costs[index], regionShifts[RegionOf(patches[index])]);
            matches[index] = Refine(patches[index], coarse);
        });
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

    /// <summary>The sub-pixel offset of the lowest cost, from a V fitted through three neighbouring costs.</summary>
    private static double SubPixelOffset(float before, float at, float after) =>
        Math.Max(before, after) > at ? Math.Clamp((before - after) / (2.0 * (Math.Max(before, after) - at)), -0.5, 0.5) : 0;

    private Cell RegionOf(Patch patch) =>
        new((int)(patch.Pixels.FirstRow * pixelKm / RegionKm), (int)(patch.Pixels.FirstColumn * pixelKm / RegionKm));

    /// <summary>A patch's difference from the earlier frame at each shift, in 255ths.</summary>
    private byte[] CostsOf(Patch patch)
    {
        var window = patch.Pixels.Widen(radius);
        Span<byte> picture = stackalloc byte[window.CellCount];
        earlier.Read(window, picture);
        var costs = new byte[shifts.Length];
        for (var i = 0; i < costs.Length; i++)
        {
            var origin = ((radius - shifts[i].Row) * window.Columns) + radius - shifts[i].Column;
            costs[i] = (byte)(byte.MaxValue * patch.Difference(picture[origin..], window.Columns, Coarse));
        }

        return costs;
    }

    /// <summary>The shift that suits a region and its eight neighbours best.</summary>
    private Cell BestShiftAround(Cell region, Dictionary<Cell, float[]> regions)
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

    /// <summary>The shift with the lowest sum of cost and penalty.</summary>
    private Cell CheapestShift(byte[] costs, Cell regionShift)
    {
        var (best, least) = (regionShift, float.MaxValue);
        for (var i = 0; i < costs.Length; i++)
        {
            var penalty = Math.Min(PenaltyPerKm * (float)pixelKm * Distance(shifts[i], regionShift), MaxPenalty);
            var cost = costs[i] + (byte.MaxValue * penalty);
            if (cost < least)
            {
                (best, least) = (shifts[i], cost);
            }
        }

        return best;
    }

    /// <summary>
    /// Descends from a coarse shift to the nearest minimum of the difference, on all rows, and then to a fraction of a pixel.
    /// The penalty has no part in this: it decides which echo is matched, and must not drag a stationary one along with its region.
    /// </summary>
    private Match Refine(Patch patch, Cell start)
    {
        var window = patch.Pixels.Move(-start.Row, -start.Column).Widen(2);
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

        var best = new Cell(start.Row + row, start.Column + column);
        var (north, south) = (Cost(row - 1, column), Cost(row + 1, column));
        var (west, east) = (Cost(row, column - 1), Cost(row, column + 1));
        var gain = least - Math.Min(Math.Min(north, south), Math.Min(west, east));
        if (gain > MinGainPerPixel && Distance(best, default) < radius)
        {
            return Refine(patch, best);
        }

        var shift = new Shift(best.Row + SubPixelOffset(north, least, south), best.Column + SubPixelOffset(west, least, east));
        return new Match(patch, cellsPerPixel * shift, least);
    }
}
