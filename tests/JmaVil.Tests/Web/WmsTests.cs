using System.Net;
using System.Xml.Linq;
using CsCheck;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Products;
using JmaVil.Web.Ogc.Wms;

namespace JmaVil.Tests.Web;

public class WmsTests(SharedServer shared)
{
    private const string Map = "wms?SERVICE=WMS&REQUEST=GetMap&FORMAT=image/png&TRANSPARENT=TRUE";

    /// <summary>A pixel for each of the 3 × 3 cells around Tokyo Station.</summary>
    private const string Tokyo = "VERSION=1.3.0&CRS=CRS:84&BBOX=139.75,35.666666667,139.7875,35.691666667&WIDTH=3&HEIGHT=3";

    private const string Info = $"wms?SERVICE=WMS&REQUEST=GetFeatureInfo&{Tokyo}&LAYERS=vil&I=1&J=1";

    private static readonly XNamespace Wms = "http://www.opengis.net/wms";

    private readonly TestServer server = shared.Server;

    [Theory]
    [InlineData("VERSION=1.1.1&SRS=EPSG:4326&BBOX=139,35,140,35.5")]
    [InlineData("version=1.1.1&srs=epsg:6668&bbox=139,35,140,35.5")]
    [InlineData("VERSION=1.3.0&CRS=CRS:84&BBOX=139,35,1.4e+2,35.5")]
    [InlineData("VERSION=1.3.0&CRS=EPSG:4326&BBOX=35,139,35.5,140")]
    [InlineData("VERSION=1.3.0&CRS=EPSG:4612&BBOX=35,139,35.5,140")]
    [InlineData("VERSION=1.3.0&CRS=EPSG:6668&BBOX=35,139,35.5,140")]
    public async Task Each_version_and_system_has_its_order_of_axes(string box)
    {
        var answer = await server.Http.GetAsync($"{Map}&{box}&WIDTH=80&HEIGHT=60&LAYERS=intensity&STYLES=levels");

        Assert.Equal(
            Enumerable.Range(1500, 60).SelectMany(row => shared.Noise.Levels.AsSpan((row * Plain.Columns) + 1680, 80).ToArray()),
            Pictures.Greys(await answer.Content.ReadAsByteArrayAsync()));
        Assert.Null(answer.Header("X-Ignored-Parameters"));
    }

    [Theory]
    [InlineData("", 141)]
    [InlineData("current", 141)]
    [InlineData("2019-12-31T15:00:00.000Z", 20)]
    [InlineData("2019-12-31T14:50:00.001Z", 20)]
    [InlineData("2019-12-31T23:47:13+09:00", 10)]
    [InlineData("2019-12-31T14:43:20Z/2019-12-31T15:03:20Z", 20)]
    [InlineData("2019-12-31T14:52:00Z/2019-12-31T14:53:00Z", 20)]
    [InlineData("2019-12-31T14:50:00Z/2019-12-31T14:50:00Z", 10)]
    [InlineData("2019-12-31T14:50:00Z/2019-12-31T15:20:00Z/PT10M", 120)]
    [InlineData("0000-01-01T00:00:00Z/2019-12-31T15:00:00Z", 20)]
    [InlineData("0000-01-01T00:00:00.000Z/9999-12-31T23:59:59.999Z", 141)]
    [InlineData("2019-12-31T15:10:00Z/present", 141)]
    [InlineData("2019-12-31&tz=JST", 20)]
    [InlineData("2019-12-31", 141)]
    [InlineData("2019-12-31T14Z", 20)]
    [InlineData("2019-12-31T23+09:00", 20)]
    [InlineData("2019-12-31T23&tz=JST", 20)]
    [InlineData("2019-12-31T15Z", 120)]
    [InlineData("2019-12-31T13Z/2019-12-31T15Z", 120)]
    [InlineData("2019-12-31T14Z,2019-12-31T15Z", 120)]
    [InlineData("2019-12", 141)]
    [InlineData("2019-12&tz=JST", 20)]
    [InlineData("2019&tz=JST", 20)]
    [InlineData("2019-12,2020&tz=JST", 141)]
    [InlineData("2018/2019", 141)]
    [InlineData("2019-12-30/2019-12-31", 141)]
    [InlineData("2019-12-31/2019-12-31T15:00:00Z", 20)]
    [InlineData("2019-12-31T15:00:00Z,2019-12-31T14:50:00Z", 20)]
    [InlineData("2019-12-31T14:50:00Z/2019-12-31T15:10:00Z,2019-12-31T15:20:00Z,current", 141)]
    [InlineData("2019-12-31T14:50:00,001Z", 20)]
    [InlineData("&from=2019-12-31&to=2019-12-31&tz=JST", 20)]
    public async Task An_instant_gives_the_frame_that_holds_it_and_a_range_its_swath(string time, byte level) => Assert.Equal(
        [1, 1, 1, 1, level, 1, 1, 1, 1],
        Pictures.Greys(await server.Http.GetByteArrayAsync($"{Map}&{Tokyo}&LAYERS=vil&STYLES=levels&TIME={time}")));

