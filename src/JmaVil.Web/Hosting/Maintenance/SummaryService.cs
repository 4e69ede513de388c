using System.Diagnostics;
using JmaVil.Core.Measures.Daily;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Storage.Catalog;
using JmaVil.Web.Configuration;

namespace JmaVil.Web.Hosting.Maintenance;

/// <summary>Builds the daily summaries in the background, on one thread, and logs the progress of a long backlog.</summary>
internal sealed partial class SummaryService(SummaryBacklog summaries, FrameCatalog catalog, ILogger<SummaryService> logger)
    : ResilientService(logger)
{
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan ProgressInterval = TimeSpan.FromSeconds(10);

    /// <summary>
    /// Building waits until frames stop arriving, so that an import does not rebuild a day repeatedly. This bounds that wait.
    /// </summary>
    private const int MostTicksToWait = 60;

    /// <summary>With no frame changed, pending days are looked for this often, since a query may have found a summary damaged.</summary>
    private const int IdleTicks = 10;

    private readonly Stopwatch sinceProgress = Stopwatch.StartNew();
    private bool hasLoggedProgress;

    public override Task StartAsync(CancellationToken cancellationToken)
    {
        summaries.Built += LogBuilt;
        return base.StartAsync(cancellationToken);
    }

    protected override async Task RunAsync(CancellationToken stopping)
    {
        using var ticks = new PeriodicTimer(Tick);
        Timeline[]? atLastTick = null, summarized = null;
        for (var ticksWaited = 0; await ticks.WaitForNextTickAsync(stopping); ticksWaited++)
        {
            var timelines = Product.All.Select(product => catalog[product]).ToArray();
            var hasChanged = summarized is null || !timelines.SequenceEqual(summarized);
            var isDue = hasChanged || (ticksWaited % IdleTicks == 0 && summaries.Pending.Any());
            var isQuiet = atLastTick is null || timelines.SequenceEqual(atLastTick);
            if (isDue && (isQuiet || ticksWaited >= MostTicksToWait))
            {
                summarized = await TryCatchUpAsync(stopping) ? timelines : null;
                ticksWaited = 0;
            }

            atLastTick = timelines;
        }
    }

    private async Task<bool> TryCatchUpAsync(CancellationToken cancel)
    {
        try
        {
            sinceProgress.Restart();
            var isDone = await summaries.CatchUpAsync(int.MaxValue, cancel);
            if (isDone && hasLoggedProgress)
            {
                LogDone();
                hasLoggedProgress = false;
            }

            return isDone;
        }
        catch (ProblemException problem)
        {
            // A frame has changed, or the archive is away or full, which other services log. Answers are right meanwhile.
            LogPutOff(problem.ForOperator);
            await Task.Delay(problem.Code == ProblemCode.DiskFull ? MostTicksToWait * Tick : 4 * Tick, cancel);
            return false;
        }
    }

    private void LogBuilt(Day day, ProblemException? problem)
    {
        if (problem is not null)
        {
            LogUnreadable(day, problem.ForOperator);
        }
        else if (sinceProgress.Elapsed > ProgressInterval && summaries.Pending.Count() is var left and > 0)
        {
            LogProgress(day, left);
            hasLoggedProgress = true;
            sinceProgress.Restart();
        }
    }

    [LoggerMessage(LogLevel.Information, "Building daily summaries, newest first: {Day} is done, and {Left} days are left.")]
    private partial void LogProgress(Day day, int left);

    [LoggerMessage(LogLevel.Information, "All daily summaries are built.")]
    private partial void LogDone();

    [LoggerMessage(LogLevel.Warning, "There will be no summary of {Day} until the next start: {Reason}")]
    private partial void LogUnreadable(Day day, string reason);

    [LoggerMessage(LogLevel.Debug, "The daily summaries must wait: {Reason}")]
    private partial void LogPutOff(string reason);
}

internal static class SummaryServices
{
    public static void AddSummaries(this IServiceCollection services, Settings settings)
    {
        services.AddSingleton<History>().AddSingleton<SummaryBacklog>();
        if (settings.BuildSummaries)
        {
            services.AddHostedService<SummaryService>();
        }
    }
}
