using System.Diagnostics;
using JmaVil.Core.Radar.Times;

namespace JmaVil.Benchmarks;

/// <summary>Questions about radars over a year, and deleting a span.</summary>
internal static class OutageCosts
{
    private const int DeletedFrames = 10_000;

    public static async Task MeasureQueriesAsync(Work work, Report report, YearArchive archive)
    {
        using var server = await ServerProcess.StartAsync(archive.Folder, []);
        async Task<double> TimeAsync(string route, string? body)
        {
            var url = $"{work.Route}/{route}";
            var watch = Stopwatch.StartNew();
            using var answer = await (body is null ? server.Http.GetAsync(url) : server.Http.PostAsync(url, new StringContent(body)));
            answer.EnsureSuccessStatusCode();
            return watch.Elapsed.TotalMilliseconds;
        }

        // The two requests take turns, and the first half of the rounds only warms up.
        async Task CompareAsync(string name, string route, string other, string? body, int rounds)
        {
            var times = new List<(double Own, double Other)>();
            while (times.Count < 2 * rounds)
            {
                times.Add((await TimeAsync(route, body), await TimeAsync(other, body)));
            }

            report.AddRatio(
                name, Report.Median(times[rounds..].Select(time => time.Own)), Report.Median(times[rounds..].Select(time => time.Other)),
                "ms");
        }

        var span = archive.Year.SpanOf(archive.Year.Days);
        var sites = Year.Sites(10_000);
        await CompareAsync("outages ÷ one site's episodes", $"outages?{span}", $"episodes?{Made.Tokyo}&{span}", body: null, rounds: 15);
        await CompareAsync("points of 10,000 sites, with radars ÷ without", "points?radars=true", "points", sites, rounds: 40);
        await CompareAsync("stats of 10,000 sites, with radars ÷ without", "stats?radars=true", "stats", sites, rounds: 40);
        await CompareAsync(
            "episodes of 10,000 sites, with radars ÷ without", $"episodes?{span}&radars=true", $"episodes?{span}", sites, rounds: 5);
    }

    /// <summary>Uploads go on during the deletion, to show how long one has to wait.</summary>
    public static async Task MeasureDeletionAsync(Work work, Report report)
    {
        using var scratch = new Scratch();
        for (var stepsBack = 1; stepsBack <= DeletedFrames; stepsBack++)
        {
            scratch.Write($"in/{Instant.Stamp(work.TimeOf(stepsBack))}.bin", work.Message.At(work.TimeOf(stepsBack)));
        }

        await Child.RunAsync("sync", ["-f", "."], scratch.Path);
        var watch = Stopwatch.StartNew();
        await Child.RunAsync(Needs.Program("dotnet"), [ServerProcess.Assembly, "--import", "in", "--exit"], scratch.Path);
        var importSeconds = watch.Elapsed.TotalSeconds;

        using var server = await ServerProcess.StartAsync(scratch.Path, ["--JmaVil:BuildSummaries=false"]);
        await server.StoreAsync(work.Message);
        var span = $"from={Instant.Stamp(work.TimeOf(DeletedFrames))}&to={Instant.Stamp(work.TimeOf(1))}";
        var deletion = Task.Run(async () =>
        {
            var deleting = Stopwatch.StartNew();
            using var answer = await server.WriteAsync(HttpMethod.Delete, $"{work.Route}/frames?{span}");
            Assert.Equal(DeletedFrames, (int)(await answer.JsonAsync(System.Net.HttpStatusCode.OK))["deleted"]);
            return deleting.Elapsed.TotalSeconds;
        });
        var uploads = new List<double>();
        do
        {
            watch.Restart();
            await server.StoreAsync(work.Message.At(work.TimeOf(-1 - uploads.Count)));
            uploads.Add(watch.Elapsed.TotalMilliseconds);
            await Task.Delay(50);
        }
        while (!deletion.IsCompleted);

        report.AddRatio($"Deleting {DeletedFrames:N0} frames ÷ importing them", await deletion, importSeconds, "s");
        report.Add("The slowest upload during that deletion", $"{uploads.Max():N0} ms", $"of {uploads.Count}");
    }
}
