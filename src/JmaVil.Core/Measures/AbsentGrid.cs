using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Radar.Times;

namespace JmaVil.Core.Measures;

/// <summary>The values of a time for which no frame is stored: every cell is missing, and none was seen.</summary>
internal sealed class AbsentGrid(ResolvedSelection resolved) : ValueGrid(resolved.Entry), IObservation
{
    public override long Bytes => 0;

    public override IObservation Observation => this;

    /// <summary>
    /// Stands for a selection that has no frame, so that one place of a list can be missing where alone it would be a 404.
    /// </summary>
    /// <param name="selection">Its time must have no open end.</param>
    /// <param name="timeline">The product's frames.</param>
    public static ResolvedSelection Resolve(Selection selection, Timeline timeline)
    {
        var to = selection.Time.At!.Value;
        var length = selection.Measure.Duration ?? TimeSpan.FromMinutes(selection.Product.PeriodMinutes);
        var steps = Steps.OnTheHour(timeline, selection.Time.SwathFrom ?? to.Before(length), to);
        var lookBack = selection.Measure.SpanRule.LooksBackLike?.ShortestSpan ?? TimeSpan.Zero;
        var span = new ResolvedSpan(new FrameRun(timeline, first: 0, count: 0), steps, PinnedTime: null, FrameCount: 0)
        {
            ObservedSteps = Steps.OnTheHour(timeline, steps.From.Before(lookBack), to),
        };
        return new ResolvedSelection(selection, new FrameEntry(selection.Product, steps.To, steps.From, Revision: "", Max: null), span);
    }

    public override Reading ReadingAt(Cell cell) =>
        resolved.Quantity.HasLevels ? Reading.Missing : new Reading(CellState.Missing, Value: null, Level: null);

    public override void ReadUnrounded(CellRun run, Span<double> values) => values[..run.Length].Fill(double.NaN);

    public override double Round(double value) => value;

    public (double Span, double Observed) MinutesOver(CellRun run) => (resolved.SpanMinutes * run.Length, 0);

    public override ClassGrid Classify(double[] thresholds, bool hidesPartlySeen = false) =>
        throw new InvalidOperationException("A time with no frame has no map.");
}
