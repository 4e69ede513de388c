using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace JmaVil.Core.Radar.Pieces;

/// <summary>The cell-by-cell maximum of levels. Missing is level 0, so any reading wins over it.</summary>
internal static class Maximum
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static byte Of(ReadOnlySpan<byte> levels)
    {
        if (levels.Length >= Vector128<byte>.Count)
        {
            // The last vector overlaps the one before.
            var lanes = Vector128.Create(levels[^Vector128<byte>.Count..]);
            for (; levels.Length > Vector128<byte>.Count; levels = levels[Vector128<byte>.Count..])
            {
                lanes = Vector128.Max(lanes, Vector128.Create(levels));
            }

            // Each step halves the lanes that are left, so the first ends up with the highest.
            lanes = Vector128.Max(lanes, Vector128.Shuffle(lanes.AsUInt64(), Vector128.Create(1ul, 0)).AsByte());
            lanes = Vector128.Max(lanes, (lanes.AsUInt64() >> 32).AsByte());
            lanes = Vector128.Max(lanes, (lanes.AsUInt64() >> 16).AsByte());
            return Vector128.Max(lanes, (lanes.AsUInt64() >> 8).AsByte()).ToScalar();
        }

        var highest = 0;
        foreach (var level in levels)
        {
            highest = Math.Max(highest, level);
        }

        return (byte)highest;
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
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
