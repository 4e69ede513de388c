namespace JmaVil.Core.Grids;

/// <summary>A rectangle of cells.</summary>
internal readonly record struct Window(int FirstRow, int FirstColumn, int Rows, int Columns)
{
    public int EndRow => FirstRow + Rows;

    public int EndColumn => FirstColumn + Columns;

    public int CellCount => Rows * Columns;

    public CellRun RunOf(int row) => new(row, FirstColumn, EndColumn);
}

/// <summary>A cell's place in its grid, counted from the north-west corner.</summary>
internal readonly record struct Cell(int Row, int Column);
