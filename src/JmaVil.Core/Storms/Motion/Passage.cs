using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Pieces;
using JmaVil.Core.Radar.Products;

namespace JmaVil.Core.Storms.Motion;

/// <summary>
/// The estimates of <c>between=motion</c> for one pair of frames. They are for the ground that storm cores crossed between the two:
/// the cells whose estimate is higher than what either frame saw there.
/// A cell that both frames miss gets none, and a cell may be listed more than once.
/// </summary>
internal sealed class Passage(Passage.Estimate[] estimates)
{
    /// <summary>A core that moved by less than this share of a pixel stood still.</summary>
    private const double MinShiftPixels = 0.75;

    public long Bytes => 200 + ((long)estimates.Length * Unsafe.SizeOf<Estimate>());

    /// <summary>The frames' tables must agree on the levels that they share.</summary>
    public static Passage Between(Frame earlier, Frame later, CancellationToken cancel)
    {
        var table = earlier.Table.LastLevel > later.Table.LastLevel ? earlier.Table : later.Table;
        var scale = new LogScale(table, later.Product.StormThreshold);
        var least = MinShiftPixels * MotionImage.CellsPerPixel(later.Grid);
        var moves = CoreMatcher.Between(earlier, later, cancel).FindAll(match => match.Shift.Length >= least);
        var byThread = new ConcurrentBag<List<Estimate>>();
        Parallel.ForEach(
            moves,
            MotionParallelism.For(moves.Count, cancel),
            localInit: () => (Interpolator: new CoreInterpolator(earlier, later, scale), Found: new List<Estimate>()),
            body: (move, _, local) =>
            {
                local.Interpolator.Interpolate(move.Patch.Cells, move.Shift);
                AddRaised(local.Interpolator, earlier, later, scale, local.Found);
                return local;
            },
            localFinally: local => byThread.Add(local.Found));
        return new Passage([.. byThread.SelectMany(found => found)]);
    }

    /// <summary>Raises the cells of a swath of its frames to its estimates.</summary>
    public void Raise(LevelGrid swath)
    {
        var lattice = swath.Lattice;
        foreach (var (row, column, level) in estimates)
        {
            var cell = new Cell(row, column);
            if (swath.LevelAt(cell) is var current && (current >= level || current == Level.Missing))
            {
                continue;
            }

            ref var piece = ref swath[lattice.PieceOf(cell)];
            if (piece.IsUniform || piece.Grain != Grain.Fine)
            {
                piece = new Piece(Grain.Fine, piece.Unfold(lattice, new byte[lattice.LengthAt(Grain.Fine)]));
            }

            piece.Levels.Span[lattice.IndexOf(cell, Grain.Fine)] = level;
        }
    }

    /// <summary>The cells that have this passage's estimate as their level in a filled swath.</summary>
    public IEnumerable<Cell> CellsThatSet(LevelGrid swath)
    {
        foreach (var (row, column, level) in estimates)
        {
            if (swath.LevelAt(new Cell(row, column)) == level)
            {
                yield return new Cell(row, column);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddRaised(CoreInterpolator interpolator, Frame earlier, Frame later, LogScale scale, List<Estimate> found)
    {
        var window = interpolator.Window.Intersect(later.Grid.Whole);
        var weakest = scale.LogOfValue(CoreMatcher.ThresholdOf(later.Product));
        Span<byte> scratch = stackalloc byte[2 * window.Columns];
        for (var row = window.FirstRow; row < window.EndRow; row++)
        {
            var logs = interpolator.Row(row - interpolator.Window.FirstRow)[(window.FirstColumn - interpolator.Window.FirstColumn)..];
            var before = earlier.Read(window.RunOf(row), scratch);
            var after = later.Read(window.RunOf(row), scratch[window.Columns..]);
            for (var i = 0; i < before.Length; i++)
            {
                if (logs[i] < weakest)
                {
                    continue;
                }

                var (level, seen) = (scale.LevelOf(logs[i]), Math.Max(before[i], after[i]));
                if (level > seen && seen != Level.Missing)
                {
                    found.Add(new Estimate((ushort)row, (ushort)(window.FirstColumn + i), level));
                }
            }
        }
    }

    internal readonly record struct Estimate(ushort Row, ushort Column, byte Level);
}
