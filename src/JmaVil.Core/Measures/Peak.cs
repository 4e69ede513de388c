using JmaVil.Core.Measures.Peaks;
using JmaVil.Core.Measures.Samples;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Pieces;
using JmaVil.Core.Radar.Products;

namespace JmaVil.Core.Measures;

/// <summary>The highest that a sum of rain was at the frames after a span's start, as in <c>peak:continuous:3h</c>.</summary>
internal record Peak(string Id, IRollingMeasure Inner) : Measure(Id), ICellMeasure, IHasPeakTimes
{
    public override SpanRule SpanRule => base.SpanRule with { TakesSteps = true, LooksBackLike = Inner.Rolling };

    /// <summary>Null if the measure is no sum of rain at each frame.</summary>
    public static Peak? Of(string id, Measure? inner) => inner switch
    {
        TrailingTotal total => new PeakTotal(id, total),
        IRollingMeasure { Rolling.AddsRain: true } rolling => new Peak(id, rolling),
        _ => null,
    };

    public override Quantity QuantityOf(Product product, TimeSpan? span)
    {
        var inner = Inner.QuantityOf(product, span: null);
        return inner with { Name = $"{inner.Name}, at its highest" };
    }

    public virtual bool Suits(ResolvedSelection resolved, long cells) => true;

    public long MostBytes(Product product, long cells) => PeakGrid.MostBytes(product, Inner.Rolling, cells);

    public async Task<ValueGrid> ReadAsync(
        ResolvedSelection resolved, IEnumerable<CellRun> cells, MeasureSources sources, CancellationToken cancel) =>
        await PeakGrid.ReadAsync(sources.History, Inner.Rolling, resolved.Entry, resolved.Span!.Steps, cells, cancel);

    public async Task<PeakTime?[]> FindPeakTimesAsync(
        ResolvedSelection resolved, ValueGrid values, IReadOnlyList<Cell> cells, MeasureSources sources, CancellationToken cancel)
    {
        var peaks = values as PeakGrid ?? (PeakGrid)await ReadAsync(resolved, cells.Select(CellRun.Of), sources, cancel);
        return [.. cells.Select(peaks.TimeAt)];
    }
}

/// <summary>The peak of a rolling total, which also makes maps.</summary>
internal sealed record PeakTotal(string Id, TrailingTotal Total) : Peak(Id, Total), IGridMeasure
{
    private const int MostDaysOfGrid = 31;

    /// <summary>With more cells, it is quicker to fold the whole grid.</summary>
    private const int MostCellsOneByOne = 500_000;

    public bool CountsTimeSeen => true;

    public override bool Suits(ResolvedSelection resolved, long cells) => cells <= MostCellsOneByOne || !FitsGrid(resolved);

    public void RequireFoldable(ResolvedSelection resolved)
    {
        if (!FitsGrid(resolved))
        {
            throw new ProblemException(ProblemCode.QueryTooLarge,
                $"On maps, extracts and footprints, {Id} takes a span of up to {MostDaysOfGrid} days. " +
                "Shorten the span, or ask point, points, stats or series for it.");
        }
    }

    public async Task<ValueGrid> FoldAsync(ResolvedSelection resolved, GridPart part, MeasureSources sources, CancellationToken cancel)
    {
        var span = resolved.Span!;
        var seen = await sources.Totals.SumAsync(resolved.Entry, span.ObservedSteps, part, withRain: false, cancel, isCached: false);
        return await new PeakFold(sources.History, span.Steps, Total.Length).FoldAsync(seen, part, cancel);
    }

    /// <summary>The limit is on the frames that there are, so that a span's ends may lie anywhere.</summary>
    private static bool FitsGrid(ResolvedSelection resolved) =>
        (resolved.Span!.Frames[^1].Time - resolved.Span.Frames[0].Time).TotalDays <= MostDaysOfGrid;
}
