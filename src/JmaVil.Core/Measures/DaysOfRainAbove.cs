using JmaVil.Core.Measures.Folds;
using JmaVil.Core.Measures.Totals;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Pieces;
using JmaVil.Core.Radar.Products;

namespace JmaVil.Core.Measures;

/// <summary>The number of JST days of a span whose total of rain reached a threshold. Only the steps inside the span count.</summary>
internal sealed record DaysOfRainAbove(double Threshold) : StepMeasure($"daysAbove:{Threshold}:total")
{
    public override Quantity QuantityOf(Product product, TimeSpan? span) =>
        DaysAbove.Days($"{product.Name}: days with a total at or above {Threshold} mm");

    public override async Task<ValueGrid> FoldAsync(ResolvedSelection resolved, GridPart part, MeasureSources sources, CancellationToken cancel)
    {
        var (steps, counts) = (resolved.Span!.Steps, part.Blank(sources.Cache.Pool));
        var classes = new TotalClasses(part.Lattice, [Threshold], leastMinutes: 1);
        var count = new DayCount.Count(lastBelow: (byte)(classes.FirstAtOrAbove(Threshold) - 1));
        await part.ShareAsync(async (pieces, stopped) =>
        {
            var (totals, levels) = (new TotalPiece[part.Lattice.Count], new byte[part.Lattice.LengthAt(Grain.Fine)]);
            using var batch = new TotalBatch(part.Lattice, totals, pieces, withRain: true);
            foreach (var day in steps.Candidates.Days)
            {
                await sources.Totals.AddAsync(steps.Within(day), batch, stopped);
                batch.Flush();
                foreach (var piece in pieces)
                {
                    counts.Fold(piece, classes.Sort(totals[piece], levels), count);
                    totals[piece] = default;
                }
            }
        }, cancel);
        return new Frame(resolved.Entry, DayCount.Table, counts);
    }

    protected override Steps StepsOf(Timeline timeline, DateTime from, DateTime to) => Steps.OnTheHour(timeline, from, to);

    protected override ProblemException NeedsSpan() => DaysAbove.NoSpan();
}
