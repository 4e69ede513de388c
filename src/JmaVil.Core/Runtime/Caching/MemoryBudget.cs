namespace JmaVil.Core.Runtime.Caching;

/// <summary>
/// Divides the process's heap into separate shares. A query that holds memory therefore never waits for other queries while its swath is
/// built, and queries cannot take the memory that ingest and notices need.
/// </summary>
internal sealed class MemoryBudget
{
    /// <summary>What no query can reserve: the runtime, the catalog, ingest, watches, summaries, tiles and small queries.</summary>
    private const long UnreservedBytes = 128L << 20;

    /// <summary>The caches may take all but this much of a large heap, and a fifth of a small one.</summary>
    private const long NeverCachedBytes = 900L << 20;

    private const long SmallestGridCacheBytes = 16L << 20;
    private const long LeastWorkBytes = 64L << 20;

    /// <param name="heapBytes">The limit of the heap.</param>
    /// <param name="gridCacheBytes">The configured size of the grid cache.</param>
    /// <param name="tileCacheBytes">The configured size of the tile cache.</param>
    public MemoryBudget(long heapBytes, long gridCacheBytes, long tileCacheBytes)
    {
        HeapBytes = heapBytes;
        var cacheBytes = Math.Max(heapBytes / 5, heapBytes - NeverCachedBytes);
        var scale = Math.Min(1, (double)cacheBytes / (gridCacheBytes + tileCacheBytes));
        GridCacheBytes = Math.Max((long)(gridCacheBytes * scale), SmallestGridCacheBytes);
        TileCacheBytes = (long)(tileCacheBytes * scale);

        var workBytes = Math.Max(heapBytes - GridCacheBytes - TileCacheBytes - PassageCacheBytes - UnreservedBytes, LeastWorkBytes);
        Queries = new ByteLimiter(workBytes * 60 / 100);
        Folds = new ByteLimiter(workBytes * 25 / 100);
        Transfers = new ByteLimiter(workBytes * 15 / 100);
    }

    public long HeapBytes { get; }

    public long GridCacheBytes { get; }

    public long TileCacheBytes { get; }

    /// <summary>For the cache of the cells that storms crossed between consecutive frames.</summary>
    public long PassageCacheBytes => GridCacheBytes / 4;

    /// <summary>For the places, working data and results of heavy queries.</summary>
    public ByteLimiter Queries { get; }

    /// <summary>For the grids of swaths and totals while they are built.</summary>
    public ByteLimiter Folds { get; }

    /// <summary>
    /// For request and response bodies in transit. Nothing waits for this share: what does not fit goes to a temporary file.
    /// </summary>
    public ByteLimiter Transfers { get; }

    /// <summary>The runtime's heap limit, which in a container is 75% of its memory. With no limit, 75% of the machine's memory.</summary>
    public static long HeapLimitOfProcess()
    {
        var available = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        var hasLimit = GC.GetConfigurationVariables().GetValueOrDefault("GCHeapHardLimit") is long and > 0;
        return hasLimit ? available : available / 4 * 3;
    }

    /// <summary>Refuses work that needs more memory than the server ever has for queries.</summary>
    public void RequireRoomForQuery(long bytes)
    {
        if (bytes > Queries.Capacity)
        {
            throw new ProblemException(
                ProblemCode.QueryTooLarge,
                $"This needs about {bytes >> 20:N0} MB of memory, and the server has {Queries.Capacity >> 20:N0} MB for queries. " +
                "Use fewer or smaller places or a shorter span, or give the server more memory.");
        }
    }
}
