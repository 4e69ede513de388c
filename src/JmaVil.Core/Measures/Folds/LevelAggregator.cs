using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Pieces;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Storage.Summaries;
using JmaVil.Grib;

namespace JmaVil.Core.Measures.Folds;

/// <summary>Folds a span into some pieces of a grid. It is given each day's summary, or else that day's frames, oldest first.</summary>
internal interface ISpanAggregator
{
    /// <summary>What it needs of a day's summary.</summary>
    Layers LayersOf(Day day);

    void Add(Day day, FrameEntry frame, PieceSet packed);

    void Add(Summary summary);

    /// <summary>Ends the span, and gives the values of the grid's levels.</summary>
    LevelTable Finish();
}

/// <summary>Folds levels by one rule, such as keeping the highest. The frames' tables must agree.</summary>
/// <param name="product">Whose frames they are.</param>
/// <param name="grid">Receives the result.</param>
/// <param name="pieces">The pieces of the grid to fold.</param>
internal sealed class LevelAggregator<TFold>(Product product, LevelGrid grid, int[] pieces) : ISpanAggregator
    where TFold : struct, IFold
{
    private readonly CommonTable table = new(product);

    /// <summary>A summary has the day's highest levels, and so stands for its frames under that rule alone.</summary>
    public Layers LayersOf(Day day) => typeof(TFold) == typeof(KeepHighest) ? Layers.Highest : Layers.None;

    public void Add(Day day, FrameEntry frame, PieceSet packed)
    {
        table.Add(frame.Time, packed.WholeTable);
        grid.Fold(pieces, new PieceSet.Layer(packed, 0), default(TFold));
    }

    public void Add(Summary summary)
    {
        table.Add(summary.TableTime, summary.Table);
        grid.Fold(pieces, summary.Highest, default(TFold));
    }

    public LevelTable Finish() => table.Longest;
}
