using JmaVil.Core.Measures.Rolling;
using JmaVil.Core.Radar.Products;

namespace JmaVil.Core.Measures;

/// <summary>実効雨量: each step's rain, halved for each half-life of its age.</summary>
internal sealed record Effective(string Id, TimeSpan HalfLife) : PlaceMeasure(Id)
{
    public override RollingMeasureFactory Running => EffectiveRain.Form(HalfLife);

    public override Quantity QuantityOf(Product product, TimeSpan? span) => Total.Amount($"{product.Name}: effective rain", HalfLife);

    public override double SpanMinutesOf(ResolvedSelection resolved) => EffectiveRain.HalfLivesInSpan * HalfLife.TotalMinutes;
}
