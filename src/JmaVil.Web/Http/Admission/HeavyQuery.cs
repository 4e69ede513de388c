using System.Threading.RateLimiting;
using JmaVil.Core.Runtime.Caching;

namespace JmaVil.Web.Http.Admission;

/// <summary>The permit and the memory of one heavy query. It releases its permit whenever it waits for its client or for memory.</summary>
internal sealed class HeavyQuery(HeavyQueries queries, CancellationToken cancel) : IDisposable
{
    /// <summary>A query may use this much without reserving it, since only a few have permits at once.</summary>
    public const long SmallBytes = 4 << 20;

    /// <summary>What any answer may hold while it is written: a frame, and the start of a download.</summary>
    private const long AnswerBytes = 16 << 20;

    private readonly ByteLimiter.Reservation working = queries.Memory.Queries.Open();
    private readonly ByteLimiter.Reservation transferring = queries.Memory.Transfers.Open();
    private ConcurrencyLimiter pool = queries.SmallPermits;
    private RateLimitLease? permit;

    public HeavyQueries Queries => queries;

    /// <summary>The memory that the query has asked for.</summary>
    public long Bytes { get; private set; }

    public async ValueTask AcquirePermitAsync() => permit ??= await pool.EnterAsync(HeavyQueries.Name, cancel);

    public void ReleasePermit()
    {
        permit?.Dispose();
        permit = null;
    }

    /// <summary>Waits for this much memory in all, and for a permit. A query that needs more than the budget runs alone.</summary>
    public async ValueTask ResizeAsync(long bytes)
    {
        Bytes = bytes;
        var reserved = bytes > SmallBytes ? Math.Min(bytes, queries.Memory.Queries.Capacity) : 0;
        if (reserved > 0 && pool == queries.SmallPermits)
        {
            ReleasePermit();
            pool = queries.LargePermits;
        }

        if (!working.TryResize(reserved))
        {
            ReleasePermit();
            await working.ResizeAsync(reserved, cancel);
        }

        await AcquirePermitAsync();
    }

    /// <summary>
    /// Waits for the client to take what was written, with no permit, and with its memory counted among the transfers.
    /// False if there is no room among those. The query must then write the rest elsewhere, so that it ends and frees its memory.
    /// </summary>
    public async ValueTask<bool> TryWaitForClientAsync(Task sending)
    {
        ReleasePermit();
        pool = queries.StreamingPermits;
        var mayWait = transferring.TryResize(Bytes + AnswerBytes);
        if (mayWait)
        {
            working.TryResize(0);
            await sending;
        }

        await AcquirePermitAsync();
        return mayWait;
    }

    public void Dispose()
    {
        ReleasePermit();
        working.Dispose();
        transferring.Dispose();
    }
}
