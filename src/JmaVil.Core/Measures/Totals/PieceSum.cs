using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Pieces;

namespace JmaVil.Core.Measures.Totals;

/// <summary>
/// Adds up one piece of many frames without unpacking them. It keeps, for each cell, only the difference from the cell before. So a
/// run of any length costs one addition, and a running sum at the end gives the totals. Rain and minutes share one 64-bit number.
/// </summary>
internal sealed class PieceSum(Lattice lattice) : IDisposable
{
    /// <summary>The minutes of 31 years fit in the low bits.</summary>
    public const int MinuteBits = 24;

    /// <summary>So many steps or days, each of less than 2³² units of rain, still fit in the other 40 bits.</summary>
    public const int MostAddends = 255;

    private const ulong MinuteMask = (1 << MinuteBits) - 1;

    private readonly ulong[] fine = RentCleared(lattice.LengthAt(Grain.Fine) + 1);
    private readonly ulong[] coarse = RentCleared(lattice.LengthAt(Grain.Coarse) + 1);
    private readonly RunWriter rain = new(lattice.LengthAt(Grain.Fine));
    private readonly RunWriter minutes = new(lattice.LengthAt(Grain.Fine));
    private bool hasFine;
    private bool hasCoarse;

    public static ProblemException TooMuchRain() => new(
        ProblemCode.QueryTooLarge, $"A cell's total is past the limit of {uint.MaxValue / Rain.UnitsPerMm:N0} mm. Shorten the span.");

    public static ulong Pack(long rain, long minutes) => ((ulong)rain << MinuteBits) + (ulong)minutes;

    /// <summary>The differences of the piece at a grain, for a caller to add to. One more follows them, which is not read.</summary>
    public Span<ulong> Differences(Grain grain)
    {
        hasFine |= grain == Grain.Fine;
        hasCoarse |= grain == Grain.Coarse;
        return (grain == Grain.Fine ? fine : coarse).AsSpan(0, lattice.LengthAt(grain) + 1);
    }

    public void Add(TotalPiece total)
    {
        if (total.Grain != Grain.Absent)
        {
            AddRain(total.Grain, total.Rain);
            AddMinutes(total.Grain, total.Minutes);
        }
    }

    public void AddRain(Grain grain, Runs runs) => Add(Differences(grain), runs, MinuteBits);

    public void AddMinutes(Grain grain, Runs runs) => Add(Differences(grain), runs, shift: 0);

    public void Add(PackedPiece packed, int piece, StepWeights weights)
    {
        if (packed.Grain == Grain.Absent)
        {
            return;
        }

        var differences = Differences(packed.Grain);
        var runs = packed.ReadRuns(lattice);
        var first = packed.FirstCell(lattice, piece);
        runs.ReadTo(first);
        var weight = weights.ByLevel[runs.Level];
        differences[0] += weight;
        var offset = runs.FirstCell + runs.Length - first;
        if (packed.Packing.BitsPerCode == 8)
        {
            CodeSum.Add(packed.Codes[(int)(runs.EndBit / 8)..], packed.Packing, weights.ByLevel, weight, offset, differences);
            return;
        }

        for (; offset < differences.Length - 1 && runs.Read(); offset += runs.Length)
        {
            differences[offset] += weights.ByLevel[runs.Level] - weight;
            weight = weights.ByLevel[runs.Level];
        }
    }

    /// <summary>Gives the totals, and starts again from nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public TotalPiece Finish()
    {
        if (hasFine && hasCoarse)
        {
            SpreadCoarse();
        }

        var grain = hasFine ? Grain.Fine : hasCoarse ? Grain.Coarse : Grain.Absent;
        if (grain == Grain.Absent)
        {
            return default;
        }

        var differences = Differences(grain)[..^1];
        ulong sum = 0, allSums = 0;
        for (var at = SkipZeros(differences, 0); at < differences.Length; at = SkipZeros(differences, at))
        {
            // Where it rained, nearly every cell differs from the one before. So a stretch is taken whole, with no test of each cell.
            var stretch = differences.Slice(at, Math.Min(32, differences.Length - at));
            allSums |= rain.AddSums(stretch, at, sum, MinuteBits, ulong.MaxValue);
            var end = sum;
            var changes = 0ul;
            foreach (var difference in stretch)
            {
                end += difference;
                changes |= difference;
            }

            if ((changes & MinuteMask) != 0)
            {
                minutes.AddSums(stretch, at, sum, shift: 0, MinuteMask);
            }

            stretch.Clear();
            (sum, at) = (end, at + stretch.Length);
        }

        (hasFine, hasCoarse) = (false, false);
        if (allSums > uint.MaxValue)
        {
            throw TooMuchRain();
        }

        return new TotalPiece(grain, rain.Take(), minutes.Take());
    }

    public void Dispose()
    {
        ArrayPool<ulong>.Shared.Return(fine);
        ArrayPool<ulong>.Shared.Return(coarse);
        rain.Dispose();
        minutes.Dispose();
    }

    /// <summary>Passes over whole vectors of zeros.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int SkipZeros(ReadOnlySpan<ulong> differences, int at)
    {
        while (at + Vector<ulong>.Count <= differences.Length && new Vector<ulong>(differences[at..]) == Vector<ulong>.Zero)
        {
            at += Vector<ulong>.Count;
        }

        return at;
    }

    private static ulong[] RentCleared(int length)
    {
        var array = ArrayPool<ulong>.Shared.Rent(length);
        array.AsSpan(0, length).Clear();
        return array;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Add(Span<ulong> differences, Runs runs, int shift)
    {
        var starts = runs.Starts;
        var values = runs.Values;
        var last = 0ul;
        for (var run = 0; run < starts.Length; run++)
        {
            differences[starts[run]] += (values[run] - last) << shift;
            last = values[run];
        }
    }

    /// <summary>Moves what came from a mosaic's 1 km blocks to each of the 250 m cells that it stands for.</summary>
    private void SpreadCoarse()
    {
        var width = lattice.Columns / Piece.CoarseSide;
        var sum = 0ul;
        for (var at = 0; at < lattice.LengthAt(Grain.Coarse); at++)
        {
            sum += coarse[at];
            coarse[at] = 0;
            var corner = (at / width * Piece.CoarseSide * lattice.Columns) + (at % width * Piece.CoarseSide);
            for (var row = 0; row < Piece.CoarseSide; row++)
            {
                fine[corner + (row * lattice.Columns)] += sum;
                fine[corner + (row * lattice.Columns) + Piece.CoarseSide] -= sum;
            }
        }
    }
}
