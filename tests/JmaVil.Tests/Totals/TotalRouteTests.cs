using System.Net;
using JmaVil.Core.Radar.Products;
using JmaVil.Grib;

namespace JmaVil.Tests.Totals;

public sealed class TotalRouteTests(TotalRouteTests.Rain rain) : IClassFixture<TotalRouteTests.Rain>
{
    private const string Day = "time=2021-07-01&tz=JST";
    private const string DayPath = "20210630150000--20210701150000";
    private const string Box = "bbox=139.7625,35.675,139.7875,35.68333";
    private const string East = "lat=35.681236&lon=139.78";
    private const uint Orange = 0xff9900ff;

    private static readonly DateTime Midnight = Made.Time("2021-07-01T00:00+09:00");
    private static readonly LevelTable Table = new(decimalScale: 2, [0, 3, 800, 1000]);

    private TestServer Server => rain.Server;

    [Theory]
    [InlineData("rainfall", "from=2021-07-01T13:00&to=2021-07-01T15:00&measure=total", "total", 20, 120, 120)]
    [InlineData("rainfall", "from=2021-07-01T13:00&to=2021-07-01T17:00&measure=total", "total", 40, 240, 240)]
    [InlineData("rainfall", "from=2021-07-01T13:10&to=2021-07-01T15:20&measure=total", "total", 10, 130, 60)]
    [InlineData("rainfall", "time=2021-07-01&measure=total", "total", 240, 1440, 1440)]
    [InlineData("rainfall", "time=2021-07-01T09:30&measure=total:3h", "total:3h", 30, 180, 180)]
    [InlineData("rainfall", "measure=TOTAL:3d", "total:3d", 250, 4320, 1500)]
    [InlineData("rainfall", "time=../..&measure=total", "total", 250, 1500, 1500)]
    [InlineData("rainfall", "time=2021-07-01", "max", 10, 1440, 1440)]
    [InlineData("rainfall", "time=2021-07-01&measure=total&daysAbove=240", "daysAbove:240:total", 1, 1440, 1440)]
    [InlineData("rainfall", "time=2021-07-01&measure=total&daysAbove=240.01", "daysAbove:240.01:total", 0, 1440, 1440)]
    [InlineData("rainfall", "time=latest", "value", 10, 60, 60)]
    [InlineData("intensity", "time=2021-07-01T00:10&measure=total:10m", "total:10m", 0.01, 10, 10)]
    [InlineData("intensity", "time=2021-07-01T00:30&measure=total:30m", "total:30m", 0.02, 30, 30)]
    [InlineData("intensity", "time=2021-07-01T00:30&measure=max:30m", "max:30m", 0.03, 30, 30)]
    public async Task A_point_says_its_measure_and_how_much_was_seen(
        string product, string query, string measure, double value, double span, double observed)
    {
        var point = await Server.GetAsync($"v1/{product}/point?{Made.Tokyo}&tz=JST&{query}");

        Assert.Equal(
            (measure, value, span, observed),
            ((string)point["measure"], (double)point["value"], (double)point["spanMinutes"], (double)point["observedMinutes"]));
    }

    [Fact]
    public async Task Adjacent_spans_add_up_to_the_whole()
    {
        async Task<double> TotalAsync(int fromHour, int toHour) => (double)(await Server.GetAsync(
            $"v1/rainfall/point?{East}&measure=total&from={Midnight.AddHours(fromHour):s}Z&to={Midnight.AddHours(toHour):s}Z"))["value"];

        foreach (var cut in (int[])[1, 5, 11])
        {
            Assert.Equal(96, await TotalAsync(0, cut) + await TotalAsync(cut, 24));
        }
    }

