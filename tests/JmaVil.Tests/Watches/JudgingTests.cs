using System.Net;
using System.Text.Json.Nodes;
using JmaVil.Core.Radar.Products;
using JmaVil.Tests.Operations;

namespace JmaVil.Tests.Watches;

/// <summary>A watch gives no all-clear from missing data, and keeps quiet about nothing. The clock starts at 00:00.</summary>
public class JudgingTests(Postgres postgres)
{
    private readonly RainFeed feed = new();

    public static TheoryData<string> Kinds => Store.Kinds;

    [Fact]
    public async Task A_downpour_with_four_frames_left_out_gives_no_all_clear()
    {
        var rain = new RainFeed(Product.Parse("intensity-5min"));
        await using var server = await rain.StartAsync();
        await server.StoreAsync(rain.Past(24, west: 60));
        await server.WatchAsync(settings: """{"product": "intensity-5min", "measure": "total:1h", "threshold": 50}""");
        await rain.SendAsync(server, 1, west: 60);

        rain.Skip(4);
        await rain.SendAsync(server, 7, west: 60);

        var west = (await server.ReadAsync("depots/status"))["places"][0];
        Assert.Equal(
            ("hit", 40, 0, true), ((string)west["state"], (int)west["values"]["total:1h"], (int)west["belowMinutes"], (bool)west["held"]));
        await rain.SendAsync(server, 5, west: 60);
        await rain.SendAsync(server, 4, west: 0);
        Assert.Equal(["00:05 reached west", "01:45 cleared west"], await server.ToldAsync());
    }

    [Fact]
    public async Task Rain_just_before_a_long_gap_holds_a_place_until_enough_of_its_span_is_seen_to_be_dry()
    {
        await using var server = await feed.StartAsync();
        await server.WatchAsync(settings: """{"product": "intensity", "rule": "total:1h>=25"}""");
        await feed.SendAsync(server, 3, west: 60);

        // After three dry frames the unseen half hour could still have brought 30 mm, and after four only 20.
        feed.Skip(30);
        await feed.SendAsync(server, 4, west: 0);

        Assert.Equal(["00:30 reached west", "06:10 cleared west"], await server.ToldAsync());
    }

