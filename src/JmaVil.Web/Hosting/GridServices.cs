using JmaVil.Core.Measures;
using JmaVil.Core.Measures.Totals;
using JmaVil.Core.Runtime.Caching;
using JmaVil.Core.Storage.Catalog;
using JmaVil.Core.Storms.Motion;

namespace JmaVil.Web.Hosting;

internal static class GridServices
{
    /// <summary>The readers of frames and of measures over them, and the cache that they share.</summary>
    public static void AddGridReaders(this IServiceCollection services)
    {
        services.AddSingleton(provider =>
            ActivatorUtilities.CreateInstance<GridCache>(provider, provider.GetRequiredService<MemoryBudget>().GridCacheBytes));
        services.AddSingleton<FrameReader>();
        services.AddSingleton<TotalReader>();
        services.AddSingleton<PassageReader>();
        services.AddSingleton<MeasureSources>();
        services.AddSingleton<GridReader>();
    }
}
