using System.Text;
using JmaVil.Core.Radar.Products;

namespace JmaVil.Tests.Web;

public sealed class EpisodeTests(EpisodeTests.Summer summer) : IClassFixture<EpisodeTests.Summer>
{
    private TestServer Server => summer.Server;

    [Fact]
    public async Task Episodes_say_when_a_place_was_hit_and_what_was_not_seen() =>
        (await Server.GetAsync($"v1/vil/episodes?{Made.Tokyo}&threshold=30&from=2024-08-01&to=2024-08-02&tz=JST")).Is("""
            {"unit": "kg/m2", "threshold": 30, "from": "2024-08-01T00:00:00+09:00", "to": "2024-08-03T00:00:00+09:00", "frames": 5,
             "absentMinutes": 2830, "test": true, "measure": "value",
             "places": [{"id": "0", "name": "0", "cover": "cells", "outside": false, "blindFrames": 1, "days": 2, "episodes": [
               {"start": "2024-08-01T15:10:00+09:00", "end": "2024-08-01T16:10:00+09:00", "frames": 2, "max": 89.5,
                "maxTime": "2024-08-01T16:10:00+09:00", "maxLat": 35.679167, "maxLon": 139.76875},
               {"start": "2024-08-02T00:00:00+09:00", "end": "2024-08-02T00:10:00+09:00", "frames": 2, "max": 68.5,
                "maxTime": "2024-08-02T00:00:00+09:00", "maxLat": 35.679167, "maxLon": 139.76875}]}]}
            """);

    [Fact]
    public async Task The_CSV_has_a_row_for_each_episode_and_one_for_a_place_with_none()
    {
        var response = await Server.Http.PostAsync(
            "v1/vil/episodes.csv?threshold=80&gapMinutes=0",
            new StringContent("id,lat,lon\n=本社,35.681236,139.767125\n大阪,34.7,135.5\nロンドン,51.5,0\n"));

        const string span = "kg/m2,80,2024-08-01T06:10:00Z,2024-08-01T15:10:00Z,5,500,true,value";
        Assert.Equal(
            "\uFEFFid,start,end,frames,max,maxTime,maxLat,maxLon,days,blindFrames,cover,outside,state," +
            "unit,threshold,from,to,spanFrames,absentMinutes,test,measure,name,problem,radiusKm\n" +
            "'=本社,2024-08-01T07:10:00Z,2024-08-01T07:10:00Z,1,89.5,2024-08-01T07:10:00Z,35.679167,139.76875,1,1,cells,false,," +
            $"{span},'=本社,,\n大阪,,,,,,,,0,0,cells,false,,{span},大阪,,\nロンドン,,,,,,,,0,5,cells,true,,{span},ロンドン,,\n",
            Encoding.UTF8.GetString(await response.Content.ReadAsByteArrayAsync()).ReplaceLineEndings("\n"));
    }

    [Fact]
    public async Task Days_above_a_value_are_a_frame_with_a_unit_and_a_legend_of_their_own()
    {
        const string days = "daysAbove=30&from=2024-01-01&tz=JST";
        var (tile, pixel) = Pictures.Locate(35.679167, 139.76875, 8);

        var point = await Server.GetAsync($"v1/vil/point?{Made.Tokyo}&{days}");
        var legend = await Server.GetAsync("v1/vil/legend?daysAbove=30");
        var template = (string)(await Server.GetAsync($"v1/vil/tilejson.json?{days}"))["tiles"][0];
        var image = await Server.Http.GetAsync(template.Replace("{z}/{x}/{y}", tile, StringComparison.Ordinal));
        var colors = Pictures.Colors(await image.Content.ReadAsByteArrayAsync());

        Assert.Equal(("days", 2, null), ((string)point["unit"], (int)point["value"], point["peakTime"]));
        Assert.Equal(
            1, (int)(await Server.GetAsync($"v1/vil/point?{Made.Tokyo}&daysAbove=80&time=2024-08-01--2024-08-09&tz=JST"))["value"]);
        Assert.Equal(("days", 2), ((string)legend["unit"], (int)legend["classes"][1]["from"]));
        Assert.Equal(((string)legend["classes"][1]["color"], 0u), ($"#{colors[pixel]:x8}", colors[0]));
        Assert.Contains("immutable", image.Header("Cache-Control"), StringComparison.Ordinal);
        await Server.Http.GetAsync($"v1/vil/point?{Made.Tokyo}&daysAbove=30").IsProblemAsync(400, "invalidParameter", "from and to");
    }

