using System.Diagnostics;
using JmaVil.Core.Radar.Times;

namespace JmaVil.Benchmarks;

/// <summary>National totals of drifting rain: a first one beside <c>cdo timsum</c>, a rolling one, and their tiles.</summary>
internal static class TotalCosts
{
    private const int Frames = 72, Rounds = 14;

    public static async Task MeasureAsync(Work work, Report report)
    {
        if (!work.Frame.Product.IsRain)
        {
            Console.WriteLine("  Totals are left out, since the frame is of no rain product.");
            return;
        }

        var year = new Year(work, days: 1);
        await MeasureFirstAsync(work, year, report);
        await MeasureRollingAsync(work, year, report);
    }

    /// <summary>Each round has frames of its own, so nothing helps it. The first half of the rounds warms the code.</summary>
    private static async Task MeasureFirstAsync(Work work, Year year, Report report)
    {
        using var scratch = new Scratch();
        using var server = await ServerProcess.StartAsync(
            scratch.Path, ["--JmaVil:BuildSummaries=false", "--JmaVil:Cache:TileMegabytes=0"]);
        var times = new List<double>();
        var peakTimes = new List<double>();
        for (var day = Rounds - 1; day >= 0; day--)
        {
            var start = year.End.AddDays(-day);
            await StoreAsync(server, year, start, Frames);
            times.Add(await TimeAsync(server, $"{work.Route}/{Work.WholeMap}?measure=total&{SpanOf(start, Frames)}"));
            peakTimes.Add(await TimeAsync(server, $"{work.Route}/{Work.WholeMap}?measure=peak:total:3h&{SpanOf(start, Frames)}"));
        }

        var ours = Report.Median(times.Skip(Rounds / 2));
        var ourPeak = Report.Median(peakTimes.Skip(Rounds / 2));
        report.AddRatio($"A national peak:total:3h of {Frames} frames ÷ their total", ourPeak, ours, "ms");
        if (Needs.Find("cdo") is { } cdo)
        {
            var (total, peak) = await TimeCdoAsync(cdo, work, year, server);
            report.AddRatio($"A national total of {Frames} frames: cdo ÷ JmaVil", total, ours, "ms");
            report.AddRatio("Their peak:total:3h: cdo ÷ JmaVil", peak, ourPeak, "ms");
        }
        else
        {
            report.Add($"A national total of {Frames} frames", $"{Report.Short(ours)} ms", "cdo is not installed");
        }

        // A total of one hour is about as wide as one frame's echo, and one of 12 hours far wider.
        List<string> Tiles(string query) => work.Tiles.ConvertAll(tile => $"{work.Route}/tiles/latest/{Work.PathOf(tile)}{query}");
        var rates = await Wrk.InTurnsAsync((server, Tiles("?measure=total:12h")), (server, Tiles("")));
        report.AddRatio("Uncached tiles of a total ÷ of a frame", rates[0], rates[1], "a second");
    }

