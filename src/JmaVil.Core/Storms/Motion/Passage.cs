using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Pieces;
using JmaVil.Core.Radar.Products;

namespace JmaVil.Core.Storms.Motion;

/// <summary>
/// What the cores must have crossed between two frames: the cells whose estimate is higher than what either frame saw there.
/// A cell that both frames miss gets none, and a cell may be listed more than once.
/// </summary>
internal sealed class Passage(Passage.Estimate[] estimates)
{
    /// <summary>A core that moved by less than this share of a dot stood still.</summary>
    private const double LeastDots = 0.75;

    public long Bytes => 200 + ((long)estimates.Length * Unsafe.SizeOf<Estimate>());

    /// <summary>The frames' tables must agree on the levels that they share.</summary>
    public static Passage Between(Frame earlier, Frame later, CancellationToken cancel)
    {
        var table = earlier.Table.LastLevel > later.Table.LastLevel ? earlier.Table : later.Table;
        var scale = new LogScale(table, later.Product.StormThreshold);
        var least = LeastDots * Texture.CellsPerDot(later.Grid);
        var moves = CoreMatches.Between(earlier, later, cancel).FindAll(match => match.Shift.Length >= least);
        var shares = new ConcurrentBag<List<Estimate>>();
        TwoCores.Share(moves.Count, indexes =>
        {
            var (sweep, found) = (new Sweep(earlier, later, scale), new List<Estimate>());
            foreach (var index in indexes)
            {
                sweep.Slide(moves[index].Patch.Cells, moves[index].Shift);
                AddRaised(sweep, earlier, later, scale, found);
            }

            shares.Add(found);
        }, cancel);
        return new Passage([.. shares.SelectMany(share => share)]);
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
    private static void AddRaised(Sweep sweep, Frame earlier, Frame later, LogScale scale, List<Estimate> found)
    {
        var window = sweep.Window.Intersect(later.Grid.Whole);
        var weakest = scale.LogOfValue(CoreMatches.ThresholdOf(later.Product));
        Span<byte> scratch = stackalloc byte[2 * window.Columns];
        for (var row = window.FirstRow; row < window.EndRow; row++)
        {
            var logs = sweep.Row(row - sweep.Window.FirstRow)[(window.FirstColumn - sweep.Window.FirstColumn)..];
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