    [Theory]
    [InlineData("", "99 Default value used: time=2020-01-01T00:00:00Z ISO8601")]
    [InlineData("2019-12-31T14:55:00Z", "99 Nearest value used: time=2019-12-31T15:00:00Z ISO8601")]
    [InlineData("2019-12-31T14:52:00Z/2019-12-31T14:53:00Z", "99 Nearest value used: time=2019-12-31T15:00:00Z ISO8601")]
    [InlineData("2019-12-31T15:00:00Z", "")]
    [InlineData("2019-12-31T14:50:00Z/2019-12-31T15:20:00Z", "")]
    [InlineData("2019-12-31T14:00Z/2019-12-31T15:00Z", "99 Nearest value used: time=2019-12-31T14:50:00Z/2019-12-31T15:00:00Z ISO8601")]
    [InlineData("2019-12-31T15Z", "99 Nearest value used: time=2019-12-31T15:10:00Z/2019-12-31T15:20:00Z ISO8601")]
    [InlineData("2019-12-31T14:43:00Z/2019-12-31T15:23:00Z", "")]
    [InlineData("0000-01-01T00:00:00Z/present", "")]
    [InlineData("current", "")]
    public async Task A_time_that_is_substituted_is_named_in_a_Warning_header(string time, string warning)
    {
        var answer = await server.Http.GetAsync($"{Map}&{Tokyo}&LAYERS=vil,vil&TIME={time}");

        var warnings = answer.Headers.NonValidated.TryGetValues("Warning", out var values) ? values.ToString() : "";
        Assert.Equal((HttpStatusCode.OK, warning), (answer.StatusCode, warnings));
    }

    [Theory]
    [InlineData("1.3.0", "Dimension", "multipleValues nearestValue current")]
    [InlineData("1.1.1", "Extent", "nearestValue")]
    public async Task The_time_dimension_declares_what_it_takes(string version, string element, string flags)
    {
        var capabilities = XElement.Parse(await server.Http.GetStringAsync($"wms?REQUEST=GetCapabilities&VERSION={version}"));

        var time = capabilities.Descendants().First(each => each.Name.LocalName == element);
        Assert.Equal(flags, string.Join(' ', time.Attributes().Where(each => each.Value == "1").Select(each => each.Name)));
    }

    [Theory]
    [InlineData("intensity", "latest", "", "min=5&resampling=nearest")]
    [InlineData("intensity", "latest", "coverage", "colors=0:a0d2ff,10:faf50080")]
    [InlineData("vil", "201912311450--201912311510", "nws", "")]
    [InlineData("vil", "201912311450--202001010000", "", "daysAbove=5")]
    public async Task A_map_of_a_tiles_box_is_that_tile(string layer, string time, string style, string options)
    {
        var tile = await server.Http.GetByteArrayAsync($"v1/{layer}/tiles/{time}/6/56/25.png?style={style}&{options}");

        var map = await server.Http.GetByteArrayAsync(
            $"{Map}&VERSION=1.3.0&CRS=EPSG:3857&BBOX=15028131.257,3757032.814,15654303.393,4383204.950&WIDTH=256&HEIGHT=256" +
            $"&LAYERS={layer}&STYLES={style}&TIME={time}&{options}");

        Assert.Equal(tile, map);
        Assert.Contains(Pictures.Colors(map), color => color != 0);
    }

