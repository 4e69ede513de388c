using JmaVil.Core.Alerts.Watches;
using JmaVil.Core.Storage.Archives;
using JmaVil.Core.Storage.Catalog;
using JmaVil.Web.Configuration;

namespace JmaVil.Web.Endpoints.Watches;

/// <summary>Judges frames as they arrive, reports the watches that are stale, and deletes old notices.</summary>
internal sealed partial class WatchEvaluationService : PollingService
{
    private readonly WatchEvaluator evaluator;
    private readonly Archive archive;
    private readonly int? staleMinutes;
    private readonly TimeProvider clock;
    private readonly ILogger logger;
    private HashSet<string> failing = [];
    private DateTime nextPruning;

    public WatchEvaluationService(
        WatchEvaluator evaluator, RuleEvaluatorCache rules, FrameCatalog catalog, Archive archive, Settings settings, TimeProvider clock,
        ILogger<WatchEvaluationService> logger)
        : base(logger)
    {
        (this.evaluator, this.archive, staleMinutes, this.clock, this.logger) = (evaluator, archive, settings.StaleMinutes, clock, logger);
        catalog.Arrived += _ => Wake();
        evaluator.Skipped += reason => LogSkipped(logger, reason);
        rules.Skipped += reason => LogSkipped(logger, reason);
    }

    protected override async Task DoRoundAsync(CancellationToken cancel)
    {
        var failed = await evaluator.CatchUpAsync(cancel);
        foreach (var (watch, exception) in failed.Where(failure => !failing.Contains(failure.Key)))
        {
            LogFailed(logger, exception, watch);
        }

        failing = [.. failed.Keys];
        await evaluator.ReportStaleAsync(staleMinutes, cancel);
        if (clock.GetUtcNow().UtcDateTime is var now && now >= nextPruning)
        {
            await archive.DeleteNoticesBeforeAsync(now - Notice.Kept, cancel);
            nextPruning = now.AddMinutes(10);
        }
    }

    [LoggerMessage(LogLevel.Error, "The server failed to judge a frame for the watch {Watch}. Its frames wait, and are tried each second.")]
    private static partial void LogFailed(ILogger logger, Exception exception, string watch);

    [LoggerMessage(LogLevel.Error, "{Reason}")]
    private static partial void LogSkipped(ILogger logger, string reason);
}
