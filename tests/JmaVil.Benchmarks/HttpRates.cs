using JmaVil.Core.Tiles;

namespace JmaVil.Benchmarks;

/// <summary>Tiles and points a second, side by side with MapServer and nginx.</summary>
internal static class HttpRates
{
    private const int Rounds = 5;
    private const int Seconds = 4;

    public static async Task MeasureAsync(Work work, Report report)
    {
        using var scratch = new Scratch();
        using var drawing = await ServerProcess.StartAsync(scratch.Path, ["--data", "drawing", "--JmaVil:Cache:TileMegabytes=0"]);
        using var caching = await ServerProcess.StartAsync(scratch.Path, ["--data", "caching"]);
        await Task.WhenAll(drawing.StoreAsync(work.Message), caching.StoreAsync(work.Message));
        var peerPaths = work.Tiles.ConvertAll(Work.PathOf);
        var tilePaths = peerPaths.ConvertAll(path => $"{work.TileRoute()}/{path}");

        var ours = await FetchAsync(drawing, tilePaths);
        var staticFile = new byte[(int)ours.Average(tile => tile.Length)];
        using var peer = await MapServer.StartAsync(work.Frame, staticFile);
        using var bare = new Api(new Uri($"http://127.0.0.1:{Loopback.FreePort()}"));
        using var kestrel = await BareKestrel.StartAsync(bare.Http.BaseAddress, staticFile.Length);
        var theirs = await FetchAsync(peer.Nginx, peerPaths);
        Assert.Equal(ours, await FetchAsync(caching, tilePaths));
        await CheckPointsAsync(work, caching);
        var agreement = Agreement(work, ours, theirs);

        (Api Server, List<string> Paths)[] loads =
        [
            (drawing, tilePaths), (peer.Nginx, peerPaths), (caching, tilePaths),
            (caching, work.Places().ConvertAll(place => $"{work.Route}/point?{place.Query}")),
            (peer.Nginx, ["static.png"]), (bare, ["static.png"]),
        ];
        var rates = Array.ConvertAll(loads, _ => new List<double>());

        // The loads take turns, so that a slow spell of the machine falls on all alike. The first two rounds warm up.
        for (var round = 0; round < 2 + Rounds; round++)
        {
            foreach (var (index, load) in loads.Index())
            {
                rates[index].Add((await Wrk.RunAsync(load.Server, load.Paths, Seconds)).PerSecond);
            }
        }

        var median = Array.ConvertAll(rates, rate => Report.Median(rate.TakeLast(Rounds)));
        report.AddRatio("Uncached tiles a second ÷ MapServer's", median[0], median[1], "a second", aim: "25");
        report.AddRatio("Cached tiles a second ÷ nginx's", median[2], median[4], "a second", aim: "1");
        report.AddRatio("Points a second ÷ nginx's", median[3], median[4], "a second", aim: "1");
        report.AddRatio("Bare Kestrel's answers a second ÷ nginx's", median[5], median[4], "a second");
        report.AddRatio(
            "Mean tile size ÷ MapServer's", ours.Average(tile => tile.Length), theirs.Average(tile => tile.Length), "bytes", aim: "0.25");
        report.Add("Pixels that agree with MapServer's", $"{agreement:P2}", "zoom 10, where neither has to choose among cells");
    }

    private static async Task<List<byte[]>> FetchAsync(Api server, List<string> paths)
    {
        var bodies = new List<byte[]>();
        foreach (var path in paths)
        {
            bodies.Add(await server.Http.GetByteArrayAsync(path));
        }

        return bodies;
    }

    private static async Task CheckPointsAsync(Work work, Api server)
    {
        foreach (var (query, level) in work.Places())
        {
            Assert.Equal(level, (int)(await server.GetAsync($"{work.Route}/point?{query}"))["level"]);
        }
    }

    /// <summary>Checks each of our pixels against the frame's values, and that MapServer draws nearly the same picture.</summary>
    private static double Agreement(Work work, List<byte[]> ours, List<byte[]> theirs)
    {
        var (frame, shares) = (work.Frame, new List<double>());
        var colorOf = Core.Frames.Level.ValuesIn(frame.Table)
            .Select((value, level) => level < 2 ? 0 : frame.Product.Scale.Classes.Last(each => each.From <= value).Rgba).ToArray();
        foreach (var (index, tile) in work.Tiles.Index())
        {
            using var sample = TileSample.Take(frame, tile, Resampling.Max);
            var (our, their) = (Pictures.Colors(ours[index]), Pictures.Colors(theirs[index]));
            Assert.True(our.AsSpan().SequenceEqual(Array.ConvertAll(sample.ToPixels(), level => colorOf[level])), $"Tile {tile} is wrong.");
            shares.AddRange(tile.Zoom == 10 ? [our.Zip(their).Count(pixel => pixel.First == pixel.Second) / (double)our.Length] : []);
        }

        Assert.InRange(shares.Average(), 0.98, 1);
        return shares.Average();
    }
}
