using JmaVil.Core.Measures.Folds;
using JmaVil.Core.Measures.Rolling;
using JmaVil.Core.Measures.Samples;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Pieces;
using JmaVil.Core.Radar.Times;

namespace JmaVil.Core.Measures;

/// <summary>The highest value in a span, or in the frames of a duration without the one stamped at its start: a swath.</summary>
internal sealed record Highest(string Id = "max", TimeSpan? Duration = null) : Measure(Id, Duration)
{
    public static Highest OfSpan { get; } = new();

    public override RollingMeasureFactory Running => Duration is { } duration ? RollingMax.Form(duration) : RollingValue.Form;

    /// <summary>The highest of one frame is its own value.</summary>
    public override Measure For(TimeRange time) => Duration is null && !time.IsSpan ? FrameValue.Instance : base.For(time);

    public override Task<ValueGrid> FoldAsync(ResolvedSelection resolved, GridPart part, MeasureSources sources, CancellationToken cancel) =>
        sources.FoldLevelsAsync(resolved, part, (grid, pieces) => new LevelAggregator<KeepHighest>(resolved.Product, grid, pieces), cancel);

    public override Task<Peak?[]> FindPeaksAsync(
        ResolvedSelection resolved, ValueGrid values, IReadOnlyList<Cell> cells, MeasureSources sources, CancellationToken cancel) =>
        sources.History.FindPeaksAsync((Frame)values, resolved.Span!.Frames, cells, cancel);

    /// <summary>A swath's revision is that of its frames, which links to tiles have pinned.</summary>
    protected override (ResolvedSpan Span, string Revision) Describe(FrameRun frames, Steps steps) =>
        (base.Describe(frames, steps).Span, frames.Revision);
}
