namespace JmaVil.Core.Alerts.Watches;

/// <summary>
/// Runs some work in the background, one round at a time. All who ask while a round is running share the next one, so no caller's
/// cancellation or timeout ever stops the work.
/// </summary>
internal sealed class RoundQueue(Func<Task> work, TimeProvider clock)
{
    private readonly Lock gate = new();
    private Task last = Task.CompletedTask;
    private bool hasLastStarted = true;
    private long? runningSince;

    /// <summary>For how long the current round has been running. Zero if none is.</summary>
    public TimeSpan RunningFor
    {
        get
        {
            lock (gate)
            {
                return runningSince is { } start ? clock.GetElapsedTime(start) : TimeSpan.Zero;
            }
        }
    }

    /// <summary>A round that starts after this call.</summary>
    public Task Request()
    {
        lock (gate)
        {
            if (hasLastStarted)
            {
                hasLastStarted = false;
                last = RunAfterAsync(last);
            }

            return last;
        }
    }

    /// <summary>Waits for the rounds that were requested, however they end.</summary>
    public async Task DrainAsync()
    {
        Task requested;
        lock (gate)
        {
            requested = last;
        }

        await requested.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private async Task RunAfterAsync(Task previous)
    {
        await previous.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ForceYielding);
        lock (gate)
        {
            hasLastStarted = true;
            runningSince = clock.GetTimestamp();
        }

        try
        {
            await work();
        }
        finally
        {
            lock (gate)
            {
                runningSince = null;
            }
        }
    }
}
