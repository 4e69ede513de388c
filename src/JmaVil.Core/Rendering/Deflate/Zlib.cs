using System.Buffers;
using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace JmaVil.Core.Rendering.Deflate;

/// <summary>
/// Compresses a tile's scanlines into the zlib format (RFC 1950). It replaces <c>ZLibStream</c>, which would take most of
/// a tile's time. The benchmarks compare the two.
/// </summary>
internal static class Zlib
{
    private const int AdlerModulus = 65_521;

    /// <summary>A code has at most 15 bits, and the rest is room for the block's header.</summary>
    public static int MaxLength(int inputLength) => (2 * inputLength) + 512;

    /// <param name="padded">The scanlines, and then <see cref="LineMatcher.Padding"/> bytes that are no part of them.</param>
    /// <param name="stride">The length of a scanline.</param>
    /// <param name="output">At least <see cref="MaxLength"/> bytes.</param>
    /// <returns>The number of bytes written.</returns>
    public static int Compress(ReadOnlySpan<byte> padded, int stride, Span<byte> output)
    {
        var tokens = ArrayPool<ushort>.Shared.Rent(padded.Length);
        (output[0], output[1]) = (0x78, 0x01);
        var length = 2 + BlockWriter.Write(tokens.AsSpan(0, LineMatcher.Match(padded, stride, tokens)), stride, output[2..]);
        ArrayPool<ushort>.Shared.Return(tokens);
        BinaryPrimitives.WriteUInt32BigEndian(output[length..], Adler32(padded[..^LineMatcher.Padding]));
        return length + 4;
    }

    /// <summary>Adler-32: the sum of the bytes, and the sum of that running sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static uint Adler32(ReadOnlySpan<byte> bytes)
    {
        ulong sum = 1, sumOfSums = 0;

        // Each lane adds up the bytes at its place in 16 vectors, so neither its sum nor its sum of sums outgrows 16 bits.
        var (lanes, block) = (Vector<byte>.Count, 16 * Vector<byte>.Count);
        for (; bytes.Length >= block; bytes = bytes[block..])
        {
            Vector<ushort> evenSums = default, oddSums = default, evenTotals = default, oddTotals = default;
            foreach (var pairs in MemoryMarshal.Cast<byte, Vector<ushort>>(bytes[..block]))
            {
                evenSums += pairs & new Vector<ushort>(0xFF);
                evenTotals += evenSums;
                oddSums += pairs >>> 8;
                oddTotals += oddSums;
            }

            // The totals count each byte as if it stood in the first lane, so its true place is taken off.
            var (sums, places) = (Widen(evenSums + oddSums), Vector<uint>.Indices * 2);
            var byPlace = (sums.Low * places) + (sums.High * (places + new Vector<uint>((uint)lanes / 2)));
            sumOfSums += ((ulong)block * sum) + ((ulong)lanes * (Total(evenTotals) + Total(oddTotals)))
                - Vector.Sum(byPlace) - Total(oddSums);
            sum += Vector.Sum(sums.Low + sums.High);
        }

        foreach (var next in bytes)
        {
            sum += next;
            sumOfSums += sum;
        }

        return (uint)(((sumOfSums % AdlerModulus) << 16) | (sum % AdlerModulus));
    }

    private static (Vector<uint> Low, Vector<uint> High) Widen(Vector<ushort> lanes) =>
        (Vector.WidenLower(lanes), Vector.WidenUpper(lanes));

    private static uint Total(Vector<ushort> lanes) => Vector.Sum(Vector.WidenLower(lanes) + Vector.WidenUpper(lanes));
}
