using System.Diagnostics;
using JmaVil.Core.Demo;
using JmaVil.Core.Radar.Times;

namespace JmaVil.Benchmarks;

/// <summary>Three hours of tracks against the same frames' storms, with nothing cached, and again after one more frame.</summary>
internal static class Tracking
{
    private const int Frames = 19, Rounds = 24;

    private static readonly DateTime Start = Made.Time("2025-01-01T00:00Z");

    public static async Task MeasureAsync(Report report)
    {
        var steps = Enumerable.Range(0, Frames + 1);
        await MeasureAsync("demo weather", [.. steps.Select(n => SyntheticWeather.MessageAt(TimeOf(0, n)))], report);
        if (Needs.FindData("tracks/observed") is { } folder)
        {
            // Its eight frames are played to and fro.
            var files = Directory.GetFiles(folder).Order().Select(File.ReadAllBytes).ToList();
            await MeasureAsync("real storms", [.. steps.Select(n => files[7 - Math.Abs(7 - (n % 14))])], report);
        }
    }

    private static DateTime TimeOf(int day, int frame) => Start.AddDays(day).AddMinutes(10 * frame);

    /// <summary>Each round has days of its own, so its frames have new revisions. The first half of the rounds warms the code.</summary>
    private static async Task MeasureAsync(string weather, byte[][] messages, Report report)
    {
        using var scratch = new Scratch();
        using var server = await ServerProcess.StartAsync(scratch.Path, []);
        Task StoreAsync(int day, int first, int count) =>
            server.StoreAsync(Enumerable.Range(first, count).Select(n => messages[n].At(TimeOf(day, n))));
        async Task<double> TimeAsync(params IEnumerable<string> routes)
        {
            var watch = Stopwatch.StartNew();
            foreach (var route in routes)
            {
                Assert.True((await server.Http.GetByteArrayAsync($"v1/vil/{route}")).AsSpan().IndexOf("areaKm2"u8) > 0);
            }

            return watch.Elapsed.TotalMilliseconds;
        }

        var (storms, tracks, again) = (new List<double>(), new List<double>(), new List<double>());
        for (var day = 0; day < 2 * Rounds; day += 2)
        {
            await StoreAsync(day, 0, Frames);
            storms.Add(await TimeAsync(Enumerable.Range(0, Frames).Select(n => $"storms?time={Instant.Stamp(TimeOf(day, n))}")));
            await StoreAsync(day + 1, 0, Frames);
            tracks.Add(await TimeAsync("tracks"));
            await StoreAsync(day + 1, Frames, 1);
            again.Add(await TimeAsync("tracks"));
        }

        double Warm(List<double> times) => Report.Median(times.Skip(Rounds / 2));
        report.AddRatio($"Tracks of 19 frames ÷ their storms, {weather}", Warm(tracks), Warm(storms), "ms");
        report.AddRatio($"The same tracks after a new frame ÷ the first time, {weather}", Warm(again), Warm(tracks), "ms");
    }
}
