namespace JmaVil.Core.Grids;

/// <summary>Neighbouring cells of one row, up to and not including the end column.</summary>
internal readonly record struct CellRun(int Row, int FirstColumn, int EndColumn)
{
    public int Length => EndColumn - FirstColumn;

    public static List<CellRun> Filling(Window window) =>
        [.. Enumerable.Range(window.FirstRow, window.Rows).Select(window.RunOf)];
}
