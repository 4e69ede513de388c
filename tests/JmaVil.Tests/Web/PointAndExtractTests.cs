using System.Text.Json;
using CsCheck;
using JmaVil.Core.Radar.Products;
using JmaVil.Grib;

namespace JmaVil.Tests.Web;

public class PointAndExtractTests(PointAndExtractTests.Patch patch) : IClassFixture<PointAndExtractTests.Patch>
{
    private readonly TestServer server = patch.Server;

    [Theory]
    [InlineData(Made.Tokyo)]
    [InlineData("lat=35.675&lon=139.7625")]
    [InlineData("mesh=53394611&unknown=ignored")]
    public async Task A_point_gives_its_cells_value_class_and_place(string place)
    {
        (await server.GetAsync($"v1/vil/point?{place}")).Is("""
            {"product": "vil", "time": "2005-04-07T23:20:00Z", "unit": "kg/m2", "test": true,
             "state": "echo", "value": 89.5, "level": 141, "lower": 89, "upper": 90,
             "cell": {"row": 1478, "column": 1741, "lat": 35.679167, "lon": 139.76875, "meshCode": "53394611"},
             "measure": "value", "spanMinutes": 10, "observedMinutes": 10}
            """);
    }

    [Theory]
    [InlineData("mesh=53394612", "missing", null, "product,time,unit,test,state,value,level,cell")]
    [InlineData("mesh=53394613", "noEcho", 0.0, "product,time,unit,test,state,value,level,cell")]
    [InlineData("mesh=53394614", "echo", 301.0, "product,time,unit,test,state,value,level,lower,cell")]
    [InlineData("lat=51.5&lon=-0.1", "outside", null, "product,time,unit,test,state,value,level")]
    public async Task Missing_no_echo_and_outside_are_told_apart(string place, string state, double? value, string members)
    {
        var point = await server.GetAsync($"v1/vil/point?{place}");

        Assert.Equal((state, value), ((string)point["state"], (double?)point["value"]));
        Assert.Equal($"{members},measure,spanMinutes,observedMinutes", string.Join(',', point.AsObject().Select(member => member.Key)));
    }

    [Fact]
    public async Task Values_come_from_the_files_own_table_and_then_have_no_standard_class()
    {
        await using var own = await TestServer.WithFramesAsync(
            Made.Frame("2020-01-01T00:00Z", levels => levels.AsSpan().Fill(2), table: new LevelTable(2, [0, 35])));

        var text = await own.Http.GetStringAsync($"v1/vil/point?{Made.Tokyo}");

        Assert.Contains("\"value\":0.35,\"level\":2,\"cell\"", text, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_box_on_cell_edges_brings_in_no_neighbour_and_a_hair_more_does()
    {
        var exact = await server.GetAsync("v1/vil/extract?bbox=139.7625,35.675,139.8,35.68");
        var wider = await server.GetAsync("v1/vil/extract?bbox=139.7625,35.674999,139.800001,35.68");

        exact["values"].Is("[89.5, null, 0]");
        exact["bbox"].Is("[139.7625, 35.675, 139.8, 35.68333333333333]");
        wider["values"].Is("[89.5, null, 0, 301, 0, 0, 0, 0]");
        Assert.Equal((2, 4), ((int)wider["rows"], (int)wider["columns"]));
    }

    [Fact]
    public async Task CSV_lists_every_cell_or_those_at_or_above_a_value()
    {
        Assert.Equal(
            "lat,lon,meshCode,level,value\n35.679167,139.76875,53394611,141,89.5\n35.679167,139.78125,53394612,0,\n",
            await server.Http.GetStringAsync("v1/vil/extract.csv?bbox=139.7625,35.675,139.7875,35.68"));
        Assert.Equal(
            "lat,lon,meshCode,level,value\n35.679167,139.76875,53394611,141,89.5\n35.679167,139.80625,53394614,252,301\n",
            await server.Http.GetStringAsync("v1/vil/extract.csv?bbox=100,0,170,60&min=89.5"));
    }

    [Fact]
    [Slow]
    public async Task The_whole_grid_is_a_legal_request_and_is_streamed()
    {
        using var response = await server.Http.GetAsync("v1/vil/extract?bbox=100,0,170,60", HttpCompletionOption.ResponseHeadersRead);
        using var extract = await JsonDocument.ParseAsync(await response.Content.ReadAsStreamAsync());

        Assert.True(response.Headers.TransferEncodingChunked);
        Assert.Equal(8_601_600, extract.RootElement.GetProperty("values").GetArrayLength());
        Assert.Equal(89.5, extract.RootElement.GetProperty("values")[(Made.TokyoRow * Made.Columns) + Made.TokyoColumn].GetDouble());
    }

    [Theory]
    [InlineData("vil")]
    [InlineData("echo-top")]
    public async Task Point_extract_and_tile_agree_on_the_same_place(string product)
    {
        await using var own = await TestServer.WithFramesAsync(
            Made.Frame("2020-01-01T00:00Z", levels => levels.Scatter(seed: 2, longestRun: 60), Product.Parse(product)));

        foreach (var (north, east, zoom) in Gen.Select(Gen.Int[20_000, 47_999], Gen.Int[118_000, 149_999], Gen.Int[9, 22]).Cases(100))
        {
            var (lat, lon) = (north / 1000m, east / 1000m);
            var point = await own.GetAsync($"v1/{product}/point?lat={lat}&lon={lon}");
            var extract = await own.GetAsync($"v1/{product}/extract?bbox={lon},{lat},{lon + 0.00001m},{lat + 0.00001m}");
            var (tile, pixel) = Pictures.Locate((double)point["cell"]["lat"], (double)point["cell"]["lon"], zoom);
            var greys = Pictures.Greys(await own.Http.GetByteArrayAsync($"v1/{product}/tiles/latest/{tile}.png?style=levels"));

            Assert.Equal((double?)point["value"], (double?)extract["values"].AsArray().Single());
            Assert.Equal((int)point["level"], greys[pixel]);
        }
    }

    /// <summary>From Tokyo Station's cell eastwards: an echo, a missing cell, no echo and the top class.</summary>
    public sealed class Patch : IAsyncLifetime
    {
        internal TestServer Server { get; private set; }

        public async ValueTask InitializeAsync() => Server = await TestServer.WithFramesAsync(Made.Frame(
            "2005-04-07T23:20Z",
            levels => new byte[] { 141, 0, 1, 252 }.CopyTo(levels, (Made.TokyoRow * Made.Columns) + Made.TokyoColumn)));

        public ValueTask DisposeAsync() => Server.DisposeAsync();
    }
}
