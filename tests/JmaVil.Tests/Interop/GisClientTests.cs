using System.Text.Json.Nodes;
using System.Xml.Linq;
using JmaVil.Core.Radar.Products;
using JmaVil.Web.Http.Delivery;

namespace JmaVil.Tests.Interop;

/// <summary>Real clients read places of noisy frames, and what they get is compared with the point route.</summary>
[Slow]
public sealed class GisClientTests(GisClientTests.Weather weather) : IClassFixture<GisClientTests.Weather>
{
    private const string Early = "2020-01-01T00:00:00Z", Late = "2020-01-01T00:30:00Z";

    private readonly TestServer server = weather.Server;

    [Fact]
    public async Task OWSLib_GDAL_rasterio_and_xarray_read_what_the_point_route_says()
    {
        var python = await Needs.PythonAsync("owslib", "rasterio", "xarray", "netCDF4");
        using var scratch = new Scratch();

        await Child.RunAsync(
            python, [Path.Combine(Needs.Repository, "tests", "clients", "python", "read.py"), server.Url, Early, Late], scratch.Path,
            ("GDAL_ENABLE_WMS_CACHE", "NO"));

        var readings = JsonNode.Parse(File.ReadAllText(scratch["readings.json"])).AsArray();
        foreach (var reading in readings)
        {
            var point = await server.GetAsync($"v1/{reading["query"]}");
            Assert.True((float?)point[(string)reading["field"]] == (float?)reading["value"], $"{reading.ToJsonString()} is not {point}");
        }

        string[] clients =
        [
            "OWSLib 1.1.1 map", "OWSLib 1.1.1 info", "OWSLib 1.3.0 map", "OWSLib 1.3.0 info", "rasterio tif", "rasterio cube", "xarray vil",
            "xarray intensity-250m",
        ];
        Assert.Equal(clients.Order(), readings.Each<string>("client").Distinct().Order());
        Assert.All(
            readings.GroupBy(reading => (string)reading["client"], reading => (float?)reading["value"]),
            values => Assert.InRange(values.Distinct().Count(), 5, int.MaxValue));
        Assert.Contains(readings, reading => (string)reading["client"] == "xarray vil" && reading["value"] is null);
        Assert.InRange(server.Part<Downloads>().Made, 1, 3);
    }

    [Theory]
    [InlineData("VERSION=1.1.1&SRS=EPSG:4326&BBOX=139,35,140,36", Early)]
    [InlineData("VERSION=1.3.0&CRS=EPSG:6668&BBOX=35,139,36,140", Late)]
    [InlineData("VERSION=1.3.0&CRS=EPSG:3857&BBOX=15450000,4150000,15600000,4300000", Late)]
    public async Task GDALs_WMS_driver_reads_the_value_that_the_point_route_says_and_its_colour(string box, string time)
    {
        var source = $"WMS:{server.Url}/wms?SERVICE=WMS&REQUEST=GetMap&LAYERS=vil&FORMAT=image/png&{box}&TIME={time}";
        var value = (double)(await server.GetAsync($"v1/vil/point?{Made.Tokyo}&time={time}"))["value"];
        var color = (await server.GetAsync("v1/vil/legend"))["classes"].AsArray().Last(each => (double)each["from"] <= value)["color"];

        var report = XElement.Parse(await Child.RunAsync(
            Needs.Program("gdallocationinfo"), ["-xml", "-wgs84", source, "139.7626", "35.6751"], null, ("GDAL_ENABLE_WMS_CACHE", "NO")));

        Assert.Equal(value, (double)report.Descendants("value").First());
        Assert.Equal(((string)color)[..7], $"#{string.Concat(report.Descendants("Value").Select(band => $"{(int)band:x2}"))}");
    }

    [Fact]
    public async Task GDAL_lists_the_layers_of_the_WMS_and_opens_GeoJSON_by_URL()
    {
        var layers = JsonNode.Parse(await Child.RunAsync(Needs.Program("gdalinfo"), ["-json", $"WMS:{server.Url}/wms"]));
        var storms = await Child.RunAsync(
            Needs.Program("ogr2ogr"),
            ["-f", "GeoJSONSeq", "/vsistdout/", $"/vsicurl/{server.Url}/v1/echo-top/storms?threshold=1", "-select", "max,maxLat,maxLon"]);

        Assert.Equal(3 * 2, layers["metadata"]["SUBDATASETS"].AsObject().Count);
        var features = storms.Trim().Split('\n').Select(line => JsonNode.Parse(line)["properties"]).ToList();
        Assert.Equal(Weather.Storms, features.Count);
        foreach (var storm in features.TakeLast(5))
        {
            var point = await server.GetAsync($"v1/echo-top/point?lat={storm["maxLat"]}&lon={storm["maxLon"]}");
            Assert.Equal((double)point["value"], (double)storm["max"]);
        }
    }

    /// <summary>Two VIL frames whose GeoTIFFs take megabytes, one of the mosaic, and echo tops with many lone storms.</summary>
    public sealed class Weather : IAsyncLifetime
    {
        public const int Storms = 300;

        internal TestServer Server { get; private set; }

        public async ValueTask InitializeAsync()
        {
            static byte[] Noise(string time, int seed) =>
                Made.Frame(time, levels => new byte[1200 * Made.Columns].Scatter(seed, longestRun: 4).CopyTo(levels, 1000 * Made.Columns));
            var storms = Made.Frame(Late, levels =>
            {
                for (var storm = 0; storm < Storms; storm++)
                {
                    levels.AsSpan((storm * 3 * Product.EchoTop.Grid.Columns) + storm, 20).Fill((byte)(9 + (storm % 99)));
                }
            }, Product.EchoTop);
            Server = await TestServer.WithFramesAsync(
                Noise(Early, seed: 1), Noise(Late, seed: 2), MadeMosaic.AroundTokyo(Late, seed: 3, isWhole: true).Message, storms);
        }

        public ValueTask DisposeAsync() => Server.DisposeAsync();
    }
}
