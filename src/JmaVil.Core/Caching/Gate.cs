namespace JmaVil.Core.Caching;

/// <summary>Lets a few pieces of one kind of work run at once and some more wait, and turns the rest away.</summary>
/// <param name="work">What it guards, in the plural, for the error.</param>
/// <param name="running">How many may run.</param>
/// <param name="waiting">How many more may wait.</param>
internal sealed class Gate(string work, int running, int waiting) : IDisposable
{
    private readonly SemaphoreSlim turns = new(running);
    private int admitted;

    /// <summary>How many are running or waiting.</summary>
    public int Admitted => Volatile.Read(ref admitted);

    public async Task<T> PassAsync<T>(Func<Task<T>> run, CancellationToken cancel)
    {
        try
        {
            if (Interlocked.Increment(ref admitted) > running + waiting)
            {
                throw new ProblemException(
                    ProblemCode.Overloaded, $"{running} {work} are running and {waiting} are waiting. Try again shortly.");
            }

            await turns.WaitAsync(cancel);
            try
            {
                return await Task.Run(run, cancel);
            }
            finally
            {
                turns.Release();
            }
        }
        finally
        {
            Interlocked.Decrement(ref admitted);
        }
    }

    public void Dispose() => turns.Dispose();
}
