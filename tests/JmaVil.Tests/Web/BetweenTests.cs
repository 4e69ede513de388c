using System.Net;
using System.Text;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Storms.Motion;

namespace JmaVil.Tests.Web;

/// <summary>
/// A core of 4 × 4 cells and 50.5 kg/m² goes east at 12 columns a frame. It is west of Tokyo at 00:10, and east at 00:20.
/// </summary>
public class BetweenTests
{
    private const string Span = "from=2020-01-01T00:00Z&to=2020-01-01T01:00Z", Filled = $"{Span}&between=motion";
    private const string TokyoCell = "bbox=139.763,35.676,139.774,35.683";
    private const string Wms = "wms?VERSION=1.3.0&CRS=CRS:84&BBOX=139.763,35.676,139.774,35.683&WIDTH=1&HEIGHT=1&STYLES=";

    [Theory]
    [InlineData("vil")]
    [InlineData("intensity")]
    public async Task A_point_between_two_beads_has_the_core_and_what_was_observed(string product)
    {
        await using var server = await TestServer.WithFramesAsync(Run([0, 1, 2, 3], Product.Parse(product)));

        var plain = await server.GetAsync($"v1/{product}/point?{Made.Tokyo}&{Span}");
        var filled = await server.GetAsync($"v1/{product}/point?{Made.Tokyo}&{Filled}");
        var lookingBack = await server.GetAsync($"v1/{product}/point?{Made.Tokyo}&measure=max:30m&between=motion");
        var tooShort = await server.GetAsync($"v1/{product}/point?{Made.Tokyo}&measure=max:20m&between=motion");

        Assert.Equal((0, null, null), ((double)plain["value"], plain["estimated"], plain["observedValue"]));
        Assert.All([filled, lookingBack], point => Assert.Equal(
            (50.5, true, 0, "2020-01-01T00:20:00Z"),
            ((double)point["value"], (bool)point["estimated"], (double)point["observedValue"], (string)point["peakTime"])));
        Assert.Equal(((double)plain["observedMinutes"], "max"), ((double)filled["observedMinutes"], (string)filled["measure"]));
        Assert.Equal(0, (double)tooShort["value"]);
    }

    [Fact]
    public async Task Every_answer_has_the_estimate_and_says_so()
    {
        await using var server = await TestServer.WithFramesAsync(Run([0, 1, 2, 3]));
        const string Name = "vil-max-20200101000000-20200101010000-estimated";
        const string Info = $"{Wms}&REQUEST=GetFeatureInfo&I=0&J=0&INFO_FORMAT=text/plain";
        (string Path, string Words, string File)[] answers =
        [
            ("v1/vil/points?", "\"observedValue\":0}],\"estimated\":true", null),
            ("v1/vil/points.csv?", ",max,60,30,true,0,", $"{Name}-points.csv"),
            ("v1/vil/stats?mesh=53394611&", "\"peakTime\":\"2020-01-01T00:20:00Z\"}],\"estimated\":true", null),
            ("v1/vil/stats.csv?mesh=53394611&", "2020-01-01T00:20:00Z,true,", $"{Name}-stats.csv"),
            ($"v1/vil/extract?{TokyoCell}&", "\"values\":[50.5],\"estimated\":true", null),
            ($"v1/vil/extract.csv?{TokyoCell}&", "value,estimated\n35.679167,139.76875,53394611,102,50.5,true\n", $"{Name}.csv"),
            ($"v1/vil/extract.tif?{TokyoCell}&", "<Item name=\"ESTIMATED\">true</Item>", $"{Name}.tif"),
            ($"v1/vil/footprint?{TokyoCell}&", "\"fill\":\"#b40068\",\"estimated\":true", $"{Name}-footprint.geojson"),
            ("v1/vil/storms?threshold=50&", "\"cells\":160", null),
            ("v1/vil/storms?", "\"estimated\":true", null),
            ("v1/vil/tilejson.json?", "\"estimated\":true", null),
            ($"{Info}&LAYERS=vil&QUERY_LAYERS=vil&", "estimated = true\nobservedValue = 0\n", null),
            ($"{Info}&LAYERS=vil,vil&QUERY_LAYERS=vil,vil&", "value = 50.5", null),
        ];

        foreach (var (path, words, file) in answers)
        {
            var response = path.StartsWith("v1/vil/points", StringComparison.Ordinal)
                ? await server.Http.PostAsync(path + Filled, new StringContent("lat,lon\n35.681236,139.767125"))
                : await server.Http.GetAsync(path + Filled);

            Assert.Contains(words, Encoding.Latin1.GetString(await response.Content.ReadAsByteArrayAsync()), StringComparison.Ordinal);
            Assert.Equal(
                (path, HttpStatusCode.OK, "true", null, file),
                (path, response.StatusCode, response.Header("X-Estimated"), response.Header("X-Ignored-Parameters"),
                    response.Content.Headers.ContentDisposition?.FileName));
        }
    }

