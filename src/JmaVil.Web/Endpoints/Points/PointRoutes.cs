using JmaVil.Core.Measures;
using JmaVil.Core.Places;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Products;
using JmaVil.Web.Http.Delivery;
using JmaVil.Web.Http.Queries;

namespace JmaVil.Web.Endpoints.Points;

internal static class PointRoutes
{
    public static void MapPoints(this IEndpointRouteBuilder product)
    {
        var points = product.MapGroup("").WithTags("Points");
        points.MapRead("/point", GetPoint).Describe("getPoint", "Get the value of the cell at a position").DrawnFromFrames()
            .WithMetadata(new AlwaysTiny()).MayFail(ProblemCode.QueryTimedOut);
        points.MapPost("/points", GetJson).Describe("postPoints", "Get the values at up to 100,000 positions", PlaceBodies.Kinds)
            .DrawnFromFrames().Heavy();
        points.MapPost("/points.csv", GetCsv)
            .Describe("postPointsCsv", "Get a list of sites back as CSV, with their values",
                $"{PlaceBodies.Kinds} The answer has a CSV's own rows and columns, or else `id,lat,lon`, " +
                "and then `time,state,value`, `peakTime` for a span, and `unit,test,measure,spanMinutes,observedMinutes`. " +
                "`between=motion` adds `estimated,observedValue`.")
            .ProducesFile("text/csv").DrawnFromFrames().Heavy();
    }

    private static async ValueTask<BufferedJsonResult<PointReading>> GetPoint(
        PositionQuery place, MeasureQuery query, GridReader grids, HttpContext context)
    {
        if (query.Resolved.Span is null)
        {
            return new(await PointReading.ReadFrameAsync(grids, query.Resolved, place.Position, context.RequestAborted));
        }

        var heavy = context.RequestServices.GetRequiredService<HeavyQueries>();
        return new(await heavy.WithinTimeLimitAsync(
            cancel => PointReading.ReadAsync(grids, query.Resolved, place.Position, cancel), context.RequestAborted));
    }

    private static async Task<Ok<PointReadings>> GetJson(PointsQuery points, MeasureQuery query, GridReader grids, HttpContext context)
    {
        var (resolved, places) = (query.Resolved, points.List.Places);
        var readings = Enumerable.Range(0, places.Count).Select(await ReadAsync(grids, resolved, places, context));
        return TypedResults.Ok(
            new PointReadings(resolved.Entry.Time, resolved.Quantity.Unit, resolved.Entry.IsTest, resolved.Measure.Id, readings, resolved.Estimated));
    }

    private static async Task<Spreadsheet> GetCsv(PointsQuery points, MeasureQuery query, GridReader grids, HttpContext context)
    {
        var (resolved, places, csv) = (query.Resolved, points.List.Places, new PlaceCsv(points.List));
        var readingOf = await ReadAsync(grids, resolved, places, context);
        List<string> first = ["time", "state", "value"];
        if (resolved.Span is not null)
        {
            first.Add("peakTime");
        }

        List<string> added = [.. first, "unit", "test", "measure", "spanMinutes", "observedMinutes"];
        if (resolved.Measure.IsEstimate)
        {
            added.AddRange(["estimated", "observedValue"]);
        }

        var header = csv.KeepsColumns ? csv.Header(added, fixedColumns: first.Count) : csv.Header(["id", "lat", "lon", .. added]);
        void Fill(CsvLine line, int row)
        {
            var (reading, point) = (readingOf(row), places[row].Point);
            csv.Start(line, row);
            if (!csv.KeepsColumns)
            {
                line.Add(reading.Id).Add(Shorten(point?.Latitude)).Add(Shorten(point?.Longitude));
            }

            line.Add(resolved.Entry.Time).AddName<CellState>(reading.State).Add(reading.Value);
            if (resolved.Span is not null)
            {
                line.Add(reading.PeakTime);
            }

            line.Add(resolved.Quantity.Unit).Add(resolved.Entry.IsTest).Add(resolved.Measure.Id);
            line.Add(reading.SpanMinutes).Add(reading.ObservedMinutes);
            if (resolved.Measure.IsEstimate)
            {
                line.Add(true).Add(reading.ObservedValue);
            }

            csv.End(line, row);
        }

        return new Spreadsheet(header, places.Count, Fill) { FileName = $"{resolved.FileName}-points.csv" };
    }

    /// <summary>A mesh's centre may have no finite decimal. Rounded up, it stays in its cell.</summary>
    private static decimal? Shorten(decimal? degrees) =>
        degrees is { Scale: >= 20 } endless ? Math.Round(endless, 9, MidpointRounding.ToPositiveInfinity) : degrees;

    /// <summary>The reading of the place with an index, which is made as the answer is written.</summary>
    private static async Task<Func<int, ListedReading>> ReadAsync(
        GridReader grids, ResolvedSelection resolved, IReadOnlyList<Place> places, HttpContext context)
    {
        Cell?[] cells = [.. places.Select(place => place.Point is { } point ? resolved.Product.Grid.CellAt(point) : null)];
        var values = context.KeepUntilSent(await grids.OpenAsync(resolved, CellRun.Of(cells), context.RequestAborted));
        var peaks = await values.FindPeaksAsync(cells, context.RequestAborted);
        var observed = await grids.ReadObservedAsync(resolved, cells, context.RequestAborted);
        return index =>
        {
            var (place, (state, value, level), seen) = (places[index], Reading.At(values.Grid, cells[index]), values.SeenAt(cells[index]));
            return new ListedReading(
                place.Id, place.Name, place.HasPosition ? state : CellState.NoPosition, value, level,
                seen.SpanMinutes, seen.ObservedMinutes, peaks[index]?.Time, place.Problem, observed?[index]);
        };
    }
}
