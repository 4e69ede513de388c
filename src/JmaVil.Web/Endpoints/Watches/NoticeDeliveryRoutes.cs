using JmaVil.Core.Alerts.Watches;
using JmaVil.Core.Storage.Archives;

namespace JmaVil.Web.Endpoints.Watches;

/// <summary>The services that deliver notices, and the route that tests a watch's delivery.</summary>
internal static class NoticeDeliveryRoutes
{
    public static IServiceCollection AddNoticeDelivery(this IServiceCollection services) => services
        .AddSingleton<WebhookAddresses>().AddSingleton<WebhookClient>().AddSingleton<MailClient>().AddSingleton<NoticeSender>()
        .AddHostedService<NoticeDeliveryService>();

    public static RouteHandlerBuilder MapTestDelivery(this IEndpointRouteBuilder watches) => watches.MapPost("/{id}/test", Test)
        .Describe("testWatch", "Post or mail a test notice",
            "The watch must have a url. It is tried once, ahead of any that wait, and is in the log but not among the notices.")
        .MayFail(ProblemCode.WatchNotFound, ProblemCode.UnusableUrl, ProblemCode.DiskFull);

    private static async Task<Ok<Delivery>> Test(
        WatchQuery watch, WatchStore store, NoticeSender sender, Archive archive, TimeProvider clock, HttpContext context)
    {
        var cancel = context.RequestAborted;
        var now = clock.GetUtcNow().UtcDateTime;
        var open = await store.OpenAsync(watch.Id, cancel) ?? throw WatchStore.NotFound(watch.Id);
        if (open.Settings.Url is null)
        {
            throw new ProblemException(ProblemCode.UnusableUrl, $"The watch {UserText.Quote(watch.Id)} has no url. PUT it with one.");
        }

        var notice = new NoticeDraft(open.Row, open.Settings, now).AddTest();
        var delivery = await sender.SendAsync(open.Settings, notice.ToJson(), mostPlaces: null, cancel);
        var test = WatchEvent.Tested(notice, delivery.Delivered ? clock.GetUtcNow().UtcDateTime : null);
        await archive.RecordTestAsync(watch.Id, WatchJson.Write(delivery), test.ToRow(open.Row, now), cancel);
        if (open.Settings.Format == NoticeFormat.Teams && delivery.Status == StatusCodes.Status202Accepted)
        {
            context.Warn(
                "A Teams workflow answers 202 before it runs, so the card may still fail. Look for it in the channel, " +
                "and if it is not there, in the workflow's run history.");
        }

        return TypedResults.Ok(delivery);
    }
}
