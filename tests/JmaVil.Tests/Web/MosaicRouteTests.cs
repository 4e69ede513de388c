using System.Text.Json.Nodes;
using CsCheck;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Radar.Times;
using JmaVil.Core.Storage.Catalog;

namespace JmaVil.Tests.Web;

public class MosaicRouteTests
{
    private const string Route = "v1/intensity-250m";

    [Fact]
    [Slow]
    public async Task The_real_mosaic_has_the_cells_points_and_tiles_of_the_independent_decoder()
    {
        var expected = JsonNode.Parse(File.ReadAllText(Needs.Data("cases/intensity-250m.json")));
        var path = Expected.FileWith("Ggis0p25km");
        await using var server = await TestServer.WithFramesAsync(File.ReadAllBytes(path));

        var metadata = await server.GetAsync($"{Route}/frames/latest");
        using var lease = await server.Part<FrameReader>().OpenAsync(Product.Intensity250M, TimeRange.Latest, default);
        var frame = lease.Value;

        Assert.All(["time", "missingCells", "echoCells", "max"], name => metadata[name].Is(expected[name].ToJsonString()));
        Assert.Equal((string)expected["levelsSha256"], Expected.Sha256(frame.AllLevels()));
        Assert.InRange(server.Part<FrameReader>().Cache.Bytes, 1, 24_000_000);
        Assert.Equal(Expected.Unpacked(path), await server.Http.GetByteArrayAsync($"{Route}/frames/latest/grib2"));
        foreach (var point in expected["points"].AsArray())
        {
            foreach (var place in (string[])[$"lat={point["lat"]}&lon={point["lon"]}", $"mesh={point["meshCode"]}"])
            {
                var reading = await server.GetAsync($"{Route}/point?{place}");
                Assert.All(["row", "column", "meshCode"], name => reading["cell"][name].Is(point[name].ToJsonString()));
                Assert.Equal((double?)point["value"], (double?)reading["value"]);
                Assert.Equal((double?)point["value"], (double?)(await server.GetAsync($"{Route}/series?{place}"))["samples"][0]["value"]);
            }
        }

        foreach (var (tile, hash) in expected["tileLevelsSha256"].AsObject())
        {
            var png = await server.Http.GetByteArrayAsync($"{Route}/tiles/latest/{tile}.png?style=levels");
            Assert.Equal((string)hash, Expected.Sha256(Pictures.Greys(png)));
        }
    }

    [Theory]
    [Slow]
    [InlineData("max")]
    [InlineData("total")]
    public async Task A_question_about_a_few_places_over_a_span_builds_no_whole_grid(string measure)
    {
        var message = File.ReadAllBytes(Expected.FileWith("Ggis0p25km"));
        await using var server = await TestServer.WithFramesAsync(message);
        var (cache, span) = (server.Part<FrameReader>().Cache, $"time=2021-07-07&tz=JST&measure={measure}");
        var before = cache.Bytes;

        await server.GetAsync($"{Route}/point?{Made.Tokyo}&{span}");
        await server.GetAsync($"{Route}/stats?{Made.Tokyo}&radiusKm=5&{span}");
        var afterPlaces = cache.Bytes;
        await server.Http.GetByteArrayAsync($"{Route}/tiles/latest/0/0/0.png?{span}");

        // A whole grid is always kept for the next request, as the tile's is.
        Assert.Equal(before, afterPlaces);
        Assert.True(cache.Bytes > before);
    }

    [Fact]
    public async Task Frames_in_blocks_of_any_kind_answer_every_question_as_the_same_cells_held_in_full_do()
    {
        await using TestServer blocked = await TestServer.StartAsync(), dense = await TestServer.StartAsync();
        const string box = "bbox=139.3,35.6,139.62,36.05", swath = "time=202001010005--202001010010", place = "lat=35.9&lon=139.6";
        string[] questions =
        [
            $"{Route}/extract?{box}", $"{Route}/extract.csv?{box}&min=20", $"{Route}/extract.tif?{box}",
            $"{Route}/stats?bbox=138,35,141,37",
            $"{Route}/stats?{place}&radiusKm=30&{swath}", $"{Route}/storms?threshold=25&minAreaKm2=1", $"{Route}/extract?{box}&{swath}",
            $"{Route}/extract?{box}&{swath}&daysAbove=10", $"{Route}/series?{place}", $"{Route}/episodes?{box}&threshold=5",
            $"{Route}/tiles/latest/3/7/3.png", $"{Route}/tiles/latest/7/113/50.png?style=levels", $"{Route}/tiles/latest/9/454/201@2x.png",
            $"{Route}/tiles/latest/8/227/100.png?resampling=nearest",
            "wmts/1.0.0/intensity-250m/default/default/WebMercatorQuad/6/25/56.png",
            "edr/collections/intensity-250m/radius?coords=POINT(139.5 36)&within=4&within-units=km&datetime=../..",
        ];
        foreach (var seed in Gen.Int[0, 1 << 20].Cases(3))
        {
            foreach (var (index, time) in ((string[])["2020-01-01T00:05Z", "2020-01-01T00:10Z"]).Index())
            {
                var (message, cells) = MadeMosaic.AroundTokyo(time, seed + index);
                await blocked.StoreAsync(message);
                await dense.StoreAsync(MadeMosaic.InFull(time, cells));
            }

            foreach (var question in questions)
            {
                var (expected, actual) = (await dense.Http.GetByteArrayAsync(question), await blocked.Http.GetByteArrayAsync(question));
                Assert.True(expected.AsSpan().SequenceEqual(actual), question);
            }
        }
    }

    [Fact]
    public async Task A_point_says_what_size_of_cell_its_value_came_from_also_in_a_swath()
    {
        byte[] Block(string time, int side, byte level) => MadeMosaic.Message(
            MadeMosaic.Block(MadeMosaic.TokyoRow, MadeMosaic.TokyoColumn, [.. Enumerable.Repeat(level, side * side)], time));
        await using var server = await TestServer.WithFramesAsync(Block("2020-01-01T00:05Z", 40, 9), Block("2020-01-01T00:10Z", 160, 5));
        async Task<int?> SourceAsync(string query) => (int?)(await server.GetAsync($"{Route}/point?{query}"))["cell"]["sourceMetres"];

        Assert.Equal(250, await SourceAsync(Made.Tokyo));
        Assert.Equal(1000, await SourceAsync($"{Made.Tokyo}&time=202001010005"));
        Assert.Equal(1000, await SourceAsync($"{Made.Tokyo}&time=202001010005--202001010010"));
        Assert.Null(await SourceAsync("lat=30&lon=130"));
    }
}
