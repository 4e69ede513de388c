using System.Diagnostics;

namespace JmaVil.Benchmarks;

/// <summary>How cost grows with the archive and with the area, and what ingest does to tile latency.</summary>
internal static class Growth
{
    private const int Rounds = 5;
    private const int Seconds = 3;

    /// <summary>Building them would keep the server with the larger archive busy for longer.</summary>
    private static readonly string[] NoSummaries = ["--JmaVil:BuildSummaries=false"];

    public static async Task MeasureAsync(Work work, Report report)
    {
        var (small, large) = (await WithArchiveAsync(work, 1000), await WithArchiveAsync(work, 10_000));
        foreach (var (index, job) in ((string[])["Start-up", "Frame listing", "Latest point"]).Index())
        {
            report.AddRatio($"{job} with 10,000 frames ÷ with 1,000", large[index], small[index], "ms");
        }

        using var scratch = new Scratch();
        using var server = await ServerProcess.StartAsync(scratch.Path, []);
        await server.StoreAsync(work.Message);
        foreach (var (job, route) in new[] { ("Extract", "extract"), ("Statistics", "stats") })
        {
            var wide = await TimeAsync(server, $"{work.Route}/{route}?bbox=131,30,141,35", count: 200);
            report.AddRatio(
                $"{job} of 50 square degrees ÷ of 5", wide,
                await TimeAsync(server, $"{work.Route}/{route}?bbox=136,31,138,33.5", count: 200), "ms");
        }

        await MeasureLatencyAsync(work, server, report);
    }

    private static async Task<double[]> WithArchiveAsync(Work work, int frames)
    {
        using var scratch = new Scratch();
        using (var filling = await ServerProcess.StartAsync(scratch.Path, NoSummaries))
        {
            await work.StoreCopiesAsync(filling, frames);
        }

        var starts = new List<double>();
        while (starts.Count < 5)
        {
            var watch = Stopwatch.StartNew();
            using var starting = await ServerProcess.StartAsync(scratch.Path, NoSummaries);
            starts.Add(watch.Elapsed.TotalMilliseconds);
        }

        using var server = await ServerProcess.StartAsync(scratch.Path, NoSummaries);
        Assert.Equal(frames, (await server.GetAsync("v1/products"))["products"].Each<int>("frameCount").Sum());
        return
        [
            Report.Median(starts), await TimeAsync(server, $"{work.Route}/frames", count: 10_000),
            await TimeAsync(server, $"{work.Route}/point?{Made.Tokyo}", count: 30_000),
        ];
    }

    private static async Task MeasureLatencyAsync(Work work, Api server, Report report)
    {
        var paths = work.Tiles.ConvertAll(tile => $"{work.TileRoute()}/{Work.PathOf(tile)}");
        await Wrk.RunAsync(server, paths, seconds: 4);
        var (quiet, busy, stored) = (new List<double>(), new List<double>(), 0);

        // The two cannot take turns, since the server goes on building summaries after an ingest.
        while (quiet.Count < Rounds)
        {
            quiet.Add((await Wrk.RunAsync(server, paths, Seconds)).P99Milliseconds);
        }

        while (busy.Count < Rounds)
        {
            var load = Wrk.RunAsync(server, paths, Seconds);
            while (!load.IsCompleted)
            {
                await server.StoreAsync(work.Message.At(work.TimeOf(++stored)));
            }

            busy.Add((await load).P99Milliseconds);
        }

        report.AddRatio(
            $"99th percentile of tile latency while ingesting ({stored / Rounds / Seconds} frames a second) ÷ without",
            Report.Median(busy), Report.Median(quiet), "ms");
    }

    /// <summary>The median of requests one after another. The first half warms up.</summary>
    private static async Task<double> TimeAsync(Api server, string path, int count)
    {
        var times = new List<double>();
        while (times.Count < count)
        {
            var watch = Stopwatch.StartNew();
            await server.Http.GetByteArrayAsync(path);
            times.Add(watch.Elapsed.TotalMilliseconds);
        }

        return Report.Median(times.Skip(count / 2));
    }
}
