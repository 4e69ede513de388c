using JmaVil.Core.Measures.Folds;
using JmaVil.Core.Measures.Rolling;
using JmaVil.Core.Measures.Samples;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Pieces;

namespace JmaVil.Core.Measures;

/// <summary>The highest value in a span: a swath.</summary>
internal record Highest(string Id = "max", TimeSpan? Duration = null) : Measure(Id, Duration), IGridMeasure, IHasPeakTimes, IDailyMeasure
{
    public static Highest OfSpan { get; } = new();

    public override SpanRule SpanRule => base.SpanRule with { RevisionTag = null };

    public Task<ValueGrid> FoldAsync(ResolvedSelection resolved, GridPart part, MeasureSources sources, CancellationToken cancel) =>
        sources.FoldLevelsAsync(resolved, part, (grid, pieces) => new LevelAggregator<KeepHighest>(resolved.Product, grid, pieces), cancel);

    public Task<PeakTime?[]> FindPeakTimesAsync(
        ResolvedSelection resolved, ValueGrid values, IReadOnlyList<Cell> cells, MeasureSources sources, CancellationToken cancel) =>
        PeakTimes.FindAsync(sources.History, (Frame)values, resolved.Span!.Frames, cells, cancel);

    public (string Id, string Name) DescribeDays(double threshold, string unitOfProduct) =>
        ($"daysAbove:{threshold}", $"days at or above {threshold} {unitOfProduct}");

    public Task<ValueGrid> CountDaysAsync(
        double threshold, ResolvedSelection resolved, GridPart part, MeasureSources sources, CancellationToken cancel) =>
        sources.FoldLevelsAsync(resolved, part, (grid, pieces) => new DayCount(threshold, grid, pieces), cancel);
}

/// <summary>The highest value in the frames of a duration, without the one stamped at its start.</summary>
internal sealed record TrailingHighest(string Id, TimeSpan Length) : Highest(Id, Length), IRollingMeasure
{
    public RollingMeasureFactory Rolling => RollingMax.Factory(Length);
}
