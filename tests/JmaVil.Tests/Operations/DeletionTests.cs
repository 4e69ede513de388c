using System.Net;
using JmaVil.Core.Measures.Daily;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Storage.Archives;
using JmaVil.Core.Storage.Catalog;
using JmaVil.Web.Configuration;
using JmaVil.Web.Endpoints.Events;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Time.Testing;
using static JmaVil.Tests.Operations.FlaggedFrames;

namespace JmaVil.Tests.Operations;

/// <summary>Deleting a span of frames, and retention by product.</summary>
public class DeletionTests(Postgres postgres)
{
    private const string Everything = "v1/vil/frames?from=2000-01-01T00:00Z&to=2030-01-01T00:00Z";

    public static TheoryData<string> Kinds => Store.Kinds;

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task Deleting_a_span_leaves_totals_summaries_caches_and_replicas_right(string kind)
    {
        const string span = "v1/intensity/frames?from=2020-01-02&to=2020-01-03T12:00&tz=JST";
        const string total = $"v1/intensity/point?{Made.Tokyo}&measure=total&from=2019-12-31T15:00Z&to=2020-01-04T15:00Z";
        using var store = await Store.CreateAsync(kind, postgres);
        await using var server = await store.StartAsync();
        await using var replica = await store.StartAsync("JmaVil:BuildSummaries=false");
        var rain = RainAtSites.Rain(Product.Intensity, Frames.TimeOf(0), west: 6, east: 0);
        Task<long> CountAsync(string table) =>
            server.Part<Archive>().ReadAsync(connection => connection.NumberAsync($"SELECT count(*) FROM {table}"), default);
        async Task<int> TotalAsync(Api api) => await api.Http.GetAsync(total) is { IsSuccessStatusCode: true } answer
            ? (int)(await answer.JsonAsync(HttpStatusCode.OK))["value"]
            : 0;

        // Four JST days of 1 mm a frame, and another product's frame in the span.
        await server.StoreAsync([.. Enumerable.Range(-53, 576).Select(step => rain.At(Frames.TimeOf(step))), At(150, AllUp)]);
        await Soon.TrueAsync(async () => await CountAsync("summaries") == 4 && await TotalAsync(replica) == 576);
        var listed = (await server.GetAsync($"{span}&limit=1000"))["frames"].AsArray().Count;

        Assert.Equal((216, 216, 576), (listed, await DeleteAsync(server, $"{span}&dryRun=true"), await TotalAsync(server)));
        Assert.Equal((216, 0), (await DeleteAsync(server, span), await DeleteAsync(server, span)));

        Assert.Equal(360, await TotalAsync(server));
        await Soon.TrueAsync(async () => await TotalAsync(replica) == 360);
        await Soon.TrueAsync(async () => await CountAsync("summaries") == 3 && !server.Part<SummaryBacklog>().Pending.Any());
        Assert.Equal((3, 361), (await CountAsync("totals"), await CountAsync("messages")));
        (await replica.GetAsync("v1/intensity/outages"))["gaps"].Is(
            """[{"start": "2020-01-01T15:00:00Z", "end": "2020-01-03T03:00:00Z", "minutes": 2160}]""");
    }

    [Fact]
    public async Task A_request_that_may_not_mean_what_it_says_deletes_nothing()
    {
        (string Query, string Words)[] refused =
        [
            ("", "from is missing"), ("from=2020-01-01T00:00Z", "to is missing"), ("from=..&to=2030-01-01T00:00Z", "from is missing"),
            ("from=&to=2030-01-01T00:00Z", "from is empty"), ("from=1500000000&to=2030-01-01T00:00Z", "Unix"),
            ("from=2000-01-01T00:00Z&to=1600000000000", "Unix"), ("from=2020-01-01&to=2020-01-02", "no time zone"),
            ("from=2030-01-01T00:00Z&to=2000-01-01T00:00Z", "is after"), ("from=2000-01-01T00:00Z&to=latest", "not a time"),
        ];
        (string Extra, string Words)[] refusedBesideSpan =
        [
            ("dryRun", "empty"), ("dryRun=yes", "true or false"), ("dry_run=true", "'dry_run'"), ("limit=1", "'limit'"), ("tz=", "empty"),
            ("dryRun=true&dryRun=false", "once"),
        ];
        await using var server = await TestServer.WithFramesAsync(At(0, AllUp));

        foreach (var (query, words) in refused)
        {
            await server.WriteAsync(HttpMethod.Delete, $"v1/vil/frames?{query}").IsProblemAsync(400, "invalidParameter", words);
        }

        foreach (var (extra, words) in refusedBesideSpan)
        {
            await server.WriteAsync(HttpMethod.Delete, $"{Everything}&{extra}").IsProblemAsync(400, "invalidParameter", words);
        }

        await server.WriteAsync(HttpMethod.Delete, Everything, new StringContent("dryRun=true"))
            .IsProblemAsync(400, "invalidParameter", "no body");
        await server.Http.DeleteAsync(Everything).IsProblemAsync(401, "unauthorized");
        Assert.Equal(1, await DeleteAsync(server, Everything));
    }

