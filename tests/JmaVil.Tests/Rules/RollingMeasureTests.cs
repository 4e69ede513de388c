using System.Text.Json.Nodes;
using JmaVil.Core.Alerts.Rules;
using JmaVil.Core.Measures.Daily;
using JmaVil.Core.Measures.Rolling;
using JmaVil.Core.Measures.Samples;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Storage.Catalog;
using JmaVil.Tests.Operations;

namespace JmaVil.Tests.Rules;

public class RollingMeasureTests(Postgres postgres)
{
    private const string ByHand = "JmaVil:BuildSummaries=false";

    /// <summary>A midnight in Japan.</summary>
    private static readonly DateTime Start = Made.Time("2020-06-01T00:00+09:00");

    private static readonly string[] Measures =
        ["value", "max:3h", "total:1h", "total:6h", "continuous:1h", "continuous:3h:2mm", "effective:1.5h", "effective:24h"];

    [Theory]
    [Slow]
    [InlineData("SQLite", "rainfall", 10)]
    [InlineData("PostgreSQL", "intensity", 10)]
    [InlineData("SQLite", "intensity-5min", 5)]
    [InlineData("SQLite", "intensity-250m", 5)]
    public async Task Series_points_and_replays_equal_a_plain_pass_with_and_without_summaries(string kind, string id, int minutes)
    {
        var (rain, random) = (new RandomRain(Product.Parse(id), seed: id.Length), new Random(minutes));
        using var store = await Store.CreateAsync(kind, postgres);
        await using var server = await store.StartAsync(ByHand);
        IEnumerable<DateTime> TimesOf(int day) => Enumerable.Range(1, 1440 / minutes)
            .Where(step => random.Next(10) > 0 && step / 20 % 5 != 3).Select(step => Start.AddDays(day).AddMinutes(step * minutes));
        await rain.StoreAsync(server, TimesOf(0), framesPerTurn: 150 / minutes);
        rain.KeepToOneTable();
        await rain.StoreAsync(server, TimesOf(1), framesPerTurn: 150 / minutes);

        foreach (var daysToBuild in (int[])[0, 2])
        {
            await server.Part<SummaryBacklog>().CatchUpAsync(daysToBuild, default);
            var from = Start.AddMinutes(10 * random.Next(100, 130));
            foreach (var measure in Measures)
            {
                await CheckMeasureAsync(server, rain, measure, rain.Times.FindAll(time => time >= from), every: 7);
            }

            await CheckPeriodsAsync(server, rain, from, Start.AddDays(2));
            await CheckReplayAsync(server, rain, from, overMean: daysToBuild == 0);
        }
    }

    [Theory]
    [Slow]
    [InlineData("rainfall", 60)]
    [InlineData("intensity", 10)]
    public async Task Continuous_and_effective_rain_look_back_30_days_and_no_further(string id, int minutes)
    {
        // Frames come in bursts, so some spells outlast the look-back and others end.
        var rain = new RandomRain(Product.Parse(id), seed: 5);
        await using var server = await TestServer.StartAsync(ByHand);
        var times = from burst in Enumerable.Range(0, 34 * 2)
                    from step in Enumerable.Range(0, 5)
                    select Start.AddHours((12 * burst) + (burst / 60 * (burst % 2))).AddMinutes(step * minutes);
        await rain.StoreAsync(server, times, framesPerTurn: 6);

        foreach (var measure in (string[])["continuous:24h", "continuous:30d:2mm", "continuous:6h:2mm", "effective:10d", "total:30d"])
        {
            await CheckMeasureAsync(server, rain, measure, rain.Times.FindAll(time => time >= Start.AddDays(29)), every: 1);
        }

        // The rain must have a spell that began before the look-back, and so was cut.
        var (cells, pastLookBack) = (rain.PlainCells(), rain.Times.FindAll(time => time > Start.AddDays(31)));
        Assert.Contains(pastLookBack, time => cells.Exists(cell => cell.At("continuous:24h", time).Span == 30 * 1440));
    }

