using JmaVil.Web.Http.Queries;
using JmaVil.Web.Http.Tables;

namespace JmaVil.Web.Endpoints.Series;

internal static class SeriesRoutes
{
    private const string Span =
        "Up to 366 days, or 20 years with `every`. `to` is the latest frame by default, and `from` a day before `to`.";

    private const string Shapes = "A position gives `samples`, which with `radiusKm` have the highest of its cells. " +
        "A box gives `places`, with its mean by area and its highest value.";

    public static void MapSeries(this IEndpointRouteBuilder product)
    {
        var series = product.MapGroup("").WithTags("Points");
        RouteHandlerBuilder[] routes =
        [
            series.MapRead("/series", GetJson).Describe("getSeries", "Get a position or a box through time", $"{Shapes} {Span}")
                .Produces<SeriesReport>(),
            series.MapPost("/series", GetJson)
                .Describe("postSeries", "Get points, lines and polygons through time", $"{PlaceBodies.Kinds} {Span}")
                .Produces<PlaceSeriesReport>(),
            series.MapReadTable("/series", GetTable)
                .Describe("getSeriesCsv", "Get a position or a box through time, as CSV", $"A row for each sample. {Span}"),
            series.MapPostTable("/series", GetTable)
                .Describe("postSeriesCsv", "Get points, lines and polygons through time, as CSV",
                    $"{PlaceBodies.Kinds} A row for each place and sample. {Span}"),
        ];
        foreach (var route in routes)
        {
            route.NeverCached().Heavy();
        }
    }

    private static async Task<SeriesJson> GetJson(SeriesPlaces places, SeriesQuery query, HttpContext context) =>
        new(await new SeriesQuestion(query, context).AnswerAsync(places));

    private static async Task<Table> GetTable(SeriesPlaces places, SeriesQuery query, HttpContext context)
    {
        var question = new SeriesQuestion(query, context);
        var report = await question.AnswerAsync(places);
        var kind = query.Every is { } unit ? $"{report.Measure}-by-{unit}".TrimStart('-').ToLowerInvariant() : report.Measure ?? "value";
        var table = new SeriesTable(FileNames.OfSpan($"{query.Product}-series-{kind}", question.Span), query, report);
        return places.IsPosition ? table.OfPosition(report.Samples!) : table.OfPlaces(places.List, report.Places!);
    }
}
