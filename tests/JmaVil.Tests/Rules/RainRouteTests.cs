using System.Buffers.Binary;
using System.Text;
using System.Text.Json;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Radar.Times;
using JmaVil.Grib;
using JmaVil.Web.Endpoints.Series;
using JmaVil.Web.Http;

namespace JmaVil.Tests.Rules;

/// <summary>On 2021-07-01 from 12:00 to 18:00 JST, Tokyo gets 10 mm an hour and the next cell east 20. 16:00's frames are blind.</summary>
public sealed class RainRouteTests(RainRouteTests.Afternoon afternoon) : IClassFixture<RainRouteTests.Afternoon>
{
    private const string Box = "bbox=139.7625,35.675,139.7875,35.68";
    private const string Span = "from=2021-07-01T13:00&to=2021-07-01T15:00&tz=JST";
    private const string Roads = "road,lat,lon,limit\n西,35.681236,139.767125,30\n東,35.681236,139.78,\n不明,,,\n";

    private TestServer Server => afternoon.Server;

    [Theory]
    [InlineData("rainfall")]
    [InlineData("intensity")]
    public async Task A_series_by_period_leaves_out_the_frame_stamped_with_its_start(string product)
    {
        var hours = (await Server.GetAsync($"v1/{product}/series?{Made.Tokyo}&{Span}&every=hour"))["samples"];
        var year = (await Server.GetAsync($"v1/{product}/series?{Box}&{Span}&every=year"))["places"][0]["samples"];

        Assert.Equal([10, 10], hours.Each<double>("totalMm"));
        year.Is("""
            [{"start": "2021-01-01T00:00:00+09:00", "time": "2022-01-01T00:00:00+09:00", "mean": null, "max": 20, "observedMinutes": 120,
              "totalMm": 30}]
            """);
    }

    [Fact]
    public async Task A_series_of_a_measure_looks_back_before_its_start_and_says_what_was_seen() => Assert.Equal(
        """
        time,state,value,level,measure,spanMinutes,observedMinutes,unit,test
        2021-07-01T15:50:00+09:00,echo,30,,total:3h,180,180,mm,true
        2021-07-01T16:00:00+09:00,echo,28.33,,total:3h,180,170,mm,true

        """.ReplaceLineEndings("\n"),
        await Server.Http.GetStringAsync(
            $"v1/intensity/series.csv?{Made.Tokyo}&measure=total:3h&from=2021-07-01T15:50&to=2021-07-01T16:00&tz=JST"));

    [Fact]
    public async Task A_CSV_of_places_has_a_row_for_each_place_and_sample_under_a_name_that_says_what_it_is()
    {
        var response = await Server.Http.PostAsync($"v1/rainfall/series.csv?{Span}&every=day&keepColumns=true", new StringContent(Roads));

        const string day = "2021-07-01,2021-07-01T00:00:00+09:00,2021-07-02T00:00:00+09:00";
        Assert.Equal(
            [
                "road,lat,lon,limit,id,date,start,time,max,observedMinutes,totalMm,unit,test,cover,outside,state,name,problem,radiusKm",
                $"西,35.681236,139.767125,30,0,{day},10,120,20,mm,true,cells,false,,西,,",
                $"東,35.681236,139.78,,1,{day},20,120,40,mm,true,cells,false,,東,,",
                $"不明,,,,2,{day},,0,,mm,true,cells,true,noPosition,不明,,", "",
            ],
            (await response.Content.ReadAsStringAsync()).Split('\n'));
        Assert.Equal("rainfall-series-by-day-20210701040000-20210701060000.csv", response.Content.Headers.ContentDisposition.FileName);
    }

    [Fact]
    public async Task A_position_with_a_radius_has_the_rain_of_a_posted_place()
    {
        const string query = $"{Span}&radiusKm=2&every=hour";
        var answer = await Server.GetAsync($"v1/rainfall/series?{Made.Tokyo}&{query}");
        var posted = (await Server.PostAsync($"v1/rainfall/series?{query}", Roads))["places"][0]["samples"];

        Assert.Equal((2, null), ((double)answer["radiusKm"], answer["warnings"]));
        Assert.Equal([20, 20], answer["samples"].Each<double>("value"));
        Assert.Equal(posted.Each<double>("totalMm"), answer["samples"].Each<double>("totalMm"));
        Assert.Equal(posted.Each<double>("observedMinutes"), answer["samples"].Each<double>("observedMinutes"));
    }

