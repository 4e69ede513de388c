using JmaVil.Core.Frames;
using JmaVil.Core.Grids;
using JmaVil.Core.Places;
using JmaVil.Web.Frames;
using JmaVil.Web.Places;

namespace JmaVil.Web.Points;

internal static class PointRoutes
{
    public static void MapPoints(this IEndpointRouteBuilder product)
    {
        var points = product.MapGroup("").WithTags("Points");
        points.MapRead("/point", GetPoint).Describe("getPoint", "Get the value of the cell at a position").DrawnFromFrameOrSwath();
        points.MapPost("/points", GetJson).Describe("postPoints", "Get the values at up to 100,000 positions", PlaceBodies.Kinds)
            .WithMetadata(PlaceBodies.Points, PlaceBodies.Csv).DrawnFromFrameOrSwath().Heavy();
        points.MapPost("/points.csv", GetCsv)
            .Describe("postPointsCsv", "Get a list of sites back as CSV, with their values",
                $"{PlaceBodies.Kinds} The answer has a CSV's own rows and columns, or else `id,lat,lon`, " +
                "and then `time,state,value`, and `peakTime` for a swath.")
            .WithMetadata(PlaceBodies.Csv).ProducesFile("text/csv").DrawnFromFrameOrSwath().Heavy();
    }

    private static async ValueTask<Ok<PointReading>> GetPoint(FrameQuery query, PositionQuery place)
    {
        var frame = await query.OpenAsync();
        var cell = frame.Grid.CellAt(place.Position);
        var peakTime = frame.Entry.Parts is not null && cell is { } inside ? (await query.PeakTimesAsync(frame, [inside]))[0] : null;
        return TypedResults.Ok(PointReading.At(frame, cell, peakTime));
    }

    private static async Task<Ok<PointReadings>> GetJson(FrameQuery query, PointsQuery points)
    {
        var readings = await ReadAsync(query, points.List);
        return TypedResults.Ok(new PointReadings(query.Entry.Time, query.Product.Unit, query.Entry.IsTest, readings));
    }

    private static async Task<Spreadsheet> GetCsv(FrameQuery query, PointsQuery points)
    {
        var (readings, sheet, isSwath) = (await ReadAsync(query, points.List), points.List.Sheet, query.Entry.Parts is not null);
        string[] header = [.. sheet?.Header ?? ["id", "lat", "lon"], "time", "state", "value", .. isSwath ? ["peakTime"] : (string[])[]];
        return new Spreadsheet(header, readings.Length, (line, row) =>
        {
            if (sheet is null)
            {
                var (id, point, _) = points.List.Places[row];
                line.Add(id).Add(Shorten(point?.Latitude)).Add(Shorten(point?.Longitude));
            }
            else
            {
                foreach (var field in sheet.Rows[row].AsSpan().Split(Sheet.Separator))
                {
                    line.Add(sheet.Rows[row].AsSpan(field));
                }
            }

            line.Add(query.Entry.Time).AddName<CellState>(readings[row].State).Add(readings[row].Value);
            if (isSwath)
            {
                line.Add(readings[row].PeakTime);
            }
        });
    }

    /// <summary>A mesh's centre may have no finite decimal. Rounded up, it stays in its cell.</summary>
    private static decimal? Shorten(decimal? degrees) =>
        degrees is { Scale: >= 20 } endless ? Math.Round(endless, 9, MidpointRounding.ToPositiveInfinity) : degrees;

    private static async Task<ListedReading[]> ReadAsync(FrameQuery query, PlaceList list)
    {
        var frame = await query.OpenAsync();
        Cell?[] cells = [.. list.Places.Select(place => place.Point is { } point ? frame.Grid.CellAt(point) : null)];
        var peakTimes = frame.Entry.Parts is null ? null : new Queue<DateTime?>(await query.PeakTimesAsync(frame, [.. cells.OfType<Cell>()]));
        return [.. list.Places.Zip(cells, (place, cell) =>
        {
            var (state, value, level) = Reading.At(frame, cell);
            return new ListedReading(
                place.Id, place.HasPosition ? state : CellState.NoPosition, value, level, cell is null ? null : peakTimes?.Dequeue());
        })];
    }
}