    [Fact]
    public async Task A_list_says_that_a_clear_day_was_hardly_seen()
    {
        var answer = await Server.Http.PostAsync($"v1/vil/points.csv?{Day}", new StringContent("id,lat,lon\na,35.681236,139.767125"));

        Assert.Equal(
            [
                "id,lat,lon,time,state,value,peakTime,unit,test,measure,spanMinutes,observedMinutes,name,problem",
                "a,35.681236,139.767125,2021-07-01T01:00:00+09:00,noEcho,0,2021-07-01T00:10:00+09:00,kg/m2,true,max,1440,10,a,",
            ],
            (await answer.Content.ReadAsStringAsync()).Split('\n', StringSplitOptions.RemoveEmptyEntries));
    }

    [Fact]
    public async Task An_area_has_the_mean_of_its_cells_totals_and_of_their_time_seen()
    {
        var report = await Server.GetAsync($"v1/rainfall/stats?{Box}&{Day}&measure=total&thresholds=96,96.01");
        var area = report["areas"][0];

        Assert.Equal(("mm", "total"), ((string)report["unit"], (string)report["measure"]));
        Assert.Equal((168, 240, 1080), ((double)area["mean"], (double)area["max"], (double)area["observedMinutes"]));
        Assert.Equal(2, area["above"].Each<double>("areaKm2") is [var both, var one] ? both / one : 0, precision: 4);
    }

    [Fact]
    public async Task Extracts_and_storms_hold_totals_and_files_are_named_for_measure_and_span()
    {
        (await Server.GetAsync($"v1/rainfall/extract?{Box}&{Day}&measure=total"))["values"].Is("[240, 96]");
        var storms = await Server.GetAsync($"v1/rainfall/storms?{Day}&measure=total&threshold=240&minAreaKm2=0");
        Assert.Equal(240, (double)Assert.Single(storms["features"].AsArray())["properties"]["max"]);

        var names = new List<string>();
        foreach (var query in (string[])["", Day, $"{Day}&measure=total", $"{Day}&daysAbove=5", "measure=total:3h"])
        {
            var file = await Server.Http.GetAsync($"v1/rainfall/extract.tif?{Box}&{query}");
            names.Add(file.Content.Headers.ContentDisposition.FileName.Trim('"'));
        }

        Assert.Distinct(names);
        Assert.Equal("rainfall-total-20210630150000-20210701150000.tif", names[2]);
    }

    [Fact]
    public async Task Tiles_TileJSON_WMS_and_the_legend_agree_on_a_total_s_colour()
    {
        var (tile, pixel) = Pictures.Locate(35.679, 139.769, zoom: 11);
        var tileJson = await Server.GetAsync($"v1/rainfall/tilejson.json?{Day}&measure=total");
        var legend = (await Server.GetAsync($"v1/rainfall/legend?{Day}&measure=total"))["classes"];
        var map = await Server.Http.GetByteArrayAsync(
            "wms?SERVICE=WMS&VERSION=1.3.0&REQUEST=GetMap&LAYERS=rainfall&STYLES=&CRS=CRS:84&BBOX=139.765,35.677,139.77,35.68" +
            "&WIDTH=2&HEIGHT=2&FORMAT=image/png&TRANSPARENT=TRUE&measure=total:24h");

        Assert.Equal([0, 50, 80, 100, 150, 200, 250, 300], legend.Each<double>("from"));
        Assert.Equal($"#{Orange:x8}", legend.Each<string>("color")[5]);
        var url = ((string)tileJson["tiles"][0]).Replace("{z}/{x}/{y}", tile, StringComparison.Ordinal);
        Assert.Equal(Orange, Pictures.Colors(await Server.Http.GetByteArrayAsync(url))[pixel]);
        Assert.All(Pictures.Colors(map), color => Assert.Equal(Orange, color));
    }

