using System.Numerics;

namespace JmaVil.Core.Frames;

/// <summary>The cell-by-cell maximum of levels. Missing is level 0, so any reading wins over it.</summary>
internal static class Maximum
{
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
