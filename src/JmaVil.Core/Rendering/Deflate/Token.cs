using System.Numerics;

namespace JmaVil.Core.Rendering.Deflate;

/// <summary>
/// A literal byte, a run of the byte before, or a copy of the line above, as one small number. So tokens are counted and written by
/// look-up, with no branch on their kind. Symbols and extra bits are those of RFC 1951, section 3.2.5.
/// </summary>
internal static class Token
{
    public const int EndOfBlock = 256;
    public const int Symbols = 286;
    public const int ShortestCopy = 3;
    public const int LongestCopy = 258;

    /// <summary>A copy's token is <see cref="Run"/> or <see cref="Above"/> plus its length.</summary>
    public const int Run = EndOfBlock + 1 - ShortestCopy;
    public const int Above = Run + LongestCopy + 1 - ShortestCopy;

    public const int Count = Above + LongestCopy + 1;

    public static bool IsAbove(int token) => token >= Above + ShortestCopy;

    /// <summary>Lengths double in width every four symbols, so a symbol is a logarithm and the bits below the top one.</summary>
    public static (int Symbol, int Extra, int ExtraBits) SymbolOf(int token)
    {
        if (token <= EndOfBlock)
        {
            return (token, 0, 0);
        }

        var length = token - (IsAbove(token) ? Above : Run);
        var longer = length - ShortestCopy;
        var bits = Math.Max(BitOperations.Log2((uint)longer) - 2, 0);
        return length == LongestCopy
            ? (Symbols - 1, 0, 0)
            : (EndOfBlock + 1 + (4 * bits) + (longer >> bits), longer & ((1 << bits) - 1), bits);
    }

    /// <summary>Distances double in width every two symbols.</summary>
    public static (int Symbol, int Extra, int ExtraBits) DistanceOf(int distance)
    {
        var bits = Math.Max(BitOperations.Log2((uint)(distance - 1)) - 1, 0);
        return ((2 * bits) + ((distance - 1) >> bits), (distance - 1) & ((1 << bits) - 1), bits);
    }
}
