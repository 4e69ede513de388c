using System.Net;
using JmaVil.Core.Alerts.Watches;
using JmaVil.Core.Runtime.Caching;
using JmaVil.Core.Storage.Archives;
using JmaVil.Core.Storage.Catalog;
using JmaVil.Tests.Operations;

namespace JmaVil.Tests.Watches;

/// <summary>What watches read, keep and wait for. The clock starts at 00:00.</summary>
public class SharedReadTests(Postgres postgres)
{
    private const string Continuous = """{"product": "intensity", "rule": "continuous:3h:2mm>=1"}""";

    private readonly RainFeed feed = new();

    [Fact]
    public async Task Watches_with_the_same_measures_share_them_and_each_is_judged_on_its_own_places_and_numbers()
    {
        await using var server = await feed.StartAsync();
        await server.StoreAsync(feed.Past(12, west: 60, east: 12));
        await server.WatchAsync(id: "a", settings: """{"product": "intensity", "rule": "total:1d>=100 and value>=1"}""");
        await server.WatchAsync(
            id: "b", settings: """{"product": "intensity", "rule": "value>=1 and total:24h>=[limit]"}""",
            places: "id,lat,lon,limit\nfar,13.4,144.8,1\neast,35.681236,139.892125,26\nwest,35.681236,139.767125,131");

        await feed.SendAsync(server, 1, west: 60, east: 12);

        var shared = (await server.Part<Archive>().ListWatchesAsync(default))
            .Select(watch => server.Part<SharedMeasuresCache>().Find(watch, server.Part<CellStore>().RulesOf(watch)));
        Assert.NotNull(Assert.Single(shared.Distinct()));
        Assert.Equal(["00:10 reached west"], await server.ToldAsync("a"));
        Assert.Equal(["00:10 reached east"], await server.ToldAsync("b"));
    }

    /// <summary>Once the older frames are spoilt, reading the look-back again would lose their rain.</summary>
    [Fact]
    public async Task Neither_a_late_frame_nor_the_deletion_of_frames_before_every_spell_reads_the_look_back_again()
    {
        using var store = await Store.CreateAsync("SQLite", postgres);
        await using var server = await store.StartAsync(feed.Clock, RainAtSites.Quiet, "JmaVil:BuildSummaries=false");
        await server.StoreAsync(
            [.. feed.Past(3, west: 60, periodsAgo: 120), .. feed.Past(30, west: 0, periodsAgo: 90), .. feed.Past(90, west: 6)]);
        await server.WatchAsync(settings: Continuous);
        await feed.SendAsync(server, 1, west: 6);
        var spoiltUpTo = new DateTimeOffset(feed.Clock.Now().AddHours(-8)).ToUnixTimeSeconds();
        await store.ExecuteAsync(
            $"UPDATE messages SET row_index = x'00' WHERE frame_id IN (SELECT id FROM frames WHERE time <= {spoiltUpTo})");
        async Task<int> RainAsync() => (int)(await server.ReadAsync())["hit"][0]["max"];

        feed.Skip(1);
        await feed.SendAsync(server, 1, west: 6);
        await server.StoreAsync(feed.Past(1, west: 60, periodsAgo: 1));
        Assert.Equal(102, await RainAsync());

        var catalog = server.Part<FrameCatalog>();
        await catalog.DeleteAsync(feed.Product, [catalog[feed.Product].Earliest.Time], default);
        await feed.SendAsync(server, 1, west: 6);
        Assert.Equal(103, await RainAsync());
    }

    [Fact]
    public async Task A_watch_that_is_being_judged_holds_up_no_other_product_and_no_reader_and_says_that_it_is_behind()
    {
        await using var server = await feed.StartAsync();
        await server.WatchAsync(settings: Continuous);
        await server.WatchAsync(id: "hail");
        await feed.SendAsync(server, 1, west: 0);
        var watch = await server.Part<WatchStore>().OpenAsync("depots", default);

        // While its measures are lent out, the watch's evaluation cannot end.
        using (var lease = await server.Part<SharedMeasuresCache>().RentAsync([watch], default))
        {
            feed.Skip(1);
            await server.StoreAsync(feed.FrameAt(feed.Clock.Now(), west: 60), Watching.Scene(feed.Clock.Now(), Watching.Strong));
            Assert.Equal(["00:20 reached west"], await server.ToldAsync("hail"));

            var asking = Task.WhenAll(((string[])["depots", "depots/status"]).Select(async path =>
                await (await server.WriteAsync(HttpMethod.Get, $"v1/watches/{path}")).JsonAsync(HttpStatusCode.OK)));
            await Soon.TrueAsync(() =>
            {
                feed.Clock.Advance(TimeSpan.FromSeconds(61));
                return asking.IsCompleted;
            });
            var answers = await asking;
            Assert.Equal(("behind", "pending"), ((string)answers[0]["trouble"], (string)answers[1]["places"][0]["state"]));
            Assert.All(answers, answer => Assert.Contains("behind for 'depots'", (string)answer["warnings"][0], StringComparison.Ordinal));
            await Soon.TrueAsync(async () => await server.TroubledAsync("behind") == 1);
            lease.Keep();
        }

        Assert.Equal(["00:20 reached west"], await server.ToldAsync());
        await Soon.TrueAsync(async () => await server.TroubledAsync("behind") == 0);
    }

    /// <summary>The larger heap has room for the watch's sums, and none for its copies of frames.</summary>
    [Theory]
    [InlineData(80, false)]
    [InlineData(4000, true)]
    public async Task Measures_that_find_little_or_no_memory_read_their_frames_again(int heapBytes, bool isKept)
    {
        await using var server = await feed.StartAsync();
        int[] rates = [6, 12, 24, 48];
        await server.StoreAsync(rates.SelectMany((rate, index) => feed.Past(1, rate, periodsAgo: 3 - index)));
        await server.WatchAsync(settings: """{"product": "intensity", "measure": "total:20m", "threshold": 1}""");
        var watch = await server.Part<WatchStore>().OpenAsync("depots", default);
        var budget = new MemoryBudget(heapBytes, gridCacheBytes: 1, tileCacheBytes: 1);
        var cache = new SharedMeasuresCache(server.Part<History>(), budget, feed.Clock);
        var timeline = server.Part<FrameCatalog>()[feed.Product];

        var totals = new List<double>();
        foreach (var entry in timeline.Entries.Skip(1))
        {
            using (var lease = await cache.RentAsync([watch], default))
            {
                await lease.Measures.TryMoveToAsync(timeline, entry.Time, decoded: null, default);
                totals.Add(lease.Measures.ReadingsOf(watch).PeakOf(place: 0, stage: 0).Max);
                lease.Keep();
            }

            Assert.Equal(
                (isKept, !isKept, 0), (cache.Find(watch.Row, watch.Rules) is not null, cache.IsTooLarge("depots"), budget.Folds.Used));
        }

        Assert.Equal([3, 6, 12], totals);
    }
}
