using System.Threading.RateLimiting;
using JmaVil.Core.Measures.Rolling;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Pieces;
using JmaVil.Core.Runtime.Caching;
using JmaVil.Core.Storage.Catalog;

namespace JmaVil.Core.Measures;

/// <summary>Resolves selections, and opens their values: the whole grid for a map, or only the pieces that a few places lie in.</summary>
internal sealed class GridReader(FrameCatalog catalog, MeasureSources sources, MemoryBudget memory) : IDisposable
{
    /// <summary>Places in more than this share of the pieces get the whole grid, which is then cached for other questions.</summary>
    private const double LargestShareToReadAlone = 1.0 / 16;

    /// <summary>
    /// About the most that a fold takes on two cores: a total's batches of packed frames, and its pieces before and after one.
    /// </summary>
    private const long FoldBytes = 48 << 20, MosaicFoldBytes = 112 << 20;

    /// <summary>The batch of each further core.</summary>
    private const long BytesPerWorker = 16 << 20;

    /// <summary>Each holds a grid that the cache does not count yet.</summary>
    private readonly ConcurrencyLimiter largeFolds = Limiters.Create(running: 2, waiting: 16);

    /// <summary>A question about a few places never waits for a national swath.</summary>
    private readonly ConcurrencyLimiter smallFolds = Limiters.Create(running: 4, waiting: 256);

    /// <summary>Every tile of a map makes the same selection, which for a span means hashing the revisions of its frames.</summary>
    private readonly ResolvedSelection?[] recentlyResolved = new ResolvedSelection?[64];

    /// <summary>About the memory that opening some cells takes, where that grows with them and is not just a grid's.</summary>
    public static long BytesToOpen(ResolvedSelection resolved, IEnumerable<CellRun> cells) =>
        resolved is { Span: not null, Measure: IRollingMeasure measure and not IGridMeasure }
            ? RollingGrid.MostBytes(measure.Rolling, cells.Sum(run => (long)run.Length))
            : 0;

    /// <exception cref="ProblemException">There is no frame for the selection, or there are too many.</exception>
    public ResolvedSelection Resolve(Selection selection)
    {
        var timeline = catalog[selection.Product];
        if (selection.Measure is FrameValue)
        {
            return new ResolvedSelection(selection, timeline.Choose(selection.Time.At));
        }

        ref var recent = ref recentlyResolved[(uint)selection.GetHashCode() % recentlyResolved.Length];
        if (recent is { } known && known.Span?.Steps.Timeline == timeline && known.Selection == selection)
        {
            return known;
        }

        return recent = selection.Measure.SpanRule.Resolve(selection, timeline);
    }

    /// <summary>Opens the values of the whole grid, and keeps them in the cache.</summary>
    /// <exception cref="ProblemException">A frame is damaged, or has changed (see <see cref="History.IsChange"/>).</exception>
    public ValueTask<Lease<ValueGrid>> OpenAsync(ResolvedSelection resolved, CancellationToken cancel) => resolved.Span is null
        ? sources.Frames.OpenAsync<ValueGrid>(resolved.Entry, cancel)
        : OpenAsync(resolved.Entry, cells: null, FoldOf(resolved), isCacheable: true, cancel);

    /// <summary>Opens the values of some cells, and for how long they were seen. The cells may be listed several times, or never.</summary>
    /// <inheritdoc cref="OpenAsync(ResolvedSelection, CancellationToken)" path="/exception"/>
    public async ValueTask<PlaceValues> OpenAsync(ResolvedSelection resolved, IEnumerable<CellRun> cells, CancellationToken cancel) =>
        resolved.Span is { } span
            ? await OpenSpanAsync(resolved, span.Steps, cells, cancel)
            : new PlaceValues(resolved, await OpenAsync(resolved, cancel), minutes: null, sources);

    /// <summary>For an estimate, the value that the frames themselves give each cell; otherwise null.</summary>
    /// <inheritdoc cref="OpenAsync(ResolvedSelection, CancellationToken)" path="/exception"/>
    public async ValueTask<double?[]?> ReadObservedAsync(ResolvedSelection resolved, Cell?[] cells, CancellationToken cancel)
    {
        if (resolved.Observed is not { } observed)
        {
            return null;
        }

        using var values = await OpenAsync(observed.Entry, CellRun.Of(cells), FoldOf(observed), isCacheable: true, cancel);
        return Array.ConvertAll(cells, cell => Reading.At(values.Value, cell).Value);
    }

