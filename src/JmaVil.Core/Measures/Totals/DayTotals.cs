using JmaVil.Core.Radar.Pieces;
using JmaVil.Grib;

namespace JmaVil.Core.Measures.Totals;

/// <summary>
/// What a day's steps add up to, in two layers of pieces: each cell's minutes seen, and its rain. The archive stores it like a summary:
/// <see cref="PackedRuns"/>, and a <see cref="RowIndex"/> that has the first layer's entries and then the second's. The last byte of
/// its trailer is 1 if the rain is there. It is left out for a product that is no rain, or if it would take too much room.
/// </summary>
internal static class DayTotals
{
    /// <summary>The numbers of the index's entries for some pieces: their minutes, and then perhaps their rain.</summary>
    public static int[] EntriesFor(Lattice lattice, int[] pieces, bool withRain) =>
        withRain ? [.. pieces, .. RainEntriesFor(lattice, pieces)] : pieces;

    public static int[] RainEntriesFor(Lattice lattice, int[] pieces) => Array.ConvertAll(pieces, piece => lattice.Count + piece);

    public static bool HasRain(PieceSet stored) => stored.Trailer[^1] == 1;

    public static (byte[] Index, byte[] Codes) Pack(TotalPiece[] totals, bool withRain)
    {
        var entries = 2 * totals.Length;
        byte[] index = [.. RowIndex.Start(entries, default, new LevelTable(0, [])), withRain ? (byte)1 : (byte)0];
        using var packer = new PackedRuns();
        using var codes = new MemoryStream();
        using var output = new BinaryWriter(codes);
        for (var entry = 0; entry < entries; entry++)
        {
            var (total, start) = (totals[entry % totals.Length], (int)codes.Length);
            if (entry < totals.Length)
            {
                packer.Write(total.Minutes, output);
            }
            else if (withRain)
            {
                packer.Write(total.Rain, output);
            }

            var written = codes.GetBuffer().AsSpan(start..(int)codes.Length);
            RowIndex.Write(index, entries, entry, start, written, RowIndex.HowToRead(total.Grain, default));
        }

        return (index, codes.ToArray());
    }
}
