using System.Text.Json.Nodes;
using JmaVil.Core.Measures.Daily;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Storage.Catalog;
using Microsoft.Extensions.Time.Testing;
using static JmaVil.Testing.Watching;

namespace JmaVil.Tests.Operations;

/// <summary>The files in Archives were filled by a server of their version. Once that is released, never make them again.</summary>
public class SchemaTests(Postgres postgres)
{
    private const int ProductionStatus = 16 + 19;

    public static TheoryData<string> Kinds => Store.Kinds;

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task An_archive_of_schema_version_1_opens_whole_for_two_servers_that_start_together(string kind)
    {
        using var store = await Store.OfVersionAsync(1, kind, postgres);

        var servers = await Task.WhenAll(store.StartAsync(), store.StartAsync());
        await using TestServer server = servers[0], other = servers[1];
        await server.StoreAsync(Made.Vil("2020-01-01T00:20Z", 3));

        Assert.Equal(Made.Vil("2020-01-01T00:00Z", 141), await server.Http.GetByteArrayAsync("v1/vil/frames/202001010000/grib2"));
        Assert.Equal(252, await other.TokyoLevelAsync("202001010005"));
        Assert.Equal(
            "time,state,value,level,unit,test\n2020-01-01T00:00:00Z,echo,89.5,141,kg/m2,true\n" +
            "2020-01-01T00:10:00Z,echo,301,252,kg/m2,true\n2020-01-01T00:20:00Z,echo,0.75,3,kg/m2,true\n",
            await server.Http.GetStringAsync($"v1/vil/series.csv?{Made.Tokyo}"));
        Assert.Equal([true, true, true], MarksIn(server));
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task Frames_of_version_1_answer_for_their_history_before_and_after_their_day_has_a_summary(string kind)
    {
        using var store = await Store.OfVersionAsync(1, kind, postgres);
        await using var server = await store.StartAsync("JmaVil:BuildSummaries=false");
        var dry = Made.Vil("2020-01-01T00:00Z", 1);
        await server.StoreAsync(Enumerable.Range(2, 80).Select(step => dry.At(Frames.TimeOf(step))));

        foreach (var days in (int[])[0, 1])
        {
            await server.Part<SummaryBacklog>().CatchUpAsync(days, default);
            Assert.Equal(1 - days, server.Part<SummaryBacklog>().Pending.Count());
            (await server.GetAsync($"v1/vil/episodes?{Made.Tokyo}"))["places"][0]["episodes"].Is("""
                [{"start": "2020-01-01T00:00:00Z", "end": "2020-01-01T00:10:00Z", "frames": 2, "max": 301,
                  "maxTime": "2020-01-01T00:10:00Z", "maxLat": 35.679167, "maxLon": 139.76875}]
                """);
        }
    }

    /// <summary>
    /// It has 60 frames up to 01:50 and their summary. "west" is hit at 01:10 and "east" at 01:40. The last frame came under a name
    /// of its own. The watch has delivered its first notice, and the other two wait.
    /// </summary>
    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task An_archive_of_schema_version_2_opens_whole(string kind)
    {
        using var store = await Store.OfVersionAsync(2, kind, postgres);
        using var receiver = new Receiver();
        var clock = new FakeTimeProvider(Made.Time("2020-01-01T02:00Z"));
        await store.ExecuteAsync($"UPDATE watches SET settings = replace(settings, 'RECEIVER', '{receiver.Url}')");

        await using var server = await store.StartAsync(clock, Receiver.Allowed, "JmaVil:BuildSummaries=false");

        var download = await server.Http.GetAsync("v1/vil/frames/latest/grib2");
        Assert.Equal(Scene(Made.Time("2020-01-01T01:50Z"), Dry), await download.Content.ReadAsByteArrayAsync());
        Assert.Equal("Z__C_RJTD_20200101015000_RDR_GPV_Ggis1km_Pvil_Kept_grib2.bin", download.Content.Headers.ContentDisposition.FileName);
        Assert.Equal((Strong, 60), (await server.TokyoLevelAsync("202001010110"), MarksIn(server).Length));

        // The day still lacks its totals. With the frames' own indexes spoilt, only its stored summary can give the series.
        await server.Part<SummaryBacklog>().CatchUpAsync(mostDays: 0, default);
        Assert.Single(server.Part<SummaryBacklog>().Pending);
        await store.ExecuteAsync($"UPDATE messages SET row_index = {store.Literal([0])}");
        Assert.Equal(68.5, (double)(await server.GetAsync($"v1/vil/series?{Made.Tokyo}&every=day"))["samples"][0]["value"]);

        (await server.ReadAsync())["hit"].Is("""
            [{"id": "east", "since": "2020-01-01T01:40:00Z", "time": "2020-01-01T01:40:00Z", "max": 68.5, "maxLat": 35.679167,
              "maxLon": 139.89375, "name": "east"}]
            """);
        await server.StoreAsync(Scene(clock.Now(), Dry));
        string[] told = ["01:10 reached west", "01:30 cleared west", "01:40 reached east", "02:00 cleared east"];
        Assert.Equal(told, await server.ToldAsync());
        Assert.Equal(told[1..], (await receiver.WaitForAsync(3)).Select(post => InShort(post.Json)));
        Assert.All(receiver.Posts, post => Assert.True(post.IsSignedWith($"whsec_{new string('A', 32)}")));

        // The places were kept as they were sent, too.
        await server.PutAsync("depots", """{"product": "vil", "radiusKm": 15}""");
        await server.StoreAsync(Scene(clock.Now().AddMinutes(10), Strong));
        Assert.Equal("02:10 reached west,east", (await server.ToldAsync())[^1]);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task A_frame_that_was_due_in_version_2_is_judged_after_the_upgrade(string kind)
    {
        using var store = await Store.OfVersionAsync(2, kind, postgres);
        await store.ExecuteAsync("""
            UPDATE watches SET settings = replace(settings, '"RECEIVER"', 'null'); DELETE FROM outbox;
            INSERT INTO due_frames VALUES ('vil', 1577841000)
            """);

        await using var server = await store.StartAsync(new FakeTimeProvider(Made.Time("2020-01-01T02:00Z")));

        Assert.Equal("01:10 reached west", (await server.ToldAsync())[3]);
    }

    /// <summary>
    /// It has 20 hours of 6 mm/h at "west" up to 01:00, then 60, 90 and 6, with daily summaries and totals. "east" is missing from
    /// 01:20 on. Four watches have judged those frames: on a rule, on a column of thresholds, on means, and on a plain threshold. The
    /// first has delivered one notice, and another waits. Of three VIL frames, the last two had no message from Fukui's radar.
    /// </summary>
    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task An_archive_of_schema_version_3_opens_whole(string kind)
    {
        using var store = await Store.OfVersionAsync(3, kind, postgres);
        using var receiver = new Receiver();
        var clock = new FakeTimeProvider(Made.Time("2020-01-01T02:00Z"));
        await store.ExecuteAsync($"UPDATE watches SET settings = replace(settings, 'RECEIVER', '{receiver.Url}')");

        await using var server = await store.StartAsync(clock, Receiver.Allowed, RainAtSites.Quiet, "JmaVil:BuildSummaries=false");

        await server.Part<SummaryBacklog>().CatchUpAsync(mostDays: 0, default);
        Assert.Empty(server.Part<SummaryBacklog>().Pending);
        var total = await server.GetAsync($"v1/intensity/point?{Made.Tokyo}&measure=total&from=2019-12-31T00:00Z&to=2020-01-01T15:00Z");
        Assert.Equal((146, 1230), ((int)total["value"], (int)total["observedMinutes"]));
        var waiting = Assert.Single(await receiver.WaitForAsync(1));
        Assert.Equal("01:20 missing east", InShort(waiting.Json));
        Assert.True(waiting.IsSignedWith($"whsec_{new string('A', 32)}"));
        await CheckWatchesOfVersion3Async(server, clock);
    }

    [Fact]
    public async Task The_watches_that_version_3_exported_go_on_as_they_were()
    {
        using var scratch = new Scratch();
        var clock = new FakeTimeProvider(Made.Time("2020-01-01T02:00Z"));
        var export = File.ReadAllText(Path.Combine(Needs.Repository, "tests/JmaVil.Tests/Operations/Archives/jmavil-watches-3.json"));

        await using var server = await TestServer.StartAsync(
            clock, RainAtSites.Quiet, $"import={scratch.Write("jmavil-watches.json", export)}");

        Assert.Equal(["01:10 reached west", "01:20 missing east"], await server.ToldAsync("roads"));
        var (limits, means) = (await server.ReadAsync("limits"), await server.ReadAsync("means"));
        Assert.Equal([25, 12], limits["hit"].Each<int>("threshold"));
        Assert.Equal([34.17, 3.24], means["hit"].Each<double>("max"));
    }

    /// <summary>It has a watch on one place with no id, which the frame of 18:20 has hit.</summary>
    [Fact]
    public async Task The_watches_that_version_2_exported_go_on_as_they_were()
    {
        var clock = new FakeTimeProvider(Made.Time("2026-12-24T18:40Z"));
        var file = Path.Combine(Needs.Repository, "tests/JmaVil.Tests/Operations/Archives/jmavil-watches.json");
        await using var server = await TestServer.StartAsync(clock, $"import={file}");

        await server.PutAsync("depots/places", "lat,lon\n33.59,130.42\n35.681236,139.767125");
        await server.StoreAsync(Scene(clock.Now().AddMinutes(-10), Strong), Scene(clock.Now(), Dry));

        Assert.Equal(["18:20 reached 0", "18:40 cleared 1"], await server.ToldAsync());
    }

    [Fact]
    public async Task An_exported_list_on_the_Tokyo_datum_which_version_2_took_is_converted_and_not_lost()
    {
        using var scratch = new Scratch();
        var clock = new FakeTimeProvider(Made.Time("2026-12-24T18:40Z"));
        var export = JsonNode.Parse(File.ReadAllText(
            Path.Combine(Needs.Repository, "tests/JmaVil.Tests/Operations/Archives/jmavil-watches.json")));

        // Converted, this lies in Tokyo Station's cell, and unconverted in the next one to the east.
        export[0]["places"]["body"] = Convert.ToBase64String("lat,lon,測地系\n35.678,139.7765,日本測地系\n"u8);
        export[0]["watch"]["state"] = "";
        var file = scratch.Write("jmavil-watches.json", export.ToJsonString());
        await using var server = await TestServer.StartAsync(clock, $"import={file}");

        await server.StoreAsync(Scene(clock.Now(), Strong));

        Assert.Equal("18:40 reached 0", (await server.ToldAsync())[^1]);
    }

    [Theory]
    [Slow]
    [MemberData(nameof(Kinds))]
    public async Task Older_frames_get_their_test_mark_from_their_message_unless_it_is_damaged(string kind)
    {
        using var store = await Store.OfVersionAsync(1, kind, postgres);
        byte[][] operational =
            [Made.Vil("2020-01-01T00:00Z", 141).With(ProductionStatus, 0), Made.Vil("2020-01-01T00:10Z", 252).With(ProductionStatus, 0)];

        // Both messages now say "operational", and only the first has the revision to match.
        await store.ExecuteAsync($"""
            UPDATE messages SET message = {store.Literal(operational[0])} WHERE frame_id = 1;
            UPDATE messages SET message = {store.Literal(operational[1])} WHERE frame_id = 2;
            UPDATE frames SET revision = '{Expected.Sha256(operational[0])[..16]}' WHERE id = 1
            """);
        await using var server = await store.StartAsync();

        Assert.Equal([false, true], MarksIn(server));
        await server.Http.GetAsync($"v1/vil/point?{Made.Tokyo}").IsProblemAsync(503, "archiveDamaged");
        await server.UploadAsync(Made.Vil("2020-01-01T00:10Z", 252));
        Assert.Equal(252, await server.TokyoLevelAsync());
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task An_upgrade_that_breaks_off_leaves_version_1_and_the_next_start_completes_it(string kind)
    {
        using var store = await Store.OfVersionAsync(1, kind, postgres);

        // The upgrade fails at this column, after it has added others.
        await store.ExecuteAsync("ALTER TABLE frames ADD COLUMN replaced text");
        Assert.Equal(1, (await store.RunAsync()).Code);
        await store.ExecuteAsync("ALTER TABLE frames DROP COLUMN replaced");

        await using var server = await store.StartAsync();
        Assert.Equal((252, 2), (await server.TokyoLevelAsync(), MarksIn(server).Length));
    }

    [Theory]
    [Slow]
    [MemberData(nameof(Kinds))]
    public async Task An_archive_of_a_newer_version_is_refused_untouched(string kind)
    {
        using var store = await Store.CreateAsync(kind, postgres);
        await store.ExecuteAsync(
            "CREATE TABLE later (a); PRAGMA user_version = 5",
            "CREATE TABLE schema_version (version integer); INSERT INTO schema_version VALUES (5)");
        async Task<string> StateAsync() => kind == "SQLite"
            ? Expected.Sha256(File.ReadAllBytes(store.Scratch["archive.db"]))
            : await postgres.RunAsync("psql", store.ConnectionString, "-c", "\\d", "-c", "TABLE schema_version");
        var before = await StateAsync();

        var (code, output) = await store.RunAsync();

        Assert.Equal(1, code);
        Assert.Contains("has schema version 5", Assert.Single(output.Trim().Split('\n')), StringComparison.Ordinal);
        Assert.Equal(before, await StateAsync());
    }

    /// <summary>The hits are as they were, are not announced again, and clear when the rain has left the hour.</summary>
    private static async Task CheckWatchesOfVersion3Async(TestServer server, FakeTimeProvider clock)
    {
        var hit = Assert.Single((await server.ReadAsync("roads"))["hit"].AsArray());
        Assert.Equal(("west", "2020-01-01T01:10:00Z"), ((string)hit["id"], (string)hit["since"]));
        hit["values"].Is("""{"total:1h": 29, "continuous:3h:2mm": 146}""");
        var (limits, means) = (await server.ReadAsync("limits"), await server.ReadAsync("means"));
        Assert.Equal([25, 12], limits["hit"].Each<int>("threshold"));
        Assert.Equal([34.17, 3.24], means["hit"].Each<double>("max"));

        for (var minutes = 10; minutes <= 70; minutes += 10)
        {
            var time = Made.Time("2020-01-01T01:30Z").AddMinutes(minutes);
            clock.Advance(TimeSpan.FromMinutes(10));
            await server.StoreAsync(RainAtSites.Rain(Product.Intensity, time, west: 0, east: 0));
            await server.ReadAsync("roads");
        }

        Assert.Equal(
            ["01:10 reached west", "01:20 missing east", "01:40 resumed east", "02:40 cleared west"], await server.ToldAsync("roads"));
        Assert.Equal(
            ["01:10 reached west", "01:20 missing east", "01:30 cleared west", "01:40 resumed east"], await server.ToldAsync("depots"));
    }

    private static bool[] MarksIn(TestServer server) => [.. server.Part<FrameCatalog>()[Product.Vil].Entries.Select(entry => entry.IsTest)];
}
