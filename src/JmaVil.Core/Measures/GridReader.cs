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
    public static long BytesToOpen(ResolvedSelection resolved, IEnumerable<CellRun> cells) => resolved switch
    {
        { Measure: ICellMeasure measure } => measure.MostBytes(resolved.Product, CountOf(cells)),
        { Span: not null, Measure: IRollingMeasure measure and not IGridMeasure } => RollingGrid.MostBytes(measure.Rolling, CountOf(cells)),
        _ => 0,
    };

    /// <exception cref="ProblemException">There is no frame for the selection, or there are too many.</exception>
    public ResolvedSelection Resolve(Selection selection)
    {
        var timeline = catalog[selection.Product];
        if (selection.Measure is FrameValue)
        {
            return selection.ResolveIn(timeline);
        }

        ref var recent = ref recentlyResolved[(uint)selection.GetHashCode() % recentlyResolved.Length];
        if (recent is { } known && known.Span?.Steps.Timeline == timeline && known.Selection == selection)
        {
            return known;
        }

        return recent = selection.ResolveIn(timeline);
    }

    /// <summary>Opens the values of the whole grid, and keeps them in the cache.</summary>
    /// <exception cref="ProblemException">A frame is damaged, or has changed (see <see cref="History.IsChange"/>).</exception>
    public ValueTask<Lease<ValueGrid>> OpenAsync(ResolvedSelection resolved, CancellationToken cancel) => resolved.Span is null
        ? sources.Frames.OpenAsync<ValueGrid>(resolved.Entry, cancel)
        : OpenAsync(resolved.Entry, cells: null, FoldOf(resolved, cells: null), cancel);

    /// <summary>Opens the values of some cells, and for how long they were seen.</summary>
    /// <param name="resolved">What is asked for.</param>
    /// <param name="cells">They may be listed several times, or never.</param>
    /// <param name="cancel">Stops the work.</param>
    /// <param name="mayCache">False for one of many selections that are each asked once, for which no whole grid is worth making.</param>
    /// <inheritdoc cref="OpenAsync(ResolvedSelection, CancellationToken)" path="/exception"/>
    public async ValueTask<PlaceValues> OpenAsync(
        ResolvedSelection resolved, IEnumerable<CellRun> cells, CancellationToken cancel, bool mayCache = true)
    {
        if (resolved.IsAbsent)
        {
            return new PlaceValues(resolved, new Lease<ValueGrid>(new AbsentGrid(resolved)), minutes: null, sources);
        }

        if (resolved.Span is { } span)
        {
            return await OpenSpanAsync(resolved, span.ObservedSteps, cells, mayCache, cancel);
        }

        var frame = mayCache ? await OpenAsync(resolved, cancel) : await OpenPiecesAsync(resolved.Entry, cells, cancel);
        return new PlaceValues(resolved, frame, minutes: null, sources);
    }

    /// <summary>For an estimate, the value that the frames themselves give each cell; otherwise null.</summary>
    /// <inheritdoc cref="OpenAsync(ResolvedSelection, CancellationToken)" path="/exception"/>
    public async ValueTask<double?[]?> ReadObservedAsync(
        ResolvedSelection resolved, Cell?[] cells, CancellationToken cancel, bool mayCache = true)
    {
        if (resolved.Observed is not { } observed)
        {
            return null;
        }

        var fold = FoldOf(observed, cells: null) with { IsCacheable = mayCache };
        using var values = await OpenAsync(observed.Entry, CellRun.Of(cells), fold, cancel);
        return Array.ConvertAll(cells, cell => Reading.At(values.Value, cell).Value);
    }

    public void Dispose()
    {
        largeFolds.Dispose();
        smallFolds.Dispose();
    }

    private static long CountOf(IEnumerable<CellRun> cells) => cells.Sum(run => (long)run.Length);

    /// <summary>Chooses the engine. With no cells, the whole grid is asked for.</summary>
    private Fold FoldOf(ResolvedSelection resolved, IEnumerable<CellRun>? cells)
    {
        switch (resolved.Measure)
        {
            case ICellMeasure measure when cells is not null && measure.Suits(resolved, CountOf(cells)):
                return new Fold(
                    (_, cancel) => measure.ReadAsync(resolved, cells, sources, cancel), IsCacheable: false, CountsTimeSeen: false);
            case IGridMeasure measure:
                measure.RequireFoldable(resolved);
                return new Fold(
                    (part, cancel) => measure.FoldAsync(resolved, part, sources, cancel), IsCacheable: true, measure.CountsTimeSeen);
            case IRollingMeasure measure when cells is not null:
                var timeline = resolved.Span!.Steps.Timeline;
                return new Fold(
                    (_, cancel) => RollingGrid.ReadAsync(sources.History, measure.Rolling, timeline, resolved.Entry, cells, cancel),
                    IsCacheable: false, CountsTimeSeen: true);
            default:
                throw new InvalidOperationException($"{resolved.Measure} makes no grid.");
        }
    }

    private ValueTask<Lease<ValueGrid>> OpenPiecesAsync(FrameEntry entry, IEnumerable<CellRun> cells, CancellationToken cancel)
    {
        var fold = new Fold((part, stop) => sources.ReadPiecesAsync(entry, part, stop), IsCacheable: false, CountsTimeSeen: true);
        return OpenAsync(entry, cells, fold, cancel);
    }

    private async Task<PlaceValues> OpenSpanAsync(
        ResolvedSelection resolved, Steps steps, IEnumerable<CellRun> cells, bool mayCache, CancellationToken cancel)
    {
        var fold = FoldOf(resolved, cells);
        fold = fold with { IsCacheable = fold.IsCacheable && mayCache };

        // Each takes a pass through the frames, so the time seen is counted while the values are folded.
        var counting = Task.FromResult<Lease<ValueGrid>?>(null);
        if (!fold.CountsTimeSeen)
        {
            counting = Task.Run(() => CountMinutesAsync(resolved.Entry, steps, cells, mayCache, cancel), cancel);
        }

        var folding = OpenAsync(resolved.Entry, cells, fold, cancel).AsTask();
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
        FrameEntry values, Steps steps, IEnumerable<CellRun> cells, bool mayCache, CancellationToken cancel)
    {
        var entry = values with { Revision = Revision.Of([values.Revision, steps.Key, "minutes"]) };
        var fold = new Fold(
            async (part, stop) => await sources.Totals.SumAsync(entry, steps, part, withRain: false, stop), mayCache, CountsTimeSeen: true);
        return await OpenAsync(entry, cells, fold, cancel);
    }

    private async ValueTask<Lease<ValueGrid>> OpenAsync(FrameEntry entry, IEnumerable<CellRun>? cells, Fold fold, CancellationToken cancel)
    {
        var lattice = Lattice.Of(entry.Product.Grid);
        var mostPieces = fold.IsCacheable ? (int)(lattice.Count * LargestShareToReadAlone) : lattice.Count;
        var isCached = fold.IsCacheable && sources.Cache.Entries.Peek(entry.Revision) is not null;
        if (cells is not null && !isCached && GridPart.Holding(lattice, cells, mostPieces) is { } part)
        {
            return new Lease<ValueGrid>(await FoldInTurnAsync(part, fold.RunAsync, cancel));
        }

        return await sources.Cache.GetAsync<ValueGrid>(
            entry.Revision, async abandoned => sources.Cache.Add(await FoldInTurnAsync(GridPart.Whole(lattice), fold.RunAsync, abandoned)),
            cancel);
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

    /// <summary>One way to work out a selection's values.</summary>
    /// <param name="RunAsync">Works them out for a part of the grid.</param>
    /// <param name="IsCacheable">Whether it may be given the whole grid, which is then kept for other questions.</param>
    /// <param name="CountsTimeSeen">Whether the result has an <see cref="ValueGrid.Observation"/>.</param>
    private sealed record Fold(Func<GridPart, CancellationToken, Task<ValueGrid>> RunAsync, bool IsCacheable, bool CountsTimeSeen);
}