    [Fact]
    public async Task Maps_show_the_band_and_never_share_a_cached_picture_with_the_plain_swath()
    {
        await using var server = await TestServer.WithFramesAsync(Run([0, 1, 2, 3]));
        var template = (string)(await server.GetAsync($"v1/vil/tilejson.json?{Filled}"))["tiles"][0];
        const string Tile = "18/232847/103226";

        foreach (var path in (string[])[$"v1/vil/tiles/latest/{Tile}.png?", $"{Wms}&REQUEST=GetMap&LAYERS=vil&FORMAT=image/png&"])
        {
            var plain = await server.Http.GetAsync(path + Span);
            var filled = await server.Http.GetAsync(path + Filled);

            Assert.Equal((null, "true"), (plain.Header("X-Estimated"), filled.Header("X-Estimated")));
            Assert.NotEqual(await plain.Content.ReadAsByteArrayAsync(), await filled.Content.ReadAsByteArrayAsync());
        }

        var pinned = await server.Http.GetAsync(template.Replace("{z}/{x}/{y}", Tile, StringComparison.Ordinal));
        Assert.Equal(("true", "public, max-age=31536000, immutable"), (pinned.Header("X-Estimated"), pinned.Header("Cache-Control")));
        var capabilities = await server.Http.GetStringAsync($"wms?{Filled}");
        Assert.Contains("Vertically integrated liquid, estimated between frames", capabilities, StringComparison.Ordinal);
        Assert.Contains("between=motion", capabilities, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(new[] { 0, 1, 2, 3 }, 4 * 40)]
    [InlineData(new[] { 0, 2, 3 }, 4 * 40)]
    [InlineData(new[] { 0, 3 }, 2 * 16)]
    [InlineData(new[] { 1 }, 16)]
    public async Task The_band_bridges_one_absent_frame_but_not_two_and_ends_at_the_first_and_last(int[] steps, int cells)
    {
        await using var server = await TestServer.WithFramesAsync(Run(steps));

        var footprint = await server.GetAsync($"v1/vil/footprint?thresholds=5&{Filled}");

        Assert.Equal(cells, (int)footprint["features"][0]["properties"]["cells"]);
    }

    [Fact]
    public async Task A_new_frame_costs_one_pair_and_a_corrected_one_two()
    {
        await using var server = await TestServer.WithFramesAsync(Run([0, 1, 2]));
        async Task<(long Pairs, int Cells)> AskAsync()
        {
            var footprint = await server.GetAsync($"v1/vil/footprint?thresholds=5&{Filled}");
            return (server.Part<PassageReader>().Pairs, (int)footprint["features"][0]["properties"]["cells"]);
        }

        Assert.Equal((2, 4 * 28), await AskAsync());
        await server.StoreAsync(Run([3]));
        Assert.Equal((3, 4 * 40), await AskAsync());
        await server.StoreAsync(Run([1], level: 104));
        Assert.Equal((5, 4 * 40), await AskAsync());
    }

    [Fact]
    public async Task What_cannot_be_filled_is_refused_with_the_reason()
    {
        await using var server = await TestServer.WithFramesAsync(
            Made.Vil("2019-12-30T00:00Z", 50), Made.Vil("2020-01-01T00:00Z", 50), Made.Vil("2020-01-01T00:10Z", 50));
        Task<HttpResponseMessage> AskAsync(string product, string query) =>
            server.Http.GetAsync($"v1/{product}/point?{Made.Tokyo}&{query}");

        await AskAsync("vil", "between=motion").IsProblemAsync(400, "invalidParameter", "no span");
        await AskAsync("vil", $"{Span}&between=flow").IsProblemAsync(400, "invalidParameter", "'flow'", "motion");
        await AskAsync("vil", $"{Filled}&daysAbove=30").IsProblemAsync(400, "invalidParameter", "daysAbove:30");
        await AskAsync("intensity", $"{Filled}&measure=total").IsProblemAsync(400, "invalidParameter", "cannot estimate total");
        await AskAsync("rainfall", Filled).IsProblemAsync(400, "invalidParameter", "whole hour", "intensity-250m");
        await AskAsync("echo-top", Filled).IsProblemAsync(400, "invalidParameter", "height");
        await AskAsync("vil", "from=2019-12-30T00:00Z&between=motion").IsProblemAsync(422, "queryTooLarge", "48 hours");
        Assert.Equal(HttpStatusCode.OK, (await AskAsync("vil", "to=2020-01-01T00:00Z&between=motion")).StatusCode);
    }

    private static IEnumerable<byte[]> Run(int[] steps, Product product = null, byte level = 102) => steps.Select(step => Made.Frame(
        $"2020-01-01T00:{step}0Z", levels => levels.Paint(Made.TokyoRow - 2, Made.TokyoColumn - 20 + (12 * step), 4, 4, level), product));
}
