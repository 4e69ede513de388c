using System.Diagnostics;

namespace JmaVil.Benchmarks;

/// <summary>A whole run of <c>--import</c>, start-up included, against copying the same files and syncing the disk.</summary>
internal static class Import
{
    private const int Frames = 10_000;
    private const int Rounds = 3;

    public static async Task MeasureAsync(Work work, Report report)
    {
        using var scratch = new Scratch();
        for (var stepsBack = 0; stepsBack < Frames; stepsBack++)
        {
            var time = work.TimeOf(stepsBack);
            scratch.Write($"in/{time:yyyy-MM-dd}/{work.Frame.Product.FileNameAt(time)}", work.Message.At(time));
        }

        var (copies, imports) = (new List<double>(), new List<double>());
        while (imports.Count < Rounds)
        {
            copies.Add(await TimeAsync(scratch, "sh", "-c", "cp -r --reflink=never in out && sync -f out"));
            imports.Add(await TimeAsync(
                scratch, Needs.Program("dotnet"), ServerProcess.Assembly, "--data", "out", "--import", "in", "--exit"));
            Console.WriteLine($"  copy {copies[^1]:F2} s, import {imports[^1]:F2} s");
        }

        report.AddRatio(
            $"Import of {Frames:N0} frames of {work.Message.Length / 1000} kB ÷ copying them and syncing",
            Report.Median(imports), Report.Median(copies), "s");
    }

    private static async Task<double> TimeAsync(Scratch scratch, string program, params string[] arguments)
    {
        await Child.RunAsync("sh", ["-c", "rm -rf out && sync -f ."], scratch.Path);
        var watch = Stopwatch.StartNew();
        await Child.RunAsync(program, arguments, scratch.Path);
        return watch.Elapsed.TotalSeconds;
    }
}
