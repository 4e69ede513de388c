using Microsoft.Extensions.Caching.Memory;

namespace JmaVil.Core.Caching;

/// <summary>A memory cache bounded in bytes, which drops its least recently used entries to make room for a new one.</summary>
internal sealed class SizedCache<TKey, TValue>(long limit) : IDisposable
    where TKey : notnull
    where TValue : class
{
    private readonly MemoryCache cache = new(new MemoryCacheOptions { SizeLimit = limit, TrackStatistics = true });
    private readonly Lock adding = new();
    private long hits;
    private long misses;

    public long Bytes => cache.GetCurrentStatistics()?.CurrentEstimatedSize ?? 0;

    public long Hits => Interlocked.Read(ref hits);

    public long Misses => Interlocked.Read(ref misses);

    public TValue? Find(TKey key)
    {
        var value = Peek(key);
        Interlocked.Increment(ref value is null ? ref misses : ref hits);
        return value;
    }

    /// <summary>Finds without counting a hit or a miss.</summary>
    public TValue? Peek(TKey key) => cache.Get<TValue>(key);

    public void Add(TKey key, TValue value, long bytes)
    {
        if (bytes > limit)
        {
            return;
        }

        lock (adding)
        {
            if (Peek(key) is not null)
            {
                return;
            }

            // A full MemoryCache would silently drop the new entry. Compacting sorts all entries, so it frees many at a time.
            while (Bytes + bytes > limit && cache.Count > 0)
            {
                cache.Compact(Math.Max(0.05, 1.001 / cache.Count));
            }

            using var entry = cache.CreateEntry(key);
            (entry.Value, entry.Size) = (value, bytes);
        }
    }

    public void Dispose() => cache.Dispose();
}
