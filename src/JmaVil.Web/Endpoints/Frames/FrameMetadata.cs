using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Products;
using JmaVil.Grib;

namespace JmaVil.Web.Endpoints.Frames;

/// <summary>All that is known of a frame besides its cells.</summary>
/// <param name="Product">The product's id.</param>
/// <param name="Time">The end of the period that the frame covers.</param>
/// <param name="PeriodStart">The start of that period.</param>
/// <param name="Revision">A short hash of the message.</param>
/// <param name="Unit">The unit of the values.</param>
/// <param name="Test">Whether the message is marked as a test product, and not an operational one.</param>
/// <param name="Max">The highest value; null if every cell is missing.</param>
/// <param name="EchoCells">The number of cells with an echo.</param>
/// <param name="MissingCells">The number of cells with no data.</param>
/// <param name="Grid">The true grid.</param>
/// <param name="LevelValues">The value of each level, by index. Level 0 is missing.</param>
/// <param name="Grib">The header, as the message has it; in a mosaic, that of the first block.</param>
internal sealed record FrameMetadata(
    string Product, DateTime Time, DateTime PeriodStart, string Revision, string Unit, bool Test, double? Max, int EchoCells,
    int MissingCells, GridSummary Grid, IReadOnlyList<double?> LevelValues, GribHeader Grib) : Answer
{
    public static FrameMetadata Of(Frame frame)
    {
        var entry = frame.Entry;
        var header = frame.Header;
        var grid = frame.Grid;
        var missing = 0;
        var dry = 0;
        Span<byte> scratch = stackalloc byte[grid.Columns];
        for (var row = 0; row < grid.Rows; row++)
        {
            var levels = frame.Read(grid.Whole.RunOf(row), scratch);
            missing = missing + levels.Count(Level.Missing);
            dry = dry + levels.Count(Level.NoEcho);
        }

        var packing = new GribPacking(
            Template: 200, header.Grid.CellCount, header.Packing.BitsPerCode, header.Packing.HighestLevel, header.Table.LastLevel,
            header.Table.DecimalScale, BitmapIndicator: 255);
        return new FrameMetadata(
            entry.Product.Id, entry.Time, entry.PeriodStart, entry.Revision, entry.Product.Unit, header.IsTest, entry.Max,
            EchoCells: grid.CellCount - missing - dry, missing,
            new GridSummary(grid.Rows, grid.Columns, grid.EdgesOf(grid.Whole), 1.0 / grid.RowsPerDegree, 1.0 / grid.ColumnsPerDegree),
            Level.ValuesIn(frame.Table),
            new GribHeader(
                header.Discipline, Edition: 2, header.Length, header.Identification, GridTemplate: 0, ScanMode: 0, header.Grid,
                header.Product, packing));
    }
}

/// <summary>A grid of cells, north row first.</summary>
/// <param name="Rows">The number of cells from north to south.</param>
/// <param name="Columns">The number of cells from west to east.</param>
/// <param name="Bbox">The outer edges: west, south, east, north.</param>
/// <param name="LatStep">A cell's height in degrees.</param>
/// <param name="LonStep">A cell's width in degrees.</param>
internal sealed record GridSummary(int Rows, int Columns, IReadOnlyList<double> Bbox, double LatStep, double LonStep);

/// <summary>The fields of sections 0 to 6. Null is a value that the header marks as missing.</summary>
internal sealed record GribHeader(
    int Discipline, int Edition, int Length, Identification Identification, int GridTemplate, int ScanMode, GridDefinition Grid,
    ProductDefinition Product, GribPacking Packing);

/// <summary>Sections 5 and 6. The highest level is JMA's V, and the number of table levels its M.</summary>
internal sealed record GribPacking(
    int Template, int Values, int BitsPerCode, int HighestLevel, int TableLevels, int DecimalScale, int BitmapIndicator);
