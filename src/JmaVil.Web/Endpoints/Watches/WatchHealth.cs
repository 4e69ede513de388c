using System.Diagnostics.Metrics;
using System.Text.Json;
using JmaVil.Core.Alerts.Watches;
using JmaVil.Core.Storage.Archives;
using JmaVil.Web.Hosting.Metrics;

namespace JmaVil.Web.Endpoints.Watches;

/// <summary>Why a watch's notices may be late.</summary>
internal enum WatchTrouble
{
    /// <summary>It has frames that it has not judged yet.</summary>
    Behind,

    /// <summary>The server failed to judge its oldest such frame, and tries again each second.</summary>
    Failing,

    /// <summary>Its sums do not fit in memory, so it reads its whole look-back at every frame.</summary>
    TooLarge,
}

/// <summary>Logs each watch that gets into trouble, once, and counts those that are in it for the metrics, which name no watch.</summary>
internal sealed partial class WatchHealth
{
    /// <summary>Every frame is due for a moment. The log and the metric count a watch as behind only after this long.</summary>
    private static readonly TimeSpan BehindAfter = TimeSpan.FromMinutes(1);

    private readonly Archive archive;
    private readonly WatchEvaluator evaluator;
    private readonly SharedMeasuresCache measures;
    private readonly TimeProvider clock;
    private readonly ILogger logger;
    private Dictionary<WatchTrouble, HashSet<string>> troubled =
        Enum.GetValues<WatchTrouble>().ToDictionary(each => each, _ => new HashSet<string>());

    public WatchHealth(
        Archive archive, WatchEvaluator evaluator, SharedMeasuresCache measures, IMeterFactory meters, TimeProvider clock,
        ILogger<WatchHealth> logger)
    {
        (this.archive, this.evaluator, this.measures, this.clock, this.logger) = (archive, evaluator, measures, clock, logger);
        meters.Create(ServerMetrics.MeterName).CreateObservableGauge(
            "jmavil.watches.troubled", () => troubled.Select(each => Measure(each.Key, each.Value.Count)),
            description: "Watches that are over a minute behind, failing, or too large to keep warm.");
    }

    public static string Explain(WatchTrouble trouble, IEnumerable<string> watches) => trouble switch
    {
        WatchTrouble.Behind => $"Judging is behind for {UserText.List(watches)}, so the newest frames have changed no hit yet.",
        WatchTrouble.Failing => $"The server failed to judge the newest frames for {UserText.List(watches)}. They wait. See its log.",
        _ => $"There is no room to keep the sums of {UserText.List(watches)}, so each frame reads the whole look-back again, and notices " +
            "are slow. Use fewer or smaller places, or give the server more memory.",
    };

    public async Task CheckAsync(CancellationToken cancel)
    {
        var failures = evaluator.Failures.DistinctBy(failure => failure.Key).ToDictionary();
        var current = new Dictionary<WatchTrouble, HashSet<string>>
        {
            [WatchTrouble.Behind] = [.. await archive.ListWatchesBehindAsync(clock.GetUtcNow().UtcDateTime - BehindAfter, cancel)],
            [WatchTrouble.Failing] = [.. failures.Keys],
            [WatchTrouble.TooLarge] = measures.ListTooLarge(),
        };
        foreach (var watch in current[WatchTrouble.Failing].Except(troubled[WatchTrouble.Failing]))
        {
            LogFailed(logger, failures[watch], watch);
        }

        foreach (var trouble in (WatchTrouble[])[WatchTrouble.Behind, WatchTrouble.TooLarge])
        {
            if (current[trouble].Except(troubled[trouble]).ToList() is [_, ..] newlyTroubled)
            {
                var explanation = Explain(trouble, newlyTroubled);
                LogTrouble(logger, explanation);
            }
        }

        troubled = current;
    }

    private static Measurement<int> Measure(WatchTrouble trouble, int watches) =>
        new(watches, KeyValuePair.Create("trouble", (object?)JsonNamingPolicy.CamelCase.ConvertName($"{trouble}")));

    [LoggerMessage(LogLevel.Error, "The server failed to judge a frame for the watch {Watch}. Its frames wait, and are tried each second.")]
    private static partial void LogFailed(ILogger logger, Exception exception, string watch);

    [LoggerMessage(LogLevel.Warning, "{Explanation}")]
    private static partial void LogTrouble(ILogger logger, string explanation);
}
