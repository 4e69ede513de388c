namespace JmaVil.Tests.Web;

public class TileTests
{
    // 68.5 kg/m² at Tokyo Station, 4.25 in the cell east of it, then no echo, then a missing cell.
    private static readonly byte[] Strip = Made.Frame("2020-01-01T00:00Z", levels =>
        new byte[] { 120, 10, 1, 0 }.CopyTo(levels, (Made.TokyoRow * Made.Columns) + Made.TokyoColumn));

    [Fact]
    public async Task A_single_echo_cell_shows_at_every_zoom()
    {
        await using var server = await TestServer.WithFramesAsync(Made.Vil("2020-01-01T00:00Z", 120));

        for (var zoom = 0; zoom <= 22; zoom++)
        {
            var (tile, pixel) = Pictures.Locate(35.6791667, 139.76875, zoom);
            Assert.Equal(0xb40068ff, Pictures.Colors(await server.Http.GetByteArrayAsync($"v1/vil/tiles/latest/{tile}.png"))[pixel]);
        }

        Assert.All(
            Pictures.Colors(await server.Http.GetByteArrayAsync("v1/vil/tiles/latest/0/0/0.png?resampling=nearest")),
            color => Assert.Equal(0u, color));
    }

    [Theory]
    [InlineData(".png", 256, "b40068ff 218cffff 00000000 00000000")]
    [InlineData("@2x.png", 512, "b40068ff 218cffff 00000000 00000000")]
    [InlineData(".webp", 256, "b40068ff 218cffff 00000000 00000000")]
    [InlineData("@2x.webp?style=nws", 512, "ff00ffff 787878ff 00000000 00000000")]
    [InlineData(".png?min=4.25", 256, "b40068ff 218cffff 00000000 00000000")]
    [InlineData(".png?min=4.26", 256, "b40068ff 00000000 00000000 00000000")]
    [InlineData(".png?colors=68.5:ff2800cc,0:a0d2ff", 256, "ff2800cc a0d2ffff 00000000 00000000")]
    [InlineData(".png?colors=5:123456", 256, "123456ff 00000000 00000000 00000000")]
    [InlineData(".png?style=coverage", 256, "00000000 00000000 00000000 6b728066")]
    [InlineData(".png?style=coverage&colors=0:123456", 256, "123456ff 123456ff 00000000 6b728066")]
    [InlineData(".png?style=levels", 256, "787878ff 0a0a0aff 010101ff 00000000")]
    public async Task Each_style_colours_strong_weak_clear_and_missing_cells(string ending, int size, string expected)
    {
        await using var server = await TestServer.WithFramesAsync(Strip);
        var places = Enumerable.Range(0, 4).Select(east => Pictures.Locate(35.679167, 139.76875 + (east * 0.0125), 9, size)).ToArray();

        var colors = Pictures.Colors(await server.Http.GetByteArrayAsync($"v1/vil/tiles/latest/{places[0].Tile}{ending}"));

        Assert.Equal(size * size, colors.Length);
        Assert.Equal(expected, string.Join(' ', places.Select(place => $"{colors[place.Pixel]:x8}")));
    }

    [Theory]
    [InlineData("3/0/0.png", 256)]
    [InlineData("22/4194303/4194303@2x.png?style=coverage", 512)]
    [InlineData("3/0/0.webp", 256)]
    public async Task A_tile_with_nothing_in_it_is_transparent(string tile, int size)
    {
        await using var server = await TestServer.WithFramesAsync(Strip);

        Assert.Equal(new uint[size * size], Pictures.Colors(await server.Http.GetByteArrayAsync($"v1/vil/tiles/latest/{tile}")));
    }

    [Fact]
    public async Task TileJSON_pins_the_frame_and_the_options_in_a_URL_that_works()
    {
        await using var server = await TestServer.WithFramesAsync(Strip);
        var template = (string)(await server.GetAsync("v1/vil/tilejson.json?colors=0:123456&min=10"))["tiles"][0];
        await server.StoreAsync(Made.Frame("2020-01-01T00:10Z"));

        var tile = await server.Http.GetAsync(template.Replace("{z}/{x}/{y}", "5/28/12", StringComparison.Ordinal));

        Assert.StartsWith($"{server.Url}/v1/vil/tiles/", template, StringComparison.Ordinal);
        Assert.Contains("immutable", tile.Header("Cache-Control"), StringComparison.Ordinal);
        Assert.Equal([0, 0x123456ff], Pictures.Colors(await tile.Content.ReadAsByteArrayAsync()).Distinct());
    }

    [Fact]
    public async Task The_legend_follows_the_tile_options()
    {
        await using var server = await TestServer.StartAsync();

        var (vil, rainfall) = (await server.GetAsync("v1/vil/legend"), await server.GetAsync("v1/rainfall/legend"));

        Assert.Equal([0, 1, 3, 5, 10, 20, 30, 50], vil["classes"].Each<double>("from"));
        Assert.Equal([0, 1, 5, 10, 20, 30, 50, 80], rainfall["classes"].Each<double>("from"));
        (await server.GetAsync("v1/vil/legend?min=35"))["classes"]
            .Is("""[{"from": 35, "color": "#ff2800ff"}, {"from": 50, "color": "#b40068ff"}]""");
    }
}
