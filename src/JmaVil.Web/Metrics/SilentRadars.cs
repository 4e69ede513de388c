using System.Collections.Concurrent;
using JmaVil.Core.Catalog;
using JmaVil.Core.Frames;
using JmaVil.Core.Products;
using JmaVil.Grib;

namespace JmaVil.Web.Metrics;

/// <summary>Counts the radars that are not in each product's newest frame. It reads a header only when that frame is another.</summary>
internal sealed class SilentRadars(FrameCatalog catalog, FrameReader reader)
{
    /// <summary>A scrape must answer while the database does not.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    private readonly ConcurrentDictionary<Product, (FrameEntry? Frame, int? Count)> counts = new();

    /// <summary>Null if the newest frame does not say, or could not be read.</summary>
    public int? CountOf(Product product) =>
        counts.GetValueOrDefault(product) is var (frame, count) && frame == catalog[product].Latest ? count : null;

    public Task UpdateAsync(CancellationToken cancel) =>
        Task.WhenAny(Task.WhenAll(Product.All.Select(UpdateAsync)), Task.Delay(Patience, cancel));

    private async Task UpdateAsync(Product product)
    {
        try
        {
            if (catalog[product].Latest is { } latest && latest != counts.GetValueOrDefault(product).Frame
                && await reader.ReadMessageAtAsync(product, latest.Time, CancellationToken.None) is { } message)
            {
                // The two SP slots are no sites of their own.
                var sites = Radar.StatusesIn(GribMessage.Parse(message).Fields[0].Product)
                    .Where(slot => slot.Radar.Wmo is not null).ToList();
                counts[product] = (latest, sites.Count == 0 ? null
                    : sites.Count(slot => slot.Status is RadarStatus.NoMessage or RadarStatus.NoOperation));
            }
        }
        catch (ProblemException)
        {
            // The gauge is absent until the archive answers, and the next scrape asks again.
        }
    }
}
