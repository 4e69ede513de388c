using System.Runtime.CompilerServices;
using JmaVil.Core.Radar.Pieces;
using JmaVil.Core.Radar.Products;
using JmaVil.Grib;

namespace JmaVil.Core.Measures.Samples;

/// <summary>What one frame says of one place. The mean is by area, over the cells that were seen.</summary>
/// <param name="Mean">NaN if no cell was seen.</param>
/// <param name="SeenShare">The share of its area that was seen.</param>
/// <param name="Highest">The highest level.</param>
/// <param name="PeakSlot">The first slot with that level.</param>
internal readonly record struct AreaMean(double Mean, double SeenShare, byte Highest, int PeakSlot);

/// <summary>Takes the means of places in a sample.</summary>
internal sealed class AreaMeans(CellSet cells)
{
    public const int BytesPerCell = sizeof(double);

    private static readonly double[] OneIfSeen = [.. Enumerable.Range(0, 256).Select(level => level == Level.Missing ? 0.0 : 1)];

    private readonly double[] valueOfLevel = new double[256];

    /// <summary>Each slot's share of the area of its place.</summary>
    private readonly double[] weights = WeightsOf(cells);
    private LevelTable? lastTable;

    /// <summary>Fills in each place's mean.</summary>
    public void Take(ReadOnlySpan<byte> levels, LevelTable table, Span<AreaMean> means)
    {
        if (!ReferenceEquals(table, lastTable))
        {
            for (var level = (int)Level.NoEcho; level <= Level.LastIn(table); level++)
            {
                valueOfLevel[level] = table.ValueOf(level)!.Value;
            }

            lastTable = table;
        }

        for (var place = 0; place < means.Length; place++)
        {
            means[place] = MeanOf(place, levels);
        }
    }

    private static double[] WeightsOf(CellSet cells)
    {
        var weights = new double[cells.Count];
        for (var place = 0; place < cells.PlaceCount; place++)
        {
            var (firstRun, endRun) = cells.RunsOf(place);
            var area = 0.0;
            for (var run = firstRun; run < endRun; run++)
            {
                area += cells.CellAreaOf(run) * cells.RunAt(run).Length;
            }

            for (var run = firstRun; run < endRun; run++)
            {
                var (first, end) = cells.SlotsOfRun(run);
                weights.AsSpan(first..end).Fill(cells.CellAreaOf(run) / area);
            }
        }

        return weights;
    }

    /// <summary>The sum of each slot's weight times the number that its level stands for.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double WeightedSum(ReadOnlySpan<byte> levels, ReadOnlySpan<double> weights, ReadOnlySpan<double> ofLevel)
    {
        // Four sums go side by side, since each addition waits for the one before it.
        double a = 0, b = 0, c = 0, d = 0;
        ofLevel = ofLevel[..256];
        for (; levels.Length >= 4 && weights.Length >= 4; levels = levels[4..], weights = weights[4..])
        {
            a += weights[0] * ofLevel[levels[0]];
            b += weights[1] * ofLevel[levels[1]];
            c += weights[2] * ofLevel[levels[2]];
            d += weights[3] * ofLevel[levels[3]];
        }

        for (var slot = 0; slot < levels.Length; slot++)
        {
            a += weights[slot] * ofLevel[levels[slot]];
        }

        return a + b + c + d;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private AreaMean MeanOf(int place, ReadOnlySpan<byte> levels)
    {
        var (first, end) = cells.SlotsOf(place);
        var own = levels[first..end];
        if (own.IsEmpty || !own.ContainsAnyExcept(own[0]))
        {
            var level = own.IsEmpty ? Level.Missing : own[0];
            return level == Level.Missing
                ? new AreaMean(double.NaN, SeenShare: 0, level, first)
                : new AreaMean(valueOfLevel[level], SeenShare: 1, level, first);
        }

        var ownWeights = weights.AsSpan(first..end);
        var seenShare = own.Contains(Level.Missing) ? WeightedSum(own, ownWeights, OneIfSeen) : 1;
        var highest = Maximum.Of(own);
        return new AreaMean(WeightedSum(own, ownWeights, valueOfLevel) / seenShare, seenShare, highest, first + own.IndexOf(highest));
    }
}