    /// <summary>The best of three totals, and one peak, on one uncompressed NetCDF file that is in the system's file cache.</summary>
    private static async Task<(double Total, double Peak)> TimeCdoAsync(string cdo, Work work, Year year, Api server)
    {
        const int framesInCube = 24;
        using var scratch = new Scratch();
        var (cubes, all) = (new List<string>(), $"bbox={string.Join(',', work.Frame.Grid.EdgesOf(work.Frame.Grid.Whole))}");
        for (var first = 0; first < Frames; first += framesInCube)
        {
            var (from, to) = (year.End.AddMinutes(10 * (first + 1)), year.End.AddMinutes(10 * (first + framesInCube)));
            cubes.Add(scratch[$"{first}.nc"]);
            await using var file = File.Create(cubes[^1]);
            await using var body = await server.Http.GetStreamAsync(
                $"{work.Route}/cube.nc?{all}&from={Instant.Stamp(from)}&to={Instant.Stamp(to)}");
            await body.CopyToAsync(file);
        }

        await Child.RunAsync(cdo, ["-s", "-f", "nc4", "cat", .. cubes, scratch["frames.nc"]]);
        cubes.ForEach(File.Delete);
        var times = new List<double>();
        while (times.Count < 3)
        {
            var watch = Stopwatch.StartNew();
            await Child.RunAsync(cdo, ["-s", "-P", "2", "timsum", scratch["frames.nc"], scratch["sum.nc"]]);
            times.Add(watch.Elapsed.TotalMilliseconds);
        }

        // cdo adds up rates in mm/h, and each lasts ten minutes.
        var highest = await Child.RunAsync(cdo, ["-s", "-w", "outputf,%.4f", "-fldmax", scratch["sum.nc"]]);
        var stats = await server.GetAsync($"{work.Route}/stats?{all}&measure=total&{SpanOf(year.End, Frames)}");
        Assert.Equal(double.Parse(highest, provider: null) / 6, (double)stats["areas"][0]["max"], tolerance: 0.01);

        // cdo's window of 18 steps starts once it is full, and ours is not full at first. The highest of either is a full one.
        var peakWatch = Stopwatch.StartNew();
        await Child.RunAsync(cdo, ["-s", "-P", "2", "-timmax", "-runsum,18", scratch["frames.nc"], scratch["peak.nc"]]);
        peakWatch.Stop();
        highest = await Child.RunAsync(cdo, ["-s", "-w", "outputf,%.4f", "-fldmax", scratch["peak.nc"]]);
        stats = await server.GetAsync($"{work.Route}/stats?{all}&measure=peak:total:3h&{SpanOf(year.End, Frames)}");
        Assert.Equal(double.Parse(highest, provider: null) / 6, (double)stats["areas"][0]["max"], tolerance: 0.01);
        return (times.Min(), peakWatch.Elapsed.TotalMilliseconds);
    }

    /// <summary>The server has its daily summaries. Each round asks for a first total, and again after one more frame.</summary>
    private static async Task MeasureRollingAsync(Work work, Year year, Report report)
    {
        const int framesInRound = (2 * Year.FramesADay) + 1;
        using var scratch = new Scratch();
        using var server = await ServerProcess.StartAsync(scratch.Path, []);
        var (first, next, route) = (new List<double>(), new List<double>(), $"{work.Route}/{Work.WholeMap}?measure=total:48h");
        DateTime StartOf(int round) => year.End.AddDays(3 * round).AddHours(12);
        for (var round = 0; round < Rounds; round++)
        {
            await StoreAsync(server, year, StartOf(round), framesInRound);
        }

        await Work.SummariesBuiltAsync(server);
        for (var round = 0; round < Rounds; round++)
        {
            var end = StartOf(round).AddDays(2);
            first.Add(await TimeAsync(server, route.Replace("latest", Instant.Stamp(end), StringComparison.Ordinal)));
            next.Add(await TimeAsync(server, route.Replace("latest", Instant.Stamp(end.AddMinutes(10)), StringComparison.Ordinal)));
        }

        report.AddRatio(
            "The next frame's total:48h ÷ the first", Report.Median(next.Skip(Rounds / 2)), Report.Median(first.Skip(Rounds / 2)), "ms");
    }

    private static async Task StoreAsync(Api server, Year year, DateTime start, int frames)
    {
        foreach (var steps in Enumerable.Range(1, frames).Chunk(Frames))
        {
            await server.StoreAsync(steps.Select(step => year.StormyAt(start.AddMinutes(10 * step))));
        }
    }

    private static string SpanOf(DateTime start, int frames) =>
        $"from={Instant.Stamp(start)}&to={Instant.Stamp(start.AddMinutes(10 * frames))}";

    private static async Task<double> TimeAsync(Api server, string route)
    {
        var watch = Stopwatch.StartNew();
        Assert.NotEmpty(await server.Http.GetByteArrayAsync(route));
        return watch.Elapsed.TotalMilliseconds;
    }
}
