using JmaVil.Core.Measures.Folds;
using JmaVil.Core.Measures.Totals;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Pieces;
using JmaVil.Core.Storage.Catalog;
using JmaVil.Core.Storms.Motion;
using JmaVil.Grib;

namespace JmaVil.Core.Measures;

/// <summary>What measures read frames with.</summary>
internal sealed record MeasureSources(History History, FrameReader Frames, TotalReader Totals, PassageReader Passages, GridCache Cache)
{
    /// <summary>Folds the levels of a selection's frames into one frame.</summary>
    /// <param name="resolved">The frames.</param>
    /// <param name="part">The pieces to fold.</param>
    /// <param name="aggregatorOf">Makes the folder that writes a share of those pieces to the grid.</param>
    /// <param name="cancel">Stops the work.</param>
    public async Task<ValueGrid> FoldLevelsAsync(
        ResolvedSelection resolved, GridPart part, Func<LevelGrid, int[], ISpanAggregator> aggregatorOf, CancellationToken cancel)
    {
        var levels = part.Blank(Cache.Pool);
        var table = await History.FoldAsync(resolved.Span!.Frames, part, pieces => aggregatorOf(levels, pieces), cancel);
        return new Frame(resolved.Entry, table, levels);
    }

    /// <summary>Reads some pieces of one stored frame. The rest of the result is missing.</summary>
    public async Task<ValueGrid> ReadPiecesAsync(FrameEntry entry, GridPart part, CancellationToken cancel)
    {
        var levels = part.Blank(Cache.Pool);
        LevelTable? table = null;
        await History.ReadStepsAsync([entry], part.Pieces, (_, packed) =>
        {
            levels.Fold(part.Pieces, new PieceSet.Layer(packed, 0), default(KeepHighest));
            table = packed.Table;
        }, cancel);
        return new Frame(entry, table!, levels);
    }
}
