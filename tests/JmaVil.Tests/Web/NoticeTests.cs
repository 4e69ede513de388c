using System.Net;
using System.Text.Json.Nodes;
using JmaVil.Core.Radar.Products;
using Microsoft.Extensions.Time.Testing;
using static JmaVil.Testing.Watching;

namespace JmaVil.Tests.Web;

/// <summary>What watches tell, and when. The clock starts at 00:00.</summary>
public sealed class NoticeTests : IAsyncLifetime
{
    private readonly FakeTimeProvider clock = Clock();
    private TestServer server;

    public async ValueTask InitializeAsync() => server = await TestServer.StartAsync(clock, "JmaVil:BuildSummaries=false");

    public ValueTask DisposeAsync() => server.DisposeAsync();

    [Fact]
    public async Task A_place_is_told_once_when_it_is_hit_and_clears_after_half_an_hour_below()
    {
        await server.PutAsync("depots", """{"product": "vil"}""");
        await server.PutAsync("depots/places", Sites);

        await FeedAsync((Weak, Dry), (Strong, Dry), (141, Strong), (Weak, Dry));
        var (notice, hit) = ((await server.NoticesAsync())[0], (await server.ReadAsync())["hit"]);
        await FeedAsync((Dry, Strong), (Dry, Dry), (Strong, Dry), (Strong, Dry));

        notice.Is($$"""
            {"id": "{{notice["id"]}}", "type": "threshold.reached", "watch": "depots", "product": "vil", "time": "2020-01-01T00:20:00Z",
             "unit": "kg/m2", "threshold": 10, "test": true, "text": "{{notice["text"]}}",
             "places": [{"id": "west", "max": 68.5, "maxLat": 35.679167, "maxLon": 139.76875, "name": "west"}]}
            """);
        Assert.Equal(["west", "east"], hit.Each<string>("id"));
        hit[0].Is("""
            {"id": "west", "since": "2020-01-01T00:20:00Z", "time": "2020-01-01T00:30:00Z", "max": 89.5, "maxLat": 35.679167,
             "maxLon": 139.76875, "name": "west"}
            """);
        Assert.Equal(
            ["00:20 reached west", "00:30 reached east", "01:00 cleared west", "01:10 reached west", "01:20 cleared east"],
            await server.ToldAsync());
    }

    [Fact]
    public async Task A_value_at_the_threshold_hits_and_an_operational_frame_is_no_test()
    {
        await server.WatchAsync(settings: """{"threshold": 68.5}""");
        await server.WatchAsync(settings: """{"threshold": 68.51}""", id: "higher");
        await server.WatchAsync(settings: """{"product": "intensity"}""", id: "other");

        await server.StoreAsync(Scene(clock.Now(), Strong).With(16 + 19, 0));

        Assert.False((bool)Assert.Single((await server.NoticesAsync()).AsArray())["test"]);
        Assert.Empty(await server.ToldAsync("higher"));
        Assert.Empty(await server.ToldAsync("other"));
    }

    [Fact]
    public async Task Missing_data_and_absent_frames_clear_nothing()
    {
        await server.WatchAsync(settings: """{"clearMinutes": 20}""");

        await FeedAsync((Strong, Missing), (Missing, Missing), (Missing, Missing), (Missing, Strong));
        var blind = await server.ReadAsync();
        clock.Advance(TimeSpan.FromMinutes(10));
        await FeedAsync((Dry, Strong), (Dry, Strong));

        Assert.Equal((1, 2), ((int)blind["blind"], blind["hit"].AsArray().Count));
        (await server.NoticesAsync())[1]["places"].Is("""[{"id": "east", "max": null, "maxLat": null, "maxLon": null, "name": "east"}]""");
        Assert.Equal(
            [
                "00:10 reached west", "00:10 missing east", "00:20 missing west", "00:40 resumed east", "00:40 reached east",
                "01:00 resumed west", "01:10 cleared west",
            ],
            await server.ToldAsync());
    }

    [Fact]
    public async Task An_area_is_hit_by_any_cell_and_does_not_clear_while_that_cell_is_missing()
    {
        await server.WatchAsync(settings: """{"radiusKm": 15}""", places: "id,lat,lon\nring,35.681236,139.767125");

        await FeedAsync((Missing, Strong), (Dry, Missing), (Missing, Weak));

        Assert.Equal(["00:10 reached ring", "00:30 cleared ring"], await server.ToldAsync());
        Assert.Equal(139.89375, (double)(await server.NoticesAsync())[0]["places"][0]["maxLon"]);
    }

