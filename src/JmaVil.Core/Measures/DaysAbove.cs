using JmaVil.Core.Measures.Folds;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Pieces;
using JmaVil.Core.Radar.Products;

namespace JmaVil.Core.Measures;

/// <summary>The number of JST days of a span on which a cell's value reached a threshold.</summary>
internal sealed record DaysAbove(double Threshold) : Measure($"daysAbove:{Threshold}")
{
    public static Quantity Days(string name) => new(name, "days", ColorScale.Days, StormThreshold: 1);

    public static ProblemException NoSpan() => ProblemException.InvalidParameter(
        "daysAbove counts the days of a span, and there is none. Add from and to, or give time as FROM--TO.");

    public override Quantity QuantityOf(Product product, TimeSpan? span) =>
        Days($"{product.Name}: days at or above {Threshold} {product.Unit}");

    public override Task<ValueGrid> FoldAsync(ResolvedSelection resolved, GridPart part, MeasureSources sources, CancellationToken cancel) =>
        sources.FoldLevelsAsync(resolved, part, (grid, pieces) => new DayCount(Threshold, grid, pieces), cancel);

    protected override Steps StepsOf(Timeline timeline, DateTime from, DateTime to) => Steps.OnTheHour(timeline, from, to);

    protected override (ResolvedSpan Span, string Revision) Describe(FrameRun frames, Steps steps) =>
        (base.Describe(frames, steps).Span, Revision.Of([frames.Revision, $"{Threshold}"]));

    protected override ProblemException NeedsSpan() => NoSpan();
}