    [Fact]
    public async Task A_series_by_day_begins_with_the_date_and_adds_up_rain() => Assert.Equal(
        "date,start,time,state,value,observedMinutes,totalMm,unit,test\n" +
        "2024-08-01,2024-07-31T15:00:00Z,2024-08-01T15:00:00Z,echo,89.5,20,26.333333,mm/h,true\n" +
        "2024-08-02,2024-08-01T15:00:00Z,2024-08-02T15:00:00Z,missing,,0,,mm/h,true\n",
        await Server.Http.GetStringAsync($"v1/intensity/series.csv?{Made.Tokyo}&every=day"));

    [Theory]
    [InlineData("vil/series?mesh=53394611&every=week", 400, "invalidParameter", "hour or day")]
    [InlineData("vil/episodes?mesh=53394611&gapMinutes=-1", 400, "invalidParameter", "gapMinutes")]
    [InlineData("rainfall/episodes?mesh=53394611", 404, "frameNotFound", "no rainfall frames")]
    [InlineData("echo-top/episodes?mesh=53394611", 422, "queryTooLarge", "20 years")]
    [InlineData("echo-top/series?mesh=53394611&every=day&from=1999-01-01T00:00Z", 422, "queryTooLarge", "20 years")]
    public Task A_question_that_cannot_be_answered_says_why(string route, int status, string code, string words) =>
        Server.Http.GetAsync($"v1/{route}").IsProblemAsync(status, code, words);

    [Fact]
    public async Task An_answer_past_the_limit_on_episodes_is_refused_and_not_cut_short()
    {
        var storm = Made.Vil("2024-08-01T00:00Z", 141);
        await using var server = await TestServer.WithFramesAsync(
            [.. Enumerable.Range(0, 51).Select(day => storm.At(Made.Time("2024-08-01T00:00Z").AddDays(day)))]);
        using var sites = new StringContent($"mesh\n{string.Concat(Enumerable.Repeat("53394611\n", 10_000))}");

        await server.Http.PostAsync("v1/vil/episodes.csv?radiusKm=0.1", sites).IsProblemAsync(422, "queryTooLarge", "500,000 episodes");
    }

    public sealed class Summer : IAsyncLifetime
    {
        internal TestServer Server { get; private set; }

        public async ValueTask InitializeAsync()
        {
            static byte[] Rain(string time, byte level) =>
                Made.Frame(time, levels => levels.Paint(Made.TokyoRow, Made.TokyoColumn, 1, 1, level), Product.Intensity);
            Server = await TestServer.WithFramesAsync(
                Made.Vil("2024-08-01T15:10+09:00", 120), Made.Vil("2024-08-01T15:20+09:00", 0), Made.Vil("2024-08-01T16:10+09:00", 141),
                Made.Vil("2024-08-02T00:00+09:00", 120), Made.Vil("2024-08-02T00:10+09:00", 120),
                Rain("2024-08-01T15:10+09:00", 120), Rain("2024-08-02T00:00+09:00", 141), Rain("2024-08-02T00:10+09:00", 0),
                Made.Frame("2000-01-01T00:00Z", product: Product.EchoTop), Made.Frame("2020-01-01T00:10Z", product: Product.EchoTop));
        }

        public ValueTask DisposeAsync() => Server.DisposeAsync();
    }
}
