using JmaVil.Core.Measures.Rolling;
using JmaVil.Core.Radar.Products;

namespace JmaVil.Core.Measures;

/// <summary>連続雨量: a running total that a lull of so many hours, each with no more than so much rain, resets.</summary>
internal sealed record Continuous(string Id, int Hours, double WeakMm) : Measure(Id, RollingMeasure.LongestLookBack), IRollingMeasure
{
    public RollingMeasureFactory Rolling => ContinuousRain.Factory(Hours, WeakMm);

    public override SpanRule SpanRule => base.SpanRule with { TakesSteps = true };

    public override Quantity QuantityOf(Product product, TimeSpan? span) =>
        Total.Amount($"{product.Name}: continuous rain", TimeSpan.FromDays(1));
}
