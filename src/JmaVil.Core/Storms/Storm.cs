using JmaVil.Core.Frames;
using JmaVil.Core.Grids;
using JmaVil.Core.Statistics;

namespace JmaVil.Core.Storms;

/// <summary>An 8-connected region at or above a threshold. Its outline is polygons of rings of cell corners.</summary>
internal sealed record Storm(double Max, Cell Peak, int Cells, double AreaKm2, List<List<List<Cell>>> Outline)
{
    /// <summary>The storms that have a cell in the window, whole, the strongest first.</summary>
    public static List<Storm> FindAll(Frame frame, double threshold, double minAreaKm2, Window window, CancellationToken cancel)
    {
        var field = new StormField(frame, threshold);
        var tracer = new OutlineTracer(field);
        var storms = new List<Storm>();
        foreach (var indexes in field.Storms)
        {
            cancel.ThrowIfCancellationRequested();
            var runs = indexes.Select(index => field.Runs[index]);
            if (runs.Any(run => Overlaps(run, window)) && new Tally(frame, runs) is var tally && tally.AreaKm2 >= minAreaKm2)
            {
                storms.Add(new Storm(tally.Max!.Value, tally.Peak!.Value, tally.Cells, tally.AreaKm2, tracer.Trace(indexes)));
            }
        }

        return [.. storms.OrderByDescending(storm => (storm.Max, storm.AreaKm2))];
    }

    private static bool Overlaps(CellRun run, Window window) =>
        run.Row >= window.FirstRow && run.Row < window.EndRow && run.FirstColumn < window.EndColumn && run.EndColumn > window.FirstColumn;
}
