using System.Collections.Concurrent;

namespace JmaVil.Core.Storage.Ingest;

/// <summary>
/// Frames that arrive together may be stored in several transactions, in any order. The writer keeps a group open meanwhile, so that
/// watches can wait for all of them and evaluate them oldest first.
/// </summary>
internal sealed class ArrivalGroups
{
    /// <summary>A group times out after this, so that a long import or a slow upload cannot delay notices.</summary>
    private static readonly TimeSpan Longest = TimeSpan.FromSeconds(3);

    private readonly ConcurrentDictionary<Task, bool> open = new();

    public IDisposable Begin()
    {
        var group = new Group();
        var ended = Task.WhenAny(group.Disposed.Task, Task.Delay(Longest));
        open[ended] = true;
        ended.ConfigureAwait(false).GetAwaiter().OnCompleted(() => open.TryRemove(ended, out _));
        return group;
    }

    /// <summary>Waits for the groups that are open now.</summary>
    public Task WaitAsync(CancellationToken cancel) => Task.WhenAll(open.Keys).WaitAsync(cancel);

    private sealed class Group : IDisposable
    {
        public TaskCompletionSource Disposed { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public void Dispose() => Disposed.TrySetResult();
    }
}
