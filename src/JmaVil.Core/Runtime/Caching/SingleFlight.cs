namespace JmaVil.Core.Runtime.Caching;

/// <summary>Merges concurrent requests for one key into a single load, which is cancelled when the last caller cancels.</summary>
internal sealed class SingleFlight<T>
{
    private readonly Dictionary<string, Load> running = [];

    public async Task<T> JoinAsync(string key, Func<CancellationToken, Task<T>> start, CancellationToken cancel)
    {
        Load? load;
        lock (running)
        {
            if (!running.TryGetValue(key, out load) || load.Result.IsCompleted)
            {
                var abandoned = new CancellationTokenSource();
                load = new Load(Task.Run(() => start(abandoned.Token), CancellationToken.None), abandoned);
                running[key] = load;
            }

            load.Waiters++;
        }

        try
        {
            return await load.Result.WaitAsync(cancel);
        }
        finally
        {
            if (Leave(key, load))
            {
                await load.Abandoned.CancelAsync();
            }
        }
    }

    /// <returns>Whether nobody waits for the load any more.</returns>
    private bool Leave(string key, Load load)
    {
        lock (running)
        {
            load.Waiters--;
            if (load.Waiters == 0 && ReferenceEquals(running.GetValueOrDefault(key), load))
            {
                running.Remove(key);
            }

            return load.Waiters == 0;
        }
    }

    private sealed record Load(Task<T> Result, CancellationTokenSource Abandoned)
    {
        public int Waiters { get; set; }
    }
}
