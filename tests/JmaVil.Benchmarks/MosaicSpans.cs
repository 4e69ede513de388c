using System.Diagnostics;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Radar.Times;
using JmaVil.Grib;

namespace JmaVil.Benchmarks;

/// <summary>Three days of the 250 m mosaic: a place's swath beside its series, and the memory that rolling totals take.</summary>
internal static class MosaicSpans
{
    private const int FramesAnHour = 12, Stored = 72 * FramesAnHour, Fed = 12, Variants = 53;

    private static readonly int[] TotalHours = [1, 3, 24, 72];

    public static async Task MeasureAsync(string path, Report report)
    {
        var work = Work.Load(path, lastZoom: 8);
        var message = GribMessage.Parse(work.Message);
        var drifted = Enumerable.Range(0, Variants).AsParallel().AsOrdered().Select(step => Drift(message, step)).ToArray();
        DateTime TimeOf(int step) => work.Frame.Entry.Time.AddMinutes(5 * (step - Stored));
        byte[] FrameAt(int step) => drifted[step % Variants].At(TimeOf(step));

        using var scratch = new Scratch();
        using (var filling = await ServerProcess.StartAsync(scratch.Path, []))
        {
            foreach (var steps in Enumerable.Range(1, Stored).Chunk(8))
            {
                await filling.StoreAsync(steps.Select(FrameAt));
            }

            await Work.SummariesBuiltAsync(filling);
            await MeasurePointAsync(work, filling, $"from={Instant.Stamp(TimeOf(Stored - 270))}", report);
        }

        using var server = await ServerProcess.StartAsync(scratch.Path, []);
        var times = new List<double> { await ViewTotalsAsync(work, server) };
        for (var step = Stored + 1; step <= Stored + Fed; step++)
        {
            await server.StoreAsync(FrameAt(step));
            times.Add(await ViewTotalsAsync(work, server));
        }

        report.Add(
            "Peak memory with the mosaic's totals of 1, 3, 24 and 72 hours in use", $"{Work.MemoryOf(server).Peak:N0} MB",
            $"resident; all four took {times[0]:N0} ms at first, and {Report.Median(times.Skip(1)):N0} ms after a new frame");
    }

    /// <summary>Each round asks about a new place, so that no answer is cached. The first half of the rounds warms the code.</summary>
    private static async Task MeasurePointAsync(Work work, Api server, string span, Report report)
    {
        var (points, series) = (new List<double>(), new List<double>());
        foreach (var (place, _) in work.Places().Where((_, index) => index % 25 == 0))
        {
            foreach (var (route, times) in new[] { ("series", series), ("point", points) })
            {
                var watch = Stopwatch.StartNew();
                await server.GetAsync($"{work.Route}/{route}?{place}&{span}");
                times.Add(watch.Elapsed.TotalMilliseconds);
            }
        }

        double Warm(List<double> times) => Report.Median(times.Skip(times.Count / 2));
        report.AddRatio("A point's swath of 271 mosaics ÷ its series", Warm(points), Warm(series), "ms");
    }

    /// <summary>Four users at once, each with the tiles of one total.</summary>
    private static async Task<double> ViewTotalsAsync(Work work, Api server)
    {
        var watch = Stopwatch.StartNew();
        await Task.WhenAll(TotalHours.Select(hours => HttpRates.FetchAsync(
            server, work.Tiles.ConvertAll(tile => $"{work.Route}/tiles/latest/{Work.PathOf(tile)}?measure=total:{hours}h"))));
        return watch.Elapsed.TotalMilliseconds;
    }

    /// <summary>Moves each block's rain round inside the block, so that neighbouring cells get different totals, as in real rain.</summary>
    private static byte[] Drift(GribMessage message, int step) => new GribMessage(
        message.Discipline, message.Identification, message.Fields.Select(field =>
        {
            var source = field.Decode();
            var shift = step * ((int)Math.Sqrt(source.Length) + 3);
            var levels = new byte[source.Length];
            for (var i = 0; i < levels.Length; i++)
            {
                levels[i] = source[i] == Level.Missing ? Level.Missing : Math.Max(source[(i + shift) % source.Length], Level.NoEcho);
            }

            return GribField.Pack(field.Grid, field.Product, field.Table, levels);
        })).Write();
}
