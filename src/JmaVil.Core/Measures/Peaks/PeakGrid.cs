using JmaVil.Core.Measures.Rolling;
using JmaVil.Core.Measures.Samples;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Storage.Catalog;

namespace JmaVil.Core.Measures.Peaks;

/// <summary>The peaks of some cells over a span, for points and statistics.</summary>
internal sealed class PeakGrid(FrameEntry entry, CellSet cells, PeakValue[] peaks) : SlotGrid(entry, cells)
{
    /// <summary>
    /// Each cell skips days by its own peak, and so is a place of its own. That takes memory, so they are read in batches.
    /// </summary>
    private const int CellsPerBatch = 100_000;

    public override long Bytes => (long)PeakReader.BytesPerPeak * peaks.Length;

    public static long MostBytes(Product product, RollingMeasureFactory measure, long cells)
    {
        var batch = Math.Min(cells, CellsPerBatch);
        return (PeakReader.BytesPerPeak * Math.Min(cells, RollingLimits.MaxSlots)) + (CellSet.BytesPerRun * batch)
            + ((product.PeriodsOverlap ? 6 : 1) * RollingGrid.MostBytes(measure, batch))
            + DayPlanner.MostBytes(batch, ReplayWindow.DaysKeptFor(measure.LookBack));
    }

    /// <exception cref="ProblemException">There are too many cells, or too many cells × frames.</exception>
    public static async Task<PeakGrid> ReadAsync(
        History history, RollingMeasureFactory measure, FrameEntry entry, Steps span, IEnumerable<CellRun> runs, CancellationToken cancel)
    {
        var cells = CellSet.Merge(entry.Product.Grid, runs);
        RollingLimits.RequireSlots(cells, [measure], SlotKind.Cell);
        RollingLimits.RequireCellFrames(cells, measure.LookBack, span.Timeline, span.Candidates);
        var peaks = new PeakValue[cells.Count];
        for (var first = 0; first < cells.Count; first += CellsPerBatch)
        {
            Cell?[] batch = [.. Enumerable.Range(first, Math.Min(CellsPerBatch, cells.Count - first)).Select(slot => cells.CellOf(slot))];
            var reader = new PeakReader(history, CellSet.Of(cells.Grid, batch), measure, SlotKind.Cell, ends: [span.To]);
            (await reader.ReadAsync(span.Timeline, span.Candidates, cancel))[0].CopyTo(peaks, first);
        }

        return new PeakGrid(entry, cells, peaks);
    }

    /// <summary>Null if the cell is missing.</summary>
    public PeakTime? TimeAt(Cell cell) => peaks[SlotOf(cell)].TimeOrNull is { } time ? new PeakTime(time) : null;

    public override double Round(double value) => Rain.RoundMm(value);

    protected override double UnroundedAt(int slot) => peaks[slot].Unrounded;
}
