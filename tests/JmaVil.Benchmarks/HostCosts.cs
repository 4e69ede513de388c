namespace JmaVil.Benchmarks;

/// <summary>What the read key costs cached tiles, and what finishing socket operations inline gains them.</summary>
internal static class HostCosts
{
    private const string ReadKey = "0123456789abcdefghijklmnopqrstuv";

    public static async Task MeasureAsync(Work work, Report report)
    {
        using var scratch = new Scratch();
        using var plain = await StartAsync(work, scratch);
        using var guarded = await StartAsync(work, scratch, ("JmaVil__ReadKey", ReadKey));
        using var handingOver = await StartAsync(work, scratch, ("DOTNET_SYSTEM_NET_SOCKETS_INLINE_COMPLETIONS", "0"));

        // The tiles are pinned to their revision, as TileJSON links them. The query is the dearest place for the key.
        var paths = work.Tiles.ConvertAll(tile => $"{work.TileRoute()}/{Work.PathOf(tile)}?rev={work.Frame.Entry.Revision}");
        var withKey = paths.ConvertAll(path => $"{path}&key={ReadKey}");
        Assert.Equal(await HttpRates.FetchAsync(plain, paths), await HttpRates.FetchAsync(guarded, withKey));

        var median = await Wrk.InTurnsAsync((plain, paths), (guarded, withKey), (handingOver, paths));
        report.AddRatio("Cached tiles a second with a read key ÷ without", median[1], median[0], "a second");
        report.AddRatio("Cached tiles a second with inline sockets ÷ without", median[0], median[2], "a second");
    }

    private static async Task<ServerProcess> StartAsync(Work work, Scratch scratch, params (string Name, string? Value)[] environment)
    {
        var server = await ServerProcess.StartAsync(scratch.Path, ["--data", $"{Guid.NewGuid()}"], environment);
        await server.StoreAsync(work.Message);
        return server;
    }
}