    [Theory]
    [InlineData("rainfall", false)]
    [InlineData("rainfall", true)]
    [InlineData("intensity", false)]
    [InlineData("intensity", true)]
    public async Task Measures_stay_right_through_late_replaced_deleted_and_expired_frames_and_steps_back(string id, bool hasCheckpoints)
    {
        var (rain, random) = (new RandomRain(Product.Parse(id), seed: 9), new Random(2));
        await using var server = await TestServer.StartAsync(ByHand);
        var rule = Rule.Parse(string.Join(" or ", Measures.Select(measure => $"{measure}>=20")), rain.Product);
        var rolling =
            new RollingCells(server.Part<History>(), CellSet.Of(rain.Product.Grid, [.. rain.Cells.Cast<Cell?>()]), rule.Factories);
        if (hasCheckpoints)
        {
            rolling.KeepCheckpoints(TimeSpan.FromHours(1));
        }

        for (var step = 0; step < 100; step++)
        {
            var (time, earlier) = (Start.AddMinutes(10 * step), Start.AddMinutes(10 * random.Next(Math.Max(step - 12, 0), step)));
            await rain.StoreAsync(server, random.Next(5) == 0 && step > 0 ? [earlier, time] : [time], framesPerTurn: 15);
            if (random.Next(6) == 0 && earlier < time && rain.Times.Contains(earlier))
            {
                await rain.DeleteAsync(server, earlier);
            }

            if (step > 50 && random.Next(2) == 0)
            {
                await rain.DeleteAsync(server, rain.Times[0]);
            }

            var timeline = server.Part<FrameCatalog>()[rain.Product];
            var entry = random.Next(15) == 0 ? timeline[random.Next(timeline.Count)] : timeline.Latest;
            await rolling.MoveToAsync(timeline, entry, decoded: null, default);
            foreach (var (place, cell) in rain.PlainCells().Index())
            {
                Assert.Equal(
                    Measures.Select(measure => Shown(cell.At(measure, entry.Time))),
                    rolling.Measures.ToArray().Select(measure => measure.ReadingAt(place))
                        .Select(reading => (reading.Value, reading.SpanMinutes, reading.ObservedMinutes)));
            }
        }
    }

    private static (double?, double, double) Shown((decimal? Value, double Span, double Observed) plain) =>
        (PlainRain.Rounded(plain.Value), plain.Span, plain.Observed);

    private static (double?, double, double) Shown(JsonNode answer, string value) =>
        ((double?)answer[value], (double)answer["spanMinutes"], (double)answer["observedMinutes"]);

    private static string SitesOf(RandomRain rain) =>
        $"lat,lon\n{string.Concat(rain.Cells.Select(rain.Product.Grid.CentreOf).Select(at => $"{at.Latitude},{at.Longitude}\n"))}";

