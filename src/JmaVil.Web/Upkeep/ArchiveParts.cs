using JmaVil.Core.Archives;
using JmaVil.Core.Catalog;
using JmaVil.Web.Hosting;

namespace JmaVil.Web.Upkeep;

/// <summary>The archive that the settings name, its catalog, and the work that keeps the two in step.</summary>
internal static class ArchiveParts
{
    public static void AddArchive(this IServiceCollection parts, Settings settings)
    {
        parts.AddSingleton<Archive>(all => settings.Postgres is { } postgres
            ? PostgresArchive.At(postgres)
            : new SqliteArchive(all.GetRequiredService<DataDirectory>().Path));
        parts.AddSingleton<FrameCatalog>();
        parts.AddSingleton(all => new Retention(settings.KeepDays, all.GetRequiredService<TimeProvider>()));
        parts.AddHostedService<CatalogFollower>().AddHostedService<Pruner>();
    }

    public static async Task OpenArchiveAsync(this IServiceProvider parts)
    {
        var archive = parts.GetRequiredService<Archive>();
        await archive.PrepareAsync();
        await archive.FillTestMarksAsync(frames => parts.GetRequiredService<TextWriter>().WriteLine(
            $"Upgrading the archive: reading its {frames:N0} frames once. If this is stopped, the next start goes on with it."));
        await parts.GetRequiredService<FrameCatalog>().RefreshAsync();
    }
}
