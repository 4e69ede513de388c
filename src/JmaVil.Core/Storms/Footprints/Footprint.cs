using System.Runtime.CompilerServices;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Products;

namespace JmaVil.Core.Storms.Footprints;

/// <summary>Sorts the cells of a window into bands. It counts them first, so that their memory can be reserved.</summary>
internal sealed class Footprint
{
    /// <summary>Bounds the memory and the answer, which has up to four corners for each run.</summary>
    private const int MaxRuns = 1_500_000;

    /// <summary>The memory that a run takes, with its part of the outline.</summary>
    private const int BytesPerRun = 80;

    private const byte NoBand = byte.MaxValue;

    private readonly ClassGrid classes;
    private readonly double[] thresholds;
    private readonly Window window;
    private readonly byte[] bandOfClass = new byte[256];
    private readonly int[] runCounts;

    /// <param name="values">The grid.</param>
    /// <param name="thresholds">At least one, in ascending order.</param>
    /// <param name="window">Cells outside it are left out.</param>
    /// <exception cref="ProblemException">The bands are too intricate.</exception>
    public Footprint(ValueGrid values, double[] thresholds, Window window)
    {
        (classes, this.thresholds, this.window) = (values.Classify(thresholds), thresholds, window);
        Array.Fill(bandOfClass, NoBand);
        foreach (var (band, threshold) in thresholds.Index())
        {
            bandOfClass.AsSpan(classes.FirstAtOrAbove(threshold)).Fill((byte)band);
        }

        runCounts = new int[thresholds.Length];
        MissingCells = Scan((band, _) => runCounts[band]++);
        if (runCounts.Sum() > MaxRuns)
        {
            throw new ProblemException(ProblemCode.QueryTooLarge,
                $"The bands have {runCounts.Sum():N0} runs of cells, and the limit is {MaxRuns:N0}. " +
                "Give a smaller bbox, or fewer or higher thresholds.");
        }
    }

    /// <summary>The cells of the window that have no data, and so are in no band.</summary>
    public int MissingCells { get; }

    /// <summary>The memory that the bands and their outlines will take.</summary>
    public long Bytes => (long)BytesPerRun * runCounts.Sum();

    /// <summary>The bands that have cells, lowest first.</summary>
    public List<Band> FindBands()
    {
        var runs = Array.ConvertAll(runCounts, count => new List<CellRun>(count));
        Scan((band, run) => runs[band].Add(run));
        var bands = thresholds.Select((min, band) =>
            new Band(min, band + 1 < thresholds.Length ? thresholds[band + 1] : null, classes.Grid, runs[band]));
        return [.. bands.Where(band => band.Runs.Count > 0)];
    }

    /// <summary>Hands over each run with the index of its band, from the north-west, and returns the number of missing cells.</summary>
    private int Scan(Action<int, CellRun> take)
    {
        var lowest = bandOfClass.AsSpan().IndexOfAnyExcept(NoBand);
        var missing = 0;
        Span<byte> scratch = stackalloc byte[window.Columns];
        for (var row = window.FirstRow; row < window.EndRow; row++)
        {
            var cells = classes.Read(window.RunOf(row), scratch);
            missing += cells.Count(Level.Missing);
            if (lowest >= 0)
            {
                ScanRow(row, cells, (byte)lowest, take);
            }
        }

        return missing;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ScanRow(int row, ReadOnlySpan<byte> cells, byte lowest, Action<int, CellRun> take)
    {
        var bands = bandOfClass;
        var at = 0;
        while (cells[at..].IndexOfAnyInRange(lowest, byte.MaxValue) is var gap and >= 0)
        {
            at += gap;
            while (at < cells.Length && bands[cells[at]] is var band and not NoBand)
            {
                var first = at;
                while (at < cells.Length && bands[cells[at]] == band)
                {
                    at++;
                }

                take(band, new CellRun(row, window.FirstColumn + first, window.FirstColumn + at));
            }
        }
    }
}
