using System.Text.Json.Nodes;
using JmaVil.Core.Measures.Daily;
using JmaVil.Core.Radar.Products;
using static JmaVil.Tests.Operations.RainAtSites;

namespace JmaVil.Tests.Rules;

public class PeakTests
{
    /// <summary>A midnight in Japan.</summary>
    private static readonly DateTime Start = Made.Time("2020-06-01T00:00+09:00");

    private static readonly string[] Sums = ["total:1h", "total:6h", "continuous:3h:2mm", "effective:1.5h"];

    [Theory]
    [Slow]
    [InlineData("rainfall", 20)]
    [InlineData("intensity", 10)]
    [InlineData("intensity-250m", 5)]
    public async Task Peaks_at_places_and_on_grids_equal_a_plain_pass(string id, int minutes)
    {
        var rain = new RandomRain(Product.Parse(id), seed: id.Length + 1);
        var random = new Random(minutes);
        await using var server = await TestServer.StartAsync("JmaVil:BuildSummaries=false");
        IEnumerable<DateTime> TimesOf(int firstHour, int hours) => Enumerable.Range(1, hours * 60 / minutes)
            .Where(step => random.Next(10) > 0 && step / 20 % 5 != 3).Select(step => Start.AddHours(firstHour).AddMinutes(step * minutes));
        await rain.StoreAsync(server, TimesOf(17, 7), framesPerTurn: 150 / minutes);
        rain.KeepToOneTable();
        await rain.StoreAsync(server, TimesOf(24, 7), framesPerTurn: 150 / minutes);
        await server.Part<SummaryBacklog>().CatchUpAsync(mostDays: 2, default);
        var (from, to) = (Start.AddHours(20).AddMinutes(7), Start.AddHours(30));
        var span = $"from={from:s}Z&to={to:s}Z";
        var sites =
            "lat,lon\n" + string.Join('\n', rain.Cells.Select(rain.Product.Grid.CentreOf).Select(at => $"{at.Latitude},{at.Longitude}"));

        foreach (var sum in Sums)
        {
            var times = rain.Times.FindAll(time => time > from && time <= to);
            var expected = rain.PlainCells().ConvertAll(cell => PeakOf(cell, sum, times));
            var points = (await server.PostAsync($"v1/{id}/points?measure=peak:{sum}&{span}", sites))["points"].AsArray();
            Assert.Equal(expected, points.Select(point => ((double?)point["value"], TimeOf(point["peakTime"]))));

            var lookBack = TimeSpan.FromHours(sum switch { "total:1h" => 1, "total:6h" => 6, "effective:1.5h" => 4.5, _ => 3 });
            var totals = (await server.PostAsync($"v1/{id}/points?measure=total&from={from - lookBack:s}Z&to={to:s}Z", sites))["points"];
            Assert.Equal(totals.Each<double>("spanMinutes"), points.Each<double>("spanMinutes"));
            Assert.Equal(totals.Each<double>("observedMinutes"), points.Each<double>("observedMinutes"));
            if (sum.StartsWith("total", StringComparison.Ordinal))
            {
                var extract = await server.GetAsync($"v1/{id}/extract?{rain.Box}&measure=peak:{sum}&{span}");
                Assert.Equal(expected.Select(peak => peak.Value), extract["values"].AsArray().Select(value => (double?)value));
            }

            var days = (await server.GetAsync($"v1/{id}/series?{rain.Box}&measure=peak:{sum}&every=day&{span}"))["places"][0]["samples"];
            Assert.Equal(2, days.AsArray().Count);
            foreach (var day in days.AsArray())
            {
                var ofDay = times.FindAll(time => time > TimeOf(day["start"]) && time <= TimeOf(day["time"]));
                var highest = rain.PlainCells().Select(cell => PeakOf(cell, sum, ofDay))
                    .OrderByDescending(peak => peak.Value).ThenBy(peak => peak.Time).First();
                Assert.Equal(highest, ((double?)day["max"], TimeOf(day["peakTime"])));
                Assert.Equal(PeakOf(rain.PlainMean(), sum, ofDay), ((double?)day["mean"], TimeOf(day["meanPeakTime"])));
            }
        }
    }

