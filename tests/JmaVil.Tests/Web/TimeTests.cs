using System.Net;
using Microsoft.Extensions.Time.Testing;

namespace JmaVil.Tests.Web;

public class TimeTests(SharedServer shared)
{
    private const string Ignored = "X-Ignored-Parameters";
    private const string Point = $"v1/vil/point?{Made.Tokyo}";

    private readonly TestServer server = shared.Server;

    [Theory]
    [InlineData("time=2020/1/1 0:10&tz=JST", 68.5, "2020-01-01T00:10:00+09:00", null, false)]
    [InlineData("time=2019/12/31 24:00&tz=Asia/Tokyo", 9.25, "2020-01-01T00:00:00+09:00", null, false)]
    [InlineData("time=20191231151000&tz=-03:30", 68.5, "2019-12-31T11:40:00-03:30", null, false)]
    [InlineData("time=2019-12-31&tz=JST", 9.25, "2020-01-01T00:00:00+09:00", "2020-01-01T00:00:00+09:00", true)]
    [InlineData("time=2019-12-31&tz=UTC", 89.5, "2020-01-01T00:00:00Z", "2020-01-01T00:00:00Z", true)]
    [InlineData("from=201912311500&to=201912311530", 68.5, "2019-12-31T15:20:00Z", "2019-12-31T15:10:00Z", false)]
    [InlineData("to=2019/12/31&tz=JST", 9.25, "2020-01-01T00:00:00+09:00", "2020-01-01T00:00:00+09:00", true)]
    [InlineData("from=1577804400&to=1577806200123", 68.5, "2019-12-31T15:20:00Z", "2019-12-31T15:10:00Z", false)]
    [InlineData("from=201912311520", 89.5, "2020-01-01T00:00:00Z", "2020-01-01T00:00:00Z", false)]
    [InlineData("datetime=2019-12-31T15:15Z", 68.5, "2019-12-31T15:20:00Z", null, false)]
    [InlineData("datetime=../2019-12-31T15:20Z", 68.5, "2019-12-31T15:20:00Z", "2019-12-31T15:10:00Z", true)]
    public async Task Each_way_of_giving_a_time_finds_its_frames(string query, double value, string time, string? peakTime, bool test)
    {
        var response = await server.Http.GetAsync($"{Point}&{query}");
        var point = await response.JsonAsync(HttpStatusCode.OK);
        var listed = await server.PostAsync($"v1/vil/points?{query}", """[{"lat": 0, "lon": 0}, {"mesh": "53394611"}]""");

        Assert.Equal((value, time, peakTime), ((double)point["value"], (string)point["time"], (string)point["peakTime"]));
        Assert.Equal([null, peakTime], listed["points"].Each<string>("peakTime"));
        Assert.Equal((test, test), ((bool)point["test"], (bool)listed["test"]));
        Assert.Null(response.Header(Ignored) ?? point["warnings"]);
    }

    [Theory]
    [InlineData("v1/vil/stats?mesh=5339&")]
    [InlineData("v1/vil/extract?bbox=139,35,139.1,35.1&")]
    [InlineData("v1/vil/storms?")]
    [InlineData("v1/vil/series?mesh=53394611&")]
    [InlineData("edr/collections/vil/position?coords=POINT(139 35)&")]
    public async Task An_answer_says_whether_a_test_product_is_behind_it(string route)
    {
        Assert.True((bool)(await server.GetAsync($"{route}datetime=../201912311500"))["test"]);
        Assert.False((bool)(await server.GetAsync($"{route}datetime=201912311500/.."))["test"]);
    }

