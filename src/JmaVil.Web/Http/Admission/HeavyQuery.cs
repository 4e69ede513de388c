using System.Threading.RateLimiting;
using JmaVil.Core.Runtime.Caching;

namespace JmaVil.Web.Http.Admission;

/// <summary>The turn and the memory of one heavy query. It gives up its turn whenever it waits for its client or for memory.</summary>
internal sealed class HeavyQuery(HeavyQueries queries, CancellationToken cancel) : IDisposable
{
    /// <summary>A query may use this much without reserving it, since only a few have turns at once.</summary>
    public const long SmallBytes = 4 << 20;

    /// <summary>What any answer may hold while it is written: a frame, and the start of a download.</summary>
    private const long AnswerBytes = 16 << 20;

    private readonly ByteLimiter.Reservation working = queries.Memory.Queries.Open();
    private readonly ByteLimiter.Reservation transferring = queries.Memory.Transfers.Open();
    private ConcurrencyLimiter turns = queries.Turns;
    private RateLimitLease? turn;

    public HeavyQueries Queries => queries;

    /// <summary>What it has said that it needs.</summary>
    public long Bytes { get; private set; }

    public async ValueTask TakeTurnAsync() => turn ??= await turns.EnterAsync(HeavyQueries.Name, cancel);

    public void LeaveTurn()
    {
        turn?.Dispose();
        turn = null;
    }

    /// <summary>Sets what it needs in all, and returns once it has that and a turn. If that is more than there is, it runs alone.</summary>
    public async ValueTask ResizeAsync(long bytes)
    {
        Bytes = bytes;
        var reserved = bytes > SmallBytes ? Math.Min(bytes, queries.Memory.Queries.Capacity) : 0;
        if (reserved > 0 && turns == queries.Turns)
        {
            LeaveTurn();
            turns = queries.LargeTurns;
        }

        if (!working.TryResize(reserved))
        {
            LeaveTurn();
            await working.ResizeAsync(reserved, cancel);
        }

        await TakeTurnAsync();
    }

    /// <summary>
    /// Waits for the client to take what was written, with no turn, and with its memory counted among the transfers.
    /// False if there is no room among those. The query must then write the rest elsewhere, so that it ends and frees its memory.
    /// </summary>
    public async ValueTask<bool> TryWaitForClientAsync(Task sending)
    {
        LeaveTurn();
        turns = queries.StreamingTurns;
        var mayWait = transferring.TryResize(Bytes + AnswerBytes);
        if (mayWait)
        {
            working.TryResize(0);
            await sending;
        }

        await TakeTurnAsync();
        return mayWait;
    }

    public void Dispose()
    {
        LeaveTurn();
        working.Dispose();
        transferring.Dispose();
    }
}
