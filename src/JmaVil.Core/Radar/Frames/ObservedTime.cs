using JmaVil.Core.Radar.Grids;

namespace JmaVil.Core.Radar.Frames;

/// <summary>The length of a span, and the part of it in which a place's cells were observed (not missing).</summary>
internal readonly record struct ObservedTime(double SpanMinutes, double ObservedMinutes)
{
    /// <summary>The mean by area over some cells, in which those never seen count as 0. Shares are those of a cover's runs.</summary>
    public static ObservedTime? Over(IObservation observation, Grid grid, IReadOnlyList<CellRun> runs, IReadOnlyList<double>? shares)
    {
        var cellAreas = Grs80.CellAreasOf(grid);
        double area = 0, spanSum = 0, observedSum = 0;
        for (var index = 0; index < runs.Count; index++)
        {
            var weight = cellAreas[runs[index].Row] * (shares?[index] ?? 1);
            var (span, observed) = observation.MinutesOver(runs[index]);
            area += weight * runs[index].Length;
            spanSum += weight * span;
            observedSum += weight * observed;
        }

        // Thousandths of a minute hide the error of summing millions of cells, so a place that was wholly seen says so exactly.
        return area > 0 ? new ObservedTime(Math.Round(spanSum / area, 3), Math.Round(observedSum / area, 3)) : null;
    }
}
