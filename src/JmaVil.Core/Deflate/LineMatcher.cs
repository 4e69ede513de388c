using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace JmaVil.Core.Deflate;

/// <summary>
/// Finds the repeats in a picture's scanlines, of two kinds alone: a run of one byte, and the line above. In radar pictures any
/// farther copy costs more bits than the literals that it saves, so this comes out smaller than zlib's search, and far sooner.
/// </summary>
internal static class LineMatcher
{
    /// <summary>The lines must be followed by this many bytes of anything, so that whole vectors can be compared.</summary>
    public const int Slack = Token.LongestCopy + (2 * Step);

    private const int Step = 32;

    /// <summary>The most literals that are taken in one step.</summary>
    private const int Literals = 16;

    /// <param name="padded">The lines, and then the slack.</param>
    /// <param name="stride">The length of a line: at least 2.</param>
    /// <param name="tokens">As long as <paramref name="padded"/>.</param>
    /// <returns>The number of tokens.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Match(ReadOnlySpan<byte> padded, int stride, Span<ushort> tokens)
    {
        var (end, count) = (padded.Length - Slack, 0);
        tokens[count++] = padded[0];
        for (var at = 1; at < end;)
        {
            // A bit for each of the next bytes, set if it repeats the one before it, or the one above it.
            var (left, up) = (Same(padded, at, 1), at >= stride ? Same(padded, at, stride) : 0);
            var starts = (left & (left >> 1) & (left >> 2)) | (up & (up >> 1) & (up >> 2) & (up >> 3));
            var literals = Math.Min(BitOperations.TrailingZeroCount(starts | (1u << Literals)), end - at);
            Vector256.WidenLower(Vector256.Create(padded[at..])).CopyTo(tokens[count..]);
            (count, at) = (count + literals, at + literals);
            if (literals == Literals || at == end)
            {
                continue;
            }

            var (token, length) = Choose(padded, at, stride, left >> literals, up >> literals, Step - literals);
            length = Math.Min(length, end - at);
            tokens[count++] = (ushort)(length >= Token.ShortestCopy ? token + length : padded[at]);
            at += length >= Token.ShortestCopy ? length : 1;
        }

        return count;
    }

    /// <summary>A length of 0 says that a literal and then the other kind of copy reach farther for their bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (int Token, int Length) Choose(ReadOnlySpan<byte> bytes, int at, int stride, uint left, uint up, int known)
    {
        // How far each kind reaches from the second byte on, and whether it takes in the first.
        var (run, above) = (Reach(bytes, at + 1, 1, left >> 1, known - 1), Reach(bytes, at + 1, stride, up >> 1, known - 1));
        var (isRun, isAbove) = ((left & 1) != 0 && run >= 2, (up & 1) != 0 && above >= 3);
        if (isRun && (run == Token.LongestCopy - 1 || above <= run + (isAbove ? 1 : 2)))
        {
            return (Token.Run, run + 1);
        }

        return (Token.Above, isAbove && (above > run || above == Token.LongestCopy - 1) ? above + 1 : 0);
    }

    /// <summary>How many bytes equal those at a distance before, up to one short of the longest copy. The first few are known.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Reach(ReadOnlySpan<byte> bytes, int at, int distance, uint same, int known)
    {
        var length = BitOperations.TrailingZeroCount(~same);
        for (; length == known && length < Token.LongestCopy; known += Step)
        {
            length += BitOperations.TrailingZeroCount(~Same(bytes, at + length, distance));
        }

        return Math.Min(length, Token.LongestCopy - 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Same(ReadOnlySpan<byte> bytes, int at, int distance) =>
        Vector256.Equals(Vector256.Create(bytes.Slice(at, Step)), Vector256.Create(bytes.Slice(at - distance, Step)))
            .ExtractMostSignificantBits();
}
