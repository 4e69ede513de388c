using System.Text.Json.Serialization;
using JmaVil.Core.Catalog;
using JmaVil.Core.Frames;
using JmaVil.Core.Grids;
using JmaVil.Core.Products;

namespace JmaVil.Web.Points;

/// <summary>What a frame says at a position.</summary>
/// <param name="Product">The product's id.</param>
/// <param name="Time">The frame's time.</param>
/// <param name="Unit">The unit of the value.</param>
/// <param name="Test">Whether a frame behind the answer is marked as a test product.</param>
/// <param name="State">Whether there is an echo, none, no data, or no grid.</param>
/// <param name="Value">Null if the cell is missing or the position is outside the grid.</param>
/// <param name="Level">The cell's level; null outside the grid.</param>
/// <param name="Lower">The lower bound of a VIL echo's class, which the class includes.</param>
/// <param name="Upper">The upper bound of a VIL echo's class. The top class has none.</param>
/// <param name="PeakTime">For a swath, the first frame with that value.</param>
/// <param name="Cell">Absent outside the grid.</param>
internal sealed record PointReading(
    string Product, DateTime Time, string Unit, bool Test, CellState State, double? Value, int? Level,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] double? Lower = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] double? Upper = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] DateTime? PeakTime = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] CellPlace? Cell = null) : Answer
{
    public static PointReading At(Frame frame, Cell? cell, Peak? peak)
    {
        var (state, value, level) = Reading.At(frame, cell);
        (double? Lower, double? Upper) bounds = state == CellState.Echo && frame.HasVilClasses
            ? VilLevels.ClassOf(level!.Value)
            : (null, null);
        return new PointReading(
            frame.Product.Id, frame.Entry.Time, frame.Product.Unit, frame.Entry.IsTest, state, value, level, bounds.Lower, bounds.Upper,
            peak?.Time, CellPlace.Of(frame, cell, peak));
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
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? MeshCode = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] int? SourceMetres = null)
{
    public static CellPlace? Of(Frame frame, Cell? place, Peak? peak)
    {
        if (place is not { } cell)
        {
            return null;
        }

        var (lat, lon) = frame.Grid.CentreOf(cell);
        var sourceMetres = frame.Entry.Parts is null ? frame.SourceMetresAt(cell) : peak?.SourceMetres;
        return new CellPlace(cell.Row, cell.Column, lat, lon, Core.Grids.MeshCode.Of(frame.Grid, cell), sourceMetres);
    }
}
