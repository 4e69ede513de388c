using System.Runtime.CompilerServices;
using JmaVil.Core.Measures.Totals;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Pieces;
using JmaVil.Core.Radar.Products;

namespace JmaVil.Core.Measures.Peaks;

/// <summary>A rolling total in each cell of one piece, and the highest that it has been. It is used again for the next piece.</summary>
internal sealed class RollingPiece(Lattice lattice)
{
    private readonly uint[] sums = new uint[lattice.LengthAt(Grain.Fine)];
    private readonly uint[] peaks = new uint[lattice.LengthAt(Grain.Fine)];

    /// <summary>Each cell's highest level in any step, which is missing only if no step saw it.</summary>
    private readonly byte[] highest = new byte[lattice.LengthAt(Grain.Fine)];
    private int piece;
    private bool isUsed;

    public void Start(int number)
    {
        piece = number;
        if (isUsed)
        {
            Array.Clear(sums);
            Array.Clear(peaks);
            Array.Clear(highest);
            isUsed = false;
        }
    }

    /// <summary>Takes all steps out of the window, and keeps the peaks.</summary>
    public void EmptyWindow()
    {
        if (isUsed)
        {
            Array.Clear(sums);
        }
    }

    /// <summary>Adds a step that enters the window, or takes away one that leaves it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(PackedPiece packed, StepWeights weights, bool enters, Unpacker unpacker)
    {
        var byLevel = weights.ByLevel;
        var firstWet = byLevel[Level.NoEcho] >> PieceSum.MinuteBits == 0 ? Level.FirstEcho : Level.NoEcho;
        if (!packed.MayReach(enters ? Level.NoEcho : firstWet))
        {
            return;
        }

        isUsed = true;
        var levels = unpacker.Unpack(packed, piece, 0..sums.Length);
        if (enters)
        {
            Maximum.Raise(highest, levels);
        }

        // Most of a piece is dry, and is stepped over with vectors. A stretch that has rain is taken whole, with no test of each cell.
        const int stretch = 16;
        for (var at = 0; levels[at..].IndexOfAnyInRange(firstWet, byte.MaxValue) is var dry and >= 0;)
        {
            at += dry;
            var length = Math.Min(stretch, levels.Length - at);
            if (enters)
            {
                Add(levels.Slice(at, length), byLevel, sums.AsSpan(at, length), peaks.AsSpan(at, length));
            }
            else
            {
                Subtract(levels.Slice(at, length), byLevel, sums.AsSpan(at, length));
            }

            at += length;
        }
    }

    /// <summary>The peaks as the rain of a total. A cell that no step saw has no minutes, and so is missing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public TotalPiece Finish(TotalGrid seen, PieceSum packer)
    {
        if (!isUsed)
        {
            return default;
        }

        var differences = packer.Differences(Grain.Fine);
        Span<uint> minutes = stackalloc uint[lattice.Columns];
        var last = 0ul;
        for (var start = 0; start < peaks.Length; start += minutes.Length)
        {
            var (row, column) = lattice.CellOf(piece, start);
            seen.ReadMinutes(new CellRun(row, column, column + minutes.Length), minutes);
            for (var index = 0; index < minutes.Length; index++)
            {
                // The steps of rainfall at other minutes of the hour may have seen a cell that the span's own did not.
                var at = start + index;
                var packed = highest[at] == Level.Missing ? 0 : PieceSum.Pack(peaks[at], Math.Max(minutes[index], 1));
                differences[at] = packed - last;
                last = packed;
            }
        }

        return packer.Finish();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(ReadOnlySpan<byte> levels, ReadOnlySpan<ulong> byLevel, Span<uint> sums, Span<uint> peaks)
    {
        var all = 0ul;
        for (var at = 0; at < levels.Length; at++)
        {
            var sum = sums[at] + (byLevel[levels[at]] >> PieceSum.MinuteBits);
            all |= sum;
            sums[at] = (uint)sum;
            peaks[at] = Math.Max(peaks[at], (uint)sum);
        }

        if (all > uint.MaxValue)
        {
            throw PieceSum.TooMuchRain();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Subtract(ReadOnlySpan<byte> levels, ReadOnlySpan<ulong> byLevel, Span<uint> sums)
    {
        for (var at = 0; at < levels.Length; at++)
        {
            sums[at] -= (uint)(byLevel[levels[at]] >> PieceSum.MinuteBits);
        }
    }
}
