using JmaVil.Core.Storage.Archives;

namespace JmaVil.Core.Alerts.Watches;

/// <summary>
/// The entries of <see cref="SharedMeasuresCache"/>: which watches have which measures, who is using them, and their memory.
/// </summary>
internal sealed class KeptMeasures(long mostBytes, TimeProvider clock)
{
    /// <summary>After this long unused, the watches of some measures have probably been changed or deleted on another server.</summary>
    private static readonly TimeSpan LongestIdle = TimeSpan.FromHours(3);

    private readonly Lock gate = new();
    private readonly Dictionary<SharedMeasures, Entry> entries = [];
    private readonly Dictionary<(string Measures, string Places), SharedMeasures> byPlaces = [];
    private readonly Dictionary<string, SharedMeasures> byWatch = [];
    private readonly HashSet<string> tooLarge = [];
    private long keptBytes;

    /// <summary>The memory that is still free.</summary>
    public long Room => mostBytes - Volatile.Read(ref keptBytes);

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

    /// <summary>The measures that have a watch's places, if there are any.</summary>
    public SharedMeasures? Find(WatchRow watch, WatchRules rules)
    {
        lock (gate)
        {
            return byPlaces.GetValueOrDefault((rules.MeasuresKey, watch.Places ?? ""));
        }
    }

    /// <summary>Waits until nobody else uses some measures, and marks them as in use until a task completes.</summary>
    /// <returns>False if they have been dropped by then.</returns>
    public async Task<bool> TryUseAsync(SharedMeasures measures, Task until, CancellationToken cancel)
    {
        while (true)
        {
            Task inUse;
            lock (gate)
            {
                if (!entries.TryGetValue(measures, out var entry))
                {
                    return false;
                }

                inUse = entry.InUse;
                if (inUse.IsCompleted)
                {
                    entry.InUse = until;
                    return true;
                }
            }

            await inUse.WaitAsync(cancel);
        }
    }

    /// <summary>
    /// Each frame uses all measures of its product in turn, so dropping the least recently used would drop each just before its use.
    /// Those that are kept stay, and one that finds no room is not kept. Sums matter more than checkpoints and copies of frames.
    /// </summary>
    public void Keep(SharedMeasures measures, List<OpenWatch> watches)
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

    /// <summary>Takes a watch off its measures, which are dropped if no other watch has them.</summary>
    public void Release(string watch)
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

    /// <summary>As <see cref="Release"/>, for a watch that needs no measures kept.</summary>
    public void Forget(string watch)
    {
        lock (gate)
        {
            Release(watch);
            tooLarge.Remove(watch);
        }
    }

    public void Remove(SharedMeasures measures)
    {
        lock (gate)
        {
            Drop(measures);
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

    private sealed class Entry
    {
        public HashSet<string> Watches { get; } = [];

        /// <summary>Completes when the current lease ends.</summary>
        public Task InUse { get; set; } = Task.CompletedTask;

        public long Bytes { get; set; }

        public DateTime Used { get; set; }
    }
}
