using System.Diagnostics;
using JmaVil.Core.Demo;
using JmaVil.Core.Radar.Products;
using Microsoft.Extensions.Time.Testing;

namespace JmaVil.Benchmarks;

/// <summary>What stages add to judging a frame, and what it costs to poll a status.</summary>
internal static class StagedWatches
{
    private const int WarmRounds = 12, Rounds = 24, Polls = 3000;

    private const string OneStage = """{"product": "intensity", "shared": true, "stages": [{"name": "a", "rule": "total:1h>=1"}]}""";

    private const string ThreeStages = """
        {"product": "intensity", "shared": true,
         "stages": [{"name": "a", "rule": "total:1h>=1"}, {"name": "b", "rule": "total:1h>=4"}, {"name": "c", "rule": "total:1h>=10"}]}
        """;

    private static readonly DateTime Start = Made.Time("2025-08-04T00:00Z");

    public static async Task MeasureAsync(Report report)
    {
        var clock = new FakeTimeProvider(Start);
        var rain = new SyntheticRain(Start);
        await using TestServer one = await TestServer.StartAsync(clock, "JmaVil:BuildSummaries=false"),
            three = await TestServer.StartAsync(clock, "JmaVil:BuildSummaries=false");
        var sites = RuleJudging.RandomSites(100_000);
        await one.WatchAsync(settings: OneStage, places: sites);
        await three.WatchAsync(settings: ThreeStages, places: sites);

        var times = new Dictionary<TestServer, List<double>> { [one] = [], [three] = [] };
        for (var step = 0; step < WarmRounds + Rounds; step++)
        {
            clock.SetUtcNow(Start.AddMinutes(10 * step));
            var frame = rain.MessageAt(Product.Intensity, clock.Now());
            foreach (var server in step % 2 == 0 ? times.Keys : times.Keys.Reverse())
            {
                times[server].Add(await RuleJudging.JudgeAsync(server, frame));
            }

            // The runtime optimises hot code only once it has been idle, as a server is between real frames.
            await Task.Delay(step < WarmRounds ? 300 : 0);
        }

        var stages = (await three.ReadAsync())["hit"].Each<string>("stage").CountBy(stage => stage).OrderBy(stage => stage.Key);
        var hits = string.Join(", ", stages.Select(stage => $"{stage.Value:N0}"));
        report.AddRatio(
            $"Judging a frame for 100,000 sites, which end with {hits} in the stages: three stages ÷ one",
            Report.Median(times[three].Skip(WarmRounds)), Report.Median(times[one].Skip(WarmRounds)), "ms");
        await MeasureStatusAsync(three, report);
    }

    /// <summary>The two requests take turns, and the first half of them warms the code.</summary>
    private static async Task MeasureStatusAsync(TestServer server, Report report)
    {
        var sections = RuleJudging.RandomSites(200);
        await server.WatchAsync(settings: ThreeStages, places: sections, id: "sections");
        static async Task<double> TimeAsync(Func<Task<HttpResponseMessage>> ask)
        {
            var began = Stopwatch.GetTimestamp();
            using var response = (await ask()).EnsureSuccessStatusCode();
            return Stopwatch.GetElapsedTime(began).TotalMilliseconds;
        }

        List<double> status = [], points = [];
        for (var poll = 0; poll < Polls; poll++)
        {
            status.Add(await TimeAsync(() => server.Http.GetAsync("v1/watches/sections/status")));
            points.Add(await TimeAsync(() => server.Http.PostAsync("v1/intensity/points", new StringContent(sections))));
        }

        report.AddRatio(
            "`status` of 200 sections, asked again ÷ `points` of the same sites",
            Report.Median(status.Skip(Polls / 2)), Report.Median(points.Skip(Polls / 2)), "ms");
    }
}
