using System.Net;
using System.Text.Json.Nodes;
using JmaVil.Core.Radar.Products;
using JmaVil.Grib;
using Microsoft.Extensions.Time.Testing;
using static JmaVil.Testing.Watching;
using static JmaVil.Tests.Operations.RainAtSites;

namespace JmaVil.Tests.Operations;

/// <summary>Watches on measures and rules.</summary>
public class RuleWatchTests(Postgres postgres)
{
    private const string Total = """{"product": "rainfall", "measure": "total:24h", "threshold": 100}""";

    private readonly FakeTimeProvider clock = new(Made.Time("2020-01-02T00:00Z"));

    [Fact]
    public async Task A_total_uses_the_rain_already_stored_and_its_text_gives_values_and_unseen_time_in_either_language()
    {
        const string rule = """ "product": "rainfall", "rule": "total:1h >= 60 or total:1h>=40 and total:24h>=150" """;
        await using var server = await TestServer.StartAsync(clock, Quiet);
        await server.StoreAsync(Enumerable.Range(-21, 21).Select(hour => Hourly(hour, hour < -3 ? 0 : 52)));
        await server.WatchAsync(settings: Total);
        await server.WatchAsync(settings: $$"""{{{rule}}}""", id: "en");
        await server.WatchAsync(settings: $$"""{{{rule}}, "lang": "ja"}""", id: "ja");

        await server.StoreAsync(Hourly(0, 52));

        var (total, english) = (await OnlyNoticeAsync(server, "depots"), await OnlyNoticeAsync(server, "en"));
        english["places"].Is("""
            [{"id": "west", "name": "west", "max": 52, "maxLat": 35.679167, "maxLon": 139.76875,
              "values": {"total:1h": 52, "total:24h": 208}, "unseenMinutes": {"total:24h": 120}}]
            """);
        Assert.Equal((60, "mm", "total:24h"), ((int)english["threshold"], (string)english["unit"], (string)total["measure"]));
        Assert.Equal(
            "[Test] depots: Analysed rainfall, 1 hour (24 h total) was observed at or above 100 mm at 1 place at 2020-01-02 09:00 JST: " +
            "west (208 mm, with 2 h not seen)",
            (string)total["text"]);
        Assert.EndsWith(
            "meet the rule “1 h total ≥ 60 mm, or 1 h total ≥ 40 mm and 24 h total ≥ 150 mm” at 1 place at 2020-01-02 09:00 JST: " +
            "west (1 h total 52 mm; 24 h total 208 mm, with 2 h not seen)",
            (string)english["text"], StringComparison.Ordinal);
        Assert.EndsWith(
            "1か所で解析雨量の観測値が条件「1時間雨量 60 mm 以上、または1時間雨量 40 mm 以上かつ24時間雨量 150 mm 以上」に達しました：" +
            "west（1時間雨量 52 mm／24時間雨量 208 mm、うち2時間は欠測）",
            (string)(await OnlyNoticeAsync(server, "ja"))["text"], StringComparison.Ordinal);

        // An answer can be sent back as it is, and the place stays hit.
        var again = await (await server.PutAsync("en", (await server.ReadAsync("en")).ToJsonString())).JsonAsync(HttpStatusCode.OK);
        again["hit"][0]["values"].Is("""{"total:1h": 52, "total:24h": 208}""");
    }

    [Fact]
    public async Task A_late_or_corrected_frame_is_counted_in_the_times_that_were_judged_without_it()
    {
        await using var server = await TestServer.StartAsync(clock, Quiet);
        await server.WatchAsync(settings: """{"product": "intensity", "measure": "total:30m", "threshold": 25}""");
        async Task SendAsync(int minute, int west, int east)
        {
            await server.UploadAsync(Rain(Product.Intensity, clock.Now().AddMinutes(minute), 6 * west, 6 * east), "?replace=true");
            await server.ReadAsync();
        }

        await SendAsync(-40, west: 0, east: 10);
        await SendAsync(-20, west: 10, east: 10);
        await SendAsync(-10, west: 10, east: 0);
        Assert.Empty(await server.ToldAsync());

        // "west" then has 30 mm at the last judged time, and "east" had it only at the time before.
        await SendAsync(-30, west: 10, east: 10);
        await SendAsync(-30, west: 11, east: 11);
        await SendAsync(0, west: 10, east: 0);

        Assert.Equal(["23:50 reached west", "23:40 reached east", "00:00 cleared east"], await server.ToldAsync());
        Assert.All((await server.NoticesAsync()).AsArray().Take(2), notice => Assert.True((bool)notice["late"]));
    }

