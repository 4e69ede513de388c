using JmaVil.Core.Measures;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Products;
using JmaVil.Web.Http.Tables;

namespace JmaVil.Web.Endpoints.Extracts;

/// <summary>A row for each cell, from the north-west. There may be millions, so each position and level is formatted only once.</summary>
internal static class ExtractTable
{
    /// <param name="resolved">What was asked for. A total's rows leave the level empty, and say how much of the span was seen.</param>
    /// <param name="values">The grid.</param>
    /// <param name="window">The cells.</param>
    /// <param name="min">Leaves out the cells below this value.</param>
    public static Table Of(ResolvedSelection resolved, ValueGrid values, Window window, double? min)
    {
        var grid = values.Grid;
        var latitudes = Format(window.FirstRow, window.Rows, row => grid.CentreOf(new Cell(row, 0)).Latitude);
        var longitudes = Format(window.FirstColumn, window.Columns, column => grid.CentreOf(new Cell(0, column)).Longitude);
        var columns = new Columns<Row>
        {
            { "lat", row => latitudes[row.Cell.Row] },
            { "lon", row => longitudes[row.Cell.Column] },
            { "meshCode", row => MeshCode.NumberOf(grid, row.Cell) },
        };
        if (resolved.Quantity.HasLevels)
        {
            AddLevels(columns, values);
        }
        else
        {
            AddTotals(columns, values);
        }

        if (resolved.Estimated is true)
        {
            columns.Add("estimated", _ => true);
        }

        return new Table<Row>(resolved.FileName, columns, RowsOf(values, window, min)) { IsAscii = true, HasWarningsColumn = false };
    }

    /// <summary>The coordinates of some of the grid's rows or columns, at their indexes in the grid.</summary>
    private static FormattedNumber?[] Format(int first, int count, Func<int, double> coordinateOf)
    {
        var coordinates = new FormattedNumber?[first + count];
        for (var index = first; index < coordinates.Length; index++)
        {
            coordinates[index] = FormattedNumber.Of(coordinateOf(index));
        }

        return coordinates;
    }

    private static void AddLevels(Columns<Row> columns, ValueGrid values)
    {
        var byClass = new FormattedReading?[256];
        FormattedReading ReadingOf(Row row) => byClass[row.Class] ??= new FormattedReading(values.ReadingAt(row.Cell));

        columns.Add("level", row => ReadingOf(row).Level);
        columns.Add("value", row => ReadingOf(row).Value);
    }

    private static void AddTotals(Columns<Row> columns, ValueGrid values)
    {
        // Two columns take the minutes of the same cell, one after the other.
        (Cell? Cell, (double Span, double Observed) Minutes) last = default;
        (double Span, double Observed) MinutesOf(Cell cell)
        {
            if (last.Cell != cell)
            {
                last = (cell, values.Observation!.MinutesOver(CellRun.Of(cell)));
            }

            return last.Minutes;
        }

        columns.Add("level", _ => (long?)null);
        columns.Add("value", row => values.ReadingAt(row.Cell).Value);
        columns.Add("spanMinutes", row => MinutesOf(row.Cell).Span);
        columns.Add("observedMinutes", row => MinutesOf(row.Cell).Observed);
    }

    private static IEnumerable<Row> RowsOf(ValueGrid values, Window window, double? min)
    {
        var classes = values.Classify([min ?? 0]);
        var lowestClass = min is { } floor ? classes.FirstAtOrAbove(floor) : Level.Missing;
        var line = new byte[window.Columns];
        for (var row = window.FirstRow; row < window.EndRow; row++)
        {
            classes.Read(window.RunOf(row), line).CopyTo(line);
            for (var index = Next(line, 0, lowestClass); index < line.Length; index = Next(line, index + 1, lowestClass))
            {
                yield return new Row(new Cell(row, window.FirstColumn + index), line[index]);
            }
        }
    }

    private static int Next(byte[] line, int index, int lowestClass)
    {
        while (index < line.Length && line[index] < lowestClass)
        {
            index++;
        }

        return index;
    }

    /// <summary>A cell and its class in a <see cref="ClassGrid"/>. On a grid with levels, the class is the level.</summary>
    private readonly record struct Row(Cell Cell, byte Class);

    private sealed class FormattedReading(Reading reading)
    {
        public FormattedNumber? Level { get; } = FormattedNumber.Of((double?)reading.Level);

        public FormattedNumber? Value { get; } = FormattedNumber.Of(reading.Value);
    }
}
