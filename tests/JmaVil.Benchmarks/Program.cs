using System.CommandLine;
using JmaVil.Benchmarks;

if (args is [BareKestrel.Verb, var address, var length])
{
    await BareKestrel.ServeAsync(address, new byte[int.Parse(length, provider: null)]);
    return 0;
}

string[] allParts = ["kernels", "http", "week", "growth", "tracks", "soak"];
var file =
    new Argument<FileInfo?>("file") { Arity = ArgumentArity.ZeroOrOne, Description = "A frame's GRIB2 file. By default, a demo frame." };
var parts = new Option<string[]>("--only") { AllowMultipleArgumentsPerToken = true, DefaultValueFactory = _ => allParts }
    .AcceptOnlyFromAmong(allParts);
var command = new RootCommand("Measures JmaVil against MapServer, nginx and a plain fill of memory, all on loopback.")
{ file.AcceptExistingOnly(), parts };
command.SetAction(async parsed =>
{
    var (work, report, wanted) = (Work.Load(parsed.GetValue(file)?.FullName), new Report(), parsed.GetValue(parts));
    Console.WriteLine($"{work.Frame.Entry}: {work.Tiles.Count} tiles of zooms 5 to 10 hold an echo");

    // The week's series is measured against the kernels' fill.
    var fill = wanted.Contains("kernels") || wanted.Contains("week") ? await Kernels.MeasureAsync(work, report) : default;
    await (wanted.Contains("http") ? HttpRates.MeasureAsync(work, report) : Task.CompletedTask);
    await (wanted.Contains("week") ? Week.MeasureAsync(work, fill, report) : Task.CompletedTask);
    await (wanted.Contains("growth") ? Growth.MeasureAsync(work, report) : Task.CompletedTask);
    await (wanted.Contains("tracks") ? Tracking.MeasureAsync(report) : Task.CompletedTask);
    await (wanted.Contains("soak") ? MixedLoad.MeasureAsync(work, report) : Task.CompletedTask);
    Console.WriteLine(report);
});
return await command.Parse(args).InvokeAsync(new InvocationConfiguration { ProcessTerminationTimeout = null });
