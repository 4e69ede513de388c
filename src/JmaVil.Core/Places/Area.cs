using JmaVil.Core.Grids;

namespace JmaVil.Core.Places;

/// <summary>A shape on the map. Its cells are those whose centres lie inside it, or on its south or west side.</summary>
internal abstract class Area
{
    /// <summary>North row first, west to east, each cell once. An area too small to hold a centre gets the cell it lies in.</summary>
    public List<CellRun> CellsIn(Grid grid)
    {
        var runs = RunsOfCentres(grid);
        return runs.Count == 0 && InnerPoint() is { } point && grid.CellAt(point) is { } cell
            ? [new CellRun(cell.Row, cell.Column, cell.Column + 1)]
            : runs;
    }

    protected abstract List<CellRun> RunsOfCentres(Grid grid);

    /// <summary>Null if the area is empty.</summary>
    protected abstract Position? InnerPoint();
}
