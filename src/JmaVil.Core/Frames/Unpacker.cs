namespace JmaVil.Core.Frames;

/// <summary>Unpacks one piece after another into the same memory, with a level for each cell whatever its grain.</summary>
internal sealed class Unpacker(Lattice lattice)
{
    private readonly byte[] own = new byte[lattice.LengthAt(Grain.Fine)];
    private readonly byte[] spread = new byte[lattice.LengthAt(Grain.Fine)];

    public ReadOnlySpan<byte> Unpack(PackedPiece packed, int piece) => packed.Unpack(lattice, piece, own) switch
    {
        { Grain: Grain.Fine, IsUniform: false } => own,
        var other => other.Unfold(lattice, spread).Span,
    };
}
