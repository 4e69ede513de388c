using System.Net;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Storage.Catalog;

namespace JmaVil.Tests.Web;

public class FrameTests
{
    private static readonly byte[][] ThreeFrames =
        [Made.Vil("2020-01-01T00:40Z", 40), Made.Vil("2020-01-01T00:10Z", 10), Made.Vil("2020-01-01T00:20Z", 20)];

    [Theory]
    [InlineData("latest", 40)]
    [InlineData("2020-01-01T00:00:00Z", null)]
    [InlineData("2020-01-01T00:00:01Z", 10)]
    [InlineData("2020-01-01T09:10+09:00", 10)]
    [InlineData("2020-01-01T00:10:00.5Z", 20)]
    [InlineData("20200101003000", null)]
    [InlineData("9999-12-31T23:59:59Z", null)]
    public async Task A_time_gives_the_frame_whose_period_holds_it(string time, int? level)
    {
        await using var server = await TestServer.WithFramesAsync(ThreeFrames);

        Assert.Equal(level, await server.TokyoLevelAsync(time));
    }

    [Fact]
    public async Task Of_overlapping_periods_the_earliest_frame_is_chosen()
    {
        await using var server = await TestServer.WithFramesAsync(
            Made.Frame("2020-01-01T01:00Z", product: Product.Rainfall), Made.Frame("2020-01-01T01:10Z", product: Product.Rainfall));

        var frame = await server.GetAsync("v1/rainfall/frames/2020-01-01T00:30Z");

        Assert.Equal(("2020-01-01T01:00:00Z", "2020-01-01T00:00:00Z"), ((string)frame["time"], (string)frame["periodStart"]));
    }

    [Fact]
    public async Task A_time_with_no_frame_names_the_nearest()
    {
        await using var server = await TestServer.WithFramesAsync(ThreeFrames);

        await server.Http.GetAsync("v1/vil/frames/202001010025").IsProblemAsync(404, "frameNotFound", "00:20:00Z and 2020-01-01T00:40:00Z");
        await server.Http.GetAsync("v1/rainfall/frames/latest").IsProblemAsync(404, "frameNotFound", "no rainfall frames yet");
    }

    [Fact]
    public async Task Pages_lead_through_a_span_newest_first()
    {
        await using var server = await TestServer.WithFramesAsync(ThreeFrames);

        var first = await server.GetAsync("v1/vil/frames?limit=1&from=2020-01-01T09:20+09:00");
        var second = await server.GetAsync((string)first["next"]);

        Assert.Equal([19.25], first["frames"].Each<double>("max"));
        Assert.Equal(["2020-01-01T00:20:00Z"], second["frames"].Each<string>("time"));
        Assert.Null(second["next"]);
    }

    [Fact]
    public async Task Products_tell_their_newest_frame_and_its_age()
    {
        await using var server = await TestServer.WithFramesAsync(ThreeFrames);

        var products = (await server.GetAsync("v1/products"))["products"];

        Assert.Equal(
            ["vil", "intensity", "intensity-5min", "echo-top", "echo-top-1km", "rainfall", "intensity-250m"], products.Each<string>("id"));
        Assert.Equal((3, "2020-01-01T00:40:00Z"), ((int)products[0]["frameCount"], (string)products[0]["latest"]));
        Assert.Equal((DateTime.UtcNow - Made.Time("2020-01-01T00:40Z")).TotalSeconds, (double)products[0]["ageSeconds"], tolerance: 300);
        Assert.Null(products[1]["ageSeconds"]);
    }

    [Fact]
    public async Task Metadata_counts_the_cells_and_shows_the_header()
    {
        await using var server = await TestServer.WithFramesAsync(Made.Frame("2020-01-01T00:10Z", levels =>
        {
            levels.Paint(0, 0, 2, 3, 0);
            levels.Paint(100, 100, 2, 2, 252);
        }, flags: 0xE4));

        var frame = await server.GetAsync("v1/vil/frames/latest");

        Assert.Equal((6, 4, 301, true), ((int)frame["missingCells"], (int)frame["echoCells"], (double)frame["max"], (bool)frame["test"]));
        frame["grid"]["bbox"].Is("[118, 20, 150, 48]");
        Assert.Equal((253, null, 0.25), (frame["levelValues"].AsArray().Count, frame["levelValues"][0], (double)frame["levelValues"][2]));
        Assert.Equal((8333, -10), ((int)frame["grib"]["grid"]["latitudeStep"], (int)frame["grib"]["product"]["forecastTime"]));
        Assert.Equal("00000000000000e4", (string)frame["grib"]["product"]["radarFlags1"]);
    }

