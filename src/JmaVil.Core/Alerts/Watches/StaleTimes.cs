using JmaVil.Core.Radar.Products;

namespace JmaVil.Core.Alerts.Watches;

/// <summary>For how long a watch goes without a frame before it says so.</summary>
/// <param name="ServerMinutes">The server's setting, for the watches that have none.</param>
internal sealed record StaleTimes(int? ServerMinutes)
{
    /// <summary>JMA's regular edition of rainfall comes only every 30 minutes.</summary>
    public int DefaultMinutesOf(Product product) => ServerMinutes ?? (product == Product.Rainfall ? 90 : 30);

    public int MinutesOf(OpenWatch watch) => watch.Settings.StaleMinutes ?? DefaultMinutesOf(watch.Rules.Product);
}
