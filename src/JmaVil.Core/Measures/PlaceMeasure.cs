using JmaVil.Core.Measures.Rolling;
using JmaVil.Core.Measures.Samples;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Pieces;

namespace JmaVil.Core.Measures;

/// <summary>A measure that has to follow each cell from step to step, and so is taken only at the cells of places.</summary>
internal abstract record PlaceMeasure(string Id) : StepMeasure(Id, RollingMeasure.LongestLookBack)
{
    public sealed override bool WorksEverywhere => false;

    public sealed override bool CountsTimeSeen => true;

    public abstract override RollingMeasureFactory Running { get; }

    public sealed override long BytesToFold(IEnumerable<CellRun> cells) =>
        RollingGrid.MostBytes(Running, cells.Sum(run => (long)run.Length));

    public sealed override async Task<ValueGrid> FoldAsync(ResolvedSelection resolved, GridPart part, MeasureSources sources, CancellationToken cancel)
    {
        var runs = part.Cells ?? throw new InvalidOperationException($"{Id} is taken at places, and the whole grid was asked for.");
        var cells = CellSet.Merge(resolved.Product.Grid, runs);
        var (timeline, last) = (resolved.Span!.Steps.Timeline, resolved.Span.Frames[^1]);
        var running = new RollingCells(sources.History, cells, [Running]);
        running.RequireAffordable(timeline, last.Time, last.Time);
        await running.MoveToAsync(timeline, last, decoded: null, cancel);
        return new RollingGrid(resolved.Entry, cells, running.Measures[0]);
    }
}
