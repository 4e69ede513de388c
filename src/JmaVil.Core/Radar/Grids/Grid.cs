using JmaVil.Grib;

namespace JmaVil.Core.Radar.Grids;

/// <summary>
/// A latitude-longitude grid with a whole number of cells to the degree, which keeps its arithmetic exact.
/// A cell owns its south and west edges, as in JIS X 0410; the north and east rims belong to the grid too.
/// </summary>
internal sealed record Grid(int West, int South, int East, int North, int ColumnsPerDegree, int RowsPerDegree)
{
    /// <summary>Cells of 45″ × 30″: the third-level meshes of JIS X 0410.</summary>
    public static readonly Grid OneKilometre = new(118, 20, 150, 48, ColumnsPerDegree: 80, RowsPerDegree: 120);

    public static readonly Grid TwoAndAHalfKilometres = new(118, 20, 150, 48, ColumnsPerDegree: 32, RowsPerDegree: 40);

    /// <summary>Cells of 11.25″ × 7.5″: the quarter meshes of JIS X 0410.</summary>
    public static readonly Grid QuarterKilometre = new(118, 20, 150, 48, ColumnsPerDegree: 320, RowsPerDegree: 480);

    public int Rows => (North - South) * RowsPerDegree;

    public int Columns => (East - West) * ColumnsPerDegree;

    public int CellCount => Rows * Columns;

    public Window Whole => new(0, 0, Rows, Columns);

    public GridDefinition Definition => GridDefinition.Create(Geometry, Rows, Columns);

    private GridGeometry Geometry => new(North, West, 1.0 / RowsPerDegree, 1.0 / ColumnsPerDegree);

    public bool Matches(GridDefinition header) => header.Rows == Rows && header.Columns == Columns && header.GetGeometry() == Geometry;

    public int IndexOf(Cell cell) => (cell.Row * Columns) + cell.Column;

    public Cell? CellAt(Position position)
    {
        var (latitude, longitude) = position;
        if (latitude < South || latitude > North || longitude < West || longitude > East)
        {
            return null;
        }

        var fromSouth = (int)((latitude - South) * RowsPerDegree);
        var fromWest = (int)((longitude - West) * ColumnsPerDegree);
        return new Cell(Math.Max(Rows - 1 - fromSouth, 0), Math.Min(fromWest, Columns - 1));
    }

    /// <summary>Every cell that the box overlaps, or null if there is none. An edge on a cell edge brings in no neighbour.</summary>
    public Window? WindowOver(Box box)
    {
        var (firstRow, endRow) = Overlap((North - box.North) * RowsPerDegree, (North - box.South) * RowsPerDegree, Rows);
        var (firstColumn, endColumn) = Overlap((box.West - West) * ColumnsPerDegree, (box.East - West) * ColumnsPerDegree, Columns);
        return firstRow < endRow && firstColumn < endColumn
            ? new Window(firstRow, firstColumn, endRow - firstRow, endColumn - firstColumn)
            : null;
    }

    public Window RequireWindowOver(Box box) => WindowOver(box) ?? throw new ProblemException(
        ProblemCode.OutsideGrid, $"bbox {box} lies outside the grid. Give a box that overlaps {West},{South},{East},{North}.");

    /// <summary>The latitude at a distance in rows from the north rim: row r's centre is at r + 0.5.</summary>
    public double LatitudeAt(double rows) => ((North * RowsPerDegree) - rows) / RowsPerDegree;

    /// <summary>The longitude at a distance in columns from the west rim.</summary>
    public double LongitudeAt(double columns) => ((West * ColumnsPerDegree) + columns) / ColumnsPerDegree;

    /// <summary>A place in columns from the west rim and rows from the north rim. Within rounding of a cell's edge, it is on it.</summary>
    public (double X, double Y) Locate(double longitude, double latitude)
    {
        static double Snap(double cells) => Math.Round(cells) is var edge && Math.Abs(cells - edge) < 1e-10 ? edge : cells;
        return (Snap((longitude - West) * ColumnsPerDegree), Snap((North - latitude) * RowsPerDegree));
    }

    /// <summary>How many rows have their centres on or north of a latitude.</summary>
    public int CentresFromNorthTo(double latitude)
    {
        // Rounding cannot be off by a whole row, so one exact comparison settles it.
        var row = (int)Math.Clamp((North - latitude) * RowsPerDegree, 0, Rows - 1);
        return LatitudeAt(row + 0.5) >= latitude ? row + 1 : row;
    }

    /// <summary>How many columns have their centres west of a longitude, and not on it.</summary>
    public int CentresWestOf(double longitude)
    {
        var column = (int)Math.Clamp((longitude - West) * ColumnsPerDegree, 0, Columns - 1);
        return LongitudeAt(column + 0.5) < longitude ? column + 1 : column;
    }

    /// <summary>A cell's centre, rounded for an answer.</summary>
    public (double Latitude, double Longitude) CentreOf(Cell cell) =>
        (Numbers.Round(LatitudeAt(cell.Row + 0.5)), Numbers.Round(LongitudeAt(cell.Column + 0.5)));

    /// <summary>West, south, east and north. They are not rounded, so that the same box asked again gives the same cells.</summary>
    public double[] EdgesOf(Window window) =>
        [LongitudeAt(window.FirstColumn), LatitudeAt(window.EndRow), LongitudeAt(window.EndColumn), LatitudeAt(window.FirstRow)];

    private static (int First, int End) Overlap(decimal from, decimal to, int count)
    {
        // Two thirds of the parallels have no finite decimal. The double nearest to one, printed in full, counts as on it.
        var (near, far) = (Math.Round(from, 10), Math.Round(to, 10));
        if (near >= far)
        {
            // The box is so thin that rounding would leave nothing of it.
            (near, far) = (from, to);
        }

        return ((int)Math.Max(Math.Floor(near), 0), (int)Math.Min(Math.Ceiling(far), count));
    }
}
