namespace JmaVil.Web.Endpoints.Events;

internal static class EventRoutes
{
    public static void AddEvents(this IServiceCollection services) => services.AddSingleton<EventStreams>();

    public static void MapEvents(this IEndpointRouteBuilder routes) => routes.MapRead("/events", (EventStreams streams) => streams)
        .Describe("getEvents", "Follow frames as server-sent events",
            "`frame` announces a new or replaced frame, and `delete` a deleted one, each with `{product, time, revision}`. " +
            "Nothing is replayed: after a reconnection, list the frames again.")
        .WithTags("Frames").WithMetadata(RequestZone.Tz).ProducesFile(EventStreams.ContentType).MayFail(ProblemCode.Overloaded);
}
