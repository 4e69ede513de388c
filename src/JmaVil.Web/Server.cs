using JmaVil.Web.Configuration;
using JmaVil.Web.Endpoints.Days;
using JmaVil.Web.Endpoints.Episodes;
using JmaVil.Web.Endpoints.Events;
using JmaVil.Web.Endpoints.Extracts;
using JmaVil.Web.Endpoints.Footprints;
using JmaVil.Web.Endpoints.Frames;
using JmaVil.Web.Endpoints.Ingest;
using JmaVil.Web.Endpoints.Places;
using JmaVil.Web.Endpoints.Points;
using JmaVil.Web.Endpoints.Products;
using JmaVil.Web.Endpoints.Radars;
using JmaVil.Web.Endpoints.Series;
using JmaVil.Web.Endpoints.Statistics;
using JmaVil.Web.Endpoints.Storms;
using JmaVil.Web.Endpoints.Tiles;
using JmaVil.Web.Endpoints.Tracks;
using JmaVil.Web.Endpoints.Watches;
using JmaVil.Web.Hosting;
using JmaVil.Web.Hosting.CommandLine;
using JmaVil.Web.Hosting.Demo;
using JmaVil.Web.Hosting.Folders;
using JmaVil.Web.Hosting.Health;
using JmaVil.Web.Hosting.Maintenance;
using JmaVil.Web.Hosting.Metrics;
using JmaVil.Web.Http.Delivery;
using JmaVil.Web.Http.OpenApi;
using JmaVil.Web.Ogc.Edr;
using JmaVil.Web.Ogc.Wms;
using JmaVil.Web.Ogc.Wmts;
using JmaVil.Web.Viewer;

namespace JmaVil.Web;

/// <summary>The server's table of contents: its parts, and its routes.</summary>
internal static class Server
{
    /// <summary>Builds the server and opens its archive. It does not listen yet.</summary>
    public static async Task<WebApplication> PrepareAsync(Arguments arguments)
    {
        var builder = WebHost.CreateBuilder(arguments.Settings);
        var settings = new Settings(builder.Configuration, arguments.Demo);
        AddServices(builder.Services, settings);

        var app = builder.Build();
        try
        {
            await OpenAsync(app.Services);
            AddRoutes(app, settings);
            return app;
        }
        catch
        {
            await app.DisposeAsync();
            throw;
        }
    }

    private static void AddServices(IServiceCollection services, Settings settings)
    {
        services.AddConfiguration(settings);
        services.AddArchive(settings);
        services.AddGridReaders();
        services.AddSummaries(settings);

        services.AddApiJson();
        services.AddApiDocument();
        services.AddParameterIndex();
        services.AddPublicLinks();
        services.AddHeavyQueries(settings);
        services.AddDownloads();
        services.AddPrometheusMetrics();
        services.AddWarmUp();

        services.AddIngest();
        services.AddEvents();
        services.AddTracks();
        services.AddTiles();
        services.AddWatches();

        services.AddImportAndExport();
        if (settings.Demo)
        {
            services.AddDemoFeed();
        }

        if (settings.WatchDirectory is not null)
        {
            services.AddFolderFeed();
        }
    }

    private static async Task OpenAsync(IServiceProvider services)
    {
        services.GetRequiredService<WriteKey>();
        await services.OpenArchiveAsync();
    }

    private static void AddRoutes(WebApplication app, Settings settings)
    {
        app.UseTrustedProxies(settings.TrustedProxies);
        app.UseMiddleware<CorsHeadersMiddleware>();
        app.UseMiddleware<ProblemDetailsMiddleware>();
        app.UseRouting();
        if (settings.ReadKey is { } readKey)
        {
            app.UseMiddleware<ReadKeyMiddleware>(readKey);
        }

        app.UseHeavyQueries();
        app.MapViewer();
        app.MapApiDocument();
        app.MapHealth();
        app.MapMetrics();

        var api = app.MapDelivered();
        api.MapWms();
        api.MapWmts();
        api.MapEdr();

        var v1 = api.MapGroup("/v1");
        v1.MapIngest();
        v1.MapProducts();
        v1.MapEvents();
        v1.MapPlaces();
        v1.MapWatches();

        var product = v1.MapGroup("/{product}");
        product.MapFrames();
        product.MapRadars();
        product.MapOutages();
        product.MapPoints();
        product.MapSeries();
        product.MapExtracts();
        product.MapStatistics();
        product.MapEpisodes();
        product.MapDays();
        product.MapStorms();
        product.MapFootprints();
        product.MapTracks();
        product.MapTiles();
    }
}
