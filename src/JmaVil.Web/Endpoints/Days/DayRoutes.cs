using JmaVil.Core.Alerts.Days;
using JmaVil.Core.Measures;
using JmaVil.Core.Measures.Samples;
using JmaVil.Core.Places;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Times;
using JmaVil.Core.Storage.Catalog;
using JmaVil.Web.Http.Queries;
using JmaVil.Web.Http.Tables;

namespace JmaVil.Web.Endpoints.Days;

internal static class DayRoutes
{
    private const string Rule = "One entry for each JST day on which a cell of a place reached the threshold. " +
        "The span is the whole archive by default.";

    private const string NoPlace = "With no place, the place is the whole grid.";
    private const string Columns = "A row for each day, or one with no date if no day was hit.";

    public static void MapDays(this IEndpointRouteBuilder product)
    {
        var days = product.MapGroup("").WithTags("History");
        RouteHandlerBuilder[] routes =
        [
            days.MapRead("/days", GetJson).Describe("getDays", "Get the days that hit Japan, a box or a position", $"{Rule} {NoPlace}"),
            days.MapPost("/days", GetJson)
                .Describe("postDays", "Get the days that hit a list of places, and how much each hit", $"{PlaceBodies.Kinds} {Rule}"),
            days.MapReadTable("/days", GetTable)
                .Describe("getDaysCsv", "Get the days that hit Japan, a box or a position, as CSV", $"{Columns} {NoPlace}"),
            days.MapPostTable("/days", GetTable)
                .Describe("postDaysCsv", "Get the days that hit a list of places, as CSV", $"{PlaceBodies.Kinds} {Columns}"),
        ];
        foreach (var route in routes)
        {
            route.NeverCached().Heavy();
        }
    }

    private static async Task<Ok<DayReport>> GetJson(OptionalPlacesQuery places, DayQuery query, HttpContext context) =>
        TypedResults.Ok(await ReadAsync(places.List, query, context));

    /// <summary>Every row says what was not seen, so that a table with no day is never taken for fair weather.</summary>
    private static async Task<Table> GetTable(OptionalPlacesQuery places, DayQuery query, HttpContext context)
    {
        var report = await ReadAsync(places.List, query, context);
        var columns = new Columns<HitDay?> { { "date", day => day?.Date }, { "places", day => day?.Places ?? 0 } };
        if (query.SumProperty is not null)
        {
            columns.Add("sum", day => day?.Sum);
        }

        columns.Add("areaKm2", day => day?.AreaKm2);
        columns.Add("max", day => day?.Max);
        columns.Add("maxLat", day => day?.MaxLat);
        columns.Add("maxLon", day => day?.MaxLon);
        columns.Add("absentMinutes", day => day?.AbsentMinutes);
        columns.Add("unit", _ => report.Unit);
        columns.Add("measure", _ => report.Measure);
        columns.Add("threshold", _ => report.Threshold);
        columns.Add("from", _ => report.From);
        columns.Add("to", _ => report.To);
        columns.Add("spanAbsentMinutes", _ => report.AbsentMinutes);
        columns.Add("blindDays", _ => report.BlindDays);
        columns.Add("unchecked", _ => report.Unchecked);
        columns.Add("radiusKm", _ => report.RadiusKm);
        columns.Add("test", _ => report.Test);
        var name = FileNames.OfSpan($"{query.Product}-days-{report.Measure}", (report.From, report.To));
        return new Table<HitDay?>(name, columns, report.Days.DefaultIfEmpty());
    }

    private static async Task<DayReport> ReadAsync(PlaceList? list, DayQuery query, HttpContext context)
    {
        var grid = query.Product.Grid;
        if (list is null && query.SumProperty is not null)
        {
            throw ProblemException.InvalidParameter("sumProperty names a column of a list of places, and there is none. POST the list.");
        }

        var amounts = list is null ? null : query.AmountsIn(list);
        var cells = list is null
            ? new CellSet(grid, [0, grid.Rows], [.. CellRun.Filling(grid.Whole)])
            : CellSet.Of(grid, await list.HoldCoversAsync(grid, CellSet.BytesPerPooledRun, context));
        var search = new DaySearch(context.RequestServices.GetRequiredService<MeasureSources>(), cells, query.Measure, query.Threshold);
        await context.ReserveMemoryAsync(search.MostBytes);
        var notChecked = Enumerable.Range(0, cells.PlaceCount).Count(place => cells.RunsOf(place) is var (first, end) && first == end);
        return await History.AskAsync(async () =>
        {
            var timeline = context.RequestServices.GetRequiredService<FrameCatalog>()[query.Product];
            var (from, to) = query.Span.SpanIn(timeline, timeline.Earliest?.PeriodStart);
            from = Instant.WholeSeconds(from);
            var days = new List<HitDay>();
            var blindDays = 0;
            await foreach (var hits in search.ReadAsync(timeline, from, to, context.RequestAborted))
            {
                blindDays += hits.IsSeen ? 0 : 1;
                if (hits.HitPlaces is not null)
                {
                    days.Add(Describe(hits, amounts, timeline, from, to));
                }
            }

            return new DayReport(
                from, to, query.Unit, query.Measure.Id, query.Threshold, timeline.AbsentMinutesBetween(from, to),
                timeline.Between(from.AddTicks(1), to).IsTest, notChecked + (list?.LeftOut.Count ?? 0), blindDays, days,
                list?.Options.RadiusKm);
        });
    }

    private static HitDay Describe(DayHits hits, decimal[]? amounts, Timeline timeline, DateTime from, DateTime to)
    {
        var hit = Enumerable.Range(0, hits.HitPlaces!.Length).Where(hits.HitPlaces.Get).ToList();
        var (start, end) = (hits.Day.End.AddDays(-1), hits.Day.End);
        var (lat, lon) = timeline.Product.Grid.CentreOf(hits.MaxCell);
        return new HitDay(
            DateOnly.FromDateTime(Zone.Jst.Show(start).DateTime), hit.Count, Numbers.Round(hits.AreaKm2), hits.Max, lat, lon,
            timeline.AbsentMinutesBetween(start > from ? start : from, end < to ? end : to),
            amounts is null ? null : (double)hit.Sum(place => amounts[place]));
    }
}
