using System.Runtime.InteropServices;
using JmaVil.Core.Radar.Products;

namespace JmaVil.Core.Radar.Pieces;

/// <summary>The levels of one piece of a <see cref="Lattice"/>, north row first. The default piece is absent, and so all missing.</summary>
/// <param name="Grain">What each level stands for.</param>
/// <param name="Levels">Empty if all are the same.</param>
/// <param name="Uniform">The level that they then have.</param>
internal readonly record struct Piece(Grain Grain, Memory<byte> Levels, byte Uniform = Level.Missing)
{
    /// <summary>The rows, and the columns, that one level of a coarse piece stands for.</summary>
    public const int CoarseSide = 4;

    public bool IsUniform => Levels.IsEmpty;

    /// <summary>The size of the cells that JMA gave a mosaic's block in.</summary>
    public static int? MetresOf(Grain grain) => grain switch { Grain.Fine => 250, Grain.Coarse => 1000, _ => null };

    /// <summary>Writes out a uniform piece at any grain, or a coarse one at the fine grain.</summary>
    public Memory<byte> Unfold(Lattice lattice, Memory<byte> target)
    {
        if (IsUniform)
        {
            target.Span.Fill(Uniform);
            return target;
        }

        for (int row = 0, width = lattice.Columns / CoarseSide; row < lattice.Rows; row++)
        {
            Widen(Levels.Span.Slice(row / CoarseSide * width, width), target.Span[(row * lattice.Columns)..]);
        }

        return target;
    }

    /// <summary>Writes each coarse level four times over.</summary>
    public static void Widen(ReadOnlySpan<byte> coarse, Span<byte> fine)
    {
        var fours = MemoryMarshal.Cast<byte, uint>(fine)[..coarse.Length];
        for (var i = 0; i < coarse.Length; i++)
        {
            fours[i] = coarse[i] * 0x01010101u;
        }
    }
}

/// <summary>How finely a piece is given. The archive stores these numbers.</summary>
internal enum Grain : byte
{
    Absent = 0,

    /// <summary>A level for each 4 × 4 cells.</summary>
    Coarse = 1,

    /// <summary>A level for each cell.</summary>
    Fine = 2,
}
