using System.Diagnostics.Metrics;
using JmaVil.Core.Measures.Daily;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Rendering.Tiles;
using JmaVil.Core.Runtime.Caching;
using JmaVil.Core.Storage.Archives;
using JmaVil.Core.Storage.Catalog;
using JmaVil.Core.Storage.Ingest;

namespace JmaVil.Web.Hosting.Metrics;

/// <summary>What the server measures of itself. All but the ingest count are read at a scrape, and cost requests nothing.</summary>
internal sealed class ServerMetrics
{
    public const string MeterName = "JmaVil";

    public ServerMetrics(
        IMeterFactory meters, FrameCatalog catalog, FrameReader frames, TileRenderer tiles, Ingester ingester,
        SummaryBacklog summaries, Archive archive, HeavyQueries queries, TimeProvider clock)
    {
        var meter = meters.Create(MeterName);
        var members = meter.CreateCounter<long>(
            "jmavil.ingest.members", description: "Members of uploads and files, by what became of them.");
        ingester.Finished += report =>
        {
            foreach (var outcome in Enum.GetValues<IngestOutcome>())
            {
                members.Add(report.Frames.Count(frame => frame.Outcome == outcome), Tag("outcome", $"{outcome}".ToLowerInvariant()));
            }

            if (!report.IsProvisional)
            {
                members.Add(report.Skipped.Count, Tag("outcome", "skipped"));
                members.Add(report.Rejected.Count, Tag("outcome", "rejected"));
            }
        };

        meter.CreateObservableCounter("jmavil.cache.hits", () => ByCache(frames.Cache.Hits, tiles.Cache.Hits), description: "Cache hits.");
        meter.CreateObservableCounter(
            "jmavil.cache.misses", () => ByCache(frames.Cache.Misses, tiles.Cache.Misses), description: "Cache misses.");
        meter.CreateObservableGauge(
            "jmavil.cache.size", () => ByCache(frames.Cache.Bytes, tiles.Cache.Bytes), "By", "What each cache holds.");
        meter.CreateObservableGauge("jmavil.frames", () => ByProduct(product => catalog[product].Count), description: "Stored frames.");
        meter.CreateObservableGauge(
            "jmavil.summaries.pending", () => summaries.Pending.Count(), description: "Days whose summaries are still to be built.");
        meter.CreateObservableGauge(
            "jmavil.frame.age", () => ByProduct(product => (long?)catalog[product].AgeAt(clock)?.TotalSeconds), "s",
            "The age of the newest frame.");
        ObserveRadars(meter, catalog);
        meter.CreateObservableGauge("jmavil.queries.under_way", () => queries.InProgress, description: "Heavy queries in any stage.");
        ObserveMemory(meter, queries.Memory);
        if (archive is SqliteArchive sqlite)
        {
            meter.CreateObservableGauge("jmavil.disk.free", () => sqlite.Disk.Room, "By", "The room that the archive has for frames.");
            meter.CreateObservableGauge("jmavil.disk.low", () => sqlite.Disk.IsLow ? 1 : 0, description: "Whether it is nearly full.");
            meter.CreateObservableGauge("jmavil.disk.full", () => sqlite.Disk.IsFull ? 1 : 0, description: "Whether frames are refused.");
        }
    }

    /// <summary>A product has no measurements while the flags of its newest frame are unknown.</summary>
    private static void ObserveRadars(Meter meter, FrameCatalog catalog)
    {
        // The two slots named SP have no WMO number, and are no sites of their own.
        List<(RadarSite Radar, bool IsDown)> SitesOf(Product product) => catalog[product].Latest?.RadarFlags is { IsKnown: true } flags
            ? [.. RadarSite.All.Select((radar, slot) => (radar, flags.IsDown(slot))).Where(site => site.radar.Wmo is not null)]
            : [];

        meter.CreateObservableGauge(
            "jmavil.radars.not_reporting",
            () => ByProduct(product => SitesOf(product) is [_, ..] sites ? sites.Count(site => site.IsDown) : null),
            description: "Radars that sent no message for the newest frame, or were not operating.");
        meter.CreateObservableGauge(
            "jmavil.radar.down",
            () => Product.All.SelectMany(SitesOf, (product, site) =>
                new Measurement<long>(site.IsDown ? 1 : 0, Tag("product", product.Id), Tag("radar", site.Radar.Id))),
            description: "Whether a radar sent no message for the newest frame, or was not operating.");
    }

    private static void ObserveMemory(Meter meter, MemoryBudget memory)
    {
        Measurement<long>[] ByShare(Func<ByteLimiter, long> measure) =>
        [
            new(measure(memory.Queries), Tag("share", "queries")), new(measure(memory.Folds), Tag("share", "folds")),
            new(measure(memory.Transfers), Tag("share", "transfers")),
        ];
        meter.CreateObservableGauge("jmavil.memory.reserved", () => ByShare(share => share.Used), "By", "What work has reserved.");
        meter.CreateObservableGauge("jmavil.memory.limit", () => ByShare(share => share.Capacity), "By", "What work may reserve.");
    }

    private static KeyValuePair<string, object?> Tag(string name, string value) => new(name, value);

    private static Measurement<long>[] ByCache(long grid, long tile) => [new(grid, Tag("cache", "grid")), new(tile, Tag("cache", "tile"))];

    private static IEnumerable<Measurement<long>> ByProduct(Func<Product, long?> measure) =>
        from product in Product.All
        let value = measure(product)
        where value is not null
        select new Measurement<long>(value.Value, Tag("product", product.Id));
}
