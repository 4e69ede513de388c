using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Pieces;
using JmaVil.Core.Radar.Products;

namespace JmaVil.Core.Measures.Totals;

/// <summary>Sorts totals into the classes between some thresholds, by their values in hundredths of a mm.</summary>
internal sealed class TotalClasses
{
    private readonly Lattice lattice;
    private readonly double leastMinutes;

    /// <summary>The lowest value of each class from 1 on: no rain, any rain, and then the thresholds.</summary>
    private readonly double[] lowest;

    /// <summary>The least rain that rounds to each of those values or more, and then an end that no total reaches.</summary>
    private readonly long[] leastUnits;

    /// <param name="lattice">How the grid is divided.</param>
    /// <param name="thresholds">In mm, ascending.</param>
    /// <param name="leastMinutes">A cell that was seen for less is missing.</param>
    public TotalClasses(Lattice lattice, double[] thresholds, double leastMinutes)
    {
        (this.lattice, this.leastMinutes) = (lattice, Math.Max(leastMinutes, 1));
        lowest = [0, 0.01, .. thresholds.Where(threshold => threshold > 0.01)];
        leastUnits = [.. lowest.Select(LeastUnitsOf), long.MaxValue];
    }

    /// <summary>The first class whose totals are at or above one of the thresholds.</summary>
    public int FirstAtOrAbove(double threshold) => Level.NoEcho + Array.FindIndex(lowest, value => value >= threshold);

    /// <summary>The classes of a whole grid. Its memory comes from the pool.</summary>
    public ClassGrid Sort(TotalPiece[] pieces, GridPool pool)
    {
        var levels = LevelGrid.Blank(lattice, pool);
        Parallel.For(0, pieces.Length, index =>
        {
            if (pieces[index].Minutes.Starts.Length > 0)
            {
                levels[index] = lattice.IsMosaic ? SortBlock(pieces[index]) : Sort(pieces[index], levels[index].Levels);
            }
        });
        return new ClassGrid(levels, lowest);
    }

    /// <summary>The classes of one piece, in the memory given.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Piece Sort(TotalPiece piece, Memory<byte> memory)
    {
        if (piece.Grain == Grain.Absent)
        {
            return default;
        }

        memory = memory[..lattice.LengthAt(piece.Grain)];
        var levels = memory.Span;
        var starts = piece.Rain.Starts;
        var values = piece.Rain.Values;
        var (current, from) = (0, 0);
        for (var run = SkipClass(values, 0, current); run < values.Length; run = SkipClass(values, run + 1, current))
        {
            levels[from..starts[run]].Fill((byte)(Level.NoEcho + current));
            from = starts[run];

            // A total is mostly in the class next to its neighbour's.
            while (values[run] < leastUnits[current])
            {
                current--;
            }

            while (values[run] >= leastUnits[current + 1])
            {
                current++;
            }
        }

        levels[from..].Fill((byte)(Level.NoEcho + current));
        ClearUnseen(piece.Minutes, levels);
        return new Piece(piece.Grain, memory);
    }

    private static long LeastUnitsOf(double mm)
    {
        var hundredths = (long)Math.Min(Math.Floor(mm * 100), uint.MaxValue);
        if (hundredths / 100.0 < mm)
        {
            hundredths++;
        }

        return (hundredths * Rain.UnitsPerHundredth) - (Rain.UnitsPerHundredth / 2);
    }

    /// <summary>The index of the next total that is not in a class, or the end. The class is one that a total can be in.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int SkipClass(ReadOnlySpan<uint> totals, int at, int index)
    {
        // Totals below the class wrap round when its start is taken away, so one comparison finds both kinds.
        var least = (uint)Math.Max(leastUnits[index], 0);
        var width = (uint)Math.Min(leastUnits[index + 1] - 1, uint.MaxValue) - least;
        while (at + Vector<uint>.Count <= totals.Length
            && Vector.LessThanOrEqualAll(new Vector<uint>(totals[at..]) - new Vector<uint>(least), new Vector<uint>(width)))
        {
            at += Vector<uint>.Count;
        }

        while (at < totals.Length && totals[at] - least <= width)
        {
            at++;
        }

        return at;
    }

    /// <summary>Most of a mosaic's blocks are of one class throughout, and then take no memory.</summary>
    private Piece SortBlock(TotalPiece block)
    {
        var scratch = ArrayPool<byte>.Shared.Rent(lattice.LengthAt(block.Grain));
        var levels = Sort(block, scratch).Levels.Span;
        var sorted = levels.ContainsAnyExcept(levels[0])
            ? new Piece(block.Grain, levels.ToArray())
            : new Piece(block.Grain, Levels: default, Uniform: levels[0]);
        ArrayPool<byte>.Shared.Return(scratch);
        return sorted;
    }

    private void ClearUnseen(Runs minutes, Span<byte> levels)
    {
        for (var run = -1; run < minutes.Starts.Length; run++)
        {
            if (run < 0 || minutes.Values[run] < leastMinutes)
            {
                var end = run + 1 < minutes.Starts.Length ? minutes.Starts[run + 1] : levels.Length;
                levels[(run < 0 ? 0 : minutes.Starts[run])..end].Clear();
            }
        }
    }
}
