using JmaVil.Core.Radar.Pieces;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Storage.Summaries;

namespace JmaVil.Core.Storage.Archives;

/// <summary>Asks for the same pieces from each frame, or from each day's summary or totals, of a span.</summary>
/// <param name="Product">Whose frames or summaries.</param>
/// <param name="From">The first time. The archive compares whole seconds.</param>
/// <param name="To">The last.</param>
/// <param name="Entries">The numbers of the pieces' entries in the index.</param>
internal sealed record PieceRequest(Product Product, DateTime From, DateTime To, int[] Entries)
{
    public PieceSource Source { get; init; }

    /// <summary>Whether it asks for what is kept of each day, and not for frames.</summary>
    public bool IsDaily => Source != PieceSource.Frames;

    /// <summary>Leaves out the frames whose highest value is below this.</summary>
    public double? Floor { get; init; }

    /// <summary>Leaves out the frames that are no whole number of hours after <see cref="From"/>.</summary>
    public bool IsHourly { get; init; }

    /// <summary>How many of each message's first bytes to read too, for <see cref="PieceSet.WholeTable"/>.</summary>
    public int HeadLength { get; init; }

    public string Table => Source switch { PieceSource.Summaries => "summaries", PieceSource.Totals => "totals", _ => "messages" };

    public int TrailerOffset => Lattice.Of(Product.Grid).Count * (IsDaily ? Summary.LayerCount : 1) * RowIndex.EntryLength;

    /// <summary>For a statement whose first parameters are <see cref="Values"/>.</summary>
    public string Condition => "product = @p0 AND time BETWEEN @p1 AND @p2"
        + (IsDaily ? " AND is_packed = 1" : "")
        + (Floor is null ? "" : " AND max_value >= @p3")
        + (IsHourly ? " AND (time - @p1) % 3600 = 0" : "");

    public object[] Values => [Product.Id, From, To, Floor ?? 0];
}

internal enum PieceSource
{
    Frames,
    Summaries,
    Totals,
}

/// <summary>Receives the pieces of one frame or summary, which may be damaged.</summary>
/// <returns>Whether to go on to the next.</returns>
internal delegate bool PieceHandler(DateTime time, string? revision, PieceSet pieces);
