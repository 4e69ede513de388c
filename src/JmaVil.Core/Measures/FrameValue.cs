using JmaVil.Core.Measures.Rolling;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Pieces;
using JmaVil.Core.Radar.Times;

namespace JmaVil.Core.Measures;

/// <summary>One frame's own value.</summary>
internal sealed record FrameValue() : Measure("value")
{
    public static FrameValue Instance { get; } = new();

    public override RollingMeasureFactory Running => RollingValue.Form;

    public override Measure For(TimeRange time) => time.IsSpan
        ? throw ProblemException.InvalidParameter("measure value is one frame's, and a span was given. Give one time, or another measure.")
        : this;

    public override ResolvedSelection Resolve(Selection selection, Timeline timeline) => new(selection, timeline.Choose(selection.Time.At));

    public override Task<ValueGrid> FoldAsync(ResolvedSelection resolved, GridPart part, MeasureSources sources, CancellationToken cancel) =>
        throw new InvalidOperationException("A stored frame is opened, not folded.");
}
