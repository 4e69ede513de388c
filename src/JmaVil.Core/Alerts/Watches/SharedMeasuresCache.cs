using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Runtime.Caching;
using JmaVil.Core.Storage.Archives;
using JmaVil.Core.Storage.Catalog;

namespace JmaVil.Core.Alerts.Watches;

/// <summary>
/// Keeps watches' rolling measures from one frame to the next, so that a frame costs the same however far a rule looks back. Nothing here
/// is stored: after a restart, on another replica or past the memory limit, the measures start again from the archive's frames.
/// </summary>
internal sealed class SharedMeasuresCache(History history, MemoryBudget budget, TimeProvider clock)
{
    /// <summary>The part of the heap that the measures may keep.</summary>
    private const int HeapShare = 8;

    private readonly KeptMeasures kept = new(budget.HeapBytes / HeapShare, clock);

    /// <inheritdoc cref="KeptMeasures.ListTooLarge"/>
    public HashSet<string> ListTooLarge() => kept.ListTooLarge();

    public bool IsTooLarge(string watch) => kept.IsTooLarge(watch);

    /// <inheritdoc cref="KeptMeasures.Find"/>
    public SharedMeasures? Find(WatchRow watch, WatchRules rules) => kept.Find(watch, rules);

    /// <summary>Frees what was kept only for one watch.</summary>
    public void Forget(string watch) => kept.Forget(watch);

    /// <summary>
    /// Whether some measures can move to a time without reading their whole look-back. If not they are dropped, so that their watches
    /// can join others for that reading.
    /// </summary>
    public async Task<bool> KeepIfWarmAsync(SharedMeasures measures, Timeline timeline, DateTime time, CancellationToken cancel)
    {
        using var lease = await TryRentKeptAsync(measures, watches: [], cancel);
        if (lease is null || !measures.IsWarm(timeline, time))
        {
            return false;
        }

        lease.Keep();
        return true;
    }

    /// <summary>
    /// The kept measures of some watches if they share them, and otherwise new ones. The watches must have the same measures.
    /// </summary>
    public async Task<Lease> RentAsync(List<OpenWatch> watches, CancellationToken cancel)
    {
        var found = watches.Select(watch => Find(watch.Row, watch.Rules)).Distinct().ToList();
        if (found is [{ } shared] && await TryRentKeptAsync(shared, watches, cancel) is { } lease)
        {
            return lease;
        }

        // The watches' old measures go first, to make room.
        foreach (var watch in watches)
        {
            kept.Release(watch.Row.Id);
        }

        return await CreateAsync(watches, mayKeep: true, cancel);
    }

    /// <summary>As <see cref="RentAsync"/>, for the newest frame. Measures that the watch's due frames still need are left alone.</summary>
    public async Task<Lease> RentForStatusAsync(OpenWatch watch, Timeline timeline, CancellationToken cancel)
    {
        var found = Find(watch.Row, watch.Rules);
        if (found is not null && !watch.Row.HasWorkDue && await TryRentKeptAsync(found, [watch], cancel) is { } lease)
        {
            if (timeline.Latest is { } newest && found.IsWarm(timeline, newest.Time))
            {
                return lease;
            }

            lease.Keep();
            lease.Dispose();
        }

        return await CreateAsync([watch], mayKeep: found is null && !watch.Row.HasWorkDue, cancel);
    }

    /// <summary>Measures that may need more memory than is set aside here take their turn with swaths.</summary>
    private async Task<Lease> CreateAsync(List<OpenWatch> watches, bool mayKeep, CancellationToken cancel)
    {
        var measures = new SharedMeasures(history, watches, room: mayKeep ? kept.Room : 0);
        var isLarge = measures.MostBytes > budget.HeapBytes / HeapShare;
        var reserved = isLarge ? await budget.Folds.ReserveAsync(measures.MostBytes, cancel) : null;
        return new Lease(measures, isSound =>
        {
            reserved?.Dispose();
            if (!measures.Rules.LooksBack)
            {
                // Such measures have nothing to keep.
                watches.ForEach(watch => Forget(watch.Row.Id));
            }
            else if (isSound && mayKeep)
            {
                kept.Keep(measures, watches);
            }
        });
    }

    /// <summary>Waits until nobody else uses some kept measures. Null if they have been dropped by then.</summary>
    private async Task<Lease?> TryRentKeptAsync(SharedMeasures measures, List<OpenWatch> watches, CancellationToken cancel)
    {
        var returned = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        if (!await kept.TryUseAsync(measures, returned.Task, cancel))
        {
            return null;
        }

        return new Lease(measures, isSound =>
        {
            try
            {
                if (!isSound)
                {
                    kept.Remove(measures);
                }
                else if (watches.Count > 0)
                {
                    kept.Keep(measures, watches);
                }
            }
            finally
            {
                returned.SetResult();
            }
        });
    }

    /// <summary>
    /// The sole use of some measures. Unless <see cref="Keep"/> is called they are dropped, as a failed move may have spoilt them.
    /// </summary>
    public sealed class Lease(SharedMeasures measures, Action<bool> giveBack) : IDisposable
    {
        private bool isSound;

        public SharedMeasures Measures => measures;

        public void Keep() => isSound = true;

        public void Dispose() => giveBack(isSound);
    }
}
