using System.Diagnostics;
using System.Text;
using JmaVil.Core.Demo;

namespace JmaVil.Benchmarks;

/// <summary>The time from an upload's answer until a receiver has the whole notice, against asking for the same sites' values.</summary>
internal static class Notifying
{
    private const int Sites = 100_000, Watches = 1000, Rounds = 30;

    public static async Task MeasureAsync(Report report)
    {
        var random = new Random(1);
        var sites = Enumerable.Range(0, Sites)
            .Select(i => $"site {i},{31 + (12 * random.NextDouble()):F6},{130 + (14 * random.NextDouble()):F6}\n").ToList();
        var start = Made.Time("2025-08-01T06:00Z");
        byte[] Uniform(byte level) => Made.Frame($"{start:s}Z", levels => Array.Fill(levels, level));
        byte[][] weather = [.. Enumerable.Range(0, Rounds).Select(n => SyntheticWeather.MessageAt(start.AddMinutes(10 * n)))];
        byte[][] everywhere = [Uniform(Watching.Strong), Uniform(Watching.Dry)];

        await MeasureAsync("100,000 sites in one watch, demo weather", sites, watches: 1, weather, report);
        await MeasureAsync("The same, with every site in every notice", sites, watches: 1, everywhere, report);
        await MeasureAsync("The same sites in 1,000 watches, demo weather", sites, Watches, weather, report);
    }

    /// <summary>The two take turns, and the first half of the rounds warms the code. A round ends with its frame's last notice.</summary>
    private static async Task MeasureAsync(string name, List<string> sites, int watches, byte[][] messages, Report report)
    {
        using var scratch = new Scratch();
        using var receiver = new Receiver();
        using var server = await ServerProcess.StartAsync(scratch.Path, [$"--{Receiver.Allowed}"]);
        static string Csv(IEnumerable<string> rows) => $"id,lat,lon\n{string.Concat(rows)}";
        foreach (var (index, some) in sites.Chunk(Sites / watches).Index())
        {
            await server.WatchAsync(receiver, """{"clearMinutes": 0}""", Csv(some), $"{index}");
        }

        var (body, start) = (Encoding.UTF8.GetBytes(Csv(sites)), Watching.MinutesAgo(Rounds));
        var (notified, asked, counts) = (new List<double>(), new List<double>(), new List<double>());
        for (var round = 0; round < Rounds; round++)
        {
            var before = receiver.Posts.Length;
            await server.StoreAsync(messages[round % messages.Length].At(start.AddMinutes(round)));
            var answered = Stopwatch.GetTimestamp();
            await SettleAsync(server, receiver, before);
            notified.Add(Stopwatch.GetElapsedTime(answered, receiver.Posts.Max(post => post.Timestamp)).TotalMilliseconds);
            counts.Add(receiver.Posts.Length - before);

            var began = Stopwatch.GetTimestamp();
            using var response = await server.Http.PostAsync("v1/vil/points", new ByteArrayContent(body));
            response.EnsureSuccessStatusCode();
            asked.Add(Stopwatch.GetElapsedTime(began).TotalMilliseconds);
        }

        static double Warm(List<double> all) => Report.Median(all.Skip(Rounds / 2));
        report.Add(
            $"{name}: upload to last notice ÷ `points`", Report.Short(Warm(notified) / Warm(asked)),
            $"{Report.Short(Warm(notified))} ÷ {Report.Short(Warm(asked))} ms; notices a frame: {Warm(counts)}");
    }

    /// <summary>It asks the server nothing while posts still come, since that would take time from them.</summary>
    private static async Task SettleAsync(Api server, Receiver receiver, int seen)
    {
        await receiver.WaitForAsync(seen + 1);
        while (seen < receiver.Posts.Length)
        {
            seen = receiver.Posts.Length;
            await Task.Delay(200);
        }

        await Soon.TrueAsync(async () => (await server.ReadAsync(""))["watches"].Each<int>("waiting").Sum() == 0);
    }
}
