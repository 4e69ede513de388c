using System.Numerics;

namespace JmaVil.Core.Deflate;

/// <summary>A literal byte, or a copy of earlier bytes, as the symbols and extra bits of RFC 1951, section 3.2.5.</summary>
internal readonly record struct Token(ushort Symbol, byte LengthExtra, byte DistanceSymbol, ushort DistanceExtra)
{
    public const int EndOfBlock = 256;
    public const int Symbols = 286;
    public const int DistanceSymbols = 30;
    public const int LongestCopy = 258;
    public const int FarthestCopy = 32_768;

    public bool IsCopy => Symbol > EndOfBlock;

    public int LengthExtraBits => Symbol is >= 265 and < 285 ? (Symbol - 261) >> 2 : 0;

    public int DistanceExtraBits => Math.Max((DistanceSymbol >> 1) - 1, 0);

    public static Token Literal(byte value) => new(value, 0, 0, 0);

    /// <summary>Both ranges double in width every few symbols, so a symbol is a logarithm and the bits below the top one.</summary>
    public static Token Copy(int length, int distance)
    {
        var (longer, farther) = (length - 3, distance - 1);
        var lengthBits = Math.Max(BitOperations.Log2((uint)longer) - 2, 0);
        var distanceBits = Math.Max(BitOperations.Log2((uint)farther) - 1, 0);
        return new Token(
            (ushort)(length == LongestCopy ? 285 : 257 + (4 * lengthBits) + (longer >> lengthBits)),
            (byte)(length == LongestCopy ? 0 : longer & ((1 << lengthBits) - 1)),
            (byte)((2 * distanceBits) + (farther >> distanceBits)),
            (ushort)(farther & ((1 << distanceBits) - 1)));
    }
}
