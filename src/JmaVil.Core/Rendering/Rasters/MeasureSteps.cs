using JmaVil.Core.Measures;
using JmaVil.Core.Measures.Rolling;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Storage.Catalog;

namespace JmaVil.Core.Rendering.Rasters;

/// <summary>
/// The steps of a cube that has a measure's value at each frame. A second variable says how much of the measure's span was seen, and a
/// third how long that span is, if it differs from cell to cell.
/// </summary>
internal sealed class MeasureSteps : CubeSteps
{
    private readonly Timeline timeline;
    private readonly IReadOnlyList<FrameEntry> frames;
    private readonly RollingCells rolling;
    private readonly CancellationToken cancel;

    /// <param name="history">Has the frames.</param>
    /// <param name="timeline">The product's frames, with those that the measure looks back to.</param>
    /// <param name="frames">The frames that get a step. At least one.</param>
    /// <param name="measure">What is taken at each of them.</param>
    /// <param name="window">The cells.</param>
    /// <param name="cancel">Stops the work.</param>
    public MeasureSteps(
        History history, Timeline timeline, IReadOnlyList<FrameEntry> frames, IRollingMeasure measure, Window window,
        CancellationToken cancel)
        : base(window)
    {
        var (product, factory) = (timeline.Product, measure.Rolling);
        this.timeline = timeline;
        this.frames = frames;
        this.cancel = cancel;
        rolling = new RollingCells(history, CellsOf(product.Grid, window), [factory]);

        // Only a plain sum or maximum has a period that the CF conventions can describe.
        var method = measure switch { Total => "sum", Highest => "maximum", _ => null };
        Periods = [.. frames.Select(frame => (method is null ? frame.PeriodStart : frame.Time - factory.LookBack, frame.Time))];
        List<CubeVariable> variables =
        [
            new(Cube.NameOf(product), $"{product.Name}: {measure.Id}", measure.QuantityOf(product, span: null).Unit,
                $"time: {method ?? "point"}", "The steps' spans overlap, so do not sum them. What was not seen adds nothing."),
            new("observed_minutes", "minutes of the measure's span in which the cell was seen", "1", "time: point"),
        ];
        if (factory.ShortestSpan != factory.LongestSpan)
        {
            variables.Add(new("span_minutes", "minutes in the measure's span", "1", "time: point"));
        }

        Variables = variables;
    }

    public override IReadOnlyList<(DateTime Start, DateTime End)> Periods { get; }

    public override IReadOnlyList<CubeVariable> Variables { get; }

    public override Task LoadAsync(int step) => rolling.MoveToAsync(timeline, frames[step], decoded: null, cancel);

    public override void ReadRow(int variable, int row, Span<float> values)
    {
        var measure = rolling.Measures[0];
        for (var column = 0; column < values.Length; column++)
        {
            var slot = (row * values.Length) + column;
            values[column] = (float)(variable switch
            {
                0 => measure.ValueAt(slot),
                1 => measure.ObservedMinutesAt(slot),
                _ => measure.SpanMinutesAt(slot),
            });
        }
    }

    public override void Dispose()
    {
    }
}
