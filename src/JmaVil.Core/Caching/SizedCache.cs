using System.Collections.Concurrent;

namespace JmaVil.Core.Caching;

/// <summary>
/// A memory cache bounded in bytes. To make room it drops its oldest entry, but one that was used since it last came up gets
/// another round. It stands in for MemoryCache, which tells of a dropped entry too late for its memory to be used again.
/// </summary>
/// <param name="limit">The bound.</param>
/// <param name="dropped">Hears of each value as it leaves.</param>
internal sealed class SizedCache<TKey, TValue>(long limit, Action<TValue>? dropped = null)
    where TKey : notnull
    where TValue : class
{
    private readonly ConcurrentDictionary<TKey, Entry> entries = new();
    private readonly Queue<Entry> oldestFirst = new();
    private long bytes;
    private long hits;
    private long misses;

    public long Bytes => Interlocked.Read(ref bytes);

    public long Hits => Interlocked.Read(ref hits);

    public long Misses => Interlocked.Read(ref misses);

    public TValue? Find(TKey key)
    {
        if (!entries.TryGetValue(key, out var entry))
        {
            Interlocked.Increment(ref misses);
            return null;
        }

        Interlocked.Increment(ref hits);
        entry.WasUsed = true;
        return entry.Value;
    }

    /// <summary>Finds without counting it as a use.</summary>
    public TValue? Peek(TKey key) => entries.GetValueOrDefault(key)?.Value;

    public void Add(TKey key, TValue value, long size)
    {
        if (size > limit)
        {
            return;
        }

        lock (oldestFirst)
        {
            if (!entries.ContainsKey(key))
            {
                MakeRoom(size);
                oldestFirst.Enqueue(entries[key] = new Entry(key, value, size));
                Interlocked.Add(ref bytes, size);
            }
        }
    }

    private void MakeRoom(long size)
    {
        // Readers may mark entries as fast as they are passed over, so the second chances are counted.
        for (var chances = oldestFirst.Count; bytes + size > limit; chances--)
        {
            var oldest = oldestFirst.Dequeue();
            if (oldest.WasUsed && chances > 0)
            {
                oldest.WasUsed = false;
                oldestFirst.Enqueue(oldest);
                continue;
            }

            entries.TryRemove(oldest.Key, out _);
            Interlocked.Add(ref bytes, -oldest.Size);
            dropped?.Invoke(oldest.Value);
        }
    }

    private sealed record Entry(TKey Key, TValue Value, long Size)
    {
        public bool WasUsed { get; set; }
    }
}