    [Fact]
    public async Task Radar_flags_are_read_two_bits_a_slot_from_the_lowest()
    {
        await using var server = await TestServer.WithFramesAsync(
            Made.Frame("2020-01-01T00:10Z", flags: 0x0C00_0000_00E4),
            Made.Frame("2020-01-01T00:10Z", product: Product.EchoTop1Km, flags: 0xE4));

        var list = await server.GetAsync("v1/vil/radars");
        var features = (await server.GetAsync("v1/vil/radars.geojson"))["features"].AsArray();

        Assert.Equal(["noMessage", "echo", "noEcho", "noOperation"], list["radars"].Each<string>("status")[..4]);
        list["radars"][21].Is("""
            {"id": "okinawa-sp", "name": "Okinawa SP", "nameJa": "沖縄SP", "status": "noOperation",
             "wmo": null, "lat": null, "lon": null, "altitude": null}
            """);
        Assert.Equal(20, features.Count);
        features[6]["geometry"].Is("""{"type": "Point", "coordinates": [139.9597, 35.8597]}""");
        (await server.GetAsync("v1/echo-top-1km/radars"))
            .Is("""{"time": "2020-01-01T00:10:00Z", "raw": "00000000000000e4", "radars": []}""");
    }

    [Fact]
    public async Task Deleting_takes_an_exact_time()
    {
        await using var server = await TestServer.WithFramesAsync(ThreeFrames);

        await server.WriteAsync(HttpMethod.Delete, "v1/vil/frames/latest").IsProblemAsync(400, "invalidParameter", "exact time");
        await server.WriteAsync(HttpMethod.Delete, "v1/vil/frames/202001010035").IsProblemAsync(404, "frameNotFound");
        Assert.Equal(40, await server.TokyoLevelAsync());
        Assert.Equal(HttpStatusCode.NoContent, (await server.WriteAsync(HttpMethod.Delete, "v1/vil/frames/202001010040")).StatusCode);
        Assert.Equal(20, await server.TokyoLevelAsync());
    }

    [Fact]
    public async Task Many_requests_for_one_cold_frame_decode_it_once()
    {
        await using var server = await TestServer.WithFramesAsync(ThreeFrames);

        await Task.WhenAll(Enumerable.Range(0, 50).Select(x => server.Http.GetByteArrayAsync($"v1/vil/tiles/latest/8/{200 + x}/100.png")));

        Assert.Equal(1, server.Part<FrameReader>().Decoded);
    }

    [Fact]
    public async Task The_newest_frame_stays_decoded_while_a_scan_passes_through_a_small_cache()
    {
        await using var server = await TestServer.StartAsync("JmaVil:Cache:GridMegabytes=32", "JmaVil:BuildSummaries=false");
        var (frame, newest) = (Made.Vil("2020-01-01T00:00Z", 141), Made.Time("2020-01-02T00:00Z"));
        await server.StoreAsync(Enumerable.Range(0, 21).Select(hours => frame.At(newest.AddHours(-hours))));
        await server.TokyoLevelAsync();

        foreach (var hours in Enumerable.Range(1, 20))
        {
            await server.TokyoLevelAsync($"{newest.AddHours(-hours):yyyyMMddHHmm}");
        }

        Assert.Equal(141, await server.TokyoLevelAsync());
        Assert.Equal(21, server.Part<FrameReader>().Decoded);
    }

    [Fact]
    [Slow]
    public async Task A_slow_reader_keeps_its_frame_while_others_pass_through_the_cache()
    {
        await using var server = await TestServer.StartAsync("JmaVil:Cache:GridMegabytes=16");
        await server.StoreAsync(
            Enumerable.Range(0, 6).Select(i => Made.Frame($"2020-01-01T00:{i}0Z", levels => Array.Fill(levels, (byte)(10 + i)))));
        const string extract = "v1/vil/extract.csv?bbox=130,30,138,38&time=202001010000";
        var whole = await server.Http.GetStringAsync(extract);

        // The answer is far longer than the sockets' buffers, so the server is still reading the grid.
        using var slow = await server.Http.GetAsync(extract, HttpCompletionOption.ResponseHeadersRead);
        await Parallel.ForAsync(
            0, 60, async (i, _) => Assert.Equal(11 + (i % 5), await server.TokyoLevelAsync($"2020010100{1 + (i % 5)}0")));

        Assert.InRange(whole.Length, 15_000_000, int.MaxValue);
        Assert.Equal(whole, await slow.Content.ReadAsStringAsync());
    }
}
