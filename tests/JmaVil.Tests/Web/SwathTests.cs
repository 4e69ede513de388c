using System.Net;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Storage.Catalog;
using JmaVil.Grib;

namespace JmaVil.Tests.Web;

public class SwathTests
{
    private const string Span = "202001010000--202001010020";

    [Fact]
    public async Task A_swath_is_each_cells_highest_level_and_is_missing_only_where_all_frames_are()
    {
        var messages = Enumerable.Range(0, 4)
            .Select(i => Made.Frame($"2020-01-01T00:{i}0Z", levels => levels.Scatter(i, highest: 40 * (i + 1)))).ToArray();
        await using var server = await TestServer.WithFramesAsync(messages);

        await CheckAsync(server, $"v1/vil/extract?time={Span}", messages[..3]);

        Assert.Equal(8_601_600, server.Part<FrameReader>().Cache.Bytes);
    }

    [Fact]
    [Slow]
    public async Task A_swath_over_the_real_rainfall_frames_takes_the_longer_table()
    {
        await using var server = await TestServer.WithRealDataAsync();

        await CheckAsync(
            server, "v1/rainfall/extract?time=2016-11-21T09:00+09:00/2016-11-21T10:00+09:00",
            [File.ReadAllBytes(Expected.FileWith("20161121000000")), File.ReadAllBytes(Expected.FileWith("20161121010000"))]);
    }

    [Fact]
    public async Task Every_route_that_takes_a_swath_sees_the_same_one()
    {
        await using var server = await TestServer.WithFramesAsync(Made.Vil("2020-01-01T00:00Z", 141), Made.Vil("2020-01-01T00:10Z", 0));
        var (tile, pixel) = Pictures.Locate(35.679167, 139.76875, 8);

        var point = await server.Http.GetAsync($"v1/vil/point?{Made.Tokyo}&time={Span}");
        var template = (string)(await server.GetAsync($"v1/vil/tilejson.json?time={Span}&style=levels"))["tiles"][0];
        var image = await server.Http.GetAsync(template.Replace("{z}/{x}/{y}", tile, StringComparison.Ordinal));

        Assert.Equal(("2020-01-01T00:10:00Z", "2"), (point.Header("X-Frame-Time"), point.Header("X-Frame-Count")));
        Assert.Equal(89.5, (double)(await point.JsonAsync(HttpStatusCode.OK))["value"]);
        Assert.Equal(141, Pictures.Greys(await image.Content.ReadAsByteArrayAsync())[pixel]);
        Assert.Contains("immutable", image.Header("Cache-Control"), StringComparison.Ordinal);
        Assert.Equal(
            89.5, (double)(await server.PostAsync($"v1/vil/points?time={Span}", """[{"mesh": "53394611"}]"""))["points"][0]["value"]);
        Assert.Equal(89.5, (double)(await server.GetAsync($"v1/vil/stats?bbox=139,35,140,36&time={Span}"))["areas"][0]["max"]);
        Assert.Equal(89.5, (double)(await server.GetAsync($"v1/vil/storms?minAreaKm2=0&time={Span}"))["features"][0]["properties"]["max"]);
        await server.Http.GetAsync($"v1/vil/frames/{Span}").IsProblemAsync(400, "invalidParameter", "one frame");
    }

    [Fact]
    public async Task A_frame_added_replaced_or_deleted_changes_the_swath()
    {
        await using var server = await TestServer.WithFramesAsync(Made.Vil("2020-01-01T00:00Z", 10), Made.Vil("2020-01-01T00:20Z", 20));
        Assert.Equal(20, await server.TokyoLevelAsync(Span));

        await server.StoreAsync(Made.Vil("2020-01-01T00:10Z", 40));
        Assert.Equal(40, await server.TokyoLevelAsync(Span));

        await server.StoreAsync(Made.Vil("2020-01-01T00:10Z", 30));
        Assert.Equal(30, await server.TokyoLevelAsync(Span));

        await server.WriteAsync(HttpMethod.Delete, "v1/vil/frames/202001010010");
        Assert.Equal(20, await server.TokyoLevelAsync(Span));
    }

    [Fact]
    public async Task A_swath_that_cannot_be_made_says_why()
    {
        await using var server = await TestServer.WithFramesAsync(
            Made.Frame("2020-01-01T00:00Z", table: new LevelTable(1, [0, 5])),
            Made.Frame("2020-01-01T00:10Z", table: new LevelTable(2, [0, 50, 90])),
            Made.Frame("2020-01-01T00:20Z", table: new LevelTable(1, [0, 5, 10])));
        Task<HttpResponseMessage> AskAsync(string time) => server.Http.GetAsync($"v1/vil/point?{Made.Tokyo}&time={time}");

        Assert.Equal(1, await server.TokyoLevelAsync("202001010000--202001010010"));
        await AskAsync(Span).IsProblemAsync(422, "tablesDisagree", "Level 3", "00:10:00Z", "00:20:00Z");
        await AskAsync("202001010001--202001010009").IsProblemAsync(404, "frameNotFound", "Nearest");
        await AskAsync("202001010020--202001010000").IsProblemAsync(400, "invalidParameter", "ends before");
    }

    [Fact]
    public async Task A_swath_takes_20_years_and_any_2016_frames()
    {
        var first = Made.Frame("2020-01-01T00:00Z", levels => Array.Fill<byte>(levels, 10), Product.EchoTop);
        await using var server = await TestServer.WithFramesAsync(
            Enumerable.Range(0, 2017).Select(i => first.At(Made.Time("2020-01-01T00:00Z").AddMinutes(10 * i))));
        async Task<int> LevelAsync(string time) => (int)(await server.GetAsync($"v1/echo-top/point?{Made.Tokyo}&time={time}"))["level"];

        var longest = await server.Http.GetAsync($"v1/echo-top/point?{Made.Tokyo}&time=202001010010--202001150000");

        Assert.Equal("2016", longest.Header("X-Frame-Count"));
        Assert.Equal(10, await LevelAsync("190001010000--209901010000"));

        await server.StoreAsync(first.At(Made.Time("2000-01-15T00:00Z")));
        Assert.Equal(10, await LevelAsync("190001010000--209901010000"));

        await server.StoreAsync(first.At(Made.Time("2000-01-14T23:50Z")));
        Assert.Equal(10, await LevelAsync("190001010000--202001010000"));
        await server.Http.GetAsync($"v1/echo-top/point?{Made.Tokyo}&time=190001010000--209901010000")
            .IsProblemAsync(422, "queryTooLarge", "2,019", "20 years");
    }

    private static async Task CheckAsync(TestServer server, string extract, byte[][] messages)
    {
        var frames = Array.ConvertAll(messages, Plain.Of);

        var values = (await server.GetAsync($"{extract}&bbox=126,30,132,34"))["values"].AsArray();

        Assert.Equal(
            from row in Enumerable.Range(1680, 480)
            from column in Enumerable.Range(640, 480)
            select frames.Max(frame => frame[row, column]),
            values.Select(value => (double?)value));
    }
}