    [Fact]
    public async Task Coverage_shades_a_cell_that_was_seen_only_in_part()
    {
        var (tile, whole) = Pictures.Locate(35.679, 139.769, zoom: 9);
        var part = Pictures.Locate(35.679, 139.781, zoom: 9).Pixel;

        var colors = Pictures.Colors(
            await Server.Http.GetByteArrayAsync($"v1/rainfall/tiles/{DayPath}/{tile}.png?measure=total&style=coverage"));

        Assert.Equal(0u, colors[whole]);
        Assert.NotEqual(0u, colors[part]);
    }

    [Theory]
    [InlineData("measure=total:1h", 80)]
    [InlineData("measure=total:6h", 150)]
    [InlineData("measure=total:72h", 300)]
    [InlineData("measure=total&from=2021-06-01&to=2021-06-30&tz=JST", 600)]
    [InlineData("measure=total&from=2020-01-01&to=2020-12-31&tz=JST", 3000)]
    public async Task A_longer_total_has_higher_classes(string query, double top) =>
        Assert.Equal(top, (await Server.GetAsync($"v1/intensity/legend?{query}"))["classes"].Each<double>("from")[^1]);

    [Theory]
    [InlineData("vil/point?lat=35&lon=139&measure=total:24h", "adds up rain")]
    [InlineData("rainfall/point?lat=35&lon=139&measure=total", "needs a span")]
    [InlineData("rainfall/point?lat=35&lon=139&measure=total:30m", "no multiple of the 60 minutes")]
    [InlineData("rainfall/point?lat=35&lon=139&measure=total:31d", "at most 30d")]
    [InlineData("rainfall/point?lat=35&lon=139&measure=total:24", "Write a number with m, h or d")]
    [InlineData("rainfall/point?lat=35&lon=139&measure=sum", "is unknown")]
    [InlineData($"rainfall/point?lat=35&lon=139&measure=total:24h&{Day}", "a span was given")]
    [InlineData($"rainfall/point?lat=35&lon=139&measure=total:24h&daysAbove=3&{Day}", "measure=total")]
    [InlineData("rainfall/point?lat=35&lon=139&measure=total&from=2021-07-01&to=2021-07-02", "Add tz=JST")]
    [InlineData($"rainfall/extract?{Box}&measure=effective:1.5h", "is taken at places")]
    [InlineData("rainfall/tiles/latest/0/0/0.png?measure=total:1h&style=levels", "levels")]
    public Task A_measure_that_cannot_be_taken_says_why(string route, string words) =>
        Server.Http.GetAsync($"v1/{route}").IsProblemAsync(400, "invalidParameter", words);

    [Theory]
    [InlineData($"stats.csv?{Box}")]
    [InlineData($"extract.csv?{Box}")]
    [InlineData($"extract.tif?{Box}")]
    [InlineData("tiles/latest/0/0/0.png?")]
    public async Task A_time_that_only_lacks_its_zone_or_is_mistyped_is_refused_where_no_warning_can_be_given(string route)
    {
        await Server.Http.GetAsync($"v1/rainfall/{route}&from=2021-07-01&to=2021-07-31").IsProblemAsync(400, "invalidParameter", "tz");
        await Server.Http.GetAsync($"v1/rainfall/{route}&datetime=2021-07-01T12:00").IsProblemAsync(400, "invalidParameter", "tz");
        await Server.Http.GetAsync($"v1/rainfall/{route}&to=2021-06-31&tz=JST").IsProblemAsync(400, "invalidParameter", "calendar");
        await Server.Http.GetAsync($"v1/rainfall/{route}&from=2021-07-02&to=2021-06-30&tz=JST").IsProblemAsync(400, "invalidParameter");

        // In from, 13 digits are a Unix time, here one after the last frame. Anywhere else they may be a number to get past a cache.
        await Server.Http.GetAsync($"v1/rainfall/{route}&from=1712345678901").IsProblemAsync(404, "frameNotFound", "2024-04-05");
        Assert.Equal(HttpStatusCode.OK, (await Server.Http.GetAsync($"v1/rainfall/{route}&datetime=1712345678901")).StatusCode);
        Assert.Equal(HttpStatusCode.OK, (await Server.Http.GetAsync($"v1/rainfall/{route}&from=171234567890")).StatusCode);
    }