    [Theory]
    [InlineData("rainfall", "12:47", "13:47", null, "12:50", "13:50")]
    [InlineData("rainfall", "12:00", "14:10", 20.0, "12:10", "14:10")]
    [InlineData("rainfall", "12:58", "13:04", null, "12:10", "13:10")]
    [InlineData("rainfall", "12:50", "14:50", 20.0, null, null)]
    [InlineData("intensity", "12:47", "13:42", 8.33, "12:50", "13:40")]
    [InlineData("intensity", "12:58", "13:02", null, "12:50", "13:00")]
    [InlineData("intensity", "12:50", "13:50", 10.0, null, null)]
    [InlineData("intensity", "17:00", "23:55", 10.0, null, null)]
    public async Task A_total_whose_ends_cut_frames_keeps_its_value_and_names_the_nearest_span_that_cuts_none(
        string product, string from, string to, double? value, string? nearestFrom, string? nearestTo)
    {
        string Url(string start, string end) =>
            $"v1/{product}/point?{Made.Tokyo}&measure=total&tz=JST&from=2021-07-01T{start}&to=2021-07-01T{end}";
        var answer = await Server.GetAsync(Url(from, to));

        Assert.Equal((value, nearestFrom is null), ((double?)answer["value"], answer["warnings"] is null));
        if (nearestFrom is not null)
        {
            var span = $"from 2021-07-01T{nearestFrom}:00+09:00 to 2021-07-01T{nearestTo}:00+09:00.";
            var nearest = await Server.GetAsync(Url(nearestFrom, nearestTo));
            Assert.EndsWith(span, (string)answer["warnings"][0], StringComparison.Ordinal);
            Assert.Equal((null, (double)nearest["spanMinutes"]), (nearest["warnings"], (double)nearest["observedMinutes"]));
        }
    }

    [Theory]
    [InlineData("rainfall", "total:3h", 2)]
    [InlineData("intensity", "max:30m", 2)]
    [InlineData("intensity", "continuous:3h:2mm", 3)]
    public async Task A_cube_of_a_measure_has_what_each_cells_series_has(string product, string measure, int variables)
    {
        var query = $"measure={measure}&from=2021-07-01T15:30&to=2021-07-01T16:30&tz=JST";
        var cube = await Server.Http.GetByteArrayAsync($"v1/{product}/cube.nc?{Box}&{query}");
        var cells = (await Server.PostAsync($"v1/{product}/series?{query}", Roads))["places"].AsArray().Take(2).ToList();

        var expected = from field in ((string[])["max", "observedMinutes", "spanMinutes"]).Take(variables)
                       from step in Enumerable.Range(0, 7)
                       from cell in cells
                       select (float)cell["samples"][step][field];
        Assert.Equal(expected, Last(cube, variables * 7 * 2));
    }

    [Fact]
    public async Task A_rule_gives_each_of_its_measures_at_the_peak() =>
        (await Server.GetAsync($"v1/intensity/episodes?{Box}&over=mean&tz=JST&rule=TOTAL:1h≧15　and continuous:3h:2mm >= 45"))
            ["places"][0]["episodes"]
            .Is("""
            [{"start": "2021-07-01T14:50:00+09:00", "end": "2021-07-01T15:50:00+09:00", "frames": 7, "max": 15,
              "maxTime": "2021-07-01T14:50:00+09:00", "maxLat": 35.679167, "maxLon": 139.78125,
              "values": {"total:1h": 15, "continuous:3h:2mm": 45}, "spanMinutes": 60, "observedMinutes": 60},
             {"start": "2021-07-01T17:00:00+09:00", "end": "2021-07-01T18:00:00+09:00", "frames": 7, "max": 15,
              "maxTime": "2021-07-01T17:00:00+09:00", "maxLat": 35.679167, "maxLon": 139.78125,
              "values": {"total:1h": 15, "continuous:3h:2mm": 75}, "spanMinutes": 60, "observedMinutes": 60}]
            """);

    [Theory]
    [InlineData("measure=total:6h&threshold=100", "2021-07-01T05:50:00Z", "2021-07-01T08:00:00Z")]
    [InlineData("threshold=15", null, "2021-07-01T03:00:00Z")]
    public async Task A_places_own_column_is_its_threshold_and_a_blank_takes_the_parameter(string query, string? west, string east)
    {
        var places = (await Server.PostAsync($"v1/intensity/episodes?thresholdProperty=limit&{query}", Roads))["places"].AsArray();

        Assert.Equal([west, east, null], places.Select(place => place["episodes"].Each<string>("start").FirstOrDefault()));
        Assert.Equal(30, (double)places[0]["threshold"]);
    }

