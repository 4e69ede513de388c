using JmaVil.Core.Alerts.Watches;
using JmaVil.Core.Storage.Archives;
using JmaVil.Core.Storage.Catalog;
using JmaVil.Web.Configuration;

namespace JmaVil.Web.Endpoints.Watches;

/// <summary>Judges frames as they arrive, reports the watches that are stale, and deletes old notices and log entries.</summary>
internal sealed partial class WatchEvaluationService : PollingService
{
    private readonly WatchEvaluator evaluator;
    private readonly WatchHealth health;
    private readonly Archive archive;
    private readonly TimeProvider clock;
    private readonly int keepDays;
    private readonly HashSet<Task> rounds = [];
    private DateTime nextPruning;

    public WatchEvaluationService(
        WatchEvaluator evaluator, WatchFrames frames, WatchHealth health, FrameCatalog catalog, Archive archive, TimeProvider clock,
        Settings settings, ILogger<WatchEvaluationService> logger)
        : base(logger)
    {
        (this.evaluator, this.health, this.archive, this.clock) = (evaluator, health, archive, clock);
        keepDays = settings.KeepNoticeDays;
        catalog.Arrived += _ => Wake();
        evaluator.Skipped += reason => LogSkipped(logger, reason);
        frames.Skipped += reason => LogSkipped(logger, reason);
    }

    /// <summary>Products are judged in the background, so that a slow one holds up nothing here. A fault shows at the next turn.</summary>
    protected override async Task DoRoundAsync(CancellationToken cancel)
    {
        var finished = rounds.Where(round => round.IsCompleted).ToList();
        rounds.ExceptWith(finished);
        rounds.UnionWith((await archive.ListDueProductsAsync(cancel)).Select(evaluator.CatchUpAsync));
        await health.CheckAsync(cancel);
        await evaluator.ReportStaleAsync(cancel);
        if (clock.GetUtcNow().UtcDateTime is var now && now >= nextPruning)
        {
            await archive.DeleteLogBeforeAsync(now.AddDays(-Math.Min(keepDays, (now - DateTime.UnixEpoch).Days)), cancel);
            nextPruning = now.AddMinutes(10);
        }

        await Task.WhenAll(finished);
    }

    [LoggerMessage(LogLevel.Error, "{Reason}")]
    private static partial void LogSkipped(ILogger logger, string reason);
}
