using System.Buffers;
using System.Buffers.Binary;
using JmaVil.Core.Radar.Pieces;
using JmaVil.Core.Radar.Products;
using JmaVil.Grib;

namespace JmaVil.Core.Storage.Summaries;

/// <summary>
/// What a day's frames come to, in two layers of pieces: each cell's highest level, and its <see cref="Gaps"/>. The archive stores
/// it like a frame: codes, and a <see cref="RowIndex"/> that has the first layer's entries and then the second's. Its trailer has the
/// whole table, and then the Unix time of a frame with that table in 8 bytes.
/// </summary>
/// <param name="set">Some pieces of one layer, or of the first and then the same ones of the second.</param>
/// <param name="layers">Which layers those are.</param>
internal readonly struct Summary(PieceSet set, Layers layers)
{
    public const int LayerCount = 2;

    public bool HasHighest => layers != Layers.Missing;

    public LevelTable Table => set.Table;

    public DateTime TableTime => DateTime.UnixEpoch.AddSeconds(BinaryPrimitives.ReadInt64BigEndian(set.Trailer[^sizeof(long)..]));

    public PieceSet.Layer Highest => HasHighest ? new(set, 0) : throw NotRead();

    public PieceSet.Layer Missing =>
        layers == Layers.Highest ? throw NotRead() : new(set, HasHighest ? set.Count / LayerCount : 0);

    /// <summary>The numbers of the index's entries for some pieces of the lattice.</summary>
    public static int[] EntriesFor(Lattice lattice, int[] pieces, Layers layers)
    {
        var second = Array.ConvertAll(pieces, piece => lattice.Count + piece);
        return layers switch
        {
            Layers.Highest => pieces,
            Layers.Missing => second,
            _ => [.. pieces, .. second],
        };
    }

    public static (byte[] Index, byte[] Codes) Pack(LevelGrid highest, LevelGrid gaps, CommonTable table)
    {
        var (lattice, codes) = (highest.Lattice, new ArrayBufferWriter<byte>());
        var entries = LayerCount * lattice.Count;
        byte[] index =
            [.. RowIndex.Start(entries, new RunLengthPacking(8, Level.LastIn(table.Longest)), table.Longest), .. new byte[sizeof(long)]];
        BinaryPrimitives.WriteInt64BigEndian(index.AsSpan(^sizeof(long)..), new DateTimeOffset(table.Time).ToUnixTimeSeconds());
        var scratch = new byte[lattice.LengthAt(Grain.Fine)];
        for (var entry = 0; entry < entries; entry++)
        {
            var piece = (entry < lattice.Count ? highest : gaps)[entry % lattice.Count];
            var (packing, packed) = piece.Grain == Grain.Absent ? default : RunLengthPacking.Encode(
                (piece.IsUniform ? piece.Unfold(lattice, scratch.AsMemory(0, lattice.LengthAt(piece.Grain))) : piece.Levels).Span);
            RowIndex.Write(index, entries, entry, codes.WrittenCount, packed.Span, RowIndex.HowToRead(piece.Grain, packing));
            codes.Write(packed.Span);
        }

        return (index, codes.WrittenSpan.ToArray());
    }

    private static InvalidOperationException NotRead() => new("That layer of the summary was not asked for.");
}

/// <summary>What to read of a summary. Nearly all of its bytes are in the layer of highest levels.</summary>
internal enum Layers
{
    Both,
    Highest,
    Missing,

    /// <summary>The summary is of no use, and the frames are read.</summary>
    None,
}