    [Fact]
    public async Task A_peak_looks_back_before_its_span_and_leaves_out_the_frame_at_its_start()
    {
        int[] hours = [30, 30, 10, 0, 20, 20, 0];
        await using var server = await TestServer.WithFramesAsync(
            hours.Select((mm, hour) => Rain(Product.Rainfall, Start.AddHours(hour), mm, east: 0)));
        var asked = $"{Made.Tokyo}&measure=peak:total:2h&to={Start.AddHours(6):s}Z";

        var point = await server.GetAsync($"v1/rainfall/point?{asked}&from={Start.AddHours(1):s}Z");
        var csv = await server.Http.GetStringAsync($"v1/rainfall/series.csv?{asked}&from={Start:s}Z&every=year&tz=JST");

        // The 60 mm of the frame at the start is left out. 40 mm comes first with 30 mm from before the span, and again later.
        Assert.Equal(
            (40, Start.AddHours(2), 420, 420),
            ((int)point["value"], TimeOf(point["peakTime"]), (int)point["spanMinutes"], (int)point["observedMinutes"]));
        Assert.Equal(
            "start,time,state,value,peakTime,measure,spanMinutes,observedMinutes,unit,test\n" +
            "2020-01-01T00:00:00+09:00,2021-01-01T00:00:00+09:00,echo,60,2020-06-01T01:00:00+09:00,peak:total:2h,480,420,mm,true\n",
            csv);
    }

    [Fact]
    public async Task A_peak_is_refused_where_it_has_no_meaning_or_is_past_its_limit()
    {
        await using var server = await TestServer.WithFramesAsync(
            Rain(Product.Rainfall, Start, 1, 1), Rain(Product.Rainfall, Start.AddDays(32), 2, 2));
        const string day = "time=2020-05-31&tz=JST";
        (string Url, int Status, string Word)[] refused =
        [
            ($"point?{Made.Tokyo}&measure=peak:total:3h", 400, "needs a span"),
            ($"point?{Made.Tokyo}&measure=total:3h&{day}", 400, "the highest that total:3h was in it measure=peak:total:3h"),
            ($"point?{Made.Tokyo}&measure=peak:total&{day}", 400, "peak:total:3h"),
            ($"point?{Made.Tokyo}&measure=peak:peak:total:3h&{day}", 400, "peak:total:3h"),
            ($"point?{Made.Tokyo}&measure=peak:total:3h&daysAbove=1&{day}", 400, "daysAbove"),
            ($"episodes?{Made.Tokyo}&rule=peak:total:3h>=1", 400, "Write total:3h"),
            ($"series?{Made.Tokyo}&measure=peak:total:3h", 400, "needs every"),
            ($"tiles/latest/0/0/0.png?measure=peak:effective:1h&{day}", 400, "peak:total:24h"),
            ("tiles/latest/0/0/0.png?measure=peak:total:3h&from=2020-01-01T00:00Z", 422, "31 days"),
        ];

        foreach (var (url, status, word) in refused)
        {
            await server.Http.GetAsync(
                $"v1/rainfall/{url}").IsProblemAsync(status, status == 400 ? "invalidParameter" : "queryTooLarge", word);
        }

        Assert.Equal(
            2, (int)(await server.GetAsync($"v1/rainfall/point?{Made.Tokyo}&measure=peak:total:3h&from=2020-01-01T00:00Z"))["value"]);
        (await server.Http.GetAsync($"v1/rainfall/tiles/latest/0/0/0.png?measure=peak:total:3h&{day}")).EnsureSuccessStatusCode();
    }

    private static DateTime? TimeOf(JsonNode text) => text is null ? null : Made.Time((string)text);

    private static (double? Value, DateTime? Time) PeakOf(PlainRain rain, string sum, List<DateTime> times)
    {
        var values = times.ConvertAll(time => PlainRain.Rounded(rain.At(sum, time).Value));
        return values.Max() is { } highest ? (highest, times[values.IndexOf(highest)]) : (null, null);
    }
}
