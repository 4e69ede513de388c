using System.Globalization;
using System.Text.Json.Nodes;
using CsCheck;
using JmaVil.Core.Radar.Products;

namespace JmaVil.Tests.Interop;

[Slow]
public sealed class GdalTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("vil", "138.31,34.42,140.07,36.01")]
    [InlineData("echo-top", "118,20,150,48")]
    public async Task GDAL_reads_from_a_GeoTIFF_what_the_point_route_says(string product, string box)
    {
        var locate = Needs.Program("gdallocationinfo");
        await using var server = await TestServer.WithFramesAsync(
            Made.Frame("2020-01-01T00:00Z", levels => levels.Scatter(7, longestRun: 9), Product.Parse(product)));
        var tiff = scratch.Write("extract.tif", await server.Http.GetByteArrayAsync($"v1/{product}/extract.tif?bbox={box}"));

        var info = JsonNode.Parse(await Child.RunAsync(Needs.Program("gdalinfo"), ["-json", tiff]));

        var band = info["bands"][0];
        Assert.Equal(
            ("Float32", "NaN", Product.Parse(product).Unit), ((string)band["type"], (string)band["noDataValue"], (string)band["unit"]));
        Assert.Equal(
            ("2020-01-01T00:00:00Z", "DEFLATE"),
            ((string)info["metadata"][""]["TIME"], (string)info["metadata"]["IMAGE_STRUCTURE"]["COMPRESSION"]));
        foreach (var (lat, lon) in Gen.Select(
            Gen.Double[34.42, 36.01], Gen.Double[138.31, 140.07], (y, x) => (y + 1e-7, x + 1e-7)).Cases(12))
        {
            var read = (await Child.RunAsync(locate, ["-valonly", "-wgs84", tiff, $"{lon}", $"{lat}"])).Trim();
            var value = (float?)(await server.GetAsync($"v1/{product}/point?lat={lat}&lon={lon}"))["value"];

            Assert.Equal(value ?? float.NaN, float.Parse(read, CultureInfo.InvariantCulture));
        }
    }

    [Fact]
    public async Task GDAL_reads_the_storms_as_valid_polygons_of_the_same_area_and_the_radars_as_points()
    {
        var convert = Needs.Program("ogr2ogr");
        await using var server = await TestServer.WithFramesAsync(Made.Frame("2020-01-01T00:00Z", levels =>
        {
            levels.Paint(1400, 1700, 10, 10, 60);
            levels.Paint(1403, 1703, 2, 2, 1);
            levels.Paint(1410, 1710, 3, 3, 90);
        }, flags: 0));
        async Task<string[]> AskAsync(string route, string columns) => (await Child.RunAsync(convert,
        [
            "-f", "CSV", "/vsistdout/", scratch.Write("layer.geojson", await server.Http.GetByteArrayAsync(route)),
            "-lco", "STRING_QUOTING=IF_NEEDED", "-dialect", "sqlite", "-sql", $"SELECT {columns} FROM layer",
        ])).Trim().Split('\n')[1].Split(',');

        var storm = await AskAsync(
            "v1/vil/storms", "max, cells, ST_IsValid(geometry), ST_NumGeometries(geometry), ST_Area(geometry, 1) / 1e6 / areaKm2");
        var radars = await AskAsync("v1/vil/radars.geojson", "count(*), max(ST_Y(geometry))");

        Assert.Equal(["44.25", "105", "1", "2"], storm[..4]);
        Assert.Equal(1, double.Parse(storm[4], CultureInfo.InvariantCulture), tolerance: 1e-4);
        Assert.Equal(["20", "43.1389"], radars);
    }
}
