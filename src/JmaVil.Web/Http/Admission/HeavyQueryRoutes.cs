using JmaVil.Web.Configuration;
using Microsoft.AspNetCore.Http.Features;

namespace JmaVil.Web.Http.Admission;

/// <summary>How a route says that it is heavy, and how much memory a request needs.</summary>
internal static class HeavyQueryRoutes
{
    public static void AddHeavyQueries(this IServiceCollection services, Settings settings)
    {
        services.AddSingleton<HeavyQueries>();

        // A server that is stopping lets the queries in progress finish.
        services.Configure<HostOptions>(host => host.ShutdownTimeout = settings.QueryTimeLimit);
    }

    public static RouteHandlerBuilder Heavy(this RouteHandlerBuilder route) =>
        route.WithMetadata(new HeavyMetadata()).MayFail(ProblemCode.Overloaded, ProblemCode.QueryTimedOut);

    /// <summary>Middleware lies outside an endpoint's compression and buffers, so their work and memory are counted too.</summary>
    public static void UseHeavyQueries(this IApplicationBuilder app)
    {
        var queries = app.ApplicationServices.GetRequiredService<HeavyQueries>();
        app.Use(next => context =>
            context.GetEndpoint()?.Metadata.GetMetadata<HeavyMetadata>() is null ? next(context) : queries.RunAsync(context, next));
    }

    /// <summary>
    /// Waits until the request may allocate so many bytes more, which it holds until its answer is written. The route must be heavy.
    /// </summary>
    /// <exception cref="ProblemException">The server never has that much, or other queries hold it.</exception>
    public static ValueTask ReserveMemoryAsync(this HttpContext context, long bytes)
    {
        context.RequireMemory(bytes);
        var query = context.Features.GetRequiredFeature<HeavyQuery>();
        return query.ResizeAsync(query.Bytes + bytes);
    }

    /// <summary>Refuses a heavy query that needs more memory than the server ever has for queries.</summary>
    public static void RequireMemory(this HttpContext context, long bytes) =>
        context.Features.GetRequiredFeature<HeavyQuery>().Queries.Memory.RequireRoomForQuery(bytes);

    private sealed record HeavyMetadata;
}
