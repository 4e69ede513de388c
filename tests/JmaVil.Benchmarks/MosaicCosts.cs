using System.Diagnostics;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Pieces;
using JmaVil.Core.Rendering.Tiles;

namespace JmaVil.Benchmarks;

/// <summary>The 250 m mosaic: its memory, its decoding beside the 1 km frame's, and its tiles beside MapServer's.</summary>
internal static class MosaicCosts
{
    private const int Frames = 100;

    public static async Task MeasureAsync(string path, Work oneKilometre, Report report)
    {
        var work = Work.Load(path, lastZoom: 12);
        report.Add("Memory of a decoded mosaic", $"{work.Frame.Levels.Bytes / 1e6:N1} MB", $"{work.Frame.Grid.CellCount:N0} cells");

        var spare = new GridPool();
        var decodings = InTurns([.. new[] { work, oneKilometre }.Select(each =>
            (Action)(() => Frame.Decode(each.Frame.Entry, each.Message, spare).Dispose()))]);
        report.AddRatio(
            "Decode time for each byte of a mosaic ÷ of the 1 km frame",
            decodings[0] * 1e6 / work.Message.Length, decodings[1] * 1e6 / oneKilometre.Message.Length, "ns");

        var options = TileOptions.Parse(work.Frame.Product);
        TileAddress[] wide = [new(0, 0, 0), new(1, 1, 0), new(2, 3, 1), new(3, 6, 3), new(4, 13, 6)];
        var drawing = InTurns([() => Array.ForEach(wide, tile => TileRenderer.Draw(work.Frame, tile, options, TileFormat.Png))]);
        report.Add("Time to draw a mosaic's tile of zooms 0 to 4", $"{Report.Short(drawing[0] * 1000 / wide.Length)} µs", "mean of five");

        await MeasureTilesAsync(work, report);

        using var scratch = new Scratch();
        using var server = await ServerProcess.StartAsync(scratch.Path, []);
        await work.StoreCopiesAsync(server, Frames);
        await work.FetchTileOfEachAsync(server, Frames);
        report.Add("Peak memory after storing 100 mosaics, and a tile from each", $"{Work.MemoryOf(server).Peak:N0} MB", "resident");
    }

    private static async Task MeasureTilesAsync(Work work, Report report)
    {
        using var scratch = new Scratch();
        using var server = await HttpRates.StartAsync(work, scratch, ServerProcess.Assembly, tileMegabytes: 0);
        using var peer = await MapServer.StartAsync(work.Frame, staticFile: []);

        // Shuffled, since MapServer gets through only a part of them in its turn.
        var tiles = work.Tiles.ToArray();
        new Random(1).Shuffle(tiles);
        List<string> Theirs(IEnumerable<TileAddress> some) => [.. some.Select(Work.PathOf)];
        List<string> Ours(IEnumerable<TileAddress> some) => Theirs(some).ConvertAll(path => $"{work.TileRoute()}/{path}");

        var some = work with { Tiles = [.. tiles.Take(500)] };
        HttpRates.Agreement(
            some, await HttpRates.FetchAsync(server, Ours(some.Tiles)), await HttpRates.FetchAsync(peer.Nginx, Theirs(some.Tiles)));
        var rates = await Wrk.InTurnsAsync((server, Ours(tiles)), (peer.Nginx, Theirs(tiles)));
        report.AddRatio($"Uncached mosaic tiles a second ÷ MapServer's, over {tiles.Length:N0} tiles", rates[0], rates[1], "a second");
    }

    /// <summary>The median milliseconds of each job, over the second half of four seconds in which they take turns.</summary>
    private static double[] InTurns(Action[] jobs)
    {
        var times = Array.ConvertAll(jobs, _ => new List<double>());
        for (var all = Stopwatch.StartNew(); all.Elapsed.TotalSeconds < 4;)
        {
            foreach (var (index, job) in jobs.Index())
            {
                var started = Stopwatch.GetTimestamp();
                job();
                times[index].Add(Stopwatch.GetElapsedTime(started).TotalMilliseconds);
            }
        }

        return Array.ConvertAll(times, each => Report.Median(each.Skip(each.Count / 2)));
    }
}
