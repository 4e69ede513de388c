using System.Text.Json.Serialization;
using JmaVil.Core.Measures;
using JmaVil.Core.Measures.Samples;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Products;

namespace JmaVil.Web.Endpoints.Points;

/// <summary>What a frame, or a measure over a span, says at a position.</summary>
/// <param name="Product">The product's id.</param>
/// <param name="Time">The frame's time; for a span, its last frame's.</param>
/// <param name="Unit">The unit of the value.</param>
/// <param name="Test">Whether a frame behind the answer is marked as a test product.</param>
/// <param name="State">Whether there is an echo, none, no data, or no grid.</param>
/// <param name="Value">Null if the cell is missing or the position is outside the grid.</param>
/// <param name="Level">The cell's level; null outside the grid, and for an amount of rain.</param>
/// <param name="Measure">What the value is: value for one frame, or such as max or total:24h.</param>
/// <param name="SpanMinutes">The length of the span. One frame's is its period.</param>
/// <param name="ObservedMinutes">How much of it the cell was seen for. What was not seen adds nothing to the value.</param>
/// <param name="Lower">The lower bound of a VIL echo's class, which the class includes.</param>
/// <param name="Upper">The upper bound of a VIL echo's class. The top class has none.</param>
/// <param name="PeakTime">For a swath, the first frame with that value.</param>
/// <param name="Cell">Absent outside the grid.</param>
/// <param name="Estimated">True with between=motion, whose values include some that no frame saw. Otherwise absent.</param>
/// <param name="ObservedValue">With between=motion, the highest value that a frame saw.</param>
internal sealed record PointReading(
    string Product, DateTime Time, string Unit, bool Test, CellState State, double? Value, int? Level,
    [property: JsonPropertyOrder(1)] string Measure,
    [property: JsonPropertyOrder(1)] double SpanMinutes,
    [property: JsonPropertyOrder(1)] double ObservedMinutes,
    double? Lower = null, double? Upper = null, DateTime? PeakTime = null, CellPlace? Cell = null, bool? Estimated = null,
    double? ObservedValue = null) : Answer, IHasRadar
{
    [JsonIgnore]
    public PlaceRadar? Radar { get; init; }

    /// <summary>The fast path for one frame, which is the commonest request. A frame has no peak to find and no estimate.</summary>
    public static async ValueTask<PointReading> ReadFrameAsync(
        GridReader grids, ResolvedSelection resolved, Position position, CancellationToken cancel)
    {
        using var values = await grids.OpenAsync(resolved, cells: [], cancel);
        return Of(values, resolved.Product.Grid.CellAt(position), peak: null, observedValue: null);
    }

    public static async Task<PointReading> ReadAsync(
        GridReader grids, ResolvedSelection resolved, Position position, CancellationToken cancel)
    {
        var cell = resolved.Product.Grid.CellAt(position);
        using var values = await grids.OpenAsync(resolved, CellRun.Of([cell]), cancel);
        var peaks = await values.FindPeakTimesAsync([cell], cancel);
        var observed = await grids.ReadObservedAsync(resolved, [cell], cancel);
        return Of(values, cell, peaks[0], observed?[0]);
    }

    private static PointReading Of(PlaceValues values, Cell? cell, PeakTime? peak, double? observedValue)
    {
        var (resolved, seen) = (values.Resolved, values.SeenAt(cell));
        var (state, value, level) = Reading.At(values.Grid, cell);
        (double? Lower, double? Upper) bounds = state == CellState.Echo && values.Grid is Frame { HasVilClasses: true }
            ? VilLevels.ClassOf(level!.Value)
            : (null, null);
        return new PointReading(
            resolved.Product.Id, resolved.Entry.Time, resolved.Quantity.Unit, resolved.Entry.IsTest, state, value, level,
            resolved.Measure.Id, seen.SpanMinutes, seen.ObservedMinutes, bounds.Lower, bounds.Upper, peak?.Time,
            CellPlace.Of(values.Grid, cell, peak), resolved.Estimated, observedValue);
    }
}

/// <summary>A cell's place.</summary>
/// <param name="Row">Counted from 0 in the north.</param>
/// <param name="Column">Counted from 0 in the west.</param>
/// <param name="Lat">The latitude of its centre.</param>
/// <param name="Lon">The longitude of its centre.</param>
/// <param name="MeshCode">Its JIS X 0410 code, on the 1 km and 250 m grids.</param>
/// <param name="SourceMetres">On the 250 m grid, whether the value came from a block of 250 m or of 1 km cells; for a swath, at its peak
/// time.</param>
internal sealed record CellPlace(
    int Row, int Column, double Lat, double Lon,
    string? MeshCode = null, int? SourceMetres = null)
{
    public static CellPlace? Of(ValueGrid values, Cell? place, PeakTime? peak)
    {
        if (place is not { } cell)
        {
            return null;
        }

        var (lat, lon) = values.Grid.CentreOf(cell);
        var sourceMetres = peak?.SourceMetres ?? (values as Frame)?.SourceMetresAt(cell);
        return new CellPlace(cell.Row, cell.Column, lat, lon, Core.Radar.Grids.MeshCode.Of(values.Grid, cell), sourceMetres);
    }
}
