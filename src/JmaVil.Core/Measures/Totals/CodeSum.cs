using System.Runtime.CompilerServices;
using JmaVil.Grib;

namespace JmaVil.Core.Measures.Totals;

/// <summary>The inner loop of a total: adds run-length codes of 8 bits, which is how JMA packs every product, to differences.</summary>
internal static class CodeSum
{
    /// <param name="codes">Sound codes, from a run's level on. A run is a level, then the digits of its repeats, lowest first.</param>
    /// <param name="packing">Their packing.</param>
    /// <param name="weights">What each level adds to a cell.</param>
    /// <param name="weight">What the cell before the first run got.</param>
    /// <param name="offset">The first run's cell.</param>
    /// <param name="differences">One for each cell of the piece, and one more.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(
        ReadOnlySpan<byte> codes, RunLengthPacking packing, ReadOnlySpan<ulong> weights, ulong weight, long offset, Span<ulong> differences)
    {
        long highest = packing.HighestLevel, radix = byte.MaxValue - highest, place = 1, cells = differences.Length - 1;
        weights = weights[..256];
        foreach (var code in codes)
        {
            if (offset >= cells)
            {
                return;
            }

            // Levels and digits alternate at random, so masks stand in for a branch. A digit leaves the weight as it is.
            var isDigit = (highest - code) >> 63;
            var next = (weight & (ulong)isDigit) | (weights[code] & ~(ulong)isDigit);
            differences[(int)offset] += next - weight;
            weight = next;
            offset += ((((code - highest - 1) * place) - 1) & isDigit) + 1;
            place = (((place * radix) - 1) & isDigit) + 1;
        }
    }
}
