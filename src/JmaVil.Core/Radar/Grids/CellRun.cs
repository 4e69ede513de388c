namespace JmaVil.Core.Radar.Grids;

/// <summary>Neighbouring cells of one row, up to and not including the end column.</summary>
internal readonly record struct CellRun(int Row, int FirstColumn, int EndColumn)
{
    public int Length => EndColumn - FirstColumn;

    public static List<CellRun> Filling(Window window) =>
        [.. Enumerable.Range(window.FirstRow, window.Rows).Select(window.RunOf)];

    public static CellRun Of(Cell cell) => new(cell.Row, cell.Column, cell.Column + 1);

    /// <summary>A run for each cell that is not null.</summary>
    public static IEnumerable<CellRun> Of(IEnumerable<Cell?> cells) => cells.OfType<Cell>().Select(Of);

    /// <summary>Puts runs in order, north row first and west to east, and joins those that meet, so that each cell is there once.</summary>
    public static List<CellRun> Join(List<CellRun> runs)
    {
        runs.Sort((a, b) => a.Row != b.Row ? a.Row - b.Row : a.FirstColumn - b.FirstColumn);
        var joined = new List<CellRun>();
        foreach (var run in runs)
        {
            if (joined is [.., var last] && last.Row == run.Row && last.EndColumn >= run.FirstColumn)
            {
                joined[^1] = last with { EndColumn = Math.Max(last.EndColumn, run.EndColumn) };
            }
            else
            {
                joined.Add(run);
            }
        }

        return joined;
    }
}