    public void Dispose()
    {
        largeFolds.Dispose();
        smallFolds.Dispose();
    }

    private Func<GridPart, CancellationToken, Task<ValueGrid>> FoldOf(ResolvedSelection resolved) => resolved.Measure switch
    {
        IGridMeasure measure => (part, cancel) => measure.FoldAsync(resolved, part, sources, cancel),
        IRollingMeasure measure => (part, cancel) =>
            RollingGrid.ReadAsync(sources.History, measure.Rolling, resolved.Span!.Steps.Timeline, resolved.Entry, part.Cells!, cancel),
        _ => throw new InvalidOperationException($"{resolved.Measure} works neither on grids nor at places."),
    };

    private async Task<PlaceValues> OpenSpanAsync(
        ResolvedSelection resolved, Steps steps, IEnumerable<CellRun> cells, CancellationToken cancel)
    {
        // Each takes a pass through the frames, so the time seen is counted while the values are folded.
        var counting = Task.FromResult<Lease<ValueGrid>?>(null);
        if (resolved.Measure is IGridMeasure { CountsTimeSeen: false })
        {
            counting = Task.Run(() => CountMinutesAsync(resolved.Entry, steps, cells, cancel), cancel);
        }

        var folding = OpenAsync(resolved.Entry, cells, FoldOf(resolved), isCacheable: resolved.Measure is IGridMeasure, cancel).AsTask();
        try
        {
            await Task.WhenAll((Task)folding, counting);
            return new PlaceValues(resolved, await folding, await counting, sources);
        }
        catch
        {
            if (folding.IsCompletedSuccessfully)
            {
                (await folding).Dispose();
            }

            if (counting.IsCompletedSuccessfully)
            {
                (await counting)?.Dispose();
            }

            throw;
        }
    }

    private async Task<Lease<ValueGrid>?> CountMinutesAsync(
        FrameEntry values, Steps steps, IEnumerable<CellRun> cells, CancellationToken cancel)
    {
        var entry = values with { Revision = Revision.Of([values.Revision, steps.Key, "minutes"]) };
        return await OpenAsync(
            entry, cells, async (part, stop) => await sources.Totals.SumAsync(entry, steps, part, withRain: false, stop),
            isCacheable: true, cancel);
    }

    private async ValueTask<Lease<ValueGrid>> OpenAsync(
        FrameEntry entry, IEnumerable<CellRun>? cells, Func<GridPart, CancellationToken, Task<ValueGrid>> fold, bool isCacheable,
        CancellationToken cancel)
    {
        var lattice = Lattice.Of(entry.Product.Grid);
        var mostPieces = isCacheable ? (int)(lattice.Count * LargestShareToReadAlone) : lattice.Count;
        var isCached = sources.Cache.Entries.Peek(entry.Revision) is not null;
        if (cells is not null && !isCached && GridPart.Holding(lattice, cells, mostPieces) is { } part)
        {
            return new Lease<ValueGrid>(await FoldInTurnAsync(part, fold, cancel));
        }

        return await sources.Cache.GetAsync<ValueGrid>(
            entry.Revision, async abandoned => sources.Cache.Add(await FoldInTurnAsync(GridPart.Whole(lattice), fold, abandoned)), cancel);
    }

    private async Task<ValueGrid> FoldInTurnAsync(
        GridPart part, Func<GridPart, CancellationToken, Task<ValueGrid>> fold, CancellationToken cancel)
    {
        if (part.IsSmall)
        {
            using var smallTurn = await smallFolds.EnterAsync("questions over a span", cancel);
            return await fold(part, cancel);
        }

        using var turn = await largeFolds.EnterAsync("swaths", cancel);

        // Two folds may run at once, so each may use half of their memory.
        var leastBytes = part.IsWhole && part.Lattice.IsMosaic ? MosaicFoldBytes : FoldBytes;
        var furtherWorkers = Math.Clamp(((memory.Folds.Capacity / 2) - leastBytes) / BytesPerWorker, 0, Environment.ProcessorCount);
        part = part.SharedAmong(Math.Min(2 + (int)furtherWorkers, Environment.ProcessorCount));
        using var reserved = await memory.Folds.ReserveAsync(leastBytes + (Math.Max(part.Workers - 2, 0) * BytesPerWorker), cancel);
        return await fold(part, cancel);
    }
}
