using JmaVil.Core.Rendering.Tiles;

namespace JmaVil.Benchmarks;

/// <summary>Tiles and points a second, side by side with MapServer and nginx.</summary>
internal static class HttpRates
{
    /// <param name="work">The frame.</param>
    /// <param name="report">Where the figures go.</param>
    /// <param name="otherBuild">The JmaVil.Web.dll of another build, to take turns with this one.</param>
    public static async Task MeasureAsync(Work work, Report report, string? otherBuild)
    {
        using var scratch = new Scratch();
        using var drawing = await StartAsync(work, scratch, ServerProcess.Assembly, tileMegabytes: 0);
        using var caching = await StartAsync(work, scratch, ServerProcess.Assembly, tileMegabytes: 128);
        using var otherDrawing = otherBuild is null ? null : await StartAsync(work, scratch, otherBuild, tileMegabytes: 0);
        using var otherCaching = otherBuild is null ? null : await StartAsync(work, scratch, otherBuild, tileMegabytes: 128);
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

        var pointPaths = work.Places().ConvertAll(place => $"{work.Route}/point?{place.Query}");
        (Api, List<string>)[] others =
            otherBuild is null ? [] : [(otherDrawing, tilePaths), (otherCaching, tilePaths), (otherCaching, pointPaths)];
        var median = await Wrk.InTurnsAsync(
        [
            (drawing, tilePaths), (peer.Nginx, peerPaths), (caching, tilePaths), (caching, pointPaths), (peer.Nginx, ["static.png"]),
            (bare, ["static.png"]), .. others,
        ]);
        report.AddRatio("Uncached tiles a second ÷ MapServer's", median[0], median[1], "a second");
        report.AddRatio("Cached tiles a second ÷ nginx's", median[2], median[4], "a second");
        report.AddRatio("Points a second ÷ nginx's", median[3], median[4], "a second");
        report.AddRatio("Bare Kestrel's answers a second ÷ nginx's", median[5], median[4], "a second");
        report.AddRatio(
            "Mean tile size ÷ MapServer's", ours.Average(tile => tile.Length), theirs.Average(tile => tile.Length), "bytes");
        report.Add("Pixels that agree with MapServer's", $"{agreement:P2}", "zoom 10, where neither has to choose among cells");
        if (otherBuild is not null)
        {
            report.AddRatio("Uncached tiles a second ÷ the other build's", median[0], median[6], "a second");
            report.AddRatio("Cached tiles a second ÷ the other build's", median[2], median[7], "a second");
            report.AddRatio("Points a second ÷ the other build's", median[3], median[8], "a second");
        }
    }

    /// <summary>A server that has the frame.</summary>
    public static async Task<ServerProcess> StartAsync(Work work, Scratch scratch, string build, int tileMegabytes)
    {
        var server = await ServerProcess.AttachAsync(new Child(
            Needs.Program("dotnet"),
            [build, "--data", $"{Guid.NewGuid()}", "--urls", "http://127.0.0.1:0", $"--JmaVil:Cache:TileMegabytes={tileMegabytes}"],
            scratch.Path, ("JmaVil__WriteKey", Api.Key)));
        await server.StoreAsync(work.Message);
        return server;
    }

    public static async Task<List<byte[]>> FetchAsync(Api server, List<string> paths)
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
    public static double Agreement(Work work, List<byte[]> ours, List<byte[]> theirs)
    {
        var (frame, shares, finest) = (work.Frame, new List<double>(), work.Tiles.Max(tile => tile.Zoom));
        var colorOf = Core.Radar.Products.Level.ValuesIn(frame.Table)
            .Select((value, level) => level < 2 ? 0 : frame.Product.Scale.Classes.Last(each => each.From <= value).Rgba).ToArray();
        foreach (var (index, tile) in work.Tiles.Index())
        {
            using var sample = TileSample.Take(frame.Classes, tile, Resampling.Max);
            var (our, their) = (Pictures.Colors(ours[index]), Pictures.Colors(theirs[index]));
            Assert.True(our.AsSpan().SequenceEqual(Array.ConvertAll(sample.ToPixels(), level => colorOf[level])), $"Tile {tile} is wrong.");
            shares.AddRange(tile.Zoom == finest ? [our.Zip(their).Count(pixel => pixel.First == pixel.Second) / (double)our.Length] : []);
        }

        Assert.InRange(shares.Average(), 0.98, 1);
        return shares.Average();
    }
}
