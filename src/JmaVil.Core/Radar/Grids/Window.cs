namespace JmaVil.Core.Radar.Grids;

/// <summary>A rectangle of cells.</summary>
internal readonly record struct Window(int FirstRow, int FirstColumn, int Rows, int Columns)
{
    public int EndRow => FirstRow + Rows;

    public int EndColumn => FirstColumn + Columns;

    public int CellCount => Rows * Columns;

    /// <summary>The smallest window that holds some runs, which are in order from the north.</summary>
    public static Window Around(IReadOnlyList<CellRun> runs)
    {
        var west = runs.Min(run => run.FirstColumn);
        return new Window(runs[0].Row, west, runs[^1].Row + 1 - runs[0].Row, runs.Max(run => run.EndColumn) - west);
    }

    public CellRun RunOf(int row) => new(row, FirstColumn, EndColumn);

    public Window Move(int down, int across) => this with { FirstRow = FirstRow + down, FirstColumn = FirstColumn + across };

    public Window Widen(int margin) => new(FirstRow - margin, FirstColumn - margin, Rows + (2 * margin), Columns + (2 * margin));

    /// <summary>The cells that are in both; an empty window if there are none.</summary>
    public Window Intersect(Window other)
    {
        var (top, left) = (Math.Max(FirstRow, other.FirstRow), Math.Max(FirstColumn, other.FirstColumn));
        var (rows, columns) = (Math.Min(EndRow, other.EndRow) - top, Math.Min(EndColumn, other.EndColumn) - left);
        return rows > 0 && columns > 0 ? new Window(top, left, rows, columns) : default;
    }
}

/// <summary>A cell's place in its grid, counted from the north-west corner.</summary>
internal readonly record struct Cell(int Row, int Column);
