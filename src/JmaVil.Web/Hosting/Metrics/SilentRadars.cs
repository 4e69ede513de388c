using System.Collections.Concurrent;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Storage.Catalog;
using JmaVil.Grib;

namespace JmaVil.Web.Hosting.Metrics;

/// <summary>Counts the radars that are not in each product's newest frame. It reads each such frame once.</summary>
internal sealed class SilentRadars(FrameCatalog catalog, FrameReader reader)
{
    /// <summary>A scrape must answer while the database does not.</summary>
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(2);

    private readonly ConcurrentDictionary<Product, (FrameEntry? Frame, int? Count)> counts = new();

    /// <summary>Null if the newest frame does not say, or could not be read.</summary>
    public int? CountOf(Product product) =>
        counts.GetValueOrDefault(product) is var (frame, count) && frame == catalog[product].Latest ? count : null;

    public Task UpdateAsync(CancellationToken cancel) =>
        Task.WhenAny(Task.WhenAll(Product.All.Select(UpdateAsync)), Task.Delay(LongestWait, cancel));

    private async Task UpdateAsync(Product product)
    {
        try
        {
            if (catalog[product].Latest is { } latest && latest != counts.GetValueOrDefault(product).Frame
                && await reader.ReadMessageAtAsync(product, latest.Time, CancellationToken.None) is { } message)
            {
                // JMA's list of radars has two slots named SP, which have no WMO number and are no sites of their own.
                var sites = RadarSite.StatusesIn(GribMessage.Parse(message).Fields[0].Product)
                    .Where(slot => slot.Radar.Wmo is not null).ToList();
                var silent = sites.Count(slot => slot.Status is RadarStatus.NoMessage or RadarStatus.NoOperation);
                counts[product] = (latest, sites.Count == 0 ? null : silent);
            }
        }
        catch (ProblemException)
        {
            // The gauge is absent until the archive answers, and the next scrape asks again.
        }
    }
}
