using JmaVil.Web.Http.Queries;
using JmaVil.Web.Http.Tables;

namespace JmaVil.Web.Endpoints.Episodes;

internal static class EpisodeRoutes
{
    private const string Rule =
        "A place is hit in a frame when one of its cells reaches the threshold, or meets the rule. " +
        "The span is the whole archive by default.";

    private const string Columns = "A row for each episode, and one with empty fields for a place that has none.";

    public static void MapEpisodes(this IEndpointRouteBuilder product)
    {
        var episodes = product.MapGroup("").WithTags("History").WithMetadata(RadarLookup.Radars);
        RouteHandlerBuilder[] routes =
        [
            episodes.MapRead("/episodes", GetJson).Describe("getEpisodes", "Get when a position, a mesh or a box was hit", Rule),
            episodes.MapPost("/episodes", GetJson)
                .Describe("postEpisodes", "Get when points, lines and polygons were hit", $"{PlaceBodies.Kinds} {Rule}"),
            episodes.MapReadTable("/episodes", GetTable)
                .Describe("getEpisodesCsv", "Get when a position, a mesh or a box was hit, as CSV", Columns),
            episodes.MapPostTable("/episodes", GetTable)
                .Describe("postEpisodesCsv", "Get when points, lines and polygons were hit, as CSV", $"{PlaceBodies.Kinds} {Columns}"),
        ];
        foreach (var route in routes)
        {
            route.NeverCached().Heavy();
        }
    }

    private static async Task<Ok<EpisodeReport>> GetJson(PlacesQuery places, EpisodeQuery query, RuleQuery rule, HttpContext context) =>
        TypedResults.Ok(await new EpisodeQuestion(places.List, query, rule.Options, context).AnswerAsync());

    private static async Task<Table> GetTable(PlacesQuery places, EpisodeQuery query, RuleQuery rule, HttpContext context)
    {
        var report = await new EpisodeQuestion(places.List, query, rule.Options, context).AnswerAsync();
        var name = FileNames.OfSpan($"{query.Product}-episodes-{report.Measure}", (report.From, report.To));
        return EpisodeTable.Of(name, report, places.List, rule.Options, RadarLookup.IsRequested(context));
    }
}
