using Microsoft.Extensions.Caching.Memory;

namespace JmaVil.Core.Runtime.Caching;

/// <summary>
/// A <see cref="MemoryCache"/> with a limit in bytes. A full <see cref="MemoryCache"/> drops the new entry, and reports evictions later on
/// another thread. This class evicts before it adds, and reports evictions at once.
/// </summary>
/// <param name="limit">The limit in bytes.</param>
/// <param name="onEvicted">Called for each evicted value. That scans all keys, so it is only for caches with few entries.</param>
/// <param name="priorityKeys">The keys to evict last, however long ago they were used.</param>
internal sealed class BoundedCache<TKey, TValue>(
    long limit, Action<TValue>? onEvicted = null, Func<IEnumerable<TKey>>? priorityKeys = null) : IDisposable
    where TKey : class
    where TValue : class
{
    /// <summary>Compacting sorts all entries, so a large cache evicts many at a time.</summary>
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
            if (onEvicted is not null)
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
                onEvicted!(value);
            }
        }
    }

    public void Dispose() => cache.Dispose();

    private void MakeRoom(long size)
    {
        while (Bytes + size > limit)
        {
            // The least recently used entries are evicted first, so reading the priority keys protects them.
            foreach (var key in priorityKeys?.Invoke() ?? [])
            {
                Peek(key);
            }

            cache.Compact(Math.Clamp(1.5 / cache.Count, ShareToFree, 1));
            if (onEvicted is not null)
            {
                ReportEvictions(onEvicted);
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
