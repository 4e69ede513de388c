using System.Buffers.Binary;
using System.IO.Hashing;
using JmaVil.Core.Radar.Products;
using JmaVil.Grib;

namespace JmaVil.Core.Radar.Pieces;

/// <summary>
/// Says where in a message the codes of each piece lie, so that one cell costs a few kilobytes and not a decoding.
/// The archive stores it, so its layout is part of the schema. All numbers are big-endian.
/// <code>
/// for each piece, 4 × 4 bytes: the codes' offset in the message; their length; how to read them;
///                              the CRC-32 of those three, the codes and the trailer
/// how to read a strip of one long field: 8 × the first run's cell + its bit
/// how to read a piece with codes of its own: the bytes 255, its grain, its bits a code, its V
/// trailer: bits a code, V and the decimal scale, 1 byte each; then 2 bytes for each level's scaled value
/// </code>
/// </summary>
internal static class RowIndex
{
    public const int EntryLength = 16;

    /// <summary>No cell's number is high enough to start with this byte.</summary>
    public const byte OwnCodes = 255;

    public static (int Offset, int Length) CodesOf(ReadOnlySpan<byte> entry) => entry.Length < EntryLength
        ? default
        : (BinaryPrimitives.ReadInt32BigEndian(entry), BinaryPrimitives.ReadInt32BigEndian(entry[4..]));

    /// <summary>Builds the index. That reads every run of the message, so it also validates the codes.</summary>
    /// <exception cref="GribFormatException">They are not.</exception>
    public static (byte[] Index, byte HighestLevel) Build(Lattice lattice, IReadOnlyList<GribField> fields)
    {
        var widest = fields.MaxBy(field => field.Packing.HighestLevel)!;
        var index = Start(lattice.Count, widest.Packing, widest.Table);
        if (lattice.IsMosaic)
        {
            AddBlocks(index, lattice, fields);
        }
        else
        {
            AddStrips(index, lattice, fields[0]);
        }

        return (index, fields.Max(HighestLevelIn));
    }

    /// <summary>An index with its trailer, which has the table up to the packing's V. Every entry is still to be written.</summary>
    public static byte[] Start(int entries, RunLengthPacking packing, LevelTable table)
    {
        var index = new byte[(entries * EntryLength) + 3 + (2 * packing.HighestLevel)];
        var trailer = index.AsSpan(entries * EntryLength);
        trailer[0] = (byte)packing.BitsPerCode;
        trailer[1] = (byte)packing.HighestLevel;
        trailer[2] = (byte)table.DecimalScale;
        for (var level = 0; level < packing.HighestLevel; level++)
        {
            BinaryPrimitives.WriteUInt16BigEndian(trailer[(3 + (2 * level))..], table.ScaledValues[level]);
        }

        return index;
    }

    public static LevelTable TableIn(ReadOnlySpan<byte> trailer) =>
        MessageHead.TableOf((sbyte)trailer[2], trailer.Slice(3, 2 * trailer[1]));

    public static int HowToRead(Grain grain, RunLengthPacking packing) =>
        (OwnCodes << 24) | ((int)grain << 16) | (packing.BitsPerCode << 8) | packing.HighestLevel;

    public static void Write(Span<byte> index, int entries, int piece, int offset, ReadOnlySpan<byte> codes, int howToRead)
    {
        var entry = index.Slice(piece * EntryLength, EntryLength);
        BinaryPrimitives.WriteInt32BigEndian(entry, offset);
        BinaryPrimitives.WriteInt32BigEndian(entry[4..], codes.Length);
        BinaryPrimitives.WriteInt32BigEndian(entry[8..], howToRead);
        BinaryPrimitives.WriteUInt32BigEndian(entry[12..], Checksum(entry, codes, index[(entries * EntryLength)..]));
    }

    public static uint Checksum(ReadOnlySpan<byte> entry, ReadOnlySpan<byte> codes, ReadOnlySpan<byte> trailer)
    {
        var crc = new Crc32();
        crc.Append(entry[..12]);
        crc.Append(codes);
        crc.Append(trailer);
        return crc.GetCurrentHashAsUInt32();
    }

    private static void AddStrips(byte[] index, Lattice lattice, GribField field)
    {
        var runs = field.ReadRuns();
        for (int strip = 0, length = lattice.LengthAt(Grain.Fine); strip < lattice.Count; strip++)
        {
            runs.ReadTo(strip * length);
            var start = (int)(runs.StartBit / 8);
            var howToRead = (8 * runs.FirstCell) + (int)(runs.StartBit % 8);
            runs.ReadTo(((strip + 1) * length) - 1);
            Write(index, lattice.Count, strip, field.CodesOffset + start, field.Codes.Span[start..(int)((runs.EndBit + 7) / 8)], howToRead);
        }

        // This refuses codes that are left over.
        runs.Read();
    }

    private static void AddBlocks(byte[] index, Lattice lattice, IReadOnlyList<GribField> fields)
    {
        for (var piece = 0; piece < lattice.Count; piece++)
        {
            Write(index, lattice.Count, piece, offset: 0, codes: [], HowToRead(Grain.Absent, default));
        }

        foreach (var ((piece, grain), field) in Mosaic.Place(lattice, fields).Zip(fields))
        {
            var runs = field.ReadRuns();
            runs.ReadTo(field.Grid.CellCount - 1);
            runs.Read();
            Write(index, lattice.Count, piece, field.CodesOffset, field.Codes.Span, HowToRead(grain, field.Packing));
        }
    }

    /// <summary>The header's V need not occur, though in JMA's files it does.</summary>
    private static byte HighestLevelIn(GribField field)
    {
        if (field.Packing.BitsPerCode == 8 && field.Codes.Span.Contains((byte)field.Packing.HighestLevel))
        {
            return (byte)field.Packing.HighestLevel;
        }

        var highest = Level.Missing;
        for (var runs = field.ReadRuns(); runs.Read();)
        {
            highest = Math.Max(highest, runs.Level);
        }

        return highest;
    }
}
