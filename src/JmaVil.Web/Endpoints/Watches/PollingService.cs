using System.Threading.Channels;

namespace JmaVil.Web.Endpoints.Watches;

/// <summary>
/// Background work that runs when it is woken, and also each second, to notice other servers' changes and timeouts.
/// A round that fails loses nothing, since all pending work is stored in the archive.
/// </summary>
internal abstract partial class PollingService(ILogger logger) : BackgroundService
{
    private readonly Channel<bool> wakeUps = Channel.CreateBounded<bool>(1);

    protected void Wake() => wakeUps.Writer.TryWrite(true);

    protected abstract Task DoRoundAsync(CancellationToken cancel);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await using var ticks = new Timer(_ => Wake(), state: null, dueTime: TimeSpan.Zero, period: TimeSpan.FromSeconds(1));
        var isFailing = false;
        await foreach (var _ in wakeUps.Reader.ReadAllAsync(stoppingToken))
        {
            try
            {
                await DoRoundAsync(stoppingToken);
                isFailing = false;
            }
            catch (Exception exception) when (!stoppingToken.IsCancellationRequested)
            {
                if (!isFailing)
                {
                    var problem = exception as ProblemException;
                    LogPostponed(logger, problem is null ? exception : null, problem?.ForOperator ?? "The server failed.");
                }

                isFailing = true;
            }
        }
    }

    [LoggerMessage(LogLevel.Warning, "Notices must wait, and are tried again each second: {Reason}")]
    private static partial void LogPostponed(ILogger logger, Exception? exception, string reason);
}
