using JmaVil.Core.Measures.Totals;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Pieces;
using JmaVil.Core.Storage.Catalog;

namespace JmaVil.Core.Measures.Peaks;

/// <summary>
/// The peak of a rolling total in every cell of a grid. It slides the total's window along the span for a few pieces at a time, so its
/// memory does not grow with the span or the grid.
/// </summary>
/// <param name="history">Has the frames.</param>
/// <param name="span">The total is taken at each frame after its start.</param>
/// <param name="duration">The total's.</param>
internal sealed class PeakFold(History history, Steps span, TimeSpan duration)
{
    /// <summary>The cells whose sums one worker holds: 16 strips.</summary>
    private const int CellsAtOnce = 16 * 16 * 2560;

    /// <summary>The steps that enter the window are read so many at a time, with those that leave it meanwhile.</summary>
    private const int StepsAtOnce = 96;

    /// <param name="seen">The time seen in the span and its look-back, which becomes that of the result.</param>
    /// <param name="part">The pieces to fold.</param>
    /// <param name="cancel">Stops the work.</param>
    public async Task<TotalGrid> FoldAsync(TotalGrid seen, GridPart part, CancellationToken cancel)
    {
        var slides = span.Candidates.Select(frame => Steps.Of(span.Timeline, frame.Time - duration, frame.Time))
            .GroupBy(window => window.Minute).Select(ChangesOf).ToList();
        var results = new TotalPiece[part.Lattice.Count];
        await part.ShareAsync(async (share, stopped) =>
        {
            var sums = new RollingPiece[CellsAtOnce / part.Lattice.LengthAt(Grain.Fine)];
            using var packer = new PieceSum(part.Lattice);
            foreach (var pieces in share.Chunk(sums.Length))
            {
                for (var index = 0; index < pieces.Length; index++)
                {
                    (sums[index] ??= new RollingPiece(part.Lattice)).Start(pieces[index]);
                }

                foreach (var changes in slides)
                {
                    await SlideAsync(changes, pieces, sums, stopped);
                }

                for (var index = 0; index < pieces.Length; index++)
                {
                    results[pieces[index]] = sums[index].Finish(seen, packer);
                }
            }
        }, cancel);
        return seen.WithRain(results);
    }

    /// <summary>
    /// The steps that enter and leave as the window slides, for windows of one minute of the hour. At each frame the leaving come first.
    /// Rain is never negative, so a sum is then at no point higher than at some frame.
    /// </summary>
    private static List<Change> ChangesOf(IEnumerable<Steps> windows)
    {
        var changes = new List<Change>();
        var inside = new PriorityQueue<FrameEntry, DateTime>();
        var last = DateTime.MinValue;
        foreach (var window in windows)
        {
            while (inside.TryPeek(out _, out var start) && start < window.From)
            {
                changes.Add(new Change(inside.Dequeue(), Enters: false));
            }

            foreach (var step in window.Timeline.Between(
                (last > window.From ? last : window.From).AddTicks(1), window.To).Where(window.Includes))
            {
                inside.Enqueue(step, step.PeriodStart);
                changes.Add(new Change(step, Enters: true));
            }

            last = window.To;
        }

        return changes;
    }

    private async Task SlideAsync(List<Change> changes, int[] pieces, RollingPiece[] sums, CancellationToken cancel)
    {
        var unpacker = new Unpacker(Lattice.Of(span.Timeline.Product.Grid));
        foreach (var sum in sums.AsSpan(0, pieces.Length))
        {
            sum.EmptyWindow();
        }

        foreach (var batch in changes.Chunk(2 * StepsAtOnce))
        {
            var steps = await ReadAsync([.. batch.Select(change => change.Step).Distinct().OrderBy(step => step.Time)], pieces, cancel);

            // One piece takes all the changes in turn, while its sums are in the processor's cache.
            for (var index = 0; index < pieces.Length; index++)
            {
                cancel.ThrowIfCancellationRequested();
                foreach (var (step, enters) in batch)
                {
                    var (packed, weights) = steps[step.Time];
                    sums[index].Apply(packed[index], weights, enters, unpacker);
                }
            }
        }
    }

    private async Task<Dictionary<DateTime, (PieceSet.Copy, StepWeights)>> ReadAsync(
        List<FrameEntry> steps, int[] pieces, CancellationToken cancel)
    {
        var read = new Dictionary<DateTime, (PieceSet.Copy, StepWeights)>();
        StepWeights? weights = null;
        await history.ReadStepsAsync(steps, pieces, (step, packed) =>
        {
            weights = StepWeights.Of(step, packed.Table, sign: 1, withRain: true, weights);
            read[step.Time] = (packed.CopyInto(new byte[packed.Length]), weights);
        }, cancel);
        return read;
    }

    private readonly record struct Change(FrameEntry Step, bool Enters);
}