    [Fact]
    public async Task Layers_are_laid_one_over_another_and_over_a_background()
    {
        async Task<uint[]> ColorsAsync(string query) =>
            Pictures.Colors(await server.Http.GetByteArrayAsync($"wms?REQUEST=GetMap&{Tokyo}&{query}"));

        var below = await ColorsAsync("FORMAT=image/png&LAYERS=intensity&BGCOLOR=0x102030");
        var both = await ColorsAsync("FORMAT=image/png&LAYERS=intensity,vil&STYLES=,&BGCOLOR=0x102030");
        var jpeg = await ColorsAsync("FORMAT=image/jpeg&LAYERS=vil&TRANSPARENT=TRUE&min=100");

        Assert.Equal([.. below[..4], 0xb40068ff, .. below[5..]], both);
        Assert.Equal(0x102030ffu, (await ColorsAsync("FORMAT=image/png&LAYERS=vil&BGCOLOR=0x102030"))[0]);
        Assert.Equal(Enumerable.Repeat(0xffffffff, 9), jpeg);
        Assert.Equal(
            [0, 0, 0, 0, 0xff0000bf, 0, 0, 0, 0], await ColorsAsync("FORMAT=image/png&LAYERS=vil,vil&TRANSPARENT=true&colors=0:ff000080"));
    }

    [Fact]
    public async Task A_map_is_revalidated_by_its_frame_and_its_view()
    {
        var first = await server.Http.GetAsync($"{Map}&{Tokyo}&LAYERS=vil");
        async Task<int> StatusAsync(string more) => (int)(await server.AskAsync(
            HttpMethod.Get, $"{Map}&{Tokyo}&LAYERS=vil{more}", $"If-None-Match: {first.Header("ETag")}")).StatusCode;

        Assert.Equal(("2020-01-01T00:00:00Z", "no-cache"), (first.Header("X-Frame-Time"), first.Header("Cache-Control")));
        Assert.Equal((304, 200, 200), (await StatusAsync(""), await StatusAsync("&STYLES=nws"), await StatusAsync("&time=201912311500")));
    }

    [Theory]
    [InlineData("TIME=2019-12-31T18:00:00Z", "InvalidDimensionValue", "Nearest: 2019-12-31T15:20:00Z and 2020-01-01T00:00:00Z")]
    [InlineData("TIME=2020-01-01T00:00:01Z", "InvalidDimensionValue", "no vil frame")]
    [InlineData("TIME=2019-12-31T18:00:00Z/2019-12-31T19:00:00Z", "InvalidDimensionValue", "no vil frame")]
    [InlineData("TIME=2019-12-31T15:00:00Z,2019-12-31T15:20:00Z", "InvalidDimensionValue", "leaves out the frames between")]
    [InlineData("TIME=2020-01-01", "InvalidDimensionValue", "no vil frame")]
    [InlineData("TIME=2019-12-31T15:00", "InvalidDimensionValue", "tz=JST")]
    [InlineData("from=2019-12-31", "InvalidParameterValue", "tz=JST")]
    [InlineData("datetime=soon", "InvalidParameterValue", "not a time")]
    [InlineData("REQUEST=GetCapabilities&to=2019-12-31", "InvalidParameterValue", "tz=JST")]
    [InlineData("LAYERS=rainfall", "InvalidDimensionValue", "no rainfall frames")]
    [InlineData("LAYERS=<b>%01%26", "LayerNotDefined", "<b>")]
    [InlineData("STYLES=jet", "StyleNotDefined", "default, nws")]
    [InlineData("STYLES=nws,nws", "StyleNotDefined", "one entry for each")]
    [InlineData("CRS=EPSG:2451", "InvalidCRS", "EPSG:3857")]
    [InlineData("VERSION=1.1.1&CRS=EPSG:2451", "InvalidSRS", "EPSG:3857")]
    [InlineData("CRS=EPSG:4326", "InvalidParameterValue", "south,west,north,east")]
    [InlineData("VERSION=1.1.1&CRS=EPSG:4326&BBOX=35,139,36,140", "InvalidParameterValue", "west,south,east,north")]
    [InlineData("BBOX=140,35,139,36", "InvalidParameterValue", "not a box")]
    [InlineData("BBOX=", "MissingParameterValue", "BBOX is missing")]
    [InlineData("WIDTH=4097", "InvalidParameterValue", "4096")]
    [InlineData("FORMAT=image/gif", "InvalidFormat", "image/png")]
    [InlineData("TRANSPARENT=maybe", "InvalidParameterValue", "TRUE, FALSE")]
    [InlineData("colors=1:red", "StyleNotDefined", "rrggbb")]
    [InlineData("REQUEST=DescribeLayer", "OperationNotSupported", "GetMap")]
    [InlineData("REQUEST=GetFeatureInfo&QUERY_LAYERS=vil&I=3&J=0", "InvalidPoint", "0 to 2")]
    public async Task A_fault_is_a_service_exception_and_never_a_picture(string changes, string code, string words)
    {
        var answer = await server.Http.GetAsync(Changed($"{Map}&{Tokyo}&LAYERS=vil", changes));

        var report = XElement.Parse(await answer.Content.ReadAsStringAsync());
        var isOlder = changes.StartsWith("VERSION=1.1", StringComparison.Ordinal);
        Assert.Equal(
            (HttpStatusCode.BadRequest, isOlder ? "application/vnd.ogc.se_xml" : "text/xml", "no-store"),
            (answer.StatusCode, answer.Content.Headers.ContentType.MediaType, answer.Header("Cache-Control")));
        Assert.Equal(XName.Get("ServiceExceptionReport", isOlder ? "" : "http://www.opengis.net/ogc"), report.Name);
        Assert.Equal(code, report.Elements().Single().Attribute("code")?.Value);
        Assert.Contains(words, report.Value, StringComparison.Ordinal);
    }

