using System.Numerics;

namespace JmaVil.Core.Frames;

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
    public static Span<byte> OfRows(ReadOnlySpan<byte> levels, int stride, int rows, Span<byte> highest)
    {
        levels[..highest.Length].CopyTo(highest);
        for (var row = 1; row < rows; row++)
        {
            Raise(highest, levels.Slice(row * stride, highest.Length));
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
