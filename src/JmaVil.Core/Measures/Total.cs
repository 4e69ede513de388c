using JmaVil.Core.Measures.Rolling;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Pieces;
using JmaVil.Core.Radar.Products;

namespace JmaVil.Core.Measures;

/// <summary>The rain of the steps of a span, or of a duration, in mm.</summary>
internal sealed record Total(string Id = "total", TimeSpan? Duration = null) : StepMeasure(Id, Duration)
{
    /// <summary>The class that is orange, as 30 mm in an hour is.</summary>
    private const int StormClass = 5;

    private static readonly ColorScale SixHours = ColorScale.Jma(0, 20, 40, 60, 80, 100, 120, 150);
    private static readonly ColorScale ThreeDays = ColorScale.Jma(0, 50, 80, 100, 150, 200, 250, 300);

    public override bool CountsTimeSeen => true;

    public override RollingMeasureFactory? Running => Duration is { } duration ? RollingTotal.Form(duration) : null;

    /// <summary>The name, unit and colours of an amount of rain that gathers in about so long.</summary>
    public static Quantity Amount(string name, TimeSpan span)
    {
        var scale = span switch
        {
            { TotalHours: <= 1 } => ColorScale.Rain,
            { TotalHours: <= 6 } => SixHours,
            { TotalDays: <= 3 } => ThreeDays,
            { TotalDays: <= 31 } => Multiple(2),
            { TotalDays: <= 183 } => Multiple(5),
            _ => Multiple(10 * Math.Ceiling(span.TotalDays / 366)),
        };
        return new Quantity(name, "mm", scale, scale.Starts[StormClass], HasLevels: false);
    }

    public override Quantity QuantityOf(Product product, TimeSpan? span) =>
        Amount($"{product.Name}: {Id.Replace(":", " of ", StringComparison.Ordinal)}", Duration ?? span ?? throw NeedsSpan());

    public override async Task<ValueGrid> FoldAsync(ResolvedSelection resolved, GridPart part, MeasureSources sources, CancellationToken cancel) =>
        await sources.Totals.SumAsync(resolved.Entry, resolved.Span!.Steps, part, withRain: true, cancel);

    protected override ProblemException NeedsSpan() => ProblemException.InvalidParameter(
        "measure total needs a span, and there is none. Add time=today, or from and to. For the last 24 hours, write measure=total:24h.");

    private static ColorScale Multiple(double factor) => ColorScale.Jma(Array.ConvertAll(ThreeDays.Starts, start => start * factor));
}
