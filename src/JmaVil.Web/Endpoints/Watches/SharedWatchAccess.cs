using JmaVil.Core.Alerts.Watches;
using JmaVil.Core.Storage.Archives;

namespace JmaVil.Web.Endpoints.Watches;

/// <summary>Lets those who may read frames read some routes of a shared watch, without the write key.</summary>
internal static class SharedWatchAccess
{
    /// <summary>For the API document: the shared watch that the demo has.</summary>
    private const string ExampleId = "example-roads";

    /// <summary>
    /// Makes every route of a group need the write key, unless the watch in its path is shared. That is checked before any parameter is
    /// read. A handler gets the watch from <see cref="AdmittedWatch"/>.
    /// </summary>
    public static RouteGroupBuilder RequireWriteKeyUnlessShared(this RouteGroupBuilder group)
    {
        group.WithMetadata(new OwnAccessCheckMetadata(), ProblemCode.Unauthorized, ProblemCode.WatchNotFound);
        ((IEndpointConventionBuilder)group).Finally(endpoint =>
        {
            endpoint.Metadata.Add(WatchQuery.Parameters[0] with { Example = ExampleId });
            var next = endpoint.RequestDelegate!;
            endpoint.RequestDelegate = async context =>
            {
                context.Features.Set(await AdmitAsync(context));
                await next(context);
            };
        });
        return group;
    }

    /// <summary>The watch that the request was admitted to. It is shared, or the request has the write key.</summary>
    public static AdmittedWatch AdmittedWatch(this HttpContext context) => context.Features.Get<AdmittedWatch>()!;

    /// <summary>The same for an absent, an unshared and a damaged watch, so that a reader learns nothing of them.</summary>
    private static ProblemException Refusal() => new(
        ProblemCode.Unauthorized,
        "There is no shared watch of that name. To read one that is not shared, send 'Authorization: Bearer <write key>'.");

    private static async Task<AdmittedWatch> AdmitAsync(HttpContext context)
    {
        var archive = context.RequestServices.GetRequiredService<Archive>();
        if (context.HasWriteKey())
        {
            var id = WatchQuery.Read(context).Id;
            return new AdmittedWatch(
                await archive.FindWatchAsync(id, context.RequestAborted) ?? throw WatchStore.NotFound(id), IsWriter: true);
        }

        var watch = WatchQuery.Find(context) is { } query ? await archive.FindWatchAsync(query.Id, context.RequestAborted) : null;
        var cells = context.RequestServices.GetRequiredService<CellStore>();
        if (watch is null || cells.FindRules(watch)?.Settings.Shared != true || await cells.IsDamagedAsync(watch, context.RequestAborted))
        {
            throw Refusal();
        }

        return new AdmittedWatch(watch, IsWriter: false);
    }
}

/// <summary>A watch that a request may read.</summary>
/// <param name="Row">The watch as it was when the request came.</param>
/// <param name="IsWriter">Whether the request has the write key, and so may see the places' other columns.</param>
internal sealed record AdmittedWatch(WatchRow Row, bool IsWriter);
