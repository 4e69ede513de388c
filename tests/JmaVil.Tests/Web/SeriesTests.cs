using CsCheck;
using JmaVil.Core.Storage.Catalog;
using JmaVil.Grib;

namespace JmaVil.Tests.Web;

public class SeriesTests
{
    [Fact]
    public async Task A_series_equals_the_decoded_frames_at_any_cell_and_decodes_none()
    {
        byte[][] messages =
        [
            Made.Frame("2020-01-01T00:00Z", levels => levels.Scatter(1)),
            Made.Frame(
                "2020-01-01T00:10Z", levels => levels.Scatter(2, highest: 30, longestRun: 200_000),
                table: new LevelTable(1, [.. Enumerable.Range(0, 30).Select(i => (ushort)(i * 7))])),
            Made.Frame("2020-01-01T00:20Z", levels => levels.Paint(16, 0, 16, 2560, 9)),
            Made.Frame(
                "2020-01-01T00:40Z", levels => levels.Scatter(3, highest: 255),
                table: new LevelTable(-1, [.. Enumerable.Range(0, 255).Select(i => (ushort)i)])),
            Made.Frame("2020-01-01T00:50Z", levels => Array.Clear(levels)),
        ];
        await using var server = await TestServer.WithFramesAsync(messages);

        await CheckAsync(server, "vil", "", messages);

        Assert.Equal((0, 0), (server.Part<FrameReader>().Decoded, server.Part<FrameReader>().Cache.Bytes));
    }

    [Fact]
    [Slow]
    public async Task A_series_equals_the_real_frames()
    {
        await using var server = await TestServer.WithRealDataAsync();

        await CheckAsync(
            server, "rainfall", "",
            [.. ((string[])["20161121000000", "20161121010000"]).Select(time => File.ReadAllBytes(Expected.FileWith(time)))]);
        await CheckAsync(server, "intensity", "&to=201603070000", [File.ReadAllBytes(Expected.FileWith("20160306", "Prr10lv"))]);
    }

    [Fact]
    public async Task The_span_is_the_last_day_of_frames_by_default_and_includes_both_ends()
    {
        await using var server = await TestServer.WithFramesAsync(
            Made.Vil("2020-01-01T00:00Z", 10), Made.Vil("2020-01-01T00:10Z", 0), Made.Vil("2020-01-01T12:00Z", 1),
            Made.Vil("2020-01-02T00:10Z", 3));

        Assert.Equal(
            "time,state,value,level,unit,test\n2020-01-01T00:10:00Z,missing,,0,kg/m2,true\n" +
            "2020-01-01T12:00:00Z,noEcho,0,1,kg/m2,true\n2020-01-02T00:10:00Z,echo,0.75,3,kg/m2,true\n",
            await server.Http.GetStringAsync("v1/vil/series.csv?mesh=53394611"));
        (await server.GetAsync("v1/vil/series?mesh=53394611&from=202001010000&to=202001010009")).Is("""
            {"unit": "kg/m2", "test": true, "samples": [{"time": "2020-01-01T00:00:00Z", "state": "echo", "value": 4.25, "level": 10}]}
            """);
        (await server.GetAsync("v1/vil/series?lat=0&lon=0&from=202001020000"))["samples"].Is("""
            [{"time": "2020-01-02T00:10:00Z", "state": "outside", "value": null, "level": null}]
            """);
        (await server.GetAsync("v1/rainfall/series?mesh=53394611"))["samples"].Is("[]");
        await server.Http.GetAsync("v1/vil/series?mesh=53394611&from=201812310000").IsProblemAsync(422, "queryTooLarge", "366 days");
    }

    private static async Task CheckAsync(TestServer server, string product, string span, byte[][] messages)
    {
        var frames = Array.ConvertAll(messages, Plain.Of);
        var rows = Gen.OneOf(Gen.Int[0, 3359], Gen.Int[1400, 2000], Gen.OneOfConst(0, 15, 16, 31, 32, 3359));
        foreach (var (row, column) in Gen.Select(rows, Gen.OneOf(Gen.Int[0, 2559], Gen.Int[800, 1600], Gen.OneOfConst(0, 2559))).Cases(300))
        {
            var samples = (await server.GetAsync($"v1/{product}/series?lat={Plain.Lat(row)}&lon={Plain.Lon(column)}{span}"))["samples"];

            Assert.Equal(frames.Select(frame => frame[row, column]), samples.Each<double?>("value"));
            Assert.Equal(frames.Select(frame => (int)frame.Levels[(row * Plain.Columns) + column]), samples.Each<int>("level"));
        }
    }
}