    [Fact]
    public async Task Frames_that_come_newest_first_are_judged_oldest_first_and_a_list_sent_again_repeats_no_hit()
    {
        const string settings = """{"product": "intensity", "rule": "total:20m>=20 and value>=60", "clearMinutes": 20}""";
        const string west = "35.681236,139.767125\n", east = "35.681236,139.892125\n";
        await using var server = await TestServer.StartAsync(clock, Quiet);
        await server.WatchAsync(settings: settings, places: $"lat,lon\n{west}");
        byte[] At(int minute, int rate) => Rain(Product.Intensity, clock.Now().AddMinutes(minute), rate, east: 0);

        await server.UploadAsync(Made.Tar([("c", At(-30, 0)), ("b", At(-40, 60)), ("a", At(-50, 60))]));
        Assert.Equal(["23:20 reached 0"], await server.ToldAsync());

        await server.PutAsync("depots/places", $"lat,lon\n{east}{west}");
        await server.StoreAsync(At(-20, 120));
        Assert.Equal(["23:20 reached 0"], await server.ToldAsync());
        Assert.Equal(["1"], (await server.ReadAsync())["hit"].Each<string>("id"));
    }

    [Fact]
    public async Task Each_place_has_its_own_threshold_and_a_mean_is_not_hit_by_one_cell()
    {
        await using var server = await TestServer.StartAsync(clock, Quiet);
        const string own = """{"product": "rainfall", "measure": "total:2h", "thresholdProperty": "limit", "threshold": 50}""";
        await server.WatchAsync(settings: own, places: WithArea);
        await server.WatchAsync(settings: """{"product": "rainfall", "threshold": 10, "over": "mean"}""", places: WithArea, id: "mean");

        await server.StoreAsync(Hourly(0, west: 33, east: 44));

        var places = (await OnlyNoticeAsync(server, "depots"))["places"];
        Assert.Equal(["00:00 reached west,both"], await server.ToldAsync());
        Assert.Equal([25, 12], places.Each<int>("threshold"));
        Assert.Equal(["00:00 reached west,east"], await server.ToldAsync("mean"));
        await server.PutAsync("depots/places", Sites).IsProblemAsync(400, "invalidParameter", "'limit', which no place has");
        await server.PutAsync("depots", own.Replace("\"threshold\": 50", "\"lang\": \"en\"", StringComparison.Ordinal))
            .IsProblemAsync(400, "invalidParameter", "'east' has nothing");
    }

    [Fact]
    public async Task Settings_that_make_no_rule_are_told_the_cause()
    {
        await using var server = await TestServer.StartAsync(clock);
        (string Settings, string Words)[] cases =
        [
            (""" "product": "rainfall", "rule": "total:1h>60" """, "wrong at '>'"),
            (""" "product": "rainfall", "rule": "total:1h>=60", "threshold": 60 """, "threshold or rule"),
            (""" "product": "rainfall", "rule": "total:1h>=60", "thresholdProperty": "a" """, "thresholdProperty or rule"),
            (""" "product": "rainfall", "measure": "total", "threshold": 1 """, "total:24h"),
            (""" "product": "rainfall", "measure": "total:24h" """, "threshold is missing"),
            (""" "product": "vil", "measure": "total:24h", "threshold": 1 """, "vil"),
        ];
        foreach (var (settings, words) in cases)
        {
            await server.PutAsync("depots", $"{{{settings}}}").IsProblemAsync(400, "invalidParameter", words);
        }

        await server.WatchAsync(settings: Total);
        await server.PutAsync("depots/places?radiusKm=800", Sites).IsProblemAsync(422, "queryTooLarge", "fewer or smaller places");
    }

    [Fact]
    [Slow]
    public async Task Two_replicas_that_take_turns_keep_one_total()
    {
        using var store = await Store.CreateAsync("PostgreSQL", postgres);
        await using TestServer one = await store.StartAsync(clock, Quiet), other = await store.StartAsync(clock, Quiet);
        await one.WatchAsync(settings: Total);

        for (var hour = 0; hour < 6; hour++)
        {
            var server = hour % 2 == 0 ? one : other;
            await server.StoreAsync(Hourly(0, 20));
            await server.ReadAsync();
            clock.Advance(TimeSpan.FromHours(1));
        }

        Assert.Equal(["04:00 reached west"], await one.ToldAsync());
        Assert.Equal(120, (double)(await other.ReadAsync())["hit"][0]["max"]);
    }

