using System.Net;
using System.Text.Json.Nodes;

namespace JmaVil.Tests.Web;

[Slow]
public class RealDataTests
{
    [Fact]
    public async Task Every_figure_of_the_independent_decoder_is_reproduced_over_HTTP()
    {
        await using var server = await TestServer.WithRealDataAsync();
        var served = Expected.Files().Where(file => file.Fields[0]["product"] is not null).ToList();

        Assert.Equal(13, served.Count);
        foreach (var (path, fields) in served)
        {
            var (expected, product, time) = (fields[0], $"v1/{fields[0]["product"]}", (string)fields[0]["time"]);
            await CheckFrameAsync(server, $"{product}/frames/{time}", expected, path);
            foreach (var point in expected["points"].AsArray())
            {
                CheckPoint(point, await server.GetAsync($"{product}/point?lat={point["lat"]}&lon={point["lon"]}&time={time}"));
                if (point["meshCode"] is { } mesh)
                {
                    CheckPoint(point, await server.GetAsync($"{product}/point?mesh={mesh}&time={time}"));
                }
            }

            var radars = (await server.GetAsync($"{product}/radars?time={time}"))["radars"].AsArray();
            Assert.Equal(
                expected["radars"]?.AsObject().Select(radar => (radar.Key, (string)radar.Value)) ?? [],
                radars.Select(radar => ((string)radar["id"], (string)radar["status"])));

            foreach (var (tile, hash) in expected["tileLevelsSha256"].AsObject())
            {
                var png = await server.Http.GetByteArrayAsync($"{product}/tiles/{time}/{tile}.png?style=levels");
                Assert.Equal((string)hash, Expected.Sha256(Pictures.Greys(png)));
            }
        }
    }

    [Fact]
    public async Task The_whole_grid_as_an_extract_has_the_cells_of_the_independent_decoder()
    {
        await using var server = await TestServer.WithRealDataAsync();
        var expected = Expected.Files().Single(file => file.Path.Contains("Gll2p5km", StringComparison.Ordinal)).Fields[0];

        var lines = (await server.Http.GetStringAsync("v1/echo-top/extract.csv?bbox=-180,-90,180,90")).Split('\n')[1..^1];

        Assert.Equal((string)expected["levelsSha256"], Expected.Sha256([.. lines.Select(line => Convert.ToByte(line.Split(',')[3], 10))]));
    }

    [Fact]
    public async Task JMAs_bundle_yields_both_of_its_frames()
    {
        var bundle = File.ReadAllBytes(Expected.FileWith(".tar"));
        await using var server = await TestServer.StartAsync();

        var result = await (await server.UploadAsync(bundle)).JsonAsync(HttpStatusCode.Created);

        Assert.Equal(["intensity", "echo-top"], result["frames"].Each<string>("product"));
    }

    [Theory]
    [InlineData("NOWC", "tornado nowcast")]
    public async Task What_is_not_served_is_refused_by_name(string file, string name)
    {
        var bytes = File.ReadAllBytes(Expected.FileWith(file));
        await using var server = await TestServer.StartAsync();

        await server.UploadAsync(bytes).IsProblemAsync(422, "nothingUsable", name);

        Assert.Equal(0, (await server.GetAsync("v1/products"))["products"].Each<int>("frameCount").Sum());
    }

    private static async Task CheckFrameAsync(TestServer server, string route, JsonNode expected, string path)
    {
        var frame = await server.GetAsync(route);
        Assert.All(
            ["product", "time", "missingCells", "echoCells", "max"], name => frame[name].Is(expected[name]?.ToJsonString() ?? "null"));
        Assert.All(["rows", "columns"], name => frame["grid"][name].Is(expected[name].ToJsonString()));

        var download = await server.Http.GetAsync($"{route}/grib2");
        Assert.Equal(Expected.Unpacked(path), await download.Content.ReadAsByteArrayAsync());
        Assert.Equal(
            Path.GetFileName(path).Replace(".gz", "", StringComparison.Ordinal), download.Content.Headers.ContentDisposition.FileName);
    }

    private static void CheckPoint(JsonNode expected, JsonNode actual) => Assert.Equal(
        ((int)expected["row"], (int)expected["column"], (int)expected["level"], (double?)expected["value"], (string)expected["meshCode"]),
        ((int)actual["cell"]["row"], (int)actual["cell"]["column"], (int)actual["level"], (double?)actual["value"],
            (string)actual["cell"]["meshCode"]));
}
