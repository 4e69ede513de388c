using System.Collections.Concurrent;
using JmaVil.Core.Radar.Grids;

namespace JmaVil.Core.Radar.Pieces;

/// <summary>
/// How a grid is divided into pieces, which are stored, indexed and read on their own: strips of 16 whole rows, or on the 250 m
/// grid JMA's blocks of 1/3° × 1/2°. Pieces are numbered like cells, from the north-west.
/// </summary>
internal sealed class Lattice
{
    private const int RowsPerStrip = 16;

    private static readonly ConcurrentDictionary<Grid, Lattice> ByGrid = new();

    private Lattice(Grid grid)
    {
        Grid = grid;
        IsMosaic = grid == Grid.QuarterKilometre;
        (Rows, Columns) = IsMosaic ? (grid.RowsPerDegree / 3, grid.ColumnsPerDegree / 2) : (RowsPerStrip, grid.Columns);
        Across = grid.Columns / Columns;
        Count = Across * (grid.Rows / Rows);
    }

    public Grid Grid { get; }

    /// <summary>Whether a message has a field for each piece, and not one for the whole grid.</summary>
    public bool IsMosaic { get; }

    /// <summary>The rows of one piece.</summary>
    public int Rows { get; }

    /// <summary>The columns of one piece.</summary>
    public int Columns { get; }

    /// <summary>The number of pieces from west to east.</summary>
    public int Across { get; }

    public int Count { get; }

    /// <summary>The numbers of all its pieces.</summary>
    public int[] Pieces => [.. Enumerable.Range(0, Count)];

    public static Lattice Of(Grid grid) => ByGrid.GetOrAdd(grid, static grid => new Lattice(grid));

    public int PieceOf(Cell cell) => (cell.Row / Rows * Across) + (cell.Column / Columns);

    /// <summary>The cell at an offset among a piece's levels at the fine grain.</summary>
    public Cell CellOf(int piece, int offset) =>
        new((piece / Across * Rows) + (offset / Columns), (piece % Across * Columns) + (offset % Columns));

    /// <summary>How many levels a piece of some grain holds.</summary>
    public int LengthAt(Grain grain) => Rows * Columns / (grain == Grain.Fine ? 1 : Piece.CoarseSide * Piece.CoarseSide);

    /// <summary>Where among those levels a cell's is.</summary>
    public int IndexOf(Cell cell, Grain grain)
    {
        var side = grain == Grain.Fine ? 1 : Piece.CoarseSide;
        return (cell.Row % Rows / side * (Columns / side)) + (cell.Column % Columns / side);
    }
}
