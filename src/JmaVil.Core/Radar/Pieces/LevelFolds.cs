using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace JmaVil.Core.Radar.Pieces;

/// <summary>Combines one more frame's levels with the aggregate of each cell.</summary>
internal interface IFold
{
    Vector<byte> Apply(Vector<byte> gathered, Vector<byte> levels);
}

/// <summary>Missing is level 0, so any reading wins over it.</summary>
internal readonly struct KeepHighest : IFold
{
    public Vector<byte> Apply(Vector<byte> gathered, Vector<byte> levels) => Vector.Max(gathered, levels);
}

/// <summary>Aggregates frames into a grid, piece by piece. A piece gets only the finest resolution among its inputs.</summary>
internal static class LevelFolds
{
    public static void Fold<TFold>(this LevelGrid gathered, LevelGrid next, TFold fold)
        where TFold : struct, IFold
    {
        for (var index = 0; index < gathered.Lattice.Count; index++)
        {
            gathered.Fold(index, next[index], fold);
        }
    }

    /// <summary>Aggregates packed pieces. Each is unpacked just before it is used, so that it stays in the CPU cache.</summary>
    /// <param name="gathered">The grid.</param>
    /// <param name="pieces">The numbers of the pieces in the lattice.</param>
    /// <param name="next">Those pieces, in the same order.</param>
    /// <param name="fold">The rule.</param>
    public static void Fold<TFold>(this LevelGrid gathered, int[] pieces, PieceSet.Layer next, TFold fold)
        where TFold : struct, IFold
    {
        var scratch = ArrayPool<byte>.Shared.Rent(gathered.Lattice.LengthAt(Grain.Fine));
        for (var slot = 0; slot < pieces.Length; slot++)
        {
            gathered.Fold(pieces[slot], next[slot].Unpack(gathered.Lattice, pieces[slot], scratch), fold);
        }

        ArrayPool<byte>.Shared.Return(scratch);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Fold<TFold>(this LevelGrid gathered, int index, in Piece next, TFold fold)
        where TFold : struct, IFold
    {
        ref var piece = ref gathered[index];
        var grain = (Grain)Math.Max((byte)piece.Grain, (byte)next.Grain);
        if (piece.IsUniform && next.IsUniform)
        {
            piece = new Piece(grain, default, fold.Apply(new Vector<byte>(piece.Uniform), new Vector<byte>(next.Uniform))[0]);
            return;
        }

        if (piece.IsUniform || piece.Grain != grain)
        {
            piece = new Piece(grain, piece.Unfold(gathered.Lattice, new byte[gathered.Lattice.LengthAt(grain)]));
        }

        // Each kind of piece is a whole number of vectors long.
        var into = MemoryMarshal.Cast<byte, Vector<byte>>(piece.Levels.Span);
        if (next.IsUniform)
        {
            var levels = new Vector<byte>(next.Uniform);
            foreach (ref var each in into)
            {
                each = fold.Apply(each, levels);
            }

            return;
        }

        var spread = next.Grain != grain ? ArrayPool<byte>.Shared.Rent(piece.Levels.Length) : null;
        var from = MemoryMarshal.Cast<byte, Vector<byte>>(
            (spread is null ? next.Levels : next.Unfold(gathered.Lattice, spread.AsMemory(0, piece.Levels.Length))).Span);
        for (var i = 0; i < into.Length; i++)
        {
            into[i] = fold.Apply(into[i], from[i]);
        }

        if (spread is not null)
        {
            ArrayPool<byte>.Shared.Return(spread);
        }
    }
}