    private static async Task CheckMeasureAsync(TestServer server, RandomRain rain, string measure, List<DateTime> times, int every)
    {
        var (query, cells) = ($"measure={measure}&from={times[0]:s}Z", rain.PlainCells());
        var places = (await server.PostAsync($"v1/{rain.Product}/series?{query}", SitesOf(rain)))["places"];
        var box = (await server.GetAsync($"v1/{rain.Product}/series?{query}&{rain.Box}"))["places"][0]["samples"];
        Assert.Equal(times, box.Each<string>("time").Select(Made.Time));
        for (var index = 0; index < times.Count; index += every)
        {
            var plain = cells.ConvertAll(cell => cell.At(measure, times[index]));
            Assert.Equal(plain.Select(Shown), places.AsArray().Select(place => Shown(place["samples"][index], "max")));
            Assert.Equal(plain.Max(cell => PlainRain.Rounded(cell.Value)), (double?)box[index]["max"]);
            Assert.Equal((double?)rain.MeanOf(plain.Select(cell => cell.Value)) ?? -1, (double?)box[index]["mean"] ?? -1, 0.005001);

            // At one time, max is a swath. That holds levels, and is refused if the frames' tables differ.
            var isRefused = measure == "max:3h" && rain.HasTwoTables(times[index].AddHours(-3), times[index]);
            if (index % (10 * every) == 0 && !isRefused)
            {
                var at = $"measure={measure}&time={times[index]:s}Z";
                var points = (await server.PostAsync($"v1/{rain.Product}/points?{at}", SitesOf(rain)))["points"].AsArray();
                var area = (await server.GetAsync($"v1/{rain.Product}/stats?{at}&{rain.Box}"))["areas"][0];
                Assert.Equal(plain.Select(cell => Shown(cell).Item1), points.Each<double?>("value"));
                Assert.True(measure == "value" || plain.Select(Shown).SequenceEqual(points.Select(point => Shown(point, "value"))), at);
                Assert.Equal(((double?)box[index]["mean"], (double?)box[index]["max"]), ((double?)area["mean"], (double?)area["max"]));
            }
        }
    }

    private static async Task CheckPeriodsAsync(TestServer server, RandomRain rain, DateTime from, DateTime to)
    {
        foreach (var every in (string[])["hour", "day", "month"])
        {
            var report = await server.GetAsync($"v1/{rain.Product}/series?{rain.Box}&from={from:s}Z&to={to:s}Z&every={every}");
            var samples = report["places"][0]["samples"].AsArray();
            Assert.NotEmpty(samples);
            foreach (var sample in samples)
            {
                // A step belongs to the period in which it ends.
                var start = new[] { from, Made.Time((string)sample["start"]) }.Max();
                var totals = rain.PlainCells().ConvertAll(cell => cell.TotalOnTheHour(start, Made.Time((string)sample["time"])));
                Assert.Equal(PlainRain.Rounded(rain.MeanOf(totals.Select(cell => cell.Mm))), (double?)sample["totalMm"]);
                Assert.Equal((double)rain.MeanOf(totals.Select(cell => (decimal?)cell.Observed)), (double)sample["observedMinutes"], 1e-5);
            }
        }
    }

    private static async Task CheckReplayAsync(TestServer server, RandomRain rain, DateTime from, bool overMean)
    {
        var (slots, times) = (overMean ? [rain.PlainMean()] : rain.PlainCells(), rain.Times.FindAll(time => time >= from));
        string[] measures = ["total:1h", "continuous:3h:2mm", "value"];
        var scale = overMean ? 0.25 : 1;
        bool Meets(double?[] values) => values[0] >= 12 * scale || (values[1] >= 10 * scale && values[2] >= 3 * scale);
        var hits = (from time in times
                    let met = slots.Select(slot => Array.ConvertAll(measures, each => PlainRain.Rounded(slot.At(each, time).Value)))
                        .Where(Meets).ToList()
                    where met.Count > 0
                    select (Time: time, Values: met.MaxBy(values => values[0] ?? -1))).ToList();

        var rule = $"total:1h>={12 * scale} or continuous:3h:2mm>={10 * scale} and value>={3 * scale}";
        var report = await server.GetAsync(
            $"v1/{rain.Product}/episodes?{rain.Box}&from={from:s}Z&gapMinutes=0&rule={rule}{(overMean ? "&over=mean" : "")}");

        var episodes = report["places"][0]["episodes"].AsArray();
        Assert.InRange(hits.Count, 1, times.Count - 1);
        Assert.Equal(hits.Select(hit => hit.Time), episodes.Each<string>("start").Select(Made.Time));
        Assert.Equal(
            hits.Select(hit => hit.Values), episodes.Select(each => Array.ConvertAll(measures, id => (double?)each["values"][id])));
        Assert.Equal(
            times.Count(time => rain.PlainMean().At("value", time).Value is null), (int)report["places"][0]["blindFrames"]);
    }
}
