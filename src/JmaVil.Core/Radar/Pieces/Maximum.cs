using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using JmaVil.Core.Radar.Products;

namespace JmaVil.Core.Radar.Pieces;

/// <summary>The cell-by-cell maximum of levels. Missing is level 0, so any reading wins over it.</summary>
internal static class Maximum
{
    public static byte Of(ReadOnlySpan<byte> levels)
    {
        var highest = Level.Missing;
        while (levels.IndexOfAnyExceptInRange(Level.Missing, highest) is var next and >= 0)
        {
            highest = levels[next];
            levels = levels[next..];
        }

        return highest;
    }

    /// <summary>Fills <paramref name="highest"/> with the highest of each column, over rows that lie a stride apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Span<byte> OfRows(ReadOnlySpan<byte> levels, int stride, int rows, Span<byte> highest)
    {
        var group = 4 * Vector<byte>.Count;
        if (highest.Length < group)
        {
            levels[..highest.Length].CopyTo(highest);
            for (var row = 1; row < rows; row++)
            {
                Raise(highest, levels.Slice(row * stride, highest.Length));
            }

            return highest;
        }

        // Four vectors go down all the rows in registers. The last group overlaps the one before.
        for (var next = 0; next < highest.Length; next += group)
        {
            var column = Math.Min(next, highest.Length - group);
            Vector<byte> a = default, b = default, c = default, d = default;
            for (int at = column, end = column + (rows * stride); at < end; at += stride)
            {
                var row = levels.Slice(at, group);
                a = Vector.Max(a, new Vector<byte>(row));
                b = Vector.Max(b, new Vector<byte>(row[Vector<byte>.Count..]));
                c = Vector.Max(c, new Vector<byte>(row[(2 * Vector<byte>.Count)..]));
                d = Vector.Max(d, new Vector<byte>(row[(3 * Vector<byte>.Count)..]));
            }

            var target = MemoryMarshal.Cast<byte, Vector<byte>>(highest.Slice(column, group));
            (target[0], target[1], target[2], target[3]) = (a, b, c, d);
        }

        return highest;
    }

    public static void Raise(Span<byte> highest, ReadOnlySpan<byte> levels)
    {
        var i = 0;
        for (; i <= highest.Length - Vector<byte>.Count; i += Vector<byte>.Count)
        {
            Vector.Max(new Vector<byte>(highest[i..]), new Vector<byte>(levels[i..])).CopyTo(highest[i..]);
        }

        for (; i < highest.Length; i++)
        {
            highest[i] = Math.Max(highest[i], levels[i]);
        }
    }
}
