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
    /// <summary>After this long unused, the watches of some measures have probably been changed or deleted on another server.</summary>
    private static readonly TimeSpan LongestIdle = TimeSpan.FromHours(3);

    private readonly Lock gate = new();
    private readonly Dictionary<SharedMeasures, Entry> entries = [];
    private readonly Dictionary<(string Measures, string Places), SharedMeasures> byPlaces = [];
    private readonly Dictionary<string, SharedMeasures> byWatch = [];
    private readonly HashSet<string> tooLarge = [];
    private readonly long mostBytes = budget.HeapBytes / 8;
    private long keptBytes;

    /// <summary>The watches whose measures found no room, and so read their whole look-back at every frame.</summary>
    public HashSet<string> ListTooLarge()
    {
        lock (gate)
        {
            return [.. tooLarge];
        }
    }

    public bool IsTooLarge(string watch)
    {
        lock (gate)
        {
            return tooLarge.Contains(watch);
        }
    }

    /// <summary>The kept measures that have a watch's places, if there are any.</summary>
    public SharedMeasures? Find(WatchRow watch, WatchRules rules)
    {
        lock (gate)
        {
            return byPlaces.GetValueOrDefault((rules.MeasuresKey, watch.Places ?? ""));
        }
    }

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
        if (found is [{ } kept] && await TryRentKeptAsync(kept, watches, cancel) is { } lease)
        {
            return lease;
        }

        // The watches' old measures go first, to make room.
        foreach (var watch in watches)
        {
            Release(watch.Row.Id);
        }

        return await CreateAsync(watches, mayKeep: true, cancel);
    }

    /// <summary>As <see cref="RentAsync"/>, for the newest frame. Measures that the watch's due frames still need are left alone.</summary>
    public async Task<Lease> RentForStatusAsync(OpenWatch watch, Timeline timeline, CancellationToken cancel)
    {
        var kept = Find(watch.Row, watch.Rules);
        if (kept is not null && !watch.Row.HasWorkDue && await TryRentKeptAsync(kept, [watch], cancel) is { } lease)
        {
            if (timeline.Latest is { } newest && kept.IsWarm(timeline, newest.Time))
            {
                return lease;
            }

            lease.Keep();
            lease.Dispose();
        }

        return await CreateAsync([watch], mayKeep: kept is null && !watch.Row.HasWorkDue, cancel);
    }

    /// <summary>Frees what was kept only for one watch.</summary>
    public void Forget(string watch)
    {
        lock (gate)
        {
            Release(watch);
            tooLarge.Remove(watch);
        }
    }

    /// <summary>Measures that may need more memory than is set aside here take their turn with swaths.</summary>
    private async Task<Lease> CreateAsync(List<OpenWatch> watches, bool mayKeep, CancellationToken cancel)
    {
        var measures = new SharedMeasures(history, watches, room: mayKeep ? mostBytes - Volatile.Read(ref keptBytes) : 0);
        var reserved = measures.MostBytes > mostBytes ? await budget.Folds.ReserveAsync(measures.MostBytes, cancel) : null;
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
                Return(measures, watches);
            }
        });
    }

    /// <summary>Waits until nobody else uses some kept measures. Null if they have been dropped by then.</summary>
    private async Task<Lease?> TryRentKeptAsync(SharedMeasures measures, List<OpenWatch> watches, CancellationToken cancel)
    {
        var returned = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        while (true)
        {
            Task inUse;
            lock (gate)
            {
                if (!entries.TryGetValue(measures, out var entry))
                {
                    return null;
                }

                inUse = entry.InUse;
                if (inUse.IsCompleted)
                {
                    entry.InUse = returned.Task;
                    break;
                }
            }

            await inUse.WaitAsync(cancel);
        }

        return new Lease(measures, isSound =>
        {
            lock (gate)
            {
                if (!isSound)
                {
                    Drop(measures);
                }
                else if (watches.Count > 0)
                {
                    Return(measures, watches);
                }

                returned.SetResult();
            }
        });
    }

    /// <summary>
    /// Each frame uses all measures of its product in turn, so dropping the least recently used would drop each just before its use.
    /// Those that are kept stay, and one that finds no room is not kept. Sums matter more than checkpoints and copies of frames.
    /// </summary>
    private void Return(SharedMeasures measures, List<OpenWatch> watches)
    {
        lock (gate)
        {
            var now = clock.GetUtcNow().UtcDateTime;
            if (!entries.TryGetValue(measures, out var entry))
            {
                DropUnusedSince(now - LongestIdle);
                entry = Add(measures);
            }

            entry.Used = now;
            foreach (var watch in watches.Select(watch => watch.Row.Id).Where(watch => !entry.Watches.Contains(watch)))
            {
                Release(watch);
                byWatch[watch] = measures;
                entry.Watches.Add(watch);
            }

            if (TryFit(measures, entry))
            {
                tooLarge.ExceptWith(entry.Watches);
            }
            else
            {
                tooLarge.UnionWith(entry.Watches);
            }
        }
    }

    private bool TryFit(SharedMeasures measures, Entry entry)
    {
        Recount(measures, entry);
        if (keptBytes > mostBytes / 4)
        {
            measures.ForgetFrames();
            Recount(measures, entry);
        }

        if (keptBytes > mostBytes)
        {
            foreach (var (other, its) in entries.Where(each => each.Key == measures || each.Value.InUse.IsCompleted))
            {
                other.ForgetFrames();
                other.ForgetCheckpoints();
                Recount(other, its);
            }
        }

        if (keptBytes <= mostBytes)
        {
            return true;
        }

        Drop(measures);
        return false;
    }

    private void Recount(SharedMeasures measures, Entry entry)
    {
        var bytes = measures.Bytes;
        keptBytes += bytes - entry.Bytes;
        entry.Bytes = bytes;
    }

    private Entry Add(SharedMeasures measures)
    {
        foreach (var places in measures.PlaceLists)
        {
            byPlaces[(measures.Rules.MeasuresKey, places)] = measures;
        }

        return entries[measures] = new Entry();
    }

    /// <summary>Takes a watch off its measures, which are dropped if no other watch has them.</summary>
    private void Release(string watch)
    {
        lock (gate)
        {
            if (byWatch.Remove(watch, out var measures) && entries[measures].Watches is var watches && watches.Remove(watch)
                && watches.Count == 0)
            {
                Drop(measures);
            }
        }
    }

    private void DropUnusedSince(DateTime time)
    {
        foreach (var (measures, _) in entries.Where(each => each.Value.Used < time).ToList())
        {
            Drop(measures);
        }
    }

    private void Drop(SharedMeasures measures)
    {
        if (!entries.Remove(measures, out var entry))
        {
            return;
        }

        keptBytes -= entry.Bytes;
        foreach (var watch in entry.Watches)
        {
            byWatch.Remove(watch);
        }

        foreach (var key in measures.PlaceLists.Select(places => (measures.Rules.MeasuresKey, places)))
        {
            if (byPlaces.GetValueOrDefault(key) == measures)
            {
                byPlaces.Remove(key);
            }
        }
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

    private sealed class Entry
    {
        public HashSet<string> Watches { get; } = [];

        /// <summary>Completes when the current lease ends.</summary>
        public Task InUse { get; set; } = Task.CompletedTask;

        public long Bytes { get; set; }

        public DateTime Used { get; set; }
    }
}
