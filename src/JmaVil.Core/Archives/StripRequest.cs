using JmaVil.Core.Frames;
using JmaVil.Core.Grids;
using JmaVil.Core.Products;

namespace JmaVil.Core.Archives;

/// <summary>Asks for the strip that holds a cell, from each frame of a span.</summary>
internal sealed record StripRequest(Product Product, Cell Cell, DateTime From, DateTime To)
{
    public int EntryOffset => Lattice.Of(Product.Grid).PieceOf(Cell) * RowIndex.EntryLength;

    public int TrailerOffset => Lattice.Of(Product.Grid).Count * RowIndex.EntryLength;
}

/// <summary>Receives a strip's entry and the trailer from a frame's <see cref="RowIndex"/>, and the codes that the entry names.</summary>
internal delegate void StripHandler(DateTime time, ReadOnlySpan<byte> entry, ReadOnlySpan<byte> codes, ReadOnlySpan<byte> trailer);
