using JmaVil.Core.Radar.Grids;

namespace JmaVil.Core.Radar.Pieces;

/// <summary>The part of a grid that a question needs: all of it, or the pieces that hold some places.</summary>
/// <param name="Lattice">How the grid is divided.</param>
/// <param name="Pieces">In order.</param>
/// <param name="Cells">The cells of the places, perhaps some more than once; null for the whole grid.</param>
internal sealed record GridPart(Lattice Lattice, int[] Pieces, IEnumerable<CellRun>? Cells = null)
{
    private const int FewestPiecesPerWorker = 8;

    /// <summary>Whether it has so few pieces that they take little memory, and are read as quickly on one core.</summary>
    public bool IsSmall => Pieces.Length < 2 * FewestPiecesPerWorker;

    /// <summary>How many cores work on it.</summary>
    public int Workers { get; private init; } = 1;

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

    /// <summary>The same part for so many cores, or as many as its pieces keep busy.</summary>
    public GridPart SharedAmong(int cores) => this with { Workers = Math.Clamp(Pieces.Length / FewestPiecesPerWorker, 1, cores) };

    /// <summary>Deals the pieces out to the workers in turn, so that all have about as much weather.</summary>
    public Task ShareAsync(Func<int[], CancellationToken, ValueTask> work, CancellationToken cancel)
    {
        if (Workers == 1)
        {
            return work(Pieces, cancel).AsTask();
        }

        var shares = Enumerable.Range(0, Workers).Select(share => Pieces.Where((_, index) => index % Workers == share).ToArray());
        return Parallel.ForEachAsync(shares, cancel, work);
    }
}
