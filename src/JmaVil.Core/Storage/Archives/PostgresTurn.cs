using System.Data.Common;
using System.Diagnostics;
using Npgsql;

namespace JmaVil.Core.Storage.Archives;

/// <summary>
/// Has writers take turns, as in SQLite, by an advisory lock. PostgreSQL keeps the lock of a replica that has vanished, and none of its
/// timeouts ends a session that fell silent in the middle of a statement. So a writer that waits ends that session itself.
/// </summary>
internal static class PostgresTurn
{
    /// <summary>The lock's key, which spells "JmaVil" in ASCII.</summary>
    private const long Key = 0x4A6D_6156_696C;

    // The wait is short, so that the lock is not handed from one vanished waiter to the next.
    // The limit on idling serves replicas that log in as different roles, which may not end each other's sessions.
    private static readonly string Take = $"""
        SET LOCAL lock_timeout = '500ms';
        SET LOCAL idle_in_transaction_session_timeout = '20s';
        SELECT pg_advisory_xact_lock({Key});
        SET LOCAL lock_timeout TO DEFAULT
        """;

    private const string EndSilentHolder = """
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
                await connection.ExecuteAsync(Take);
                return transaction;
            }
            catch (PostgresException exception)
                when (exception.SqlState == PostgresErrorCodes.LockNotAvailable && waited.Elapsed < LongestWait)
            {
                await transaction.DisposeAsync();
                await connection.ExecuteAsync(EndSilentHolder, Key, longestSilence);
            }
        }
    }
}
