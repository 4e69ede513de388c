using System.Diagnostics;
using System.IO.Compression;
using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using JmaVil.Core.Rendering.Deflate;
using JmaVil.Core.Rendering.Tiles;
using Perfolizer.Horology;

namespace JmaVil.Benchmarks;

/// <summary>The inner loops, by BenchmarkDotNet.</summary>
public class Kernels
{
    private static Work work;

    private readonly byte[] cells = new byte[work.Frame.Grid.CellCount];
    private readonly byte[] compressed = new byte[Zlib.MaxLength(257 * 256)];
    private readonly TileOptions options = TileOptions.Parse(work.Frame.Product);
    private readonly List<(byte[] Padded, int Stride)> scanlines;

    public Kernels() => scanlines = work.Tiles.ConvertAll(tile =>
    {
        using var sample = TileSample.Take(work.Frame.Classes, tile, options.Resampling);
        var depth = Palette.Apply(sample, work.Frame.Classes, options).Depth;
        var stride = Scanlines.StrideOf(tile.Size, depth);
        var padded = new byte[(stride * tile.Size) + LineMatcher.Padding];
        Scanlines.Write(sample, depth, padded);
        return (padded, stride);
    });

    [Benchmark]
    public void Fill() => cells.AsSpan().Fill(1);

    [Benchmark]
    public void Decode() => work.Field.Decode(cells);

    [Benchmark]
    public int DrawTiles() => work.Tiles.Sum(tile => TileRenderer.Draw(work.Frame, tile, options, TileFormat.Png).Length);

    [Benchmark]
    public int OwnDeflate() => scanlines.Sum(lines => Zlib.Compress(lines.Padded, lines.Stride, compressed));

    [Benchmark]
    public int LibraryDeflate() => scanlines.Sum(lines =>
    {
        using var output = new MemoryStream(compressed);
        using (var zlib = new ZLibStream(output, CompressionLevel.Optimal, leaveOpen: true))
        {
            zlib.Write(lines.Padded.AsSpan(..^LineMatcher.Padding));
        }

        return (int)output.Position;
    });

    /// <returns>The time to fill a grid, in milliseconds.</returns>
    internal static async Task<double> MeasureAsync(Work given, Report report)
    {
        work = given;
        var job = Job.Default.WithToolchain(InProcessEmitToolchain.Instance).WithWarmupCount(4).WithIterationCount(9)
            .WithIterationTime(TimeInterval.FromMilliseconds(200));
        var config = ManualConfig.CreateEmpty().AddJob(job).AddLogger(BenchmarkDotNet.Loggers.NullLogger.Instance)
            .WithOptions(ConfigOptions.DisableLogFile);
        var times = BenchmarkRunner.Run<Kernels>(config).Reports
            .ToDictionary(each => each.BenchmarkCase.Descriptor.WorkloadMethod.Name, each => each.ResultStatistics.Median / 1e6);

        var kernels = new Kernels();
        kernels.Decode();
        for (var runs = work.Field.ReadRuns(); runs.Read();)
        {
            Assert.False(kernels.cells.AsSpan(runs.FirstCell, runs.Length).ContainsAnyExcept(runs.Level));
        }

        var perTile = 1000.0 / work.Tiles.Count;
        report.AddRatio("Decode time ÷ time to fill the same bytes", times[nameof(Decode)], times[nameof(Fill)], "ms");
        report.Add("Time to draw a tile", $"{Report.Short(times[nameof(DrawTiles)] * perTile)} µs", "mean, with its deflate");
        report.AddRatio(
            "Deflate time ÷ ZLibStream's", times[nameof(OwnDeflate)] * perTile, times[nameof(LibraryDeflate)] * perTile, "µs a tile");
        report.AddRatio(
            "Deflated size ÷ ZLibStream's", kernels.OwnDeflate() * perTile / 1000, kernels.LibraryDeflate() * perTile / 1000,
            "bytes a tile");
        await CompareWithWgrib2Async(times[nameof(Decode)], report);
        return times[nameof(Fill)];
    }

    /// <summary>Its start-up is left out by timing a file of one field and one of 21.</summary>
    private static async Task CompareWithWgrib2Async(double decodeMilliseconds, Report report)
    {
        if (Needs.Find("wgrib2") is not { } wgrib2)
        {
            return;
        }

        using var scratch = new Scratch();
        async Task<double> TimeAsync(int fields)
        {
            var file = scratch.Write($"{fields}.bin", [.. Enumerable.Repeat(work.Message, fields).SelectMany(bytes => bytes)]);
            var watch = Stopwatch.StartNew();
            await Child.RunAsync(wgrib2, [file, "-min"]);
            return watch.Elapsed.TotalMilliseconds;
        }

        report.AddRatio("wgrib2's time a field ÷ decode time", (await TimeAsync(21) - await TimeAsync(1)) / 20, decodeMilliseconds, "ms");
    }
}
