using JmaVil.Core.Measures.Folds;
using JmaVil.Core.Measures.Rolling;
using JmaVil.Core.Measures.Totals;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Pieces;
using JmaVil.Core.Radar.Products;

namespace JmaVil.Core.Measures;

/// <summary>The rain of the steps of a span, in mm.</summary>
internal record Total(string Id = "total", TimeSpan? Duration = null) : Measure(Id, Duration), IGridMeasure, IDailyMeasure
{
    /// <summary>The class that is orange, as 30 mm in an hour is.</summary>
    private const int StormClass = 5;

    private static readonly ColorScale SixHours = ColorScale.Jma(0, 20, 40, 60, 80, 100, 120, 150);
    private static readonly ColorScale ThreeDays = ColorScale.Jma(0, 50, 80, 100, 150, 200, 250, 300);

    public bool CountsTimeSeen => true;

    public override SpanRule SpanRule => base.SpanRule with
    {
        TakesSteps = true,
        NoSpanMessage = "measure total needs a span, and there is none. Add time=today, or from and to. " +
            "For the last 24 hours, write measure=total:24h.",
    };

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
        Amount($"{product.Name}: {Id.Replace(":", " of ", StringComparison.Ordinal)}", Duration ?? span ?? throw SpanRule.NeedsSpan());

    public async Task<ValueGrid> FoldAsync(ResolvedSelection resolved, GridPart part, MeasureSources sources, CancellationToken cancel) =>
        await sources.Totals.SumAsync(resolved.Entry, resolved.Span!.Steps, part, withRain: true, cancel);

    public (string Id, string Name) DescribeDays(double threshold, string unitOfProduct) =>
        ($"daysAbove:{threshold}:total", $"days with a total at or above {threshold} mm");

    /// <summary>Only the steps inside the span count towards a day's total.</summary>
    public async Task<ValueGrid> CountDaysAsync(
        double threshold, ResolvedSelection resolved, GridPart part, MeasureSources sources, CancellationToken cancel)
    {
        var steps = resolved.Span!.Steps;
        var counts = part.Blank(sources.Cache.Pool);
        var classes = new TotalClasses(part.Lattice, [threshold], leastMinutes: 1);
        var count = new DayCount.Count(lastBelow: (byte)(classes.FirstAtOrAbove(threshold) - 1));
        await part.ShareAsync(async (pieces, stopped) =>
        {
            var totals = new TotalPiece[part.Lattice.Count];
            var levels = new byte[part.Lattice.LengthAt(Grain.Fine)];
            using var batch = new TotalBatch(part.Lattice, totals, pieces, withRain: true);
            foreach (var day in steps.Candidates.Days)
            {
                await sources.Totals.AddAsync(steps.Within(day), batch, stopped);
                batch.Flush();
                foreach (var piece in pieces)
                {
                    counts.Fold(piece, classes.Sort(totals[piece], levels), count);
                    totals[piece] = default;
                }
            }
        }, cancel);
        return new Frame(resolved.Entry, DayCount.Table, counts);
    }

    private static ColorScale Multiple(double factor) => ColorScale.Jma(Array.ConvertAll(ThreeDays.Starts, start => start * factor));
}

/// <summary>The rain of the steps of a duration that ends with a frame: a rolling total.</summary>
internal sealed record TrailingTotal(string Id, TimeSpan Length) : Total(Id, Length), IRollingMeasure
{
    public RollingMeasureFactory Rolling => RollingTotal.Factory(Length);
}
