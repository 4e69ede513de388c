using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Products;
using JmaVil.Grib;

namespace JmaVil.Core.Radar.Pieces;

/// <summary>
/// One piece as the archive gives it: its entry and the trailer of a <see cref="RowIndex"/>, and the codes that it names.
/// </summary>
internal readonly ref struct PackedPiece(ReadOnlySpan<byte> entry, ReadOnlySpan<byte> codes, ReadOnlySpan<byte> trailer)
{
    private readonly ReadOnlySpan<byte> entry = entry;
    private readonly ReadOnlySpan<byte> codes = codes;
    private readonly ReadOnlySpan<byte> trailer = trailer;

    /// <summary>Whether the checksum matches. No other member may be used if it does not.</summary>
    public bool IsSound => entry.Length == RowIndex.EntryLength
        && RowIndex.Checksum(entry, codes, trailer) == BinaryPrimitives.ReadUInt32BigEndian(entry[12..]);

    public Grain Grain => HasOwnCodes ? (Grain)entry[9] : Grain.Fine;

    public ReadOnlySpan<byte> Codes => codes;

    public RunLengthPacking Packing => HasOwnCodes ? new(entry[10], entry[11]) : new(trailer[0], trailer[1]);

    private bool HasOwnCodes => entry[8] == RowIndex.OwnCodes;

    /// <summary>False if no cell is at or above a level. It only looks at the codes, and unpacks nothing.</summary>
    public bool MayReach(int level) => Grain != Grain.Absent && Packing is var (bits, highest) && level <= highest
        && (bits != 8 || codes.ContainsAnyInRange((byte)level, (byte)highest));

    /// <summary>Reads only as far as the cell.</summary>
    public byte LevelAt(Lattice lattice, Cell cell)
    {
        if (Grain == Grain.Absent)
        {
            return Level.Missing;
        }

        var runs = ReadRuns(lattice);
        runs.ReadTo(HasOwnCodes ? lattice.IndexOf(cell, Grain) : lattice.Grid.IndexOf(cell));
        return runs.Level;
    }

    /// <summary>Unpacks the cells from an offset on, of a piece at the fine grain.</summary>
    public void Decode(Lattice lattice, int piece, int offset, Span<byte> levels) =>
        ReadRuns(lattice).Decode(FirstCell(lattice, piece) + offset, levels);

    /// <summary>Unpacks some ranges of a piece at the fine grain, each to its own offset. They must be in order, and apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Decode(Lattice lattice, int piece, ReadOnlySpan<Range> ranges, Span<byte> levels)
    {
        var runs = ReadRuns(lattice);
        var origin = HasOwnCodes ? 0 : piece * lattice.LengthAt(Grain.Fine);
        foreach (var range in ranges)
        {
            var offset = range.Start.Value;
            if (range.End.Value == offset + 1)
            {
                runs.ReadTo(origin + offset);
                levels[offset] = runs.Level;
            }
            else
            {
                runs.Decode(origin + offset, levels[range]);
            }
        }
    }

    /// <summary>A block, or a piece of a summary, at its own grain. It is in <paramref name="scratch"/> unless it is uniform.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Piece Unpack(Lattice lattice, Memory<byte> scratch)
    {
        if (Grain == Grain.Absent)
        {
            return default;
        }

        var levels = scratch[..lattice.LengthAt(Grain)];
        var runs = ReadRuns(lattice);
        if (runs.Read() && runs.Length == levels.Length)
        {
            return new Piece(Grain, default, runs.Level);
        }

        Packing.Decode(codes, levels.Span);
        return new Piece(Grain, levels);
    }

    /// <summary>Any piece at its own grain, a strip of a frame too. It is in <paramref name="scratch"/> unless it is uniform.</summary>
    public Piece Unpack(Lattice lattice, int piece, Memory<byte> scratch)
    {
        if (HasOwnCodes)
        {
            return Unpack(lattice, scratch);
        }

        var levels = scratch[..lattice.LengthAt(Grain.Fine)];
        Decode(lattice, piece, offset: 0, levels.Span);
        return new Piece(Grain.Fine, levels);
    }

    /// <summary>The number that <see cref="ReadRuns"/> gives the piece's first cell.</summary>
    public int FirstCell(Lattice lattice, int piece) => HasOwnCodes ? 0 : piece * lattice.LengthAt(Grain.Fine);

    /// <summary>A strip's first run may start before the strip, and its last may end after it.</summary>
    public RunReader ReadRuns(Lattice lattice)
    {
        var first = BinaryPrimitives.ReadInt32BigEndian(entry[8..]);
        return HasOwnCodes
            ? new RunReader(codes, Packing, lattice.LengthAt(Grain), firstBit: 0, firstCell: 0)
            : new RunReader(codes, Packing, lattice.Grid.CellCount, first % 8, first / 8);
    }
}