    [Fact]
    public async Task A_replays_CSV_has_a_column_for_each_measure()
    {
        var response = await Server.Http.GetAsync($"v1/intensity/episodes.csv?{Made.Tokyo}&rule=total:1h>=60 or total:6h>=600");

        var lines = (await response.Content.ReadAsStringAsync()).Split('\n');
        Assert.EndsWith(
            ",test,measure,rule,over,spanMinutes,observedMinutes,total:1h,total:6h,name,problem,radiusKm", lines[0],
            StringComparison.Ordinal);
        Assert.Contains(",true,total:1h,total:1h>=60 or total:6h>=600,,,,,,", lines[1], StringComparison.Ordinal);
        Assert.Equal("intensity-episodes-total-1h-20210701030000-20210701090000.csv", response.Content.Headers.ContentDisposition.FileName);
    }

    [Theory]
    [InlineData("total:1h>60", "at '>', character 9")]
    [InlineData("total:1h>=60mm", "at '60mm', character 11")]
    [InlineData("total:1h>=-1", "at '-1'")]
    [InlineData("total:1h>=60 total:24h>=150", "at 'total:24h', character 14")]
    [InlineData("total:1h>=60 and", "ends after 'and'")]
    [InlineData("total:1h>=60 and or value>=1", "at 'or'")]
    [InlineData("(total:1h>=60)", "no brackets")]
    [InlineData("totl:1h>=60", "at 'totl:1h', character 1")]
    [InlineData("total>=60", "total:24h")]
    [InlineData("total:30m>=60", "multiple")]
    [InlineData("value>=1 or value>=2 or value>=3 or value>=4 or value>=5 or value>=6 or value>=7 or value>=8 or value>=9", "at most 8")]
    public Task A_malformed_rule_points_at_the_word_and_shows_a_right_one(string rule, string words) =>
        Server.Http.GetAsync($"v1/rainfall/episodes?{Made.Tokyo}&rule={Uri.EscapeDataString(rule)}")
            .IsProblemAsync(400, "invalidParameter", words, "total:1h>=60 or total:1h>=40 and total:24h>=150");

    [Theory]
    [InlineData("rainfall/episodes?rule=value>=1&threshold=3", "either threshold or rule")]
    [InlineData("rainfall/episodes?rule=value>=1&thresholdProperty=limit", "either thresholdProperty or rule")]
    [InlineData("rainfall/episodes?measure=total:24h", "threshold is missing")]
    [InlineData("rainfall/episodes?measure=total:24h&thresholdProperty=limit", "'東' has nothing in 'limit'")]
    [InlineData("rainfall/episodes?over=median", "mean or cell")]
    [InlineData("vil/episodes?rule=total:1h>=1", "adds up rain")]
    [InlineData("rainfall/series?measure=total", "total:24h")]
    [InlineData("rainfall/series?measure=total:24h&every=day", "cannot go with every")]
    [InlineData("rainfall/series.csv?time=2021-07-01", "tz=JST")]
    [InlineData("rainfall/episodes.csv?time=2021-07-01", "tz=JST")]
    public Task Parameters_that_do_not_go_together_are_refused(string route, string words) =>
        Server.Http.PostAsync($"v1/{route}", new StringContent(Roads)).IsProblemAsync(400, "invalidParameter", words);

    [Theory]
    [InlineData("rainfall/episodes?bbox=118,20,150,48&rule=total:24h>=1", 422, "queryTooLarge", "2,000,000")]
    [InlineData("rainfall/stats?bbox=118,20,150,48&measure=continuous:3h", 422, "queryTooLarge", "2,000,000")]
    [InlineData("intensity-250m/series?bbox=118,20,150,48", 422, "queryTooLarge", "10,000,000 cells")]
    [InlineData("rainfall/cube.nc?bbox=139,35,140,36&time=2021-07-01", 400, "invalidParameter", "tz=JST")]
    [InlineData("rainfall/cube.nc?bbox=139,35,140,36&every=day", 400, "invalidParameter", "Use hour")]
    [InlineData("rainfall/cube.nc?bbox=139,35,140,36&every=hour&measure=total:3h", 400, "invalidParameter", "cannot go with every")]
    [InlineData("rainfall/cube.nc?bbox=139,35,140,36&measure=total", 400, "invalidParameter", "needs a duration")]
    [InlineData("rainfall/cube.nc?bbox=120,25,145,45&measure=total:3h&time=20210701030000", 422, "queryTooLarge", "2,000,000")]
    public Task A_question_past_a_limit_or_with_an_unclear_time_is_refused_at_once(string route, int status, string code, string words) =>
        Server.Http.GetAsync($"v1/{route}").IsProblemAsync(status, code, words);

