using System.Diagnostics;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Pieces;
using JmaVil.Core.Storage.Archives;

namespace JmaVil.Benchmarks;

/// <summary>A <see cref="Benchmarks.Year"/> in an archive, with its summaries built.</summary>
/// <param name="Year">The frames.</param>
/// <param name="Folder">The working folder of a server that has them.</param>
/// <param name="ScanMilliseconds">The time to read and decode every frame once, on one thread.</param>
internal sealed record YearArchive(Year Year, string Folder, double ScanMilliseconds)
{
    private string Assembly { get; init; } = ServerProcess.Assembly;

    /// <summary>Fills the folder, unless an earlier run has.</summary>
    public static async Task<YearArchive> CreateAsync(Year year, string folder, Report report)
    {
        if (!Directory.Exists(Path.Combine(folder, "data")))
        {
            await FillAsync(year, Directory.CreateDirectory(folder).FullName, report);
        }

        using var archive = await OpenAsync(folder);
        var (entries, spare, watch) = (await archive.ListAsync(default), new GridPool(), Stopwatch.StartNew());
        Assert.Equal(year.Days * Year.FramesADay, entries.Count);
        foreach (var entry in entries)
        {
            Frame.Decode(entry, await archive.ReadMessageAsync(entry, default), spare).Dispose();
        }

        return new YearArchive(year, folder, watch.Elapsed.TotalMilliseconds);
    }

    /// <summary>The same frames as another build stores them, since an older one cannot open this one's archive.</summary>
    public async Task<YearArchive> ForBuildAsync(string assembly)
    {
        var other = this with { Folder = Path.Combine(Folder, "against"), Assembly = assembly };
        if (!Directory.Exists(other.Folder))
        {
            Directory.CreateDirectory(other.Folder);
            using var server = await other.StartAsync();
            await Year.StoreAsync(server);
            await Work.SummariesBuiltAsync(server);
        }

        return other;
    }

    /// <summary>Asks a question first thing after each of three restarts, and gives the run with the median time.</summary>
    public async Task<(double Milliseconds, double Megabytes, string Answer)> TimeAsync(string url, string? body = null)
    {
        var runs = new List<(double Milliseconds, double, string)>();
        while (runs.Count < 3)
        {
            using var server = await StartAsync();
            await server.GetAsync("health/ready");
            var watch = Stopwatch.StartNew();
            using var answer = await (body is null ? server.Http.GetAsync(url) : server.Http.PostAsync(url, new StringContent(body)));
            watch.Stop();
            var text = await answer.EnsureSuccessStatusCode().Content.ReadAsStringAsync();
            runs.Add((watch.Elapsed.TotalMilliseconds, Work.MemoryOf(server).Peak, text));
        }

        return runs.OrderBy(run => run.Milliseconds).ElementAt(1);
    }

    public static async Task<Archive> OpenAsync(string folder)
    {
        var archive = new SqliteArchive(Path.Combine(folder, "data"));
        await archive.PrepareAsync();
        return archive;
    }

    private Task<ServerProcess> StartAsync() => ServerProcess.AttachAsync(
        new Child(Needs.Program("dotnet"), [Assembly, "--urls", "http://127.0.0.1:0"], Folder, ("JmaVil__WriteKey", Api.Key)));

    private static async Task FillAsync(Year year, string folder, Report report)
    {
        using (var filling = await ServerProcess.StartAsync(folder, ["--JmaVil:BuildSummaries=false"]))
        {
            await year.StoreAsync(filling);
        }

        using var archive = await OpenAsync(folder);
        Task<long> NumberAsync(string sql) => archive.ReadAsync(connection => connection.NumberAsync(sql), default);
        using var building = await ServerProcess.StartAsync(folder, []);
        var watch = Stopwatch.StartNew();
        while (await NumberAsync("SELECT count(*) FROM summaries") < year.Days)
        {
            Assert.False(building.Child.HasExited, building.Child.Output);
            await Task.Delay(500);
        }

        report.Add(
            $"Time to build the summaries of {year.Days} days", $"{watch.Elapsed.TotalSeconds:N0} s",
            $"peak memory {Work.MemoryOf(building).Peak:N0} MB");
        async Task<double> MegabytesAsync(string table) =>
            await NumberAsync($"SELECT sum(length(row_index) + length(message)) FROM {table}") / 1e6;
        report.AddRatio(
            "Size of the summaries and totals ÷ of the frames", await MegabytesAsync("summaries") + await MegabytesAsync("totals"),
            await MegabytesAsync("messages"), "MB");
    }
}