    [Fact]
    public async Task Periods_that_overlap_count_once_towards_clearing()
    {
        await server.WatchAsync(settings: """{"product": "rainfall", "clearMinutes": 30}""");

        foreach (var level in (byte[])[Strong, Dry, Dry, Dry])
        {
            clock.Advance(TimeSpan.FromMinutes(10));
            await server.StoreAsync(Made.Frame(
                $"{clock.Now():s}Z", levels => levels.Paint(Made.TokyoRow, Made.TokyoColumn, 1, 1, level), Product.Rainfall));
        }

        Assert.Equal(["00:10 reached west", "00:40 cleared west"], await server.ToldAsync());
    }

    [Fact]
    public async Task A_watch_on_the_250_m_product_reads_its_blocks()
    {
        await server.WatchAsync(
            settings: """{"product": "intensity-250m"}""", places: "id,lat,lon\ntokyo,35.681236,139.767125\nhakata,33.59,130.42");

        await server.StoreAsync(MadeMosaic.Message(MadeMosaic.Block(
            MadeMosaic.TokyoRow, MadeMosaic.TokyoColumn, [.. Enumerable.Repeat(Strong, 160 * 160)], "2020-01-01T00:00Z")));

        Assert.Equal(["00:00 reached tokyo", "00:00 missing hakata"], await server.ToldAsync());
    }

    [Fact]
    public async Task A_feed_that_stops_is_told_once_and_so_is_its_return()
    {
        await server.WatchAsync();
        await FeedAsync((Dry, Dry));
        clock.Advance(TimeSpan.FromMinutes(29));
        await server.WatchAsync(id: "newer");

        clock.Advance(TimeSpan.FromMinutes(1));
        await Soon.TrueAsync(async () => (bool)(await server.ReadAsync())["stale"]);
        await FeedAsync((Strong, Dry), (Strong, Dry));

        Assert.Equal(["00:40 missing", "00:50 resumed", "00:50 reached west"], await server.ToldAsync());
        Assert.Equal(["00:50 reached west"], await server.ToldAsync("newer"));
        Assert.False((bool)(await server.ReadAsync())["stale"]);
    }

    [Fact]
    public async Task A_frame_that_is_an_hour_old_or_sent_twice_tells_nothing()
    {
        await server.WatchAsync();
        byte[] Before(int minutes, byte west, byte east = Dry) => Scene(clock.Now().AddMinutes(-minutes), west, east);

        await server.StoreAsync(Before(600, Strong), Before(60, Strong));
        await server.StoreAsync(Before(20, Dry));
        await server.StoreAsync(Before(70, Strong));
        Assert.Empty(await server.ToldAsync());

        await server.StoreAsync(Before(10, Dry, Strong), Before(0, Dry), Before(0, Dry));
        Assert.Equal(["23:50 reached east", "00:00 cleared east"], await server.ToldAsync());
    }

    [Fact]
    public async Task A_new_place_starts_clear_and_one_that_stays_keeps_its_state()
    {
        await server.WatchAsync();
        await FeedAsync((Strong, Strong));

        // "east" moves to the other site.
        await server.PutAsync("depots/places", "id,mesh\nnew,53394611\neast,53394611\nwest,53394611");
        await server.PutAsync("depots", """{"product": "vil", "threshold": 20}""");
        await FeedAsync((Strong, Dry));

        Assert.Equal(["00:10 reached west,east", "00:20 reached new,east"], await server.ToldAsync());
        var other = await (await server.PutAsync("depots", """{"product": "echo-top"}""")).JsonAsync(HttpStatusCode.OK);
        Assert.Equal((3, 0), ((int)other["places"], other["hit"].AsArray().Count));
    }

    [Fact]
    public async Task Notices_are_listed_in_pages_and_kept_for_400_days()
    {
        await server.WatchAsync();
        await FeedAsync((Strong, Dry), (Dry, Dry), (Strong, Dry));
        var ids = (await server.NoticesAsync()).Each<string>("id");

        var page = await server.ReadAsync($"depots/notices?after={ids[0]}&limit=1&tz=JST");
        Assert.Equal([ids[1]], page["notices"].Each<string>("id"));
        Assert.Equal((true, "2020-01-01T09:20:00+09:00"), ((bool)page["more"], (string)page["notices"][0]["time"]));
        (await server.ReadAsync($"depots/notices?after={ids[2]}")).Is("""{"notices": [], "more": false}""");

        clock.Advance(TimeSpan.FromDays(400) - TimeSpan.FromMinutes(5));
        await Soon.TrueAsync(async () => (await server.ToldAsync()).SequenceEqual(["00:30 reached west", "00:25 missing"]));
        Assert.Equal(2, (await server.ReadAsync($"depots/notices?after={ids[0]}"))["notices"].AsArray().Count);
    }

