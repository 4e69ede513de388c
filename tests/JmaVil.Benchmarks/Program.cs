using System.CommandLine;
using JmaVil.Benchmarks;

if (args is [BareKestrel.Verb, var address, var length])
{
    await BareKestrel.ServeAsync(address, new byte[int.Parse(length, provider: null)]);
    return 0;
}

var file =
    new Argument<FileInfo?>("file") { Arity = ArgumentArity.ZeroOrOne, Description = "A frame's GRIB2 file. By default, a demo frame." };
var mosaic = new Option<FileInfo>("--mosaic") { Description = "A file of the 250 m product. Without one, that part is left out." };
var against =
    new Option<FileInfo>("--against") { Description = "The JmaVil.Web.dll of another build, to compare HTTP rates and history with." };
var polygons = new Option<FileInfo>("--polygons") { Description = "GeoJSON of many polygons, on which the covers are compared." };
var days = new Option<int>("--days") { Description = "The length of the history that is asked about.", DefaultValueFactory = _ => 360 };
var keep = new Option<DirectoryInfo>("--keep") { Description = "A folder in which that history is kept for later runs." };
var report = new Report();
using var scratch = new Scratch();
Task<YearArchive>? year = null;
Task<YearArchive> YearAsync(Work work, ParseResult parsed) =>
    year ??= YearArchive.CreateAsync(new Year(work, parsed.GetValue(days)), parsed.GetValue(keep)?.FullName ?? scratch.Path, report);
var parts = new Dictionary<string, Func<Work, ParseResult, Task>>
{
    // The week's series is measured against the kernels' fill.
    ["kernels"] = async (work, _) => await Week.MeasureAsync(work, await Kernels.MeasureAsync(work, report), report),
    ["http"] = (work, parsed) => HttpRates.MeasureAsync(work, report, parsed.GetValue(against)?.FullName),
    ["host"] = (work, _) => HostCosts.MeasureAsync(work, report),
    ["wms"] = (work, _) => WmsRates.MeasureAsync(work, report),
    ["mosaic"] = (work, parsed) =>
        parsed.GetValue(mosaic) is { } given ? MosaicCosts.MeasureAsync(given.FullName, work, report) : Task.CompletedTask,
    ["places"] = (work, parsed) => PlaceCosts.MeasureAsync(work, report, parsed.GetValue(polygons)?.FullName),
    ["series"] = (work, parsed) =>
        parsed.GetValue(polygons) is { } given ? SeriesCosts.MeasureAsync(work, report, given.FullName) : Task.CompletedTask,
    ["history"] = async (work, parsed) =>
        await HistoryCosts.MeasureAsync(
            work, report, parsed.GetValue(polygons)?.FullName, await YearAsync(work, parsed), parsed.GetValue(against)?.FullName),
    ["replay"] = async (work, parsed) => await ReplayCosts.MeasureAsync(work, report, await YearAsync(work, parsed)),
    ["outages"] = async (work, parsed) => await OutageCosts.MeasureQueriesAsync(work, report, await YearAsync(work, parsed)),
    ["deletion"] = (work, _) => OutageCosts.MeasureDeletionAsync(work, report),
    ["totals"] = (work, _) => TotalCosts.MeasureAsync(work, report),
    ["mosaic-spans"] = (_, parsed) =>
        parsed.GetValue(mosaic) is { } given ? MosaicSpans.MeasureAsync(given.FullName, report) : Task.CompletedTask,
    ["start"] = (_, _) => HistoryCosts.MeasureStartAsync(report),
    ["growth"] = (work, _) => Growth.MeasureAsync(work, report),
    ["import"] = (work, _) => Import.MeasureAsync(work, report),
    ["tracks"] = (_, _) => Tracking.MeasureAsync(report),
    ["between"] = (_, _) => Filling.MeasureAsync(report),
    ["footprint"] = (work, _) => Outlining.MeasureAsync(work, report),
    ["watches"] = (_, _) => Notifying.MeasureAsync(report),
    ["rule-watches"] = (_, _) => RuleJudging.MeasureAsync(report),
    ["many-watches"] = (_, _) => ManyWatches.MeasureAsync(report),
    ["stages"] = (_, _) => StagedWatches.MeasureAsync(report),
    ["soak"] = (work, _) => MixedLoad.MeasureAsync(work, report),
    ["small-heap"] = (work, _) => SmallHeapSoak.MeasureAsync(work, report, TimeSpan.FromSeconds(36)),
};
var only = new Option<string[]>("--only") { AllowMultipleArgumentsPerToken = true, DefaultValueFactory = _ => [.. parts.Keys] }
    .AcceptOnlyFromAmong([.. parts.Keys]);
var command = new RootCommand("Measures JmaVil against MapServer, nginx and a plain fill of memory, all on loopback.")
{ file.AcceptExistingOnly(), mosaic.AcceptExistingOnly(), against.AcceptExistingOnly(), polygons.AcceptExistingOnly(), days, keep, only };
command.SetAction(async parsed =>
{
    var work = Work.Load(parsed.GetValue(file)?.FullName);
    Console.WriteLine($"{work.Frame.Entry}: {work.Tiles.Count} tiles of zooms 5 to 10 hold an echo");
    foreach (var part in parsed.GetValue(only))
    {
        await parts[part](work, parsed);
    }

    Console.WriteLine(report);
});
return await command.Parse(args).InvokeAsync(new InvocationConfiguration { ProcessTerminationTimeout = null });
