using JmaVil.Core.Places;
using JmaVil.Core.Places.Covers;
using JmaVil.Core.Places.Statistics;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Storms.Regions;

namespace JmaVil.Core.Storms;

/// <summary>An 8-connected region at or above a threshold. Its outline is polygons of rings of cell corners.</summary>
internal sealed record Storm(double Max, Cell Peak, int Cells, double AreaKm2, List<List<Cell[]>> Outline)
{
    /// <summary>The storms that have a cell in the window, whole, the strongest first.</summary>
    public static List<Storm> FindAll(ValueGrid values, double threshold, double minAreaKm2, Window window, CancellationToken cancel)
    {
        var field = RegionField.AtOrAbove(values, threshold);
        var tracer = new OutlineTracer(field);
        var storms = from storm in Measure(values, field, minAreaKm2, window, cancel)
                     let tally = storm.Tally
                     select new Storm(tally.Max!.Value, tally.Peak!.Value, tally.Cells, tally.AreaKm2, tracer.Trace(storm.Indexes));
        return [.. storms.OrderByDescending(storm => (storm.Max, storm.AreaKm2))];
    }

    /// <summary>The same storms from the north-west, without their outlines. The indexes are those of the runs in the field.</summary>
    public static IEnumerable<(IEnumerable<int> Indexes, CellRun[] Runs, Tally Tally)> Measure(
        ValueGrid values, RegionField field, double minAreaKm2, Window window, CancellationToken cancel)
    {
        foreach (var (indexes, runs) in field.FindRegions().Where(region => Reaches(region.Runs, window)))
        {
            cancel.ThrowIfCancellationRequested();
            var tally = Tally.Of(values, new Cover(CoverRule.Centre, [.. runs]), thresholds: []);
            if (tally.AreaKm2 >= minAreaKm2)
            {
                yield return (indexes, runs, tally);
            }
        }
    }

    public static bool Reaches(CellRun[] runs, Window window) => Array.Exists(runs, run =>
        run.Row >= window.FirstRow && run.Row < window.EndRow && run.FirstColumn < window.EndColumn && run.EndColumn > window.FirstColumn);
}