    [Fact]
    public async Task The_time_that_was_held_is_not_counted_by_the_next_frame_of_rainfall_which_overlaps_it()
    {
        var rain = new RainFeed(Product.Rainfall);
        await using var server = await rain.StartAsync();
        await server.WatchAsync(settings: """{"product": "rainfall", "rule": "max:2h>=50", "clearMinutes": 60}""");
        await rain.SendAsync(server, 1, west: 60);

        // 02:00 is absent, and is in the span at 03:00 and 03:30. Half an hour counts at 04:00.
        rain.Skip(1);
        foreach (var minutes in (int[])[60, 30, 30, 30])
        {
            rain.Clock.Advance(TimeSpan.FromMinutes(minutes));
            await server.StoreAsync(rain.FrameAt(rain.Clock.Now(), west: 0));
            await server.ReadAsync();
        }

        Assert.Equal(["01:00 reached west", "04:30 cleared west"], await server.ToldAsync());
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task Older_frames_that_fill_the_look_back_have_the_last_time_judged_again_once(string kind)
    {
        using var store = await Store.CreateAsync(kind, postgres);
        await using var server = await store.StartAsync(feed.Clock);
        await server.WatchAsync(settings: """{"product": "intensity", "rule": "total:3h>=100"}""");
        await server.StoreAsync(feed.Past(6, west: 0));
        Assert.Empty(await server.ToldAsync());

        await server.StoreAsync(feed.Past(12, west: 60, periodsAgo: 6));
        await server.ReadAsync();
        await server.StoreAsync(feed.Past(1, west: 90, periodsAgo: 8));

        var notice = Assert.Single((await server.NoticesAsync()).AsArray());
        Assert.Equal(("00:00 reached west", true, 120), (Watching.InShort(notice), (bool)notice["late"], (int)notice["places"][0]["max"]));
    }

    [Fact]
    public async Task A_backlog_after_hours_down_says_that_frames_were_missing_and_is_judged_as_far_as_the_watch_catches_up()
    {
        using var store = await Store.CreateAsync("SQLite", postgres);
        await using (var first = await store.StartAsync(feed.Clock))
        {
            await first.WatchAsync(settings: """{"product": "intensity"}""");
            await first.WatchAsync(settings: """{"product": "intensity", "catchUpMinutes": 1440}""", id: "day");
            await feed.SendAsync(first, 1, west: 0);
        }

        feed.Skip(18);
        byte[][] backlog =
            [.. feed.Past(3, west: 60, periodsAgo: 15), .. feed.Past(15, west: 0), .. feed.Past(1, 0, east: 60, periodsAgo: 30)];
        var file = store.Scratch.Write("in/frames.bin", [.. backlog.SelectMany(frame => frame)]);
        await using var server = await store.StartAsync(feed.Clock, $"import={file}");

        Assert.Equal(["03:10 missing", "02:20 resumed"], await server.ToldAsync());
        Assert.EndsWith(
            "The time between 2020-01-02 09:10 JST and that frame was not judged.", (string)(await server.NoticesAsync())[1]["text"],
            StringComparison.Ordinal);
        var notices = await server.NoticesAsync("day");
        Assert.Equal(["03:10 missing", "00:20 reached west", "00:50 cleared west", "02:10 resumed"], await server.ToldAsync("day"));
        Assert.Equal([false, true, true, false], notices.Each<bool>("delayed"));
        Assert.StartsWith("[Test] [Delayed] day:", (string)notices[1]["text"], StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_watch_that_catches_up_remembers_its_hits_for_as_long()
    {
        await using var server = await feed.StartAsync();
        await server.WatchAsync(settings: """{"product": "intensity", "catchUpMinutes": 600}""");
        await feed.SendAsync(server, 1, west: 60);
        await feed.SendAsync(server, 1, west: 0);
        feed.Skip(30);
        await feed.SendAsync(server, 1, west: 0);

        await server.StoreAsync(feed.FrameAt(RainFeed.Start.AddMinutes(10), west: 90, east: 90));

        Assert.Equal(["00:10 reached west", "00:20 cleared west", "00:10 reached east"], await server.ToldAsync());
    }

    [Fact]
    public async Task Another_spelling_or_order_of_the_measures_keeps_the_hits_and_other_measures_drop_them_with_a_warning()
    {
        await using var server = await feed.StartAsync();
        await server.WatchAsync(settings: """{"product": "intensity", "rule": "total:24h>=10 and value>=60"}""");
        await feed.SendAsync(server, 1, west: 60);

        var same = await PutAsync(server, """{"product": "intensity", "rule": "value>=50 and total:1d>=10"}""");
        await feed.SendAsync(server, 1, west: 60);
        Assert.Equal(["00:10 reached west"], await server.ToldAsync());
        var other = await PutAsync(server, """{"product": "intensity", "rule": "total:12h>=10"}""");

        Assert.Null(same["warnings"]);
        Assert.Equal(60, (int)same["hit"][0]["max"]);
        same["hit"][0]["values"].Is("""{"value": 60, "total:1d": 10}""");
        Assert.Empty(other["hit"].AsArray());
        Assert.Matches("dropped hits.* 1 in all: 'west'", (string)Assert.Single(other["warnings"].AsArray()));
    }

    [Fact]
    public async Task A_hit_place_that_is_blind_says_so_and_when_it_was_last_seen()
    {
        await using var server = await feed.StartAsync();
        await server.WatchAsync(settings: """{"product": "intensity", "rule": "total:3h>=10"}""");
        await feed.SendAsync(server, 2, west: 60, east: RainFeed.Missing);

        await feed.SendAsync(server, 3, west: RainFeed.Missing, east: RainFeed.Missing);

        var hit = (await server.ReadAsync())["hit"][0];
        var places = (await server.ReadAsync("depots/status"))["places"];
        Assert.Equal((true, "2020-01-02T00:20:00Z"), ((bool)hit["blind"], (string)hit["lastSeen"]));
        Assert.Equal(["blind", "blind"], places.Each<string>("state"));
        Assert.Equal(["2020-01-02T00:20:00Z", null], places.Each<string>("lastSeen"));
    }

    [Fact]
    public async Task A_place_whose_strongest_cell_an_edit_takes_away_still_clears()
    {
        await using var server = await feed.StartAsync();
        await server.WatchAsync(settings: """{"product": "intensity", "radiusKm": 15}""", places: "id,lat,lon\nring,35.681236,139.767125");
        await feed.SendAsync(server, 1, west: 0, east: 60);

        await PutAsync(server, """{"product": "intensity", "clearMinutes": 10}""");
        await feed.SendAsync(server, 1, west: 0, east: 60);

        Assert.Equal(["00:10 reached ring", "00:20 cleared ring"], await server.ToldAsync());
    }

    private static async Task<JsonNode> PutAsync(Api server, string settings) =>
        await (await server.PutAsync("depots", settings)).JsonAsync(HttpStatusCode.OK);
}
