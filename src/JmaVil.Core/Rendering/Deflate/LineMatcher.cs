using System.Buffers;
using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace JmaVil.Core.Rendering.Deflate;

/// <summary>
/// Finds the repeats in a picture's scanlines, of two kinds alone: a run of one byte, and the line above. In radar pictures any
/// farther copy costs more bits than the literals that it saves, so this comes out smaller than zlib's search, and is far faster.
/// </summary>
internal static class LineMatcher
{
    /// <summary>The lines must be followed by this many bytes of anything, so that whole vectors can be compared.</summary>
    public const int Padding = 2 * Step;

    private const int Step = 32;

    /// <summary>The most literals that are taken in one step.</summary>
    private const int Literals = 16;

    /// <summary>The marks that one read of eight bytes is sure to give, whatever bit it starts at.</summary>
    private const int Marks = 56;

    private const int Farthest = Token.LongestCopy - 1;

    /// <param name="padded">The lines, and then the padding.</param>
    /// <param name="stride">The length of a line: at least 2.</param>
    /// <param name="tokens">As long as <paramref name="padded"/>.</param>
    /// <returns>The number of tokens.</returns>
    public static int Match(ReadOnlySpan<byte> padded, int stride, Span<ushort> tokens)
    {
        var words = (padded.Length / Step) + 2;
        var marks = ArrayPool<uint>.Shared.Rent(2 * words);
        var count = Match(padded, Mark(padded, 1, marks.AsSpan(0, words)), Mark(padded, stride, marks.AsSpan(words, words)), tokens);
        ArrayPool<uint>.Shared.Return(marks);
        return count;
    }

    /// <summary>Gives a bit for each byte of the lines, set if it repeats the one at a distance before it. Clear bits follow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static ReadOnlySpan<byte> Mark(ReadOnlySpan<byte> padded, int distance, Span<uint> words)
    {
        var (end, first) = (padded.Length - Padding, (distance + Step - 1) / Step);
        words[..first].Clear();
        for (var at = distance; at < first * Step; at++)
        {
            words[first - 1] |= (padded[at] == padded[at - distance] ? 1u : 0) << at;
        }

        var these = MemoryMarshal.Cast<byte, Vector256<byte>>(padded[(first * Step)..]);
        var earlier = MemoryMarshal.Cast<byte, Vector256<byte>>(padded[((first * Step) - distance)..])[..these.Length];
        var rest = words.Slice(first, these.Length);
        for (var i = 0; i < these.Length; i++)
        {
            rest[i] = Vector256.Equals(these[i], earlier[i]).ExtractMostSignificantBits();
        }

        words[end / Step] &= (1u << end) - 1;
        words[((end / Step) + 1)..].Clear();
        return MemoryMarshal.AsBytes(words);
    }

    // Branches would be mispredicted here, so the next token is chosen by arithmetic.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Match(ReadOnlySpan<byte> padded, ReadOnlySpan<byte> lefts, ReadOnlySpan<byte> ups, Span<ushort> tokens)
    {
        var (end, at, count) = (padded.Length - Padding, 0, 0);
        while (at < end)
        {
            var (left, up) = (MarksFrom(lefts, at), MarksFrom(ups, at));
            var (runStarts, aboveStarts) = (left & (left >> 1) & (left >> 2), up & (up >> 1) & (up >> 2) & (up >> 3));
            var literals = BitOperations.TrailingZeroCount(runStarts | aboveStarts | (1 << (Literals - 1)));
            Vector256.WidenLower(Vector128.Create(padded.Slice(at, Literals)).ToVector256Unsafe()).CopyTo(tokens.Slice(count, Literals));
            (count, at) = (count + literals, at + literals);

            // How far each kind reaches from the second byte on, and whether it takes in the first.
            var (run, above) = (OnesIn(left >> literals >> 1), OnesIn(up >> literals >> 1));
            var (isRun, isAbove) = ((int)(runStarts >> literals) & 1, (int)(aboveStarts >> literals) & 1);
            if ((run | above) >= Step)
            {
                (run, above) = (Reach(lefts, at + 1), Reach(ups, at + 1));
            }

            // Neither is taken if a literal and then the other kind reach farther for their bits.
            isRun &= Flag(run == Farthest) | Flag(above <= run + 2 - isAbove);
            isAbove &= ~isRun & (Flag(above > run) | Flag(above == Farthest));
            var (more, literal) = ((run & -isRun) | (above & -isAbove), tokens[count] & ((isRun | isAbove) - 1));
            tokens[count++] = (ushort)(literal + ((Token.Run + 1) & -isRun) + ((Token.Above + 1) & -isAbove) + more);
            at += 1 + more;
        }

        // Only literals pass the end.
        return count - (at - end);
    }

    /// <summary>How many marks are set from one on, up to one short of the longest copy.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Reach(ReadOnlySpan<byte> marks, int at)
    {
        for (var length = 0; length < Farthest; length += Marks)
        {
            if (OnesIn(MarksFrom(marks, at + length)) is var ones and < Marks)
            {
                return Math.Min(length + ones, Farthest);
            }
        }

        return Farthest;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong MarksFrom(ReadOnlySpan<byte> marks, int at) =>
        BinaryPrimitives.ReadUInt64LittleEndian(marks.Slice(at >> 3, sizeof(ulong))) >> (at & 7);

    private static int OnesIn(ulong marks) => BitOperations.TrailingZeroCount(~marks);

    private static int Flag(bool isSet) => isSet ? 1 : 0;
}