    [Fact]
    public async Task A_deletion_that_is_cut_off_can_be_sent_again()
    {
        await using var server = await TestServer.WithFramesAsync(Enumerable.Range(0, 300).Select(step => At(step, AllUp)));
        var catalog = server.Part<FrameCatalog>();
        using var cutOff = new CancellationTokenSource();
        catalog.Removed += _ => cutOff.Cancel();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(
            () => BulkDeletion.RunAsync(catalog, catalog[Product.Vil].Between(DateTime.MinValue, DateTime.MaxValue), cutOff.Token));

        var left = catalog[Product.Vil].Count;
        Assert.InRange(left, 1, 299);
        await server.StoreAsync(At(300, AllUp));
        Assert.Equal(left + 1, await DeleteAsync(server, Everything));
    }

    [Fact]
    public async Task A_client_that_reads_only_after_a_large_deletion_gets_every_event()
    {
        const int count = 8 * EventStreams.MaxBacklog;
        await using var server = await TestServer.StartAsync("JmaVil:BuildSummaries=false");
        await server.Part<Archive>().WriteAsync(connection => connection.ExecuteAsync($"""
            WITH RECURSIVE steps (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM steps WHERE n < {count})
            INSERT INTO frames (product, time, period_start, revision, is_test, radar_flags)
            SELECT 'vil', 1577836200 + 600 * n, 1577835600 + 600 * n, '00', 0, -1 FROM steps
            """), default);
        await server.Part<FrameCatalog>().RefreshAsync();
        using var events = await EventStream.OpenAsync(server);

        Assert.Equal(count, await DeleteAsync(server, Everything));

        for (var step = 0; step < count; step++)
        {
            Assert.Equal($"delete {Frames.TimeOf(step):s}Z", await events.NextNameAsync());
        }
    }

    [Fact]
    public async Task A_product_may_be_kept_for_more_or_fewer_days_than_the_others()
    {
        Product[] products = [Product.Vil, Product.Intensity, Product.Rainfall];
        var clock = new FakeTimeProvider(Frames.TimeOf(3 * 144));
        await using var server = await TestServer.StartAsync(
            clock, "JmaVil:KeepDays=5", "JmaVil:KeepDaysByProduct:vil=30", "JmaVil:KeepDaysByProduct:rainfall=4",
            "JmaVil:KeepDaysByProduct:intensity-250m=1");
        await server.StoreAsync(from product in products from day in Enumerable.Range(0, 4) select At(144 * day, AllUp, product));

        clock.Advance(TimeSpan.FromDays(3));

        await Soon.TrueAsync(() => products.Select(product => server.Part<FrameCatalog>()[product].Count).SequenceEqual([4, 3, 2]));
        await server.UploadAsync(At(144, AllUp, Product.Rainfall))
            .IsProblemAsync(422, "expiredFrame", "4 days", "JmaVil:KeepDaysByProduct:rainfall");
    }

    [Fact]
    public void A_later_source_of_settings_wins_whichever_way_it_spells_the_product()
    {
        static Settings Read(params (string Product, string Days)[] sources)
        {
            var configuration = new ConfigurationManager();
            foreach (var (product, days) in sources)
            {
                configuration.AddInMemoryCollection([new($"JmaVil:KeepDaysByProduct{product}", days)]);
            }

            return new Settings(configuration, demo: false);
        }

        Assert.Equal(7, Read((":intensity-250m", "30"), (":INTENSITY_250M", "7")).KeepDaysByProduct[Product.Intensity250M]);
        Assert.Equal(30, Read((":intensity_250m", "7"), (":intensity-250m", "30")).KeepDaysByProduct[Product.Intensity250M]);
        Assert.Contains("no product", Assert.Throws<StartException>(() => Read((":snow", "7"))).Message, StringComparison.Ordinal);
        Assert.Contains("needs a product", Assert.Throws<StartException>(() => Read(("", "7"))).Message, StringComparison.Ordinal);
        Assert.Contains("from 1 to", Assert.ThrowsAny<Exception>(() => Read((":vil", "0"))).Message, StringComparison.Ordinal);
    }

    private static async Task<int> DeleteAsync(Api server, string url) =>
        (int)(await (await server.WriteAsync(HttpMethod.Delete, url)).JsonAsync(HttpStatusCode.OK))["deleted"];
}
