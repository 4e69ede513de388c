using JmaVil.Core.Measures.Rolling;
using JmaVil.Core.Radar.Products;

namespace JmaVil.Core.Measures;

/// <summary>実効雨量: each step's rain, halved for each half-life of its age.</summary>
internal sealed record Effective(string Id, TimeSpan HalfLife) : Measure(Id, RollingMeasure.LongestLookBack), IRollingMeasure
{
    public RollingMeasureFactory Rolling => EffectiveRain.Factory(HalfLife);

    public override SpanRule SpanRule => base.SpanRule with { TakesSteps = true };

    public override Quantity QuantityOf(Product product, TimeSpan? span) => Total.Amount($"{product.Name}: effective rain", HalfLife);
}
