using Microsoft.Extensions.Caching.Memory;

namespace JmaVil.Core.Runtime.Caching;

/// <summary>
/// A <see cref="MemoryCache"/> bounded in bytes. Left to itself a full one drops the new entry, and tells of evictions later on
/// another thread. So this makes room before it adds, and looks at once for what has gone.
/// </summary>
/// <param name="limit">The bound.</param>
/// <param name="dropped">Hears of each value as it leaves. That costs a look at every key, so it is for a cache of few entries.</param>
/// <param name="favoured">The keys that go last, however long ago they were used.</param>
internal sealed class BoundedCache<TKey, TValue>(long limit, Action<TValue>? dropped = null, Func<IEnumerable<TKey>>? favoured = null)
    : IDisposable
    where TKey : class
    where TValue : class
{
    /// <summary>Compacting sorts all entries, so a cache of many frees a good number each time.</summary>
    private const double ShareToFree = 1.0 / 16;

    private readonly MemoryCache cache = new(new MemoryCacheOptions { SizeLimit = limit, TrackStatistics = true });
    private readonly Dictionary<object, TValue> tracked = [];
    private long hits;
    private long misses;

    public long Bytes => cache.GetCurrentStatistics()?.CurrentEstimatedSize ?? 0;

    public long Hits => Interlocked.Read(ref hits);

    public long Misses => Interlocked.Read(ref misses);

    public TValue? Find(TKey key)
    {
        var value = Peek(key);
        if (value is null)
        {
            Interlocked.Increment(ref misses);
        }
        else
        {
            Interlocked.Increment(ref hits);
        }

        return value;
    }

    /// <summary>Finds without counting a hit or a miss.</summary>
    public TValue? Peek(TKey key) => limit > 0 && cache.TryGetValue(key, out var value) ? (TValue?)value : null;

    public void Add(TKey key, TValue value, long size)
    {
        if (size > limit)
        {
            return;
        }

        lock (tracked)
        {
            if (Peek(key) is not null)
            {
                return;
            }

            MakeRoom(size);
            using var entry = cache.CreateEntry(key);
            entry.Value = value;
            entry.Size = size;
            if (dropped is not null)
            {
                tracked[key] = value;
            }
        }
    }

    public void Remove(TKey key)
    {
        lock (tracked)
        {
            cache.Remove(key);
            if (tracked.Remove(key, out var value))
            {
                dropped!(value);
            }
        }
    }

    public void Dispose() => cache.Dispose();

    private void MakeRoom(long size)
    {
        while (Bytes + size > limit)
        {
            // The least recently used go first, so the favoured keys are used now.
            foreach (var key in favoured?.Invoke() ?? [])
            {
                Peek(key);
            }

            cache.Compact(Math.Clamp(1.5 / cache.Count, ShareToFree, 1));
            if (dropped is not null)
            {
                ReportEvictions(dropped);
            }
        }
    }

    private void ReportEvictions(Action<TValue> report)
    {
        foreach (var key in tracked.Keys.Except(cache.Keys).ToList())
        {
            tracked.Remove(key, out var value);
            report(value!);
        }
    }
}
