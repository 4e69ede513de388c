using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Storage.Catalog;

namespace JmaVil.Web.Hosting.Maintenance;

/// <summary>Deletes the frames that are past keeping, one at a time, so that an upload never waits long for its turn.</summary>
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
        var cutoff = retention.Cutoff;
        var expired = catalog[product].Entries.TakeWhile(entry => entry.Time < cutoff).ToList();
        if (expired.Count > 0)
        {
            LogDeleting(expired.Count, expired[^1]);
        }

        foreach (var entry in expired)
        {
            try
            {
                await catalog.DeleteAsync(product, entry.Time, cancel);
            }
            catch (ProblemException problem)
            {
                LogNotDeleted(entry, problem.ForOperator);

                // Damage is to one frame. Any other fault would meet the rest too.
                if (problem.Code != ProblemCode.ArchiveDamaged)
                {
                    return;
                }
            }
        }
    }

    [LoggerMessage(LogLevel.Information, "Deleting the frames that are past JmaVil:KeepDays: {Count}, up to {Newest}")]
    private partial void LogDeleting(int count, FrameEntry newest);

    [LoggerMessage(LogLevel.Warning, "{Frame} is past keeping, but could not be deleted: {Reason}")]
    private partial void LogNotDeleted(FrameEntry frame, string reason);
}