    [Fact]
    public async Task Storms_and_extracts_say_how_much_of_their_span_has_no_frames()
    {
        // The hours up to the 00:00 of 1 July and those of that day have frames: 25 of 48.
        const string twoDays = "from=2021-06-30&to=2021-07-01&tz=JST";

        var storms = await Server.GetAsync($"v1/rainfall/storms?{twoDays}&measure=total");
        var extract = await Server.GetAsync($"v1/rainfall/extract?{Box}&{twoDays}");
        var csv = await Server.Http.GetAsync($"v1/rainfall/extract.csv?{Box}&{twoDays}");

        Assert.Equal((48 * 60, 23 * 60), ((int)storms["spanMinutes"], (int)storms["absentMinutes"]));
        Assert.Equal((23 * 60, "1380"), ((int)extract["absentMinutes"], csv.Header("X-Absent-Minutes")));
    }

    [Fact]
    public async Task A_totals_GeoTIFF_begins_where_its_span_does()
    {
        var file = await Server.Http.GetByteArrayAsync(
            $"v1/rainfall/extract.tif?{Box}&measure=total&from=2021-07-01T04:00Z&to=2021-07-01T06:00Z");

        Assert.True(file.AsSpan().IndexOf("\"PERIOD_START\">2021-07-01T04:00:00Z<"u8) > 0);
    }

    [Fact]
    public async Task Parameters_in_a_lists_body_are_named_in_a_warning()
    {
        const string body = """{"time": "2021-07-01", "tz": "JST", "measure": "total", "points": [{"lat": 35.68, "lon": 139.77}]}""";

        foreach (var route in new[] { "points", "points.csv" })
        {
            var answer = await Server.Http.PostAsync($"v1/rainfall/{route}", new StringContent(body));

            Assert.Contains("members of the body were ignored", await answer.Content.ReadAsStringAsync(), StringComparison.Ordinal);
        }
    }

    /// <summary>
    /// On 1 July 2021 <c>rainfall</c> has a frame every 30 minutes, from 00:00 to 24:00 JST. Tokyo Station has 10 mm in each. The cell east
    /// of it has 8 mm until noon, and is then missing. <c>intensity</c> has three frames of 0.03 mm/h, which is half of 0.01 mm each.
    /// VIL has one clear frame, and five with the radar down.
    /// </summary>
    public sealed class Rain : IAsyncLifetime
    {
        private const int Tokyo = (Made.TokyoRow * Made.Columns) + Made.TokyoColumn;
        private const string Any = "2020-01-01T00:00Z";

        internal TestServer Server { get; private set; }

        public async ValueTask InitializeAsync()
        {
            var morning = Made.Frame(Any, levels => (levels[Tokyo], levels[Tokyo + 1]) = (4, 3), Product.Rainfall, Table);
            var afternoon = Made.Frame(Any, levels => (levels[Tokyo], levels[Tokyo + 1]) = (4, 0), Product.Rainfall, Table);
            var drizzle = Made.Frame(Any, levels => levels[Tokyo] = 2, Product.Intensity, Table);
            var down = Made.Frame(Any, Array.Clear);
            Server = await TestServer.WithFramesAsync(
            [
                .. Enumerable.Range(0, 49).Select(step => (step <= 24 ? morning : afternoon).At(Midnight.AddMinutes(30 * step))),
                .. Enumerable.Range(1, 3).Select(step => drizzle.At(Midnight.AddMinutes(10 * step))),
                Made.Frame(Any).At(Midnight.AddMinutes(10)),
                .. Enumerable.Range(2, 5).Select(step => down.At(Midnight.AddMinutes(10 * step))),
            ]);
        }

        public ValueTask DisposeAsync() => Server.DisposeAsync();
    }
}