    [Fact]
    public async Task A_replay_past_the_limit_on_cells_and_time_is_refused_even_where_only_its_look_back_has_the_frames()
    {
        var (frame, start) = (Made.Frame("2020-01-01T00:00Z", _ => { }, Product.Intensity), Made.Time("2020-01-01T00:00Z"));
        await using var server = await TestServer.StartAsync("JmaVil:BuildSummaries=false");
        await server.StoreAsync(Enumerable.Range(0, 1200).Select(step => frame.At(start.AddMinutes(10 * step))));

        await server.Http.GetAsync("v1/intensity/episodes?bbox=118,20,150,48&over=mean&rule=total:9d>=1&from=2020-01-09T07:50Z")
            .IsProblemAsync(422, "queryTooLarge", "8,601,600 cells × 1,200 frames", "10,000,000,000");
    }

    [Fact]
    public void The_quick_writer_of_samples_writes_what_the_API_document_describes()
    {
        var (time, usual) = (Made.Time("2021-07-01T04:00Z"), ApiJson.In(Zone.Jst));
        AreaSample[] samples = [new(time, 0.000001, 12, 7.5, time.AddHours(-1), 3e9, 0.25), new(time, Mean: null, Max: null, 0)];

        Assert.Equal(JsonSerializer.Serialize(samples, usual), JsonSerializer.Serialize(samples, SeriesJson.OptionsLike(usual)));
    }

    [Fact]
    public async Task A_cube_says_whether_it_can_be_summed_and_by_the_hour_it_can()
    {
        const string span = $"cube.nc?{Box}&from=2021-07-01T14:00&to=2021-07-01T16:00&tz=JST";
        var plain = Encoding.ASCII.GetString(await Server.Http.GetByteArrayAsync($"v1/rainfall/{span}"));
        var amounts = await Server.Http.GetAsync($"v1/rainfall/{span}&every=hour");
        var hours = await amounts.Content.ReadAsByteArrayAsync();
        var rates = await Server.Http.GetByteArrayAsync($"v1/intensity/{span}&every=hour");

        Assert.Matches("(?s)cell_methods.*time: sum.*up to six times.*every=hour", plain);
        Assert.Equal("2", amounts.Header("X-Frame-Count"));
        Assert.Equal([10, 20, float.NaN, float.NaN], Last(hours, 4));
        Assert.DoesNotContain("six times", Encoding.ASCII.GetString(hours), StringComparison.Ordinal);
        Assert.Equal([10, 20, 8.33f, 16.67f, 60, 60, 50, 50], Last(rates, 8));
    }

    private static float[] Last(byte[] cube, int count) =>
        [.. cube[^(4 * count)..].Chunk(4).Select(each => BinaryPrimitives.ReadSingleBigEndian(each))];

    public sealed class Afternoon : IAsyncLifetime
    {
        internal TestServer Server { get; private set; }

        public async ValueTask InitializeAsync()
        {
            var (noon, table) = (Made.Time("2021-07-01T12:00+09:00"), new LevelTable(0, [0, 10, 20]));
            IEnumerable<byte[]> FramesOf(Product product)
            {
                var blind = Made.Frame("2021-07-01T00:00Z", levels => Array.Clear(levels), product, table);
                var wet = Made.Frame(
                    "2021-07-01T00:00Z", levels => new byte[] { 2, 3 }.CopyTo(levels, (Made.TokyoRow * Made.Columns) + Made.TokyoColumn),
                    product, table);
                return Enumerable.Range(0, 37).Select(step => (step == 24 ? blind : wet).At(noon.AddMinutes(10 * step)));
            }

            Server = await TestServer.WithFramesAsync([.. FramesOf(Product.Rainfall), .. FramesOf(Product.Intensity)]);
        }

        public ValueTask DisposeAsync() => Server.DisposeAsync();
    }
}
