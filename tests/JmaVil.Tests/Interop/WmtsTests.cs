using System.Xml.Linq;

namespace JmaVil.Tests.Interop;

public sealed class WmtsTests : IDisposable
{
    private const string Capabilities = "wmts/1.0.0/WMTSCapabilities.xml";

    private static readonly XNamespace Wmts = "http://www.opengis.net/wmts/1.0";
    private static readonly byte[][] Frames = [Made.Vil("2020-01-01T00:00Z", 10), Made.Vil("2020-01-01T00:10Z", 120)];

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    [Slow]
    public async Task OWSLib_fetches_the_latest_frames_pixels_in_the_default_style_and_in_another()
    {
        var python = await Needs.PythonAsync("owslib");
        await using var server = await TestServer.WithFramesAsync(Frames);
        var (tile, pixel) = Pictures.Locate(35.679167, 139.76875, 9);

        var layers = await Child.RunAsync(python, ["-c", """
            import sys
            from owslib.wmts import WebMapTileService
            service = WebMapTileService(sys.argv[1])
            z, x, y = sys.argv[2].split("/")
            for style in (None, "levels"):
                tile = service.gettile(layer="vil", style=style, tilematrixset="WebMercatorQuad", tilematrix=z, row=y, column=x)
                open(f"{style}.png", "wb").write(tile.read())
            print(*service.contents)
            """, $"{server.Url}/{Capabilities}", tile], scratch.Path);

        Assert.Equal("vil", layers.Trim());
        Assert.Equal(0xb40068ff, Pictures.Colors(File.ReadAllBytes(scratch["None.png"]))[pixel]);
        Assert.Equal(120, Pictures.Greys(File.ReadAllBytes(scratch["levels.png"]))[pixel]);
    }

    [Theory]
    [Slow]
    [InlineData("139.7626", "35.6751", "180 0 104 255")]
    [InlineData("139.7749", "35.6832", "180 0 104 255")]
    [InlineData("139.7624", "35.6751", "0 0 0 0")]
    [InlineData("139.7626", "35.6749", "0 0 0 0")]
    public async Task GDAL_finds_the_echo_up_to_its_cells_edges(string lon, string lat, string rgba)
    {
        var locate = Needs.Program("gdallocationinfo");
        await using var server = await TestServer.WithFramesAsync(Frames);

        var bands = await Child.RunAsync(
            locate, ["-valonly", "-wgs84", $"WMTS:{server.Url}/{Capabilities},layer=vil", lon, lat], scratch.Path,
            ("GDAL_ENABLE_WMS_CACHE", "NO"));

        Assert.Equal(rgba, bands.Trim().Replace('\n', ' '));
    }

    [Theory]
    [InlineData("2020-01-01T00:00:00Z", 10)]
    [InlineData("default", 120)]
    [InlineData("{Time}", 120)]
    public async Task The_time_in_a_tile_path_chooses_the_frame(string time, int level)
    {
        await using var server = await TestServer.WithFramesAsync(Frames);

        var tile = await server.Http.GetByteArrayAsync($"wmts/1.0.0/vil/levels/{time}/WebMercatorQuad/5/12/28.png");

        Assert.Equal(level, Pictures.Greys(tile).Max());
    }

    [Fact]
    public async Task GetTile_by_query_gives_the_tile_and_any_other_request_an_exception()
    {
        const string GetTile = "service=WMTS&request=GetTile&version=1.0.0&Format=image/png&TileMatrixSet=WebMercatorQuad&TileMatrix=5";
        const string Tile = $"{GetTile}&TileRow=12&TileCol=28";
        await using var server = await TestServer.WithFramesAsync(Frames);

        foreach (var (url, same) in new[]
        {
            ($"{Capabilities}?{Tile}&layer=vil&style=", "latest/5/28/12.png"),
            ($"wmts?{Tile}&LAYER=vil&STYLE=levels&Time=2020-01-01T00:00:00Z", "20200101000000/5/28/12.png?style=levels"),
        })
        {
            var answer = await server.Http.GetAsync(url);
            Assert.Equal(await server.Http.GetByteArrayAsync($"v1/vil/tiles/{same}"), await answer.Content.ReadAsByteArrayAsync());
            Assert.Equal(("image/png", null), (answer.Content.Headers.ContentType.MediaType, answer.Header("X-Ignored-Parameters")));
        }

        foreach (var (query, expected) in new[]
        {
            ("SERVICE=WMTS&REQUEST=GetFeatureInfo", "501 OperationNotSupported REQUEST"), (Tile, "400 MissingParameterValue LAYER"),
            ($"{Tile}&layer=snow", "400 InvalidParameterValue LAYER"), ($"{Tile}&layer=vil&style=x", "400 InvalidParameterValue STYLE"),
            ($"{GetTile}&TileRow=32&TileCol=28&layer=vil", "400 TileOutOfRange TILEROW"),
            ($"{Tile}&layer=vil&time=2021-01-01T00:00Z", "400 InvalidParameterValue TIME"),
        })
        {
            var answer = await server.Http.GetAsync($"{Capabilities}?{query}");
            var fault = XElement.Parse(await answer.Content.ReadAsStringAsync()).Elements().Single();
            Assert.Equal(expected, $"{(int)answer.StatusCode} {fault.Attribute("exceptionCode").Value} {fault.Attribute("locator").Value}");
        }

        Assert.Equal(
            await server.Http.GetStringAsync(Capabilities), await server.Http.GetStringAsync("wmts?SERVICE=WMTS&REQUEST=GetCapabilities"));
    }

    [Fact]
    public async Task The_document_has_no_layer_without_frames_and_does_not_grow_past_a_days_worth()
    {
        await using var server = await TestServer.StartAsync();
        var empty = XElement.Parse(await server.Http.GetStringAsync(Capabilities));
        await server.StoreAsync(Enumerable.Range(0, 400).Select(i => Frames[0].At(Made.Time("2020-01-01T00:00Z").AddDays(i))));

        var full = XElement.Parse(await server.Http.GetStringAsync(Capabilities));

        Assert.Equal([Wmts + "TileMatrixSet"], empty.Element(Wmts + "Contents").Elements().Select(element => element.Name));
        Assert.Equal(144, full.Descendants(Wmts + "Value").Count());
        Assert.Equal("2021-02-03T00:00:00Z", full.Descendants(Wmts + "Default").Single().Value);
    }
}
