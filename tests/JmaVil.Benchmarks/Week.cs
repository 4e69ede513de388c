using System.Diagnostics;
using System.Text.Json.Nodes;
using JmaVil.Core.Radar.Times;

namespace JmaVil.Benchmarks;

/// <summary>An archive of 1,008 frames: a series just after a restart, and the memory after a tile from each.</summary>
internal static class Week
{
    private const int Frames = 1008;

    public static async Task MeasureAsync(Work work, double fillMilliseconds, Report report)
    {
        using var scratch = new Scratch();
        using (var filling = await ServerProcess.StartAsync(scratch.Path, []))
        {
            await work.StoreCopiesAsync(filling, Frames);
            await SeriesAsync(work, filling, work.Places()[0]);
        }

        var (first, later, places) = (new List<double>(), new List<double>(), work.Places());
        for (var restart = 0; restart < 5; restart++)
        {
            using var restarted = await ServerProcess.StartAsync(scratch.Path, []);

            // As a supervisor would. Nothing of a series is asked for, so its code and pages are cold.
            await restarted.GetAsync("health/ready");
            first.Add(await SeriesAsync(work, restarted, places[100 + (200 * restart)]));
            later.Add(await SeriesAsync(work, restarted, places[200 * restart]));
        }

        report.AddRatio(
            "First 1,008-frame series after a restart ÷ 1,008 fills", Report.Median(first), Frames * fillMilliseconds, "ms");
        report.AddRatio("The next series, at another place ÷ 1,008 fills", Report.Median(later), Frames * fillMilliseconds, "ms");

        using var server = await ServerProcess.StartAsync(scratch.Path, []);
        await work.FetchTileOfEachAsync(server, Frames);
        report.Add(
            "Peak memory after a tile from each of 1,008 frames", $"{Work.MemoryOf(server).Peak:N0} MB", "resident; 16 requests at a time");
    }

    private static async Task<double> SeriesAsync(Work work, Api server, (string Query, byte Level) place)
    {
        var watch = Stopwatch.StartNew();
        var body = await server.Http.GetByteArrayAsync($"{work.Route}/series?{place.Query}&from={Instant.Stamp(work.TimeOf(Frames - 1))}");
        var elapsed = watch.Elapsed.TotalMilliseconds;
        Assert.Equal(Enumerable.Repeat((int)place.Level, Frames), JsonNode.Parse(body)["samples"].Each<int>("level"));
        return elapsed;
    }
}
