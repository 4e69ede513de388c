using System.Diagnostics;
using JmaVil.Core.Alerts.Watches;
using JmaVil.Core.Demo;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Storage.Ingest;
using Microsoft.Extensions.Time.Testing;

namespace JmaVil.Benchmarks;

/// <summary>The time to judge one frame for 100,000 sites: from reading it until the states and notices are stored.</summary>
internal static class RuleJudging
{
    private const int Sites = 100_000, WarmRounds = 12, Rounds = 36, Scenes = 36;
    private const string Plain = """{"product": "intensity", "threshold": 10}""";

    /// <summary>Both measures are worked out and compared at every site. Only the last condition is met, so hits are equal.</summary>
    private const string Rule = """{"product": "intensity", "rule": "total:72h>=9000 or continuous:3h:2mm>=9000 or value>=10"}""";

    private static readonly DateTime Start = Made.Time("2025-08-04T00:00Z");

    public static async Task MeasureAsync(Report report)
    {
        var sites = RandomSites(Sites);

        // Six hours of the demo's rain, over and over.
        var rain = new SyntheticRain(Start);
        var scenes = Enumerable.Range(0, Scenes).Select(step => rain.MessageAt(Product.Intensity, TimeOf(step))).ToArray();
        byte[] FrameAt(int step) => scenes[((step % Scenes) + Scenes) % Scenes].At(TimeOf(step));

        var clock = new FakeTimeProvider(Start);
        async Task<TestServer> StartAsync(string settings, int hours)
        {
            var server = await TestServer.StartAsync(clock, "JmaVil:BuildSummaries=false");
            await server.StoreAsync(Enumerable.Range(-6 * hours, 6 * hours).Select(FrameAt));
            await server.WatchAsync(settings: settings, places: sites);
            return server;
        }

        await using TestServer plain = await StartAsync(Plain, 3), longRule = await StartAsync(Rule, 72);
        await using var shortRule = await StartAsync(Rule, 3);
        TestServer[] servers = [plain, longRule, shortRule];
        var times = Array.ConvertAll(servers, _ => new List<double>());
        for (var step = 0; step < WarmRounds + Rounds; step++)
        {
            clock.SetUtcNow(TimeOf(step));

            // The servers take turns at going first.
            foreach (var index in Enumerable.Range(step, servers.Length).Select(turn => turn % servers.Length))
            {
                times[index].Add(await JudgeAsync(servers[index], FrameAt(step)));
            }
        }

        var warm = Array.ConvertAll(times, all => Report.Median(all.Skip(WarmRounds)));
        var hits = await Task.WhenAll(servers.Select(async server => (await server.ReadAsync())["hit"].AsArray().Count));
        Assert.True(hits[0] > 0 && hits.All(count => count == hits[0]), $"The watches' hits are {string.Join(", ", hits)}.");
        report.AddRatio("Judging a frame for 100,000 sites: `total:72h` and `continuous` ÷ a plain threshold", warm[1], warm[0], "ms");
        report.AddRatio("The same rule with 72 hours behind it ÷ with 3 hours at its start", warm[1], warm[2], "ms");
        report.Add("Its first frame, which reads the 72 hours", $"{Report.Short(times[1][0])} ms", $"{hits[0]:N0} sites end as hit");
    }

    /// <summary>A CSV of sites over most of Japan.</summary>
    public static string RandomSites(int count)
    {
        var random = new Random(1);
        return "id,lat,lon\n" + string.Concat(Enumerable.Range(0, count)
            .Select(i => $"site {i},{31 + (12 * random.NextDouble()):F6},{130 + (14 * random.NextDouble()):F6}\n"));
    }

    /// <summary>The open group keeps the server from judging the frame before the clock has started.</summary>
    public static async Task<double> JudgeAsync(TestServer server, byte[] frame)
    {
        long began;
        using (server.Part<Ingester>().Groups.Begin())
        {
            await server.StoreAsync(frame);
            began = Stopwatch.GetTimestamp();
        }

        await server.Part<WatchEvaluator>().CatchUpAsync(CancellationToken.None);
        return Stopwatch.GetElapsedTime(began).TotalMilliseconds;
    }

    private static DateTime TimeOf(int step) => Start.AddMinutes(10 * step);
}
