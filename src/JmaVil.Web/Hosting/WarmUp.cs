using JmaVil.Core.Radar.Products;
using JmaVil.Core.Radar.Times;
using JmaVil.Core.Storage.Catalog;
using JmaVil.Web.Configuration;

namespace JmaVil.Web.Hosting;

/// <summary>
/// Answers a point, a tile, and a day's series and episodes in memory at the start. Routes are compiled when they are first used,
/// and the first readers would otherwise wait for that.
/// </summary>
internal sealed class WarmUp(Settings settings, FrameCatalog catalog, IServiceProvider services) : IStartupFilter
{
    private const string Place = "?lat=35.68&lon=139.77";

    private RequestDelegate? pipeline;

    /// <summary>Keeps the request pipeline for <see cref="RunAsync"/>, and adds no step to it.</summary>
    public Action<IApplicationBuilder> Configure(Action<IApplicationBuilder> next) => app => next(app.Use(rest => pipeline = rest));

    public async Task RunAsync()
    {
        if (!settings.WarmUp)
        {
            return;
        }

        // A slow archive must not hold up the start.
        using var timeout = new CancellationTokenSource(TimeSpan.FromSeconds(5));
        var product = Product.All.MaxBy(product => catalog[product].Count)!;
        var twoDays = Instant.Stamp((catalog[product].Latest?.Time ?? DateTime.UnixEpoch).AddDays(-2));
        (string Route, string Query)[] questions =
            [("point", ""), ("tiles/latest/5/28/12.png", ""), ("series", ""), ("episodes", $"&threshold=0&from={twoDays}")];
        foreach (var (route, query) in questions)
        {
            var context = new DefaultHttpContext { RequestServices = services, RequestAborted = timeout.Token };
            context.Request.Method = HttpMethods.Get;
            context.Request.Path = $"/v1/{product}/{route}";
            context.Request.QueryString = new QueryString(Place + query);
            context.Request.Headers.Authorization = $"Bearer {settings.ReadKey?.Text}";
            await pipeline!(context);
        }
    }
}

internal static class WarmUpServices
{
    public static void AddWarmUp(this IServiceCollection services) =>
        services.AddSingleton<WarmUp>().AddSingleton<IStartupFilter>(provider => provider.GetRequiredService<WarmUp>());
}
