using JmaVil.Core.Storage.Archives;
using JmaVil.Core.Storage.Catalog;
using JmaVil.Web.Configuration;

namespace JmaVil.Web.Hosting.Maintenance;

/// <summary>The archive that the settings name, its catalog, and the work that keeps the two in step.</summary>
internal static partial class ArchiveServices
{
    public static void AddArchive(this IServiceCollection services, Settings settings)
    {
        services.AddSingleton<Archive>(provider => settings.Postgres is { } postgres
            ? PostgresArchive.At(postgres)
            : new SqliteArchive(provider.GetRequiredService<DataDirectory>().Path));
        services.AddSingleton<FrameCatalog>();
        services.AddSingleton(
            provider => new Retention(settings.KeepDays, settings.KeepDaysByProduct, provider.GetRequiredService<TimeProvider>()));
        services.AddSingleton<RadarFlagReader>().AddHostedService<RadarFlagService>();
        services.AddHostedService<CatalogSyncService>().AddHostedService<RetentionService>().AddHostedService<DiskSpaceService>();
    }

    public static async Task OpenArchiveAsync(this IServiceProvider services)
    {
        var archive = services.GetRequiredService<Archive>();
        await archive.PrepareAsync();
        if (archive is SqliteArchive)
        {
            Restrict(archive.Location, services.GetRequiredService<ILogger<SqliteArchive>>());
        }

        await archive.FillTestMarksAsync(frames => services.GetRequiredService<TextWriter>().WriteLine(
            $"Upgrading the archive: reading its {frames:N0} frames once. If this is stopped, the next start goes on with it."));
        await services.GetRequiredService<FrameCatalog>().RefreshAsync();
    }

    private static void Restrict(string location, ILogger logger)
    {
        try
        {
            if (SqliteFiles.Restrict(SqliteFiles.Resolve(location)))
            {
                LogRestricted(logger, location);
            }
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            LogNotRestricted(logger, location, exception.Message);
        }
    }

    [LoggerMessage(LogLevel.Information, "{Archive} holds the watches' secrets, so it is now readable by its owner alone.")]
    private static partial void LogRestricted(ILogger logger, string archive);

    [LoggerMessage(LogLevel.Warning, "{Archive} holds the watches' secrets, but other users' access could not be taken away: {Reason}")]
    private static partial void LogNotRestricted(ILogger logger, string archive, string reason);
}
