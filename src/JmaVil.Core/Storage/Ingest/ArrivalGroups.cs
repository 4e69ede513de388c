using System.Collections.Concurrent;

namespace JmaVil.Core.Storage.Ingest;

/// <summary>
/// Frames that come together may be stored in several transactions, in any order. Whoever stores them opens a group meanwhile, so
/// that watches can wait for the rest and judge them oldest first.
/// </summary>
internal sealed class ArrivalGroups
{
    /// <summary>A group ends by itself after this, so that a long import or a slow upload delays no notice for longer.</summary>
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
