using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Storage.Catalog;

namespace JmaVil.Web.Hosting.Maintenance;

/// <summary>Deletes the expired frames of each product, at the start and then every minute.</summary>
internal sealed partial class RetentionService(
    Retention retention, FrameCatalog catalog, TimeProvider clock, ILogger<RetentionService> logger) : ResilientService(logger)
{
    protected override async Task RunAsync(CancellationToken stopping)
    {
        using var ticks = new PeriodicTimer(TimeSpan.FromMinutes(1), clock);
        do
        {
            foreach (var product in Product.All)
            {
                await PruneAsync(product, stopping);
            }
        }
        while (await ticks.WaitForNextTickAsync(stopping));
    }

    private async Task PruneAsync(Product product, CancellationToken cancel)
    {
        var timeline = catalog[product];
        var cutoff = retention.CutoffOf(product);
        if (timeline.Earliest is not { } earliest || earliest.Time >= cutoff)
        {
            return;
        }

        var expired = timeline.Between(earliest.Time, cutoff.AddTicks(-1));
        var setting = retention.SettingOf(product);
        LogDeleting(setting, expired.Count, expired[^1]);
        try
        {
            await BulkDeletion.RunAsync(catalog, expired, cancel);
        }
        catch (ProblemException problem)
        {
            LogNotDeleted(product, problem.ForOperator);
        }
    }

    [LoggerMessage(LogLevel.Information, "Deleting the frames that are past {Setting}: {Count}, up to {Newest}")]
    private partial void LogDeleting(string setting, int count, FrameEntry newest);

    [LoggerMessage(LogLevel.Warning, "Not all expired frames of {Product} could be deleted: {Reason}")]
    private partial void LogNotDeleted(Product product, string reason);
}
