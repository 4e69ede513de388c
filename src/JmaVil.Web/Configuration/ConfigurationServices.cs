using JmaVil.Core.Runtime.Caching;

namespace JmaVil.Web.Configuration;

internal static class ConfigurationServices
{
    /// <summary>The settings, what follows directly from them, and the process's clock and console.</summary>
    public static void AddConfiguration(this IServiceCollection services, Settings settings)
    {
        services.AddSingleton(settings);
        services.AddSingleton<DataDirectory>();
        services.AddSingleton(provider => WriteKey.Load(settings, provider.GetRequiredService<DataDirectory>));
        services.AddSingleton(new MemoryBudget(MemoryBudget.HeapLimitOfProcess(), settings.GridCacheBytes, settings.TileCacheBytes));
        services.AddSingleton(TimeProvider.System);
        services.AddSingleton(Console.Out);
    }
}
