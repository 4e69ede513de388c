using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Pieces;
using JmaVil.Core.Radar.Products;

namespace JmaVil.Core.Measures;

/// <summary>The number of JST days of a span on which another measure reached a threshold.</summary>
/// <param name="Daily">That measure.</param>
/// <param name="Threshold">In its unit.</param>
/// <param name="TakesSteps">Whether it is a sum.</param>
internal sealed record DaysAbove(IDailyMeasure Daily, double Threshold, bool TakesSteps)
    : Measure(Daily.DescribeDays(Threshold, unitOfProduct: "").Id), IGridMeasure
{
    public override SpanRule SpanRule => base.SpanRule with
    {
        TakesSteps = TakesSteps,
        IsOnTheHour = true,
        RevisionTag = $"{Threshold}",
        NoSpanMessage = "daysAbove counts the days of a span, and there is none. Add from and to, or give time as FROM--TO.",
    };

    /// <exception cref="ProblemException">The measure has no value for a day.</exception>
    public static DaysAbove Of(Measure measure, double threshold) => measure is IDailyMeasure daily && measure.Duration is null
        ? new DaysAbove(daily, threshold, measure.SpanRule.TakesSteps)
        : throw ProblemException.InvalidParameter(
            $"daysAbove compares each day's max or total, and not its {measure}. Write measure=total, or leave measure out.");

    public override Quantity QuantityOf(Product product, TimeSpan? span) =>
        new($"{product.Name}: {Daily.DescribeDays(Threshold, product.Unit).Name}", "days", ColorScale.Days, StormThreshold: 1);

    public Task<ValueGrid> FoldAsync(ResolvedSelection resolved, GridPart part, MeasureSources sources, CancellationToken cancel) =>
        Daily.CountDaysAsync(Threshold, resolved, part, sources, cancel);
}
