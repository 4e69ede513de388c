using OpenTelemetry.Metrics;

namespace JmaVil.Web.Hosting.Metrics;

/// <summary>The server's own measures and ASP.NET's count of requests, in Prometheus form.</summary>
internal static class MetricsRoutes
{
    public static void AddPrometheusMetrics(this IServiceCollection services)
    {
        services.AddMetrics().AddSingleton<ServerMetrics>();
        services.AddOpenTelemetry().WithMetrics(metrics => metrics
            .AddMeter(ServerMetrics.MeterName, "Microsoft.AspNetCore.Hosting")
            .AddView("http.server.active_requests", MetricStreamConfiguration.Drop)
            .AddPrometheusExporter(exporter => exporter.ScrapeResponseCacheDurationMilliseconds = 0));
    }

    public static void MapMetrics(this WebApplication app)
    {
        app.Services.GetRequiredService<ServerMetrics>();
        app.MapPrometheusScrapingEndpoint("/metrics", meterProvider: null, optionsName: null, configureBranchedPipeline: scrape =>
            scrape.Use((context, next) =>
            {
                context.Response.Headers.CacheControl = "no-store";
                return next(context);
            }));
    }
}
