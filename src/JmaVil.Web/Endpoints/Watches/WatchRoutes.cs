using JmaVil.Core.Alerts.Watches;
using JmaVil.Web.Configuration;
using JmaVil.Web.Http.Queries;

namespace JmaVil.Web.Endpoints.Watches;

internal static class WatchRoutes
{
    public static void AddWatches(this IServiceCollection services) => services
        .AddSingleton(all => new StaleTimes(all.GetRequiredService<Settings>().StaleMinutes))
        .AddSingleton<CellStore>().AddSingleton<WatchStore>().AddSingleton<WatchFile>()
        .AddSingleton<WatchFrames>().AddSingleton<SharedMeasuresCache>().AddSingleton<FrameJudge>().AddSingleton<DueWork>()
        .AddSingleton<WatchEvaluator>().AddSingleton<StatusReader>()
        .AddSingleton<WatchMetrics>().AddSingleton<WatchHealth>().AddSingleton<WatchReports>()
        .AddHostedService<WatchEvaluationService>().AddNoticeDelivery();

    public static void MapWatches(this IEndpointRouteBuilder v1)
    {
        const ProblemCode absent = ProblemCode.WatchNotFound, full = ProblemCode.DiskFull;
        var all = v1.MapGroup("/watches").WithTags("Watches")
            .WithMetadata(ProblemCode.ArchiveDamaged, ProblemCode.ArchiveUnavailable).AddEndpointFilter(KeepPrivate);

        var watches = all.MapGroup("").RequireWriteKey();
        watches.MapRead("", List).Describe("listWatches", "List the watches");
        watches.MapRead("/{id}", Get).Describe("getWatch", "Get a watch, and the places that are hit").MayFail(absent);
        watches.MapPut("/{id}", Put)
            .Describe("putWatch", "Make a watch, or replace its settings", "Its places stay. Keep the secret if the answer has one.")
            .WithMetadata(WatchBody.Described).Produces<WatchReport>().Produces<WatchReport>(StatusCodes.Status201Created)
            .MayFail(ProblemCode.InvalidBody, ProblemCode.BodyTooLarge, ProblemCode.UnusableUrl, ProblemCode.QueryTooLarge, full);
        watches.MapDelete("/{id}", Delete).Describe("deleteWatch", "Delete a watch with its notices and log").MayFail(absent, full);
        watches.MapPut("/{id}/places", PutPlaces)
            .Describe("putWatchPlaces", "Replace a watch's places", $"{PlaceBodies.Kinds} They apply from the next frame.")
            .WithMetadata(PlaceBodies.AnyFile).MayFail(absent, full).Heavy();
        watches.MapRead("/{id}/notices", ListNotices)
            .Describe("listNotices", "List a watch's notices", "They are kept for 400 days, unless the server is set otherwise.")
            .MayFail(absent);
        watches.MapTestDelivery();

        var readable = all.MapGroup("").RequireWriteKeyUnlessShared();
        readable.MapStatus();
        readable.MapWatchPlaces();
        readable.MapWatchLog();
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
        var saved = await store.PutAsync(watch.Id, settings, context.RequestAborted);
        WarnOfLosses(saved, context);
        var report = await reports.ReadAsync(watch.Id, context) with { Secret = saved.MadeSecret };
        return TypedResults.Json(report, statusCode: saved.IsNew ? StatusCodes.Status201Created : StatusCodes.Status200OK);
    }

    private static async Task<Ok<WatchReport>> PutPlaces(
        WatchQuery watch, PlacesQuery places, WatchStore store, WatchReports reports, HttpContext context)
    {
        var saved = await store.PutPlacesAsync(watch.Id, places.List, places.Body, context.RequestAborted);
        if (saved.Watch.Cells.WithoutCells.ToList() is [_, ..] withoutCells)
        {
            context.Warn($"These places are off the grid or have no position, so no notice will name them: {UserText.List(withoutCells)}.");
        }

        WarnOfLosses(saved, context);
        return TypedResults.Ok(await reports.ReadAsync(watch.Id, context));
    }

    private static async Task<NoContent> Delete(WatchQuery watch, WatchStore store, CancellationToken cancel) =>
        await store.DeleteAsync(watch.Id, cancel) ? TypedResults.NoContent() : throw WatchStore.NotFound(watch.Id);

    /// <summary>Names what will give no notice after an edit: blank thresholds, places that have no others, and dropped hits.</summary>
    private static void WarnOfLosses(SavedWatch saved, HttpContext context)
    {
        var (watch, cells) = (saved.Watch, saved.Watch.Cells);
        foreach (var warning in watch.DescribeBlanks())
        {
            context.Warn(warning);
        }

        var neverHit = Enumerable.Range(0, cells.Count).Where(place => cells.HasCells(place) && !watch.IsWatched(place)).ToList();
        if (neverHit.Count > 0)
        {
            var names = UserText.List(neverHit.Select(place => cells.Labels[place].Name));
            context.Warn($"These places lack the thresholds that could hit them, so no notice will name them: {names}.");
        }

        if (saved.Dropped.Count > 0)
        {
            var names = UserText.List(saved.Dropped.Select(hit => hit.Stage is null ? hit.Name : $"{hit.Name} ({hit.Stage})"));
            context.Warn($"The edit dropped hits, and no notice will say when they clear. {saved.Dropped.Count:N0} in all: {names}.");
        }
    }
}