    [Fact]
    public async Task The_text_is_one_line_that_says_what_was_observed_in_either_language()
    {
        var many = $"id,mesh\n\"two\nlines\",53394611\n{string.Concat(Enumerable.Range(1, 11).Select(n => $"{n},53394611\n"))}";
        await server.WatchAsync(places: many);
        await server.WatchAsync(settings: """{"lang": "ja"}""", id: "拠点");
        await FeedAsync((Strong, Dry), (Missing, Dry), (Dry, Dry));
        clock.Advance(TimeSpan.FromMinutes(30));
        await Soon.TrueAsync(async () => (await server.ReadAsync(""))["watches"].Each<bool>("stale").All(isStale => isStale));
        await FeedAsync((Dry, Dry));

        var english = (await server.NoticesAsync()).Each<string>("text");
        var japanese = (await server.NoticesAsync("拠点")).Each<string>("text");

        Assert.Matches(
            @"^\[Test\] depots: Vertically integrated liquid was observed at or above 10 kg/m2 at 12 places at 2020-01-01 09:10 JST: " +
            @"two.+lines \(68.5\), 1 \(68.5\), .* 9 \(68.5\) and 2 more\z",
            english[0]);
        Assert.Equal("【テスト】拠点：2020-01-01 09:10 JST、1か所で鉛直積算雨水量 10 kg/m2 以上を観測しました：west (68.5)", japanese[0]);
        Assert.Equal(12, english.Concat(japanese).Distinct().Count());
        Assert.All([.. english, .. japanese], text => Assert.DoesNotMatch(
            @"(?i)\n|forecast|warn|alert|advis|expect|\bwill\b|danger|safe|予報|予測|予想|警報|注意|警戒|見込|おそれ|発表|発令|解除|危険|安全", text));
    }

    [Fact]
    [Slow]
    public async Task A_watch_takes_100_000_places()
    {
        await server.WatchAsync(places: $"mesh\n{string.Concat(Enumerable.Repeat("50303312\n", 99_999))}53394611");

        await FeedAsync((Strong, Dry));

        Assert.Equal(["00:10 reached 99999"], await server.ToldAsync());
    }

    /// <summary>The watch and <c>stats</c> share the cells of a place, and nothing after that.</summary>
    [Fact]
    public async Task The_places_that_are_hit_are_those_whose_statistics_reach_the_threshold()
    {
        var random = new Random(3);
        var places = "id,WKT\n" + string.Concat(Enumerable.Range(0, 300).Select(n =>
            (n % 3, 130 + (10 * random.NextDouble()), 30 + (10 * random.NextDouble())) switch
            {
                (0, var x, var y) => $"{n},POINT({x:F4} {y:F4})\n",
                (1, var x, var y) => $"{n},\"LINESTRING({x:F4} {y:F4},{x + 0.1:F4} {y + 0.05:F4})\"\n",
                var (_, x, y) => $"{n},\"POLYGON(({x:F4} {y:F4},{x + 0.1:F4} {y:F4},{x:F4} {y + 0.1:F4},{x:F4} {y:F4}))\"\n",
            }));
        await server.WatchAsync(settings: """{"threshold": 200}""", places: places);

        await server.StoreAsync(Made.Frame("2020-01-01T00:00Z", levels => levels.Scatter(4)));

        static string Peak(JsonNode place) => $"{place["id"]} {place["max"]} {place["maxLat"]} {place["maxLon"]}";
        var expected = (await server.PostAsync("v1/vil/stats", places))["areas"].AsArray().Where(area => (double?)area["max"] >= 200);
        Assert.InRange(expected.Count(), 50, 250);
        Assert.Equal(expected.Select(Peak), (await server.NoticesAsync())[0]["places"].AsArray().Select(Peak));
    }

    /// <summary>Frames ten minutes apart, each stored when it is observed, and judged before the clock goes on.</summary>
    private async Task FeedAsync(params (byte West, byte East)[] scenes)
    {
        foreach (var (west, east) in scenes)
        {
            clock.Advance(TimeSpan.FromMinutes(10));
            await server.StoreAsync(Scene(clock.Now(), west, east));
            await server.ReadAsync("");
        }
    }
}