    [Fact]
    public async Task No_value_of_any_parameter_gives_a_500()
    {
        string[] names =
            ["VERSION", "CRS", "BBOX", "BBOX", "WIDTH", "LAYERS", "LAYER", "STYLES", "TIME", "I", "BGCOLOR", "colors", "min", "daysAbove"];
        string[] nasty =
        [
            "", "0", "-1", "1", "1e28", "NaN", ",", "/", "//", "../..", "%00", "%EF%BF%BE", "日本", "vil,vil", "EPSG:3857",
            "0:00000000", "1e27:ffffff", "-7e28,-7e28,7e28,7e28", "0,0,1e-28,1e-28", "139,35,139.00000000000003,35.00000000000001",
            "15558800,4256800,15558800.000000002,1e20",
            "9999-12-31T23:59:59Z", "0000/0000", "9999/9999", "present/0001-01-01T00:00Z",
        ];
        var changes = Gen.Select(Gen.OneOfConst(names), Gen.OneOfConst(nasty), (name, value) => $"{name}={value}").Array[1, 2];

        foreach (var (request, changed) in Gen.Select(Gen.OneOfConst("Map", "Map", "FeatureInfo", "LegendGraphic", "Capabilities"), changes)
            .Cases(800))
        {
            var url = Changed($"{Info}&FORMAT=image/png&LAYER=vil&QUERY_LAYERS=vil", $"REQUEST=Get{request}&{string.Join('&', changed)}");

            using var answer = await server.Http.GetAsync(url);

            Assert.True((int)answer.StatusCode is 200 or 400, $"{url} gave {answer.StatusCode}");
        }
    }

    [Fact]
    public async Task Feature_info_is_the_point_routes_reading_as_JSON_HTML_or_text()
    {
        const string Time = "2019-12-31T14:00Z/2019-12-31T16:00Z";
        Task<string> AskAsync(string format) => server.Http.GetStringAsync($"{Info}&QUERY_LAYERS=vil&TIME={Time}&INFO_FORMAT={format}");

        var feature = (await server.GetAsync($"{Info}&QUERY_LAYERS=vil&TIME={Time}&INFO_FORMAT=application/geo+json"))["features"][0];
        var html = XDocument.Parse((await AskAsync("text/html")).Replace("\"utf-8\">", "\"utf-8\"/>", StringComparison.Ordinal));

        feature["properties"].Is(await server.Http.GetStringAsync($"v1/vil/point?{Made.Tokyo}&time={Time}"));
        string[] lines =
        [
            "product = vil", "time = 2019-12-31T15:20:00Z", "state = echo", "value = 68.5", "unit = kg/m2",
            "peakTime = 2019-12-31T15:10:00Z", "lat = 35.679167", "lon = 139.76875", "meshCode = 53394611", "test = true",
            "measure = max", "spanMinutes = 120", "observedMinutes = 40",
        ];
        Assert.Equal(lines, (await AskAsync("text/plain")).TrimEnd().Split('\n'));
        Assert.Equal(lines, html.Descendants("tr").Select(row => string.Join(" = ", row.Elements().Select(cell => cell.Value))));
    }

