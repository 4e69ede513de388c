namespace JmaVil.Core.Radar.Pieces;

/// <summary>Unpacks one piece after another into the same memory, with a level for each cell whatever its grain.</summary>
internal sealed class Unpacker(Lattice lattice)
{
    private readonly byte[] own = new byte[lattice.LengthAt(Grain.Fine)];
    private readonly byte[] spread = new byte[lattice.LengthAt(Grain.Fine)];

    /// <summary>The piece's levels. Only those in the ranges, which must be in order and apart, are sure to be right.</summary>
    public ReadOnlySpan<byte> Unpack(PackedPiece packed, int piece, params ReadOnlySpan<Range> cells)
    {
        if (packed.Grain != Grain.Fine)
        {
            return packed.Unpack(lattice, own).Unfold(lattice, spread).Span;
        }

        packed.Decode(lattice, piece, cells, own);
        return own;
    }
}