    [Fact]
    public async Task A_damaged_frame_in_the_look_back_counts_as_not_seen()
    {
        using var store = await Store.CreateAsync("SQLite", postgres);
        await using var server = await store.StartAsync(clock, Quiet, "Logging:LogLevel:Default=None");
        await server.StoreAsync(Hourly(-2, 70), Hourly(-1, 60));
        await store.ExecuteAsync("UPDATE messages SET row_index = x'00' WHERE frame_id = 1");
        await server.WatchAsync(settings: Total);

        await server.StoreAsync(Hourly(0, 50));

        var place = (await OnlyNoticeAsync(server, "depots"))["places"][0];
        Assert.Equal((110, 22 * 60), ((int)place["max"], (int)place["unseenMinutes"]["total:24h"]));
    }

    [Fact]
    public async Task A_frame_whose_rain_cannot_be_added_exactly_counts_as_not_seen_and_stops_no_watch()
    {
        await using var server = await TestServer.StartAsync(clock, Quiet, "Logging:LogLevel:Default=None");
        await server.WatchAsync(settings: Total);
        var tooFine = new LevelTable(decimalScale: 4, [0, 1]);

        await server.StoreAsync(Hourly(-2, 70), Made.Frame($"{clock.Now():s}Z", product: Product.Rainfall, table: tooFine));
        Assert.Null((await server.ReadAsync())["warnings"]);
        clock.Advance(TimeSpan.FromHours(1));
        await server.StoreAsync(Hourly(0, 50));

        var place = (await OnlyNoticeAsync(server, "depots"))["places"][0];
        Assert.Equal((120, 22 * 60), ((int)place["max"], (int)place["unseenMinutes"]["total:24h"]));
    }

    [Fact]
    public async Task A_notice_is_marked_as_a_test_only_if_a_test_product_lies_in_the_span_of_its_values()
    {
        const int productionStatus = 16 + 19;
        await using var server = await TestServer.StartAsync(clock, Quiet);
        await server.WatchAsync(settings: Total);
        await server.WatchAsync(settings: """{"product": "rainfall", "rule": "continuous:1h>=50"}""", id: "spell");

        await server.StoreAsync(Hourly(-2, 70), Hourly(-1, 0).With(productionStatus, 0), Hourly(0, 50).With(productionStatus, 0));

        Assert.True((bool)(await OnlyNoticeAsync(server, "depots"))["test"]);
        Assert.False((bool)(await OnlyNoticeAsync(server, "spell"))["test"]);
    }

    [Theory]
    [InlineData("en", "“continuous rain [reset by 3 h of ≤ 2 mm] ≥ 60 mm and effective rain [half-life 1 h 30 min] ≥ 1 mm” at 1 place at " +
        "2020-01-02 09:00 JST: west (continuous rain 60 mm, with 1 h not seen; " +
        "effective rain [half-life 1 h 30 min] 30 mm, with 1 h 30 min not seen)")]
    [InlineData("ja", "「連続雨量〈時間雨量2 mm以下が3時間でリセット〉 60 mm 以上かつ実効雨量〈半減期1時間30分〉 1 mm 以上」に達しました：" +
        "west（連続雨量 60 mm、うち1時間は欠測／実効雨量〈半減期1時間30分〉 30 mm、うち1時間30分は欠測）")]
    public async Task The_text_says_what_resets_continuous_rain_and_the_half_life_of_effective_rain(string lang, string ending)
    {
        await using var server = await TestServer.StartAsync(clock, Quiet);
        await server.WatchAsync(
            settings: $$"""{"product": "rainfall", "rule": "continuous:3h:2mm>=60 and effective:1.5h>=1", "lang": "{{lang}}"}""");

        await server.StoreAsync(Hourly(-3, 40), Hourly(-1, 0), Hourly(0, 20));

        Assert.EndsWith(ending, (string)(await OnlyNoticeAsync(server, "depots"))["text"], StringComparison.Ordinal);
    }

    private static async Task<JsonNode> OnlyNoticeAsync(Api server, string watch) =>
        Assert.Single((await server.NoticesAsync(watch)).AsArray());

    private byte[] Hourly(int hour, int west, int east = 0) => Rain(Product.Rainfall, clock.Now().AddHours(hour), west, east);
}
