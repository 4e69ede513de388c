using JmaVil.Core.Storage.Catalog;
using JmaVil.Web.Http.Queries;
using JmaVil.Web.Http.Tables;

namespace JmaVil.Web.Endpoints.Radars;

internal static class OutageRoutes
{
    /// <summary>A gap or an outage, with its place in a list.</summary>
    private const int BytesPerRow = 64;

    public static void MapOutages(this IEndpointRouteBuilder product)
    {
        var outages = product.MapGroup("").WithTags("Radars");
        RouteHandlerBuilder[] routes =
        [
            outages.MapRead("/outages", GetJson).Describe(
                "getOutages", "Get the gaps in the archive, and when each radar was down", "The span is the whole archive by default."),
            outages.MapReadTable("/outages", GetTable).Describe(
                "getOutagesCsv", "Get the gaps and the radars' outages as CSV", "A row for each gap, and then one for each outage."),
        ];
        foreach (var route in routes)
        {
            route.NeverCached().Heavy().MayFail(ProblemCode.FrameNotFound, ProblemCode.QueryTooLarge, ProblemCode.ArchiveUnavailable);
        }
    }

    private static async Task<Ok<OutageReport>> GetJson(
        ProductQuery path, SpanOrTimeQuery span, FrameCatalog catalog, RadarFlagReader flags, HttpContext context) =>
        TypedResults.Ok(await ReadAsync(path, span, catalog, flags, context));

    private static async Task<Table> GetTable(
        ProductQuery path, SpanOrTimeQuery span, FrameCatalog catalog, RadarFlagReader flags, HttpContext context)
    {
        var report = await ReadAsync(path, span, catalog, flags, context);
        return OutageTable.Of(FileNames.OfSpan($"{path.Product}-outages", (report.From, report.To)), report);
    }

    private static async Task<OutageReport> ReadAsync(
        ProductQuery path, SpanOrTimeQuery span, FrameCatalog catalog, RadarFlagReader flags, HttpContext context)
    {
        var report = await History.AskAsync(async () =>
        {
            var timeline = catalog[path.Product];
            var (from, to) = span.SpanIn(timeline);
            return OutageReport.Of(await flags.ReadAsync(timeline, from, to, context.RequestAborted), from, to);
        });
        await context.ReserveMemoryAsync(BytesPerRow * (report.Gaps.Count + report.Radars.Sum(radar => (long)radar.Outages.Count)));
        return report;
    }
}
