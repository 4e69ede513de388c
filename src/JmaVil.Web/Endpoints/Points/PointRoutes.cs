using JmaVil.Core.Measures;
using JmaVil.Core.Places;
using JmaVil.Core.Radar.Grids;
using JmaVil.Web.Http.Delivery;
using JmaVil.Web.Http.Queries;
using JmaVil.Web.Http.Tables;

namespace JmaVil.Web.Endpoints.Points;

internal static class PointRoutes
{
    public static void MapPoints(this IEndpointRouteBuilder product)
    {
        var points = product.MapGroup("").WithTags("Points").WithMetadata(RadarLookup.Radars);
        points.MapRead("/point", GetPoint).Describe("getPoint", "Get the value of the cell at a position").DrawnFromFrames()
            .WithMetadata(new SkipCompressionMetadata()).MayFail(ProblemCode.QueryTimedOut);
        points.MapPost("/points", GetJson).Describe("postPoints", "Get the values at up to 100,000 positions", PlaceBodies.Kinds)
            .DrawnFromFrames().Heavy();
        points.MapPostTable("/points", GetTable)
            .Describe("postPointsCsv", "Get a list of sites back as CSV, with their values",
                $"{PlaceBodies.Kinds} The answer has a CSV's own rows and columns, or else `id,lat,lon`, " +
                "and then `time,state,value`, `peakTime` for a span, and `unit,test,measure,spanMinutes,observedMinutes`. " +
                "`between=motion` adds `estimated,observedValue`.")
            .DrawnFromFrames().Heavy();
    }

    private static async ValueTask<PointJson> GetPoint(PositionQuery place, MeasureQuery query, GridReader grids, HttpContext context)
    {
        if (query.Resolved.Span is null && !RadarLookup.IsRequested(context))
        {
            return new(await PointReading.ReadFrameAsync(grids, query.Resolved, place.Position, context.RequestAborted));
        }

        return new(await ReadWithinTimeLimitAsync(place.Position, query.Resolved, grids, context));
    }

    private static Task<PointReading> ReadWithinTimeLimitAsync(
        Position position, ResolvedSelection resolved, GridReader grids, HttpContext context)
    {
        var heavy = context.RequestServices.GetRequiredService<HeavyQueries>();
        return heavy.WithinTimeLimitAsync(async cancel =>
        {
            var radars = await RadarLookup.ReadAsync(context, resolved, cancel);
            var reading = await PointReading.ReadAsync(grids, resolved, position, cancel);
            return reading with { Radar = radars?.For(new Place("0", position), reading.SpanMinutes) };
        }, context.RequestAborted);
    }

    private static async Task<Ok<PointReadings>> GetJson(
        PointsQuery points, OwnTimesQuery? own, SharedTimeQuery? shared, GridReader grids, HttpContext context) =>
        TypedResults.Ok((await ReadAsync(points.List, own, shared, grids, context)).Readings);

    private static async Task<Table> GetTable(
        PointsQuery points, OwnTimesQuery? own, SharedTimeQuery? shared, GridReader grids, HttpContext context)
    {
        var (readings, fileName, hasSpans) = await ReadAsync(points.List, own, shared, grids, context);
        return PointTable.Of($"{fileName}-points", points.List, readings, hasSpans, RadarLookup.IsRequested(context));
    }

    private static async Task<(PointReadings Readings, string FileName, bool HasSpans)> ReadAsync(
        PlaceList list, OwnTimesQuery? own, SharedTimeQuery? shared, GridReader grids, HttpContext context)
    {
        if (shared?.Resolved is { } resolved)
        {
            var points = await context.KeepUntilSent(new ListedReadings(grids, list, context)).ReadAsync(resolved);
            var readings = new PointReadings(
                resolved.Entry.Time, resolved.Quantity.Unit, resolved.Entry.IsTest, resolved.Measure.Id, points, resolved.Estimated,
                list.Options.RadiusKm);
            return (readings, resolved.FileName, resolved.Span is not null);
        }

        async Task<IEnumerable<ListedReading>> ReadSomeAsync(ResolvedSelection one, PlaceList some)
        {
            using var reader = new ListedReadings(grids, some, context, isOneOfMany: true);
            return [.. await reader.ReadAsync(one)];
        }

        return await OwnTimes.AnswerAsync(own!, list, context, async times =>
        {
            var points = await times.ReadAsync<ListedReading>(ReadSomeAsync, (reading, time) => reading.With(time));
            var readings = new PointReadings(
                Time: null, times.Quantity.Unit, times.IsTest, Measure: null, points, times.Estimated, list.Options.RadiusKm);
            return (readings, times.FileName, times.HasSpans);
        });
    }
}
