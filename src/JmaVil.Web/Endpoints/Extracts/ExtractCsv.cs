using System.Buffers;
using System.Text;
using System.Text.Unicode;
using JmaVil.Core.Measures;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Products;

namespace JmaVil.Web.Endpoints.Extracts;

/// <summary>A line for each cell, a row of the grid at a time. Positions and levels are each formatted only once.</summary>
/// <param name="resolved">What was asked for. A total's lines leave the level empty, and say how much of the span was seen.</param>
/// <param name="values">The grid.</param>
/// <param name="window">The cells.</param>
/// <param name="min">Leaves out the cells below this value.</param>
internal sealed class ExtractCsv(ResolvedSelection resolved, ValueGrid values, Window window, double? min)
    : CsvResult(HeaderOf(resolved), parts: window.Rows)
{
    private readonly bool hasLevels = resolved.Quantity.HasLevels;
    private readonly ClassGrid classes = values.Classify([min ?? 0]);
    private readonly byte[]?[] fieldsByLevel = new byte[256][];

    private readonly byte[][] longitudes =
        [.. Enumerable.Range(window.FirstColumn, window.Columns)
            .Select(column => Text($",{values.Grid.CentreOf(new Cell(0, column)).Longitude},"))];

    protected override void WritePart(int part, IBufferWriter<byte> body)
    {
        var row = window.FirstRow + part;
        var firstLevel = min is { } floor ? classes.FirstAtOrAbove(floor) : Level.Missing;
        ReadOnlySpan<byte> latitude = Text($"{values.Grid.CentreOf(new Cell(row, 0)).Latitude}");
        var levels = classes.Read(window.RunOf(row), stackalloc byte[window.Columns]);
        for (var i = 0; i < levels.Length; i++)
        {
            if (levels[i] >= firstLevel)
            {
                var cell = new Cell(row, window.FirstColumn + i);
                ReadOnlySpan<byte> longitude = longitudes[i];
                ReadOnlySpan<byte> fields = hasLevels ? fieldsByLevel[levels[i]] ??= LevelFields(cell) : TotalFields(cell);
                var mesh = MeshCode.NumberOf(values.Grid, cell);
                Utf8.TryWrite(body.GetSpan(sizeHint: 160), $"{latitude}{longitude}{mesh}{fields}", out var length);
                body.Advance(length);
            }
        }
    }

    private static string HeaderOf(ResolvedSelection resolved) => resolved switch
    {
        { Quantity.HasLevels: false } => "lat,lon,meshCode,level,value,spanMinutes,observedMinutes",
        { Measure.IsEstimate: true } => "lat,lon,meshCode,level,value,estimated",
        _ => "lat,lon,meshCode,level,value",
    };

    private static byte[] Text(string text) => Encoding.UTF8.GetBytes(text);

    private byte[] LevelFields(Cell cell)
    {
        var (_, value, level) = values.ReadingAt(cell);
        return Text(resolved.Measure.IsEstimate ? $",{level},{value},true\n" : $",{level},{value}\n");
    }

    private byte[] TotalFields(Cell cell)
    {
        var (span, observed) = values.Observation!.MinutesOver(CellRun.Of(cell));
        return Text($",,{values.ReadingAt(cell).Value},{span},{observed}\n");
    }
}
