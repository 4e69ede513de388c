using JmaVil.Core.Alerts.Watches;
using JmaVil.Core.Storage.Archives;
using JmaVil.Web.Http.Queries;

namespace JmaVil.Web.Endpoints.Watches;

internal static class WatchRoutes
{
    public static void AddWatches(this IServiceCollection services) => services
        .AddSingleton<CellStore>().AddSingleton<WatchEvaluator>().AddSingleton<WatchStore>().AddSingleton<WatchFile>()
        .AddSingleton<RuleEvaluatorCache>()
        .AddSingleton<WatchMetrics>().AddSingleton<WatchReports>()
        .AddHostedService<WatchEvaluationService>().AddNoticeDelivery();

    public static void MapWatches(this IEndpointRouteBuilder v1)
    {
        const ProblemCode absent = ProblemCode.WatchNotFound, full = ProblemCode.DiskFull;
        var watches = v1.MapGroup("/watches").WithTags("Watches").RequireWriteKey();
        RouteHandlerBuilder[] routes =
        [
            watches.MapRead("", List).Describe("listWatches", "List the watches"),
            watches.MapRead("/{id}", Get).Describe("getWatch", "Get a watch, and the places that are hit").MayFail(absent),
            watches.MapPut("/{id}", Put)
                .Describe("putWatch", "Make a watch, or replace its settings", "Its places stay. Keep the secret if the answer has one.")
                .WithMetadata(WatchBody.Described).Produces<WatchReport>().Produces<WatchReport>(StatusCodes.Status201Created)
                .MayFail(ProblemCode.InvalidBody, ProblemCode.BodyTooLarge, ProblemCode.UnusableUrl, ProblemCode.QueryTooLarge, full),
            watches.MapDelete("/{id}", Delete).Describe("deleteWatch", "Delete a watch with its notices").MayFail(absent, full),
            watches.MapPut("/{id}/places", PutPlaces)
                .Describe("putWatchPlaces", "Replace a watch's places", $"{PlaceBodies.Kinds} They apply from the next frame.")
                .WithMetadata(PlaceBodies.GeoJson, PlaceBodies.Csv).MayFail(absent, full).Heavy(),
            watches.MapRead("/{id}/notices", ListNotices)
                .Describe("listNotices", "List a watch's notices", "They are kept for 30 days.").MayFail(absent),
            watches.MapTestDelivery(),
        ];
        foreach (var route in routes)
        {
            route.MayFail(ProblemCode.ArchiveDamaged, ProblemCode.ArchiveUnavailable).AddEndpointFilter(KeepPrivate);
        }
    }

    private static ValueTask<object?> KeepPrivate(EndpointFilterInvocationContext invocation, EndpointFilterDelegate next)
    {
        invocation.HttpContext.Response.Headers.CacheControl = "no-store";
        return next(invocation);
    }

    private static async Task<Ok<WatchList>> List(WatchReports reports, HttpContext context) =>
        TypedResults.Ok(await reports.ListAsync(context));

    private static async Task<Ok<WatchReport>> Get(WatchQuery watch, WatchReports reports, HttpContext context) =>
        TypedResults.Ok(await reports.ReadAsync(watch.Id, context));

    private static async Task<Ok<NoticeList>> ListNotices(
        WatchQuery watch, NoticeQuery page, WatchReports reports, HttpContext context) =>
        TypedResults.Ok(await reports.ListNoticesAsync(watch.Id, page, context));

    private static async Task<IResult> Put(
        WatchQuery watch, WatchStore store, NoticeSender sender, WatchReports reports, HttpContext context)
    {
        var settings = await WatchBody.ReadAsync(context);
        await sender.CheckAsync(settings, context.Warn, context.RequestAborted);
        var (isNew, secret) = await store.PutAsync(watch.Id, settings, context.RequestAborted);
        var report = await reports.ReadAsync(watch.Id, context) with { Secret = secret };
        return TypedResults.Json(report, statusCode: isNew ? StatusCodes.Status201Created : StatusCodes.Status200OK);
    }

    private static async Task<Ok<WatchReport>> PutPlaces(
        WatchQuery watch, PlacesQuery places, WatchStore store, WatchReports reports, HttpContext context)
    {
        var cells = await store.PutPlacesAsync(watch.Id, places.List, places.Body, context.RequestAborted);
        if (cells.Unwatched.Any())
        {
            context.Warn(
                $"These places are off the grid or have no position, so no notice will name them: {UserText.List(cells.Unwatched)}.");
        }

        return TypedResults.Ok(await reports.ReadAsync(watch.Id, context));
    }

    private static async Task<NoContent> Delete(WatchQuery watch, Archive archive, CancellationToken cancel) =>
        await archive.DeleteWatchAsync(watch.Id, cancel) ? TypedResults.NoContent() : throw WatchStore.NotFound(watch.Id);
}
