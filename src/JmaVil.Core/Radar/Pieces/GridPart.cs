using JmaVil.Core.Radar.Grids;

namespace JmaVil.Core.Radar.Pieces;

/// <summary>The part of a grid that a question needs: all of it, or the pieces that hold some places.</summary>
/// <param name="Lattice">How the grid is divided.</param>
/// <param name="Pieces">In order.</param>
/// <param name="Cells">The cells of the places, perhaps some more than once; null for the whole grid.</param>
internal sealed record GridPart(Lattice Lattice, int[] Pieces, IEnumerable<CellRun>? Cells = null)
{
    /// <summary>Whether it has so few pieces that they take little memory, and are read as quickly on one core.</summary>
    public bool IsSmall => Pieces.Length < 16;

    public bool IsWhole => Cells is null;

    public static GridPart Whole(Lattice lattice) => new(lattice, lattice.Pieces);

    /// <summary>The pieces that hold some cells; null, as soon as that is plain, if there are more than so many.</summary>
    public static GridPart? Holding(Lattice lattice, IEnumerable<CellRun> cells, int mostPieces)
    {
        var pieces = new SortedSet<int>();
        foreach (var run in cells)
        {
            var last = lattice.PieceOf(new Cell(run.Row, run.EndColumn - 1));
            for (var piece = lattice.PieceOf(new Cell(run.Row, run.FirstColumn)); piece <= last; piece++)
            {
                pieces.Add(piece);
            }

            if (pieces.Count > mostPieces)
            {
                return null;
            }
        }

        return new GridPart(lattice, [.. pieces], cells);
    }

    /// <summary>A grid of missing cells, to fold frames into.</summary>
    public LevelGrid Blank(GridPool pool) => IsWhole ? LevelGrid.Blank(Lattice, pool) : LevelGrid.Sparse(Lattice);

    /// <summary>Does work on every other piece on each of two cores, so that both have about as much weather.</summary>
    public Task ShareAsync(Func<int[], CancellationToken, ValueTask> work, CancellationToken cancel)
    {
        var count = IsSmall ? 1 : Math.Min(Environment.ProcessorCount, 2);
        if (count == 1)
        {
            return work(Pieces, cancel).AsTask();
        }

        var shares = Enumerable.Range(0, count).Select(share => Pieces.Where((_, index) => index % count == share).ToArray());
        return Parallel.ForEachAsync(shares, cancel, work);
    }
}
