using JmaVil.Core.Measures.Samples;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Runtime.Caching;

namespace JmaVil.Core.Measures;

/// <summary>The values of a selection at the cells of some places, with how much of the span each cell was seen for.</summary>
/// <param name="resolved">What was asked for.</param>
/// <param name="values">Right for those cells, and perhaps for no others.</param>
/// <param name="minutes">A grid that has the time seen, if the values do not.</param>
/// <param name="sources">Finds the times of peaks.</param>
internal sealed class PlaceValues(ResolvedSelection resolved, Lease<ValueGrid> values, Lease<ValueGrid>? minutes, MeasureSources sources)
    : IDisposable
{
    public ResolvedSelection Resolved => resolved;

    public ValueGrid Grid => values.Value;

    /// <summary>Some pieces of a stored frame have no observation of their own, but tell their time seen as the whole frame does.</summary>
    private IObservation Observation => (minutes ?? values).Value.Observation ?? (Frame)Grid;

    /// <summary>For a cell, or for a place that has none.</summary>
    public ObservedTime SeenAt(Cell? cell)
    {
        if (cell is not { } inside)
        {
            return SeenOver([], shares: null);
        }

        var (span, observed) = Observation.MinutesOver(CellRun.Of(inside));
        return new ObservedTime(span, observed);
    }

    /// <inheritdoc cref="ObservedTime.Over"/>
    public ObservedTime SeenOver(IReadOnlyList<CellRun> runs, IReadOnlyList<double>? shares) =>
        ObservedTime.Over(Observation, Grid.Grid, runs, shares) ?? new ObservedTime(resolved.SpanMinutes, ObservedMinutes: 0);

    /// <summary>
    /// When each cell first had its value; null for one that is missing or is no cell, or if the measure has no such time.
    /// </summary>
    public async ValueTask<PeakTime?[]> FindPeakTimesAsync(Cell?[] cells, CancellationToken cancel)
    {
        if (resolved.IsAbsent || resolved.Measure is not IHasPeakTimes measure)
        {
            return new PeakTime?[cells.Length];
        }

        var found = new Queue<PeakTime?>(await measure.FindPeakTimesAsync(resolved, Grid, [.. cells.OfType<Cell>()], sources, cancel));
        return Array.ConvertAll(cells, cell => cell is null ? null : found.Dequeue());
    }

    public void Dispose()
    {
        values.Dispose();
        minutes?.Dispose();
    }
}