    [Theory]
    [InlineData("from=2019-12-31T15:00&to=2019-12-31T15:20Z", "from,to", "tz=JST")]
    [InlineData("from=201912311520&to=201912311500", "from,to", "Swap them")]
    [InlineData("datetime=1712345678901", "datetime", "is not a time")]
    [InlineData("time=latest&to=201912311500", "to", "time comes first")]
    public async Task A_stand_in_that_is_not_used_is_named_with_the_remedy(string query, string names, string remedy)
    {
        var response = await server.Http.GetAsync($"{Point}&{query}");
        var point = await response.JsonAsync(HttpStatusCode.OK);

        Assert.Equal((89.5, names), ((double)point["value"], response.Header(Ignored)));
        Assert.Contains(remedy, (string)point["warnings"][0], StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("", """ "time": "2020/1/1 0:10", "tz": "JST" """, "2020-01-01T00:10:00+09:00", null)]
    [InlineData("tz=JST", """ "time": 20191231151000 """, "2020-01-01T00:10:00+09:00", null)]
    [InlineData("", """ "time": "2020/1/1 0:10" """, "2020-01-01T00:00:00Z", "tz=JST")]
    [InlineData("time=201912311500", """ "time": "201912311510" """, "2019-12-31T15:00:00Z", "The body's time was ignored")]
    public async Task A_list_of_points_may_carry_its_time(string query, string members, string time, string? warning)
    {
        var answer = await server.PostAsync($"v1/vil/points?{query}", $$"""{"points": [], {{members}}}""");

        Assert.Equal((time, warning is null), ((string)answer["time"], answer["warnings"] is null));
        Assert.Contains(warning ?? "", (string)answer["warnings"]?[0] ?? "", StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("v1/vil/tiles/latest/5/28/12.png?time=201912311510", "2019-12-31T15:10:00Z", null)]
    [InlineData("v1/vil/tiles/latest/5/28/12.png?time=2019-12-31&tz=JST", "2019-12-31T15:00:00Z", null)]
    [InlineData("v1/vil/tiles/latest/5/28/12.png?time=2030-01-01T00:00Z", "2020-01-01T00:00:00Z", null)]
    [InlineData("v1/vil/tiles/latest/5/28/12.png?time=1712345678901", "2020-01-01T00:00:00Z", "time")]
    [InlineData("v1/vil/tiles/201912311500/5/28/12.png?time=201912311510&z=3&雨,=1", "2019-12-31T15:00:00Z", "z,%E9%9B%A8%2C,time")]
    [InlineData("wmts/1.0.0/vil/default/default/WebMercatorQuad/5/12/28.png?TIME=201912311510&x=", "2019-12-31T15:10:00Z", "x")]
    public async Task Time_in_the_query_chooses_the_frame_of_a_latest_tile(string url, string time, string? ignored)
    {
        var tile = await server.Http.GetAsync(url);

        Assert.Equal((HttpStatusCode.OK, time, ignored), (tile.StatusCode, tile.Header("X-Frame-Time"), tile.Header(Ignored)));
    }

    [Theory]
    [InlineData("time=2020-01-01", "01T00:10 01T00:20 01T09:00")]
    [InlineData("from=2019-12-31&to=2019-12-31", "31T23:50 01T00:00")]
    [InlineData("time=2020/1/1 0:10", "31T23:50 01T00:00 01T00:10")]
    [InlineData("datetime=2020/1/1 0:20/..", "01T00:20 01T09:00")]
    public async Task A_series_takes_its_span_from_time_and_is_written_in_the_zone(string query, string times)
    {
        var json = (await server.GetAsync($"v1/vil/series?{Made.Tokyo}&tz=JST&{query}"))["samples"].Each<string>("time");
        var csv = await server.Http.GetStringAsync($"v1/vil/series.csv?{Made.Tokyo}&tz=JST&{query}");

        Assert.Equal(times.Split(' ').Select(time => $"{time}:00+09:00"), json.Select(time => time[8..]));
        Assert.Equal(json, csv.Trim().Split('\n')[1..].Select(line => line.Split(',')[0]));
    }

    [Fact]
    public async Task From_and_to_take_what_a_dashboard_sends()
    {
        var clock = new FakeTimeProvider(Made.Time("2024-08-01T06:15Z"));
        await using var own = await TestServer.StartAsync(clock);
        await own.StoreAsync(Made.Vil("2024-08-01T03:00Z", 141), Made.Vil("2024-08-01T05:00Z", 120), Made.Vil("2024-08-01T06:10Z", 20));
        const string stats = $"v1/vil/stats.csv?{Made.Tokyo}";

        var expected = await own.Http.GetStringAsync($"{stats}&from=2024-08-01T03:15Z&to=2024-08-01T06:15Z");

        Assert.Contains(",68.5,", expected, StringComparison.Ordinal);
        Assert.Equal(expected, await own.Http.GetStringAsync($"{stats}&from=now-3h&to=now"));
        Assert.Equal(expected, await own.Http.GetStringAsync($"{stats}&from=now-0.125d&to=1722492900000"));
        Assert.Equal(3, (await own.GetAsync("v1/vil/frames?from=now-999999999d&to=1722579300"))["frames"].AsArray().Count);
        await own.Http.GetAsync($"{stats}&to=1722579301").IsProblemAsync(400, "invalidParameter", "over a day ahead");
        await own.Http.GetAsync($"{stats}&from=now-1M").IsProblemAsync(400, "invalidParameter", "m, h or d");
        await own.Http.GetAsync($"{stats}&time=now").IsProblemAsync(400, "invalidParameter", "is not a time");
        await own.Http.GetAsync($"{stats}&time=1722492900").IsProblemAsync(400, "invalidParameter", "is not a time");
    }

    [Fact]
    public async Task Tracks_warn_of_a_time_that_they_could_not_read()
    {
        await using var server = await TestServer.WithFramesAsync(Made.Vil("2024-08-01T06:00Z", 60));
        var tracks = await server.GetAsync("v1/vil/tracks?time=nonsense");
        Assert.StartsWith("time was ignored.", (string)Assert.Single(tracks["warnings"].AsArray()), StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_zone_reaches_every_answer_with_a_time_and_no_later_request()
    {
        var page = await server.GetAsync("v1/vil/frames?from=2020/1/1&tz=JST&limit=2");

        Assert.Equal(["2020-01-01T00:10:00+09:00"], (await server.GetAsync((string)page["next"]))["frames"].Each<string>("time"));
        Assert.Equal("2020-01-01T09:00:00+09:00", (string)(await server.GetAsync("v1/products?tz=JST"))["products"][0]["latest"]);
        Assert.Equal("2020-01-01T00:00:00Z", (string)(await server.GetAsync("v1/products"))["products"][0]["latest"]);
        await server.Http.GetAsync($"{Point}&tz=Mars").IsProblemAsync(400, "invalidParameter", "'Mars'", "JST");
    }
}
