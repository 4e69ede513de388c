using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Products;

namespace JmaVil.Core.Storage.Catalog;

/// <summary>How long frames are kept, counted from their observation time. With no number of days, for ever.</summary>
/// <param name="keepDays">For the products that have no number of their own.</param>
/// <param name="keepDaysByProduct">The products' own numbers, which may be higher or lower.</param>
/// <param name="clock">Gives the present time.</param>
internal sealed class Retention(int? keepDays, IReadOnlyDictionary<Product, int> keepDaysByProduct, TimeProvider clock)
{
    /// <summary>The setting that applies to a product, for messages.</summary>
    public string SettingOf(Product product) =>
        keepDaysByProduct.ContainsKey(product) ? $"JmaVil:KeepDaysByProduct:{product}" : "JmaVil:KeepDays";

    /// <summary>A product's frames before this time are not kept.</summary>
    public DateTime CutoffOf(Product product) => DaysOf(product) is { } days
        ? new DateTime(Math.Max(clock.GetUtcNow().UtcTicks - (days * TimeSpan.TicksPerDay), 0), DateTimeKind.Utc)
        : DateTime.MinValue;

    public void RequireKept(FrameEntry entry)
    {
        var product = entry.Product;
        if (entry.Time < CutoffOf(product))
        {
            throw new ProblemException(
                ProblemCode.ExpiredFrame,
                $"{entry} is older than the {DaysOf(product)} days that this server keeps. Raise {SettingOf(product)} to store it.");
        }
    }

    private int? DaysOf(Product product) => keepDaysByProduct.TryGetValue(product, out var days) ? days : keepDays;
}
