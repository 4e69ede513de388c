using System.Data.Common;
using System.Diagnostics;
using Npgsql;

namespace JmaVil.Core.Storage.Archives;

/// <summary>
/// Serialises writers with an advisory lock, as SQLite does with its file lock. PostgreSQL keeps the lock of a replica that has lost its
/// network, and no timeout ends a session that stops in the middle of a statement. So a waiting writer terminates that session.
/// </summary>
internal static class PostgresWriteLock
{
    /// <summary>The lock's key, which spells "JmaVil" in ASCII.</summary>
    private const long Key = 0x4A6D_6156_696C;

    // The lock timeout is short, so that the lock is not passed from one disconnected waiter to the next. The idle timeout is for replicas
    // that log in as different roles, which cannot terminate each other's sessions.
    private static readonly string Acquire = $"""
        SET LOCAL lock_timeout = '500ms';
        SET LOCAL idle_in_transaction_session_timeout = '20s';
        SELECT pg_advisory_xact_lock({Key});
        SET LOCAL lock_timeout TO DEFAULT
        """;

    private const string TerminateStalledHolder = """
        SELECT pg_terminate_backend(pid) FROM pg_locks JOIN pg_stat_activity USING (pid)
        WHERE locktype = 'advisory' AND granted AND (classid::bigint << 32 | objid::bigint) = @p0 AND datname = current_database()
            AND usename = current_user AND wait_event_type = 'Client' AND state_change < clock_timestamp() - @p1
        """;

    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(25);

    /// <summary>Begins a transaction that holds the lock.</summary>
    public static async Task<DbTransaction> BeginAsync(DbConnection connection, TimeSpan longestSilence, CancellationToken cancel)
    {
        var waited = Stopwatch.StartNew();
        while (true)
        {
            var transaction = await connection.BeginTransactionAsync(cancel);
            try
            {
                await connection.ExecuteAsync(Acquire);
                return transaction;
            }
            catch (PostgresException exception)
                when (exception.SqlState == PostgresErrorCodes.LockNotAvailable && waited.Elapsed < LongestWait)
            {
                await transaction.DisposeAsync();
                await connection.ExecuteAsync(TerminateStalledHolder, Key, longestSilence);
            }
        }
    }
}
