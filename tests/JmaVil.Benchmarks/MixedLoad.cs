using System.Diagnostics;
using JmaVil.Core.Radar.Times;

namespace JmaVil.Benchmarks;

/// <summary>Memory over ten minutes of every kind of request, on more frames than the caches hold, with one replaced each second.</summary>
internal static class MixedLoad
{
    private const int Frames = 144;

    public static async Task MeasureAsync(Work work, Report report)
    {
        using var scratch = new Scratch();
        using var server = await ServerProcess.StartAsync(scratch.Path, []);
        await work.StoreCopiesAsync(server, Frames);
        var (watch, places, answered, byMinute) = (Stopwatch.StartNew(), work.Places(), 0L, new List<double>());

        var readers = Task.WhenAll(Enumerable.Range(0, 8).Select(async seed =>
        {
            for (var random = new Random(seed); watch.Elapsed.TotalMinutes < 10; Interlocked.Increment(ref answered))
            {
                await server.Http.GetByteArrayAsync(NextRequest(work, places[random.Next(places.Count)].Query, random));
            }
        }));
        for (var second = 1; !readers.IsCompleted; second++)
        {
            // Another sub-centre makes other bytes, and so another revision.
            await server.StoreAsync(work.Message.At(work.TimeOf(second % Frames)).With(16 + 7, (byte)(second >> 8), (byte)second));
            await Task.WhenAny(readers, Task.Delay(1000));
            byMinute.AddRange(watch.Elapsed.TotalMinutes >= byMinute.Count + 1 ? [Work.MemoryOf(server).Now] : []);
        }

        await readers;
        report.Add(
            "Peak memory over ten minutes of mixed load", $"{Work.MemoryOf(server).Peak:N0} MB",
            $"{answered:N0} requests; each minute: {string.Join(", ", byMinute.Select(megabytes => $"{megabytes:N0}"))} MB");
    }

    private static string NextRequest(Work work, string place, Random random)
    {
        // Most readers look at the last two hours.
        var stepsBack = random.Next(random.Next(20) == 0 ? Frames - 6 : 12);
        var time = $"time={Instant.Stamp(work.TimeOf(stepsBack))}";
        return random.Next(200) switch
        {
            0 => $"{work.Route}/series?{place}",
            1 => $"{work.Route}/storms?{time}",
            2 => $"{work.Route}/stats?{place}&radiusKm=50&time={Instant.Stamp(work.TimeOf(stepsBack + 6))}--{time[5..]}",
            3 => $"{work.Route}/extract?bbox=136,31,138,33&{time}",
            4 => $"{work.Route}/extract.tif?bbox=136,31,138,33&{time}",
            < 60 => $"{work.Route}/point?{place}&{time}",
            _ => $"{work.TileRoute(stepsBack)}/{Work.PathOf(work.Tiles[random.Next(work.Tiles.Count)])}?min={random.Next(10)}",
        };
    }
}
