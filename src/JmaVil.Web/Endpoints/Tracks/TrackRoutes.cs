using JmaVil.Core.Storage.Catalog;
using JmaVil.Core.Storms.Tracks;
using JmaVil.Web.Endpoints.Storms;
using JmaVil.Web.Http.Queries;

namespace JmaVil.Web.Endpoints.Tracks;

internal static class TrackRoutes
{
    private static readonly TimeSpan UsualSpan = TimeSpan.FromHours(3);

    public static void AddTracks(this IServiceCollection services) => services.AddSingleton<Tracker>();

    public static void MapTracks(this IEndpointRouteBuilder product) => product.MapRead("/tracks", Follow)
        .Describe(
            "getTracks", "Get where the storms have been as GeoJSON, strongest first",
            "Up to 48 hours. `to` is the latest frame by default, and `from` 3 hours before `to`. Nothing is extrapolated.")
        .WithTags("Areas").Produces<TrackCollection>(contentType: ApiJson.GeoJsonType)
        .MayFail(ProblemCode.FrameNotFound, ProblemCode.QueryTooLarge, ProblemCode.ArchiveDamaged, ProblemCode.ArchiveUnavailable)
        .NeverCached().Heavy();

    private static async Task<JsonHttpResult<TrackCollection>> Follow(
        ProductQuery path, SpanOrTimeQuery span, StormRoutes.StormQuery wanted, FrameCatalog catalog, Tracker tracker,
        CancellationToken cancel)
    {
        var newest = catalog[path.Product].Choose(at: null).Time;
        var to = span.To ?? (span.From > newest ? span.From.Value : newest);
        var from = span.From ?? new DateTime(Math.Max(Math.Min(to.Ticks, newest.Ticks) - UsualSpan.Ticks, 0), DateTimeKind.Utc);
        var rule = new StormRule(wanted.Threshold ?? path.Product.StormThreshold, wanted.MinAreaKm2);
        var (frames, tracks) = await tracker.FollowAsync(path.Product, from, to, rule, wanted.Window, cancel);
        return TypedResults.Json(TrackCollection.Of(frames, rule, tracks), contentType: ApiJson.GeoJsonType);
    }
}
