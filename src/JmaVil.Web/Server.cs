using JmaVil.Core.Catalog;
using JmaVil.Core.Series;
using JmaVil.Core.Tiles;
using JmaVil.Core.Tracks;
using JmaVil.Web.CommandLine;
using JmaVil.Web.Delivery;
using JmaVil.Web.Demo;
using JmaVil.Web.Episodes;
using JmaVil.Web.Events;
using JmaVil.Web.Extracts;
using JmaVil.Web.Folders;
using JmaVil.Web.Frames;
using JmaVil.Web.Health;
using JmaVil.Web.Hosting;
using JmaVil.Web.Ingest;
using JmaVil.Web.Metrics;
using JmaVil.Web.Ogc.Edr;
using JmaVil.Web.Ogc.Wms;
using JmaVil.Web.Ogc.Wmts;
using JmaVil.Web.OpenApi;
using JmaVil.Web.Places;
using JmaVil.Web.Points;
using JmaVil.Web.Products;
using JmaVil.Web.Radars;
using JmaVil.Web.Series;
using JmaVil.Web.Statistics;
using JmaVil.Web.Storms;
using JmaVil.Web.Tiles;
using JmaVil.Web.Tracks;
using JmaVil.Web.Upkeep;
using JmaVil.Web.Viewer;
using JmaVil.Web.Watches;

namespace JmaVil.Web;

/// <summary>The server's table of contents: its parts, and its routes.</summary>
internal static class Server
{
    /// <summary>Builds the server and opens its archive. It does not listen yet.</summary>
    public static async Task<WebApplication> PrepareAsync(Arguments arguments)
    {
        var builder = WebHost.CreateBuilder(arguments.Settings);
        var settings = new Settings(builder.Configuration, arguments.Demo);
        AddParts(builder.Services.AddSingleton(settings).AddSingleton(TimeProvider.System).AddSingleton(Console.Out), settings);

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

    private static void AddParts(IServiceCollection parts, Settings settings)
    {
        parts.AddSingleton<DataDirectory>();
        parts.AddSingleton(all => WriteKey.Load(settings, all.GetRequiredService<DataDirectory>));
        parts.AddArchive(settings);
        parts.AddSingleton(all => ActivatorUtilities.CreateInstance<FrameReader>(all, settings.GridCacheBytes));
        parts.AddSingleton(_ => new TileRenderer(settings.TileCacheBytes));
        parts.AddSingleton<CellSeries>().AddSingleton<PeriodSeries>();
        parts.AddSummaries(settings);
        parts.AddSingleton<Tracker>();
        parts.AddWatches();
        parts.AddSingleton<HeavyQueries>().AddSingleton<Downloads>();
        parts.AddIngest();
        parts.AddSingleton<Importer>().AddSingleton<Exporter>();
        parts.Configure<HostOptions>(host => host.ShutdownTimeout = settings.QueryTimeLimit);
        parts.AddPrometheusMetrics();
        parts.AddSingleton<PublicLinks>();
        parts.AddSingleton<EventStreams>();
        parts.AddSingleton<WarmUp>().AddSingleton<IStartupFilter>(all => all.GetRequiredService<WarmUp>());
        parts.AddApiJson();
        parts.AddApiDocument();
        if (settings.Demo)
        {
            parts.AddHostedService<DemoFeed>();
        }

        if (settings.WatchDirectory is not null)
        {
            parts.AddFolderFeed();
        }
    }

    private static async Task OpenAsync(IServiceProvider parts)
    {
        parts.GetRequiredService<WriteKey>();
        await parts.OpenArchiveAsync();
    }

    private static void AddRoutes(WebApplication app, Settings settings)
    {
        app.UseTrustedProxies(settings.TrustedProxies);
        app.UseMiddleware<EveryAnswer>();
        app.UseRouting();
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
        product.MapPoints();
        product.MapSeries();
        product.MapExtracts();
        product.MapStatistics();
        product.MapEpisodes();
        product.MapStorms();
        product.MapTracks();
        product.MapTiles();
    }
}