    [Fact]
    public async Task Feature_info_reads_each_layer_and_says_when_the_pixel_is_off_the_grid()
    {
        var both = (await server.GetAsync($"{Info}&QUERY_LAYERS=vil,intensity&INFO_FORMAT=application/json"))["features"].AsArray();
        var outside = await server.Http.GetStringAsync(Changed(Info, "QUERY_LAYERS=vil&BBOX=0,0,1,1&VERSION=1.1.1&I=&J=&X=0&Y=0"));

        Assert.Equal([89.5, shared.Noise[Made.TokyoRow, Made.TokyoColumn]], both.Select(each => (double?)each["properties"]["value"]));
        Assert.Contains("state = outside\nunit", outside, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_capabilities_list_the_products_with_frames_and_their_links_keep_the_users_options_as_text()
    {
        var root = XElement.Parse(await server.Http.GetStringAsync("wms?request=getcapabilities&colors=0:112233,10:445566&x=<"));
        var older = XDocument.Parse(await server.Http.GetStringAsync("wms?SERVICE=WMS&REQUEST=GetCapabilities&VERSION=1.1.1")).Root;

        var layers = root.Descendants(Wms + "Layer").Skip(1).ToList();
        Assert.Equal(["vil", "intensity"], layers.Select(layer => layer.Element(Wms + "Name").Value));
        const string Runs = "2019-12-31T14:50:00Z/2019-12-31T15:20:00Z/PT10M,2020-01-01T00:00:00Z/2020-01-01T00:00:00Z/PT10M";
        Assert.Equal((Runs, Runs), (layers[0].Element(Wms + "Dimension").Value, older.Descendants("Extent").First().Value));
        static string Box(XElement within, string crs) => string.Join(' ', within.Descendants()
            .First(box => box.Name.LocalName == "BoundingBox" && box.FirstAttribute.Value == crs)
            .Attributes().Skip(1).Select(it => it.Value));
        Assert.Equal(
            ["20 118 48 150", "118 20 150 48", "118 20 150 48"], [Box(root, "EPSG:6668"), Box(root, "CRS:84"), Box(older, "EPSG:4326")]);

        foreach (var legend in layers[0].Descendants(Wms + "LegendURL"))
        {
            var colors = Pictures.Colors(await server.Http.GetByteArrayAsync(legend.Element(Wms + "OnlineResource").LastAttribute.Value));
            Assert.Equal((int)legend.Attribute("width") * (int)legend.Attribute("height"), colors.Length);
            Assert.Equal([0x445566ffu, 0x112233ff], colors.Distinct().Where(color => color is 0x112233ff or 0x445566ff));
        }
    }

    [Fact]
    public void Twenty_years_of_frames_with_gaps_are_100_runs_that_hold_every_frame_and_leave_out_the_longest_gaps()
    {
        var (random, times) = (new Random(1), new List<DateTime> { Made.Time("2005-01-01T00:00Z") });
        while (times[^1].Year < 2025)
        {
            times.Add(times[^1].AddMinutes(10 * (random.Next(200) == 0 ? random.Next(2, 50) : 1)));
        }

        var runs = TimeDimension.Of(TimelineOf(Product.Vil, times)).Split(',').Select(run => run.Split('/'))
            .Select(run => (Start: Made.Time(run[0]), End: Made.Time(run[1]))).ToList();

        Assert.Equal((100, times[0], times[^1]), (runs.Count, runs[0].Start, runs[^1].End));
        Assert.Equal(times.Count, runs.Sum(run => times.BinarySearch(run.End) - times.BinarySearch(run.Start) + 1));
        Assert.Equal(
            times.Zip(times.Skip(1), (a, b) => b - a).OrderDescending().Take(99),
            runs.Zip(runs.Skip(1), (a, b) => b.Start - a.End).OrderDescending());
    }

    [Theory]
    [InlineData("intensity-250m", 5)]
    [InlineData("rainfall", 60)]
    [InlineData("rainfall", 30)]
    [InlineData("rainfall", 10)]
    public void A_run_has_the_products_own_step(string product, int minutes) => Assert.Matches(
        $"^[^,]+/PT{minutes}M$",
        TimeDimension.Of(TimelineOf(
            Product.Parse(product), Enumerable.Range(0, 9).Select(step => Made.Time("2020-01-01T00:00Z").AddMinutes(step * minutes)))));

    private static Timeline TimelineOf(Product product, IEnumerable<DateTime> times) =>
        new(product, times.Select(time => new FrameEntry(product, time, time.AddMinutes(-product.PeriodMinutes), "0", Max: null)));

    /// <summary>A URL with some parameters added, or given other values.</summary>
    private static string Changed(string url, string changes) =>
        $"wms?{string.Join('&', $"{changes}&{url.Split('?')[1]}".Split('&').DistinctBy(pair => pair.Split('=')[0]))}";
}
