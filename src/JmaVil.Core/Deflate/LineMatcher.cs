using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace JmaVil.Core.Deflate;

/// <summary>
/// Finds the repeats in a tile's scanlines. Nearly all are a run of one byte or the line above, so it tries those two
/// and one guess from a hash, where zlib would enter every byte of every repeat into its hash chains.
/// </summary>
internal static class LineMatcher
{
    /// <summary>The lines must be followed by this many bytes of anything, so that whole vectors can be compared.</summary>
    public const int Slack = Token.LongestCopy + 32;

    private const int HashBits = 11;

    /// <returns>The number of tokens.</returns>
    public static int Match(ReadOnlySpan<byte> padded, int stride, Span<Token> tokens)
    {
        Span<int> lastSeen = stackalloc int[1 << HashBits];
        var (end, count) = (padded.Length - Slack, 0);
        tokens[count++] = Token.Literal(padded[0]);
        for (var at = 1; at < end;)
        {
            var next = BinaryPrimitives.ReadUInt32LittleEndian(padded[at..]);
            var (length, distance) = (CommonLength(padded, at, next, 1), 1);

            // A farther copy costs more bits, so it must be longer to be worth it.
            if (length < Token.LongestCopy && at >= stride && CommonLength(padded, at, next, stride) is var above && above > length + 1)
            {
                (length, distance) = (above, stride);
            }

            ref var seen = ref lastSeen[(int)((next * 0x9E3779B1) >> (32 - HashBits))];
            if (length < Token.LongestCopy && at - seen <= Token.FarthestCopy && CommonLength(padded, at, next, at - seen) is var guessed
                && guessed > Math.Max(length + 2, 5))
            {
                (length, distance) = (guessed, at - seen);
            }

            seen = at;
            length = Math.Min(length, end - at);
            tokens[count++] = length >= 3 ? Token.Copy(length, distance) : Token.Literal(padded[at]);
            at += length >= 3 ? length : 1;
        }

        return count;
    }

    /// <summary>How many bytes from here equal those at a distance before; 0 if fewer than four do.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int CommonLength(ReadOnlySpan<byte> bytes, int at, uint next, int distance)
    {
        if (BinaryPrimitives.ReadUInt32LittleEndian(bytes[(at - distance)..]) != next)
        {
            return 0;
        }

        for (var length = 0; length < Token.LongestCopy; length += Vector256<byte>.Count)
        {
            var equal = Vector256.Equals(Vector256.Create(bytes[(at + length)..]), Vector256.Create(bytes[(at + length - distance)..]));
            if (~equal.ExtractMostSignificantBits() is var differing and not 0)
            {
                return Math.Min(length + BitOperations.TrailingZeroCount(differing), Token.LongestCopy);
            }
        }

        return Token.LongestCopy;
    }
}
