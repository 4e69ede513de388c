using System.Buffers.Binary;
using JmaVil.Core.Grids;
using JmaVil.Grib;

namespace JmaVil.Core.Frames;

/// <summary>One piece as the archive gives it: its entry and the trailer of a <see cref="RowIndex"/>, and the codes that it names.</summary>
internal readonly ref struct PackedPiece(ReadOnlySpan<byte> entry, ReadOnlySpan<byte> codes, ReadOnlySpan<byte> trailer)
{
    private readonly ReadOnlySpan<byte> entry = entry;
    private readonly ReadOnlySpan<byte> codes = codes;
    private readonly ReadOnlySpan<byte> trailer = trailer;

    /// <summary>Whether the three parts are what was stored. Nothing else may be asked of a piece that is not sound.</summary>
    public bool IsSound => entry.Length == RowIndex.EntryLength
        && RowIndex.Checksum(entry, codes, trailer) == BinaryPrimitives.ReadUInt32BigEndian(entry[12..]);

    public Grain Grain => HasOwnCodes ? (Grain)entry[9] : Grain.Fine;

    private bool HasOwnCodes => entry[8] == RowIndex.OwnCodes;

    private RunLengthPacking Packing => HasOwnCodes ? new(entry[10], entry[11]) : new(trailer[0], trailer[1]);

    /// <summary>Reads only as far as the cell.</summary>
    public Reading ReadingAt(Lattice lattice, Cell cell)
    {
        var level = Level.Missing;
        if (Grain != Grain.Absent)
        {
            var runs = ReadRuns(lattice);
            runs.ReadTo(HasOwnCodes ? lattice.IndexOf(cell, Grain) : lattice.Grid.IndexOf(cell));
            level = runs.Level;
        }

        ReadOnlySpan<ushort> scaled = level == Level.Missing ? [] : [BinaryPrimitives.ReadUInt16BigEndian(trailer[(1 + (2 * level))..])];
        return new Reading(Level.StateOf(level), new LevelTable((sbyte)trailer[2], scaled).ValueOf(scaled.Length), level);
    }

    private RunReader ReadRuns(Lattice lattice)
    {
        var first = BinaryPrimitives.ReadInt32BigEndian(entry[8..]);
        return HasOwnCodes
            ? new RunReader(codes, Packing, lattice.LengthAt(Grain), firstBit: 0, firstCell: 0)
            : new RunReader(codes, Packing, lattice.Grid.CellCount, first % 8, first / 8);
    }
}
