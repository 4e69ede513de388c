using JmaVil.Core.Measures.Totals;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Pieces;
using JmaVil.Core.Storage.Archives;

namespace JmaVil.Core.Measures.Daily;

/// <summary>Makes one day's totals. When frames have only been added to the day's end, it goes on from the stored ones.</summary>
internal sealed class DayTotalsBuilder(Archive archive, TotalReader totals)
{
    /// <returns>
    /// Without the rain if that does not fit the room, or cannot be added exactly; null if the minutes do not fit either.
    /// </returns>
    /// <exception cref="ProblemException">A frame is damaged, or has changed.</exception>
    public async Task<(byte[] Index, byte[] Codes)?> BuildAsync(Day day, double roomBytes, CancellationToken cancel)
    {
        bool Fits((byte[] Index, byte[] Codes) packed) => packed.Index.Length + packed.Codes.Length <= roomBytes;

        var sums = day.Product.IsRain ? await TrySumRainAsync(day, cancel) : null;
        if (sums is not null && DayTotals.Pack(sums, withRain: true) is var whole && Fits(whole))
        {
            return whole;
        }

        var minutes = DayTotals.Pack(sums ?? await SumAsync(day, withRain: false, cancel), withRain: false);
        return Fits(minutes) ? minutes : null;
    }

    private async Task<TotalPiece[]?> TrySumRainAsync(Day day, CancellationToken cancel)
    {
        try
        {
            return await SumAsync(day, withRain: true, cancel);
        }
        catch (ProblemException problem) when (problem.Code is ProblemCode.TablesDisagree or ProblemCode.QueryTooLarge)
        {
            return null;
        }
    }

    private async Task<TotalPiece[]> SumAsync(Day day, bool withRain, CancellationToken cancel)
    {
        var lattice = Lattice.Of(day.Product.Grid);
        var (sums, done) = (new TotalPiece[lattice.Count], 0);
        using var batch = new TotalBatch(lattice, sums, lattice.Pieces, withRain);
        var entries = DayTotals.EntriesFor(lattice, batch.Pieces, withRain);
        var request = new PieceRequest(day.Product, day.End, day.End, entries) { Source = PieceSource.Totals };
        await archive.ReadPiecesAsync(request, (_, revision, set) =>
        {
            if (set.IsSound && day.CountFirstFramesOf(revision) is var count and > 0 && batch.TryAddDay(set))
            {
                done = count;
            }

            return false;
        }, cancel);

        var rest = day.Steps.Where(step => done == 0 || step.Time > day.Frames[done - 1].Time);
        await totals.AddFramesAsync([.. rest], sign: 1, batch, cancel);
        batch.Flush();
        return sums;
    }
}
