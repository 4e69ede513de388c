using System.Buffers.Binary;
using System.IO.Hashing;
using JmaVil.Core.Grids;
using JmaVil.Grib;

namespace JmaVil.Core.Frames;

/// <summary>
/// Says where in a message the codes of each strip of rows lie, so that one cell costs a few kilobytes and not a decoding.
/// The archive stores it, so its layout is part of the schema. All numbers are big-endian.
/// <code>
/// for each strip, 4 × 4 bytes: the codes' offset in the message; their length; 8 × the first run's cell + its bit;
///                              the CRC-32 of those three, the codes and the trailer
/// trailer: bits a code, V and the decimal scale, 1 byte each; then 2 bytes for each level's scaled value
/// </code>
/// </summary>
internal static class RowIndex
{
    public const int RowsPerStrip = 16;
    public const int EntryLength = 16;

    public static int EntryOffset(Cell cell) => cell.Row / RowsPerStrip * EntryLength;

    public static int TrailerOffset(Grid grid) => (grid.Rows + RowsPerStrip - 1) / RowsPerStrip * EntryLength;

    public static (int Offset, int Length) CodesOf(ReadOnlySpan<byte> entry) =>
        (BinaryPrimitives.ReadInt32BigEndian(entry), BinaryPrimitives.ReadInt32BigEndian(entry[4..]));

    /// <summary>Reads every run of the field, so it also proves the codes sound.</summary>
    /// <exception cref="GribFormatException">They are not.</exception>
    public static (byte[] Index, byte HighestLevel) Build(Grid grid, GribField field)
    {
        byte[] index = [.. new byte[TrailerOffset(grid)], .. TrailerOf(field)];
        var cellsPerStrip = RowsPerStrip * grid.Columns;
        var (strip, stripEnd, first, runBit, highest) = (0, cellsPerStrip, (Bit: 0L, Cell: 0), 0L, Level.Missing);
        for (var runs = field.ReadRuns(); runs.Read(); runBit = runs.EndBit)
        {
            highest = Math.Max(highest, runs.Level);

            // One run may end many strips.
            for (var runEnd = runs.FirstCell + runs.Length; runEnd >= stripEnd && strip * cellsPerStrip < grid.CellCount; strip++)
            {
                var start = (int)(first.Bit / 8);
                var codes = field.Codes.Span[start..(int)((runs.EndBit + 7) / 8)];
                var entry = index.AsSpan(strip * EntryLength, EntryLength);
                BinaryPrimitives.WriteInt32BigEndian(entry, field.CodesOffset + start);
                BinaryPrimitives.WriteInt32BigEndian(entry[4..], codes.Length);
                BinaryPrimitives.WriteInt32BigEndian(entry[8..], (8 * first.Cell) + (int)(first.Bit % 8));
                BinaryPrimitives.WriteUInt32BigEndian(entry[12..], Checksum(entry, codes, index.AsSpan(TrailerOffset(grid))));

                first = runEnd == stripEnd ? (runs.EndBit, runEnd) : (runBit, runs.FirstCell);
                stripEnd = Math.Min(stripEnd + cellsPerStrip, grid.CellCount);
            }
        }

        return (index, highest);
    }

    /// <summary>Null if the three parts are not what was stored.</summary>
    public static Reading? Read(Grid grid, Cell cell, ReadOnlySpan<byte> entry, ReadOnlySpan<byte> codes, ReadOnlySpan<byte> trailer)
    {
        if (entry.Length != EntryLength || Checksum(entry, codes, trailer) != BinaryPrimitives.ReadUInt32BigEndian(entry[12..]))
        {
            return null;
        }

        var (first, target) = (BinaryPrimitives.ReadInt32BigEndian(entry[8..]), grid.IndexOf(cell));
        var runs = new RunReader(codes, new RunLengthPacking(trailer[0], trailer[1]), grid.CellCount, first % 8, first / 8);
        runs.ReadTo(target);
        ReadOnlySpan<ushort> scaled = runs.Level == Level.Missing
            ? []
            : [BinaryPrimitives.ReadUInt16BigEndian(trailer[(1 + (2 * runs.Level))..])];
        return new Reading(Level.StateOf(runs.Level), new LevelTable((sbyte)trailer[2], scaled).ValueOf(scaled.Length), runs.Level);
    }

    private static byte[] TrailerOf(GribField field) =>
    [
        (byte)field.Packing.BitsPerCode, (byte)field.Packing.HighestLevel, (byte)field.Table.DecimalScale,
        .. field.Table.ScaledValues.Take(field.Packing.HighestLevel).SelectMany(value => new[] { (byte)(value >> 8), (byte)value }),
    ];

    private static uint Checksum(ReadOnlySpan<byte> entry, ReadOnlySpan<byte> codes, ReadOnlySpan<byte> trailer)
    {
        var crc = new Crc32();
        crc.Append(entry[..12]);
        crc.Append(codes);
        crc.Append(trailer);
        return crc.GetCurrentHashAsUInt32();
    }
}
