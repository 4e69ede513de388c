using System.Diagnostics;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Storage.Catalog;

namespace JmaVil.Web.Hosting.Maintenance;

/// <summary>
/// Fills in the radar flags of frames that an older release stored, in the background and one day at a time. Each day is committed, so
/// the next start resumes the work. It looks again every minute, since a replica that is not yet upgraded may store more such frames.
/// </summary>
internal sealed partial class RadarFlagService(
    FrameCatalog catalog, RadarFlagReader flags, TimeProvider clock, ILogger<RadarFlagService> logger) : ResilientService(logger)
{
    private static readonly TimeSpan ProgressInterval = TimeSpan.FromSeconds(10);

    protected override async Task RunAsync(CancellationToken stopping)
    {
        using var ticks = new PeriodicTimer(TimeSpan.FromMinutes(1), clock);
        do
        {
            try
            {
                await FillAsync(stopping);
            }
            catch (ProblemException problem)
            {
                LogPostponed(problem.ForOperator);
            }
        }
        while (await ticks.WaitForNextTickAsync(stopping));
    }

    private static int CountLacking(Day day) => day.Frames.Count(frame => frame.RadarFlags is null);

    private async Task FillAsync(CancellationToken cancel)
    {
        var days = ListPendingDays();
        if (days.Count == 0)
        {
            return;
        }

        var total = days.Sum(CountLacking);
        var done = 0;
        var sinceProgress = Stopwatch.StartNew();
        LogStarting(total);
        foreach (var day in days)
        {
            await flags.SaveAsync(day, cancel);
            done += CountLacking(day);
            if (sinceProgress.Elapsed > ProgressInterval)
            {
                LogProgress(done, total);
                sinceProgress.Restart();
            }
        }

        LogDone(total);
    }

    /// <summary>Each product's latest day comes first, because the metrics need it. The others follow from the newest.</summary>
    private List<Day> ListPendingDays() =>
    [
        .. from product in Product.All
           let days = catalog[product].Days
           from day in days
           where day.LacksRadarFlags
           orderby day == days[^1] descending, day.End descending
           select day,
    ];

    [LoggerMessage(LogLevel.Information,
        "Reading the radar flags of {Count} older frames in the background. If the server is stopped, the next start goes on with it.")]
    private partial void LogStarting(int count);

    [LoggerMessage(LogLevel.Information, "Reading radar flags, newest first: {Done} of {Count} frames are done.")]
    private partial void LogProgress(int done, int count);

    [LoggerMessage(LogLevel.Information, "The radar flags of all {Count} older frames are stored.")]
    private partial void LogDone(int count);

    [LoggerMessage(LogLevel.Warning, "The radar flags of older frames cannot be stored now, and will be tried again: {Reason}")]
    private partial void LogPostponed(string reason);
}
