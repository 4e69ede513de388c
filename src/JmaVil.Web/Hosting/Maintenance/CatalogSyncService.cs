using JmaVil.Core.Storage.Catalog;

namespace JmaVil.Web.Hosting.Maintenance;

/// <summary>Keeps the catalog in step with what other servers write, and finds the database again when it was lost.</summary>
internal sealed partial class CatalogSyncService(FrameCatalog catalog, ILogger<CatalogSyncService> logger) : ResilientService(logger)
{
    private static readonly TimeSpan RetryInterval = TimeSpan.FromMilliseconds(500);

    private bool isLost;

    protected override async Task RunAsync(CancellationToken stopping)
    {
        while (true)
        {
            try
            {
                await catalog.FollowAsync(CaughtUp, stopping);
            }
            catch (ProblemException problem)
            {
                if (!isLost)
                {
                    LogLost(problem.ForOperator);
                }

                isLost = true;
            }

            await Task.Delay(RetryInterval, stopping);
        }
    }

    private void CaughtUp()
    {
        if (isLost)
        {
            LogFound();
        }

        isLost = false;
    }

    [LoggerMessage(LogLevel.Warning, "Lost the archive, and serving from the caches until it is back: {Reason}")]
    private partial void LogLost(string reason);

    [LoggerMessage(LogLevel.Information, "The archive is back, and the catalog has caught up.")]
    private partial void LogFound();
}
