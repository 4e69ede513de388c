using System.Runtime.CompilerServices;

namespace JmaVil.Core.Runtime.Caching;

/// <summary>Lets other cores prepare the next results of a sequence while the caller uses one.</summary>
internal static class ReadAhead
{
    /// <summary>The result of each input, in order. An input is taken only once the caller is done with an earlier result.</summary>
    /// <param name="inputs">What to read.</param>
    /// <param name="mostAtOnce">How many results may be in the making or in use.</param>
    /// <param name="read">Runs on the thread pool.</param>
    /// <param name="cancel">Stops the work.</param>
    public static async IAsyncEnumerable<TResult> SelectAsync<TInput, TResult>(
        IEnumerable<TInput> inputs, int mostAtOnce, Func<TInput, CancellationToken, Task<TResult>> read,
        [EnumeratorCancellation] CancellationToken cancel)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        using var remaining = inputs.GetEnumerator();
        var reading = new Queue<Task<TResult>>();
        try
        {
            while (true)
            {
                while (reading.Count < mostAtOnce && remaining.MoveNext())
                {
                    var input = remaining.Current;
                    reading.Enqueue(Task.Run(() => read(input, stop.Token), stop.Token));
                }

                if (!reading.TryDequeue(out var next))
                {
                    yield break;
                }

                yield return await next;
            }
        }
        finally
        {
            await stop.CancelAsync();
            await Task.WhenAll(reading.Cast<Task>()).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}
