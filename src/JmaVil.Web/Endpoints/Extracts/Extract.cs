using JmaVil.Core.Measures;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;

namespace JmaVil.Web.Endpoints.Extracts;

/// <summary>A rectangle of cells.</summary>
/// <param name="Product">The product's id.</param>
/// <param name="Time">The frame's time; for a span, its last frame's.</param>
/// <param name="Unit">The unit of the values.</param>
/// <param name="Test">Whether a frame behind the answer is marked as a test product.</param>
/// <param name="Measure">What the values are: value for one frame, or such as max or total:24h.</param>
/// <param name="SpanMinutes">The length of the span. One frame's is its period.</param>
/// <param name="AbsentMinutes">The part of the span for which no frame is stored.</param>
/// <param name="Bbox">The outer cell edges: west, south, east, north.</param>
/// <param name="Rows">The number of cells from north to south.</param>
/// <param name="Columns">The number of cells from west to east.</param>
/// <param name="Values">Row by row from the north-west. Null is missing.</param>
/// <param name="ObservedMinutes">For a total, how much of the span each cell was seen for, in the same order.</param>
/// <param name="Estimated">True with between=motion, whose values include some that no frame saw. Otherwise absent.</param>
internal sealed record Extract(
    string Product, DateTime Time, string Unit, bool Test, string Measure, double SpanMinutes, double AbsentMinutes,
    IReadOnlyList<double> Bbox, int Rows, int Columns, IEnumerable<double?> Values,
    IEnumerable<double>? ObservedMinutes = null, bool? Estimated = null) : Answer
{
    /// <summary>The cells are read as the serializer asks for them, so even the whole grid streams.</summary>
    public static Extract Of(ResolvedSelection resolved, ValueGrid values, Window window)
    {
        var minutes = resolved.Span is not null && values.Observation is { } observation
            ? CellsOf(window).Select(cell => observation.MinutesOver(CellRun.Of(cell)).Observed)
            : null;
        return new Extract(
            resolved.Product.Id, resolved.Entry.Time, resolved.Quantity.Unit, resolved.Entry.IsTest, resolved.Measure.Id,
            resolved.SpanMinutes, resolved.CountAbsentMinutes(), values.Grid.EdgesOf(window),
            window.Rows, window.Columns, CellsOf(window).Select(cell => values.ReadingAt(cell).Value), minutes, resolved.Estimated);
    }

    private static IEnumerable<Cell> CellsOf(Window window)
    {
        for (var row = window.FirstRow; row < window.EndRow; row++)
        {
            for (var column = window.FirstColumn; column < window.EndColumn; column++)
            {
                yield return new Cell(row, column);
            }
        }
    }
}
