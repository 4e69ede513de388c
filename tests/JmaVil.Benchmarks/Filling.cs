using System.Diagnostics;
using JmaVil.Core.Radar.Times;

namespace JmaVil.Benchmarks;

/// <summary>A filled swath of eight frames against their tracks, with nothing cached, and again after one more frame.</summary>
internal static class Filling
{
    private const int Frames = 8, Rounds = 30;

    private static readonly DateTime Start = Made.Time("2025-01-01T00:00Z");

    public static async Task MeasureAsync(Report report)
    {
        foreach (var run in (string[])["observed", "fast"])
        {
            if (Needs.FindData($"tracks/{run}") is { } folder)
            {
                // The ninth frame is the seventh again, so the last pair moves backwards.
                var files = Directory.GetFiles(folder).Order().Select(File.ReadAllBytes).ToList();
                await MeasureAsync(run, [.. files, files[^2]], report);
            }
        }
    }

    /// <summary>Each round has a day of its own, so its frames have new revisions. The first half of the rounds warms the code.</summary>
    private static async Task MeasureAsync(string run, byte[][] messages, Report report)
    {
        using var scratch = new Scratch();
        using var server = await ServerProcess.StartAsync(scratch.Path, []);
        var (tracks, filled, again) = (new List<double>(), new List<double>(), new List<double>());
        for (var day = 0; day < Rounds; day++)
        {
            var from = Start.AddDays(day);
            async Task<double> TimeAsync(string route)
            {
                var watch = Stopwatch.StartNew();
                Assert.NotEmpty(await server.Http.GetByteArrayAsync($"v1/vil/{route}from={Instant.Stamp(from)}"));
                return watch.Elapsed.TotalMilliseconds;
            }

            const string Swath = $"{Work.WholeMap}?between=motion&";
            await server.StoreAsync(messages.Take(Frames).Select((message, n) => message.At(from.AddMinutes(10 * n))));
            tracks.Add(await TimeAsync("tracks?"));
            filled.Add(await TimeAsync(Swath));
            await server.StoreAsync(messages[Frames].At(from.AddMinutes(10 * Frames)));
            again.Add(await TimeAsync(Swath));
        }

        double Warm(List<double> times) => Report.Median(times.Skip(Rounds / 2));
        report.AddRatio($"A filled swath of 8 frames ÷ their tracks, {run}", Warm(filled), Warm(tracks), "ms");
        report.AddRatio($"The same swath after a new frame ÷ the first time, {run}", Warm(again), Warm(filled), "ms");
    }
}
