using JmaVil.Core.Storage.Archives;

namespace JmaVil.Web.Hosting.Health;

internal static class HealthRoutes
{
    public static void MapHealth(this IEndpointRouteBuilder routes)
    {
        var health = routes.MapGroup("/health").WithTags("Health");
        health.MapRead("/live", () => TypedResults.Ok(new HealthReport("live")))
            .Describe("getLive", "Check that the server runs").NeverCached();
        health.MapRead("/ready", GetReady).Describe("getReady", "Check that the archive answers, with or without frames")
            .MayFail(ProblemCode.ArchiveDamaged, ProblemCode.ArchiveUnavailable).NeverCached();
    }

    private static async Task<Ok<HealthReport>> GetReady(Archive archive, CancellationToken cancel)
    {
        await archive.PingAsync(cancel);
        return TypedResults.Ok(new HealthReport("ready"));
    }
}

/// <summary>A passed check.</summary>
internal sealed record HealthReport(string Status);
