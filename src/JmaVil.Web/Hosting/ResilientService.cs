namespace JmaVil.Web.Hosting;

/// <summary>A background service that restarts after a failure. By default, the host would stop the whole server.</summary>
/// <param name="logger">Logs each failure, but not its immediate repetitions.</param>
internal abstract partial class ResilientService(ILogger logger) : BackgroundService
{
    private static readonly TimeSpan FirstPause = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(30);

    /// <summary>Does the work until it is cancelled. It is started again if it throws.</summary>
    protected abstract Task RunAsync(CancellationToken stopping);

    protected sealed override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var pause = FirstPause;
        string? lastFailure = null;
        while (true)
        {
            var began = TimeProvider.System.GetTimestamp();
            try
            {
                await RunAsync(stoppingToken);
                return;
            }
            catch (Exception exception) when (!stoppingToken.IsCancellationRequested)
            {
                var isRecurring = exception.Message == lastFailure && TimeProvider.System.GetElapsedTime(began) < LongestPause;
                pause = isRecurring ? TimeSpan.FromTicks(Math.Min(2 * pause.Ticks, LongestPause.Ticks)) : FirstPause;
                lastFailure = exception.Message;
                if (!isRecurring)
                {
                    var problem = exception as ProblemException;
                    LogFailed(logger, problem is null ? exception : null, GetType().Name, problem?.ForOperator ?? exception.Message);
                }
            }

            await Task.Delay(pause, stoppingToken);
        }
    }

    [LoggerMessage(LogLevel.Error, "{Service} failed, and starts again: {Reason}")]
    private static partial void LogFailed(ILogger logger, Exception? exception, string service, string reason);
}
