using Microsoft.Data.Sqlite;

namespace JmaVil.Core.Storage.Archives;

/// <summary>Repairs a damaged table by emptying it. This is only for tables whose rows can be rebuilt from the frames.</summary>
internal static class DerivedTables
{
    /// <summary>Runs work on a derived table. If the database reports damage, the table is emptied and the work is retried.</summary>
    public static async Task<T> WithRepairAsync<T>(this Archive archive, string table, Func<Task<T>> work, CancellationToken cancel)
    {
        try
        {
            return await work();
        }
        catch (ProblemException problem) when (problem.Code == ProblemCode.ArchiveDamaged)
        {
            await EmptyAsync(archive, table, cancel);
            return await work();
        }
    }

    private static async Task EmptyAsync(Archive archive, string table, CancellationToken cancel)
    {
        try
        {
            await archive.WriteAsync(
                connection => connection.ExecuteAsync(connection is SqliteConnection ? $"DELETE FROM {table}" : $"TRUNCATE {table}"),
                cancel);
        }
        catch (ProblemException problem) when (problem.Code == ProblemCode.ArchiveDamaged && archive is SqliteArchive)
        {
            // SQLite cannot drop a table with unreadable pages, so its schema entry is deleted instead. VACUUM reclaims the pages.
            await archive.WriteAsync(async connection =>
            {
                var definitions = await connection.QueryAsync(
                    row => row.GetString(0), "SELECT sql FROM sqlite_schema WHERE tbl_name = @p0 AND sql NOT NULL ORDER BY rowid", table);
                await connection.ExecuteAsync(
                    "PRAGMA writable_schema = ON; DELETE FROM sqlite_schema WHERE tbl_name = @p0; PRAGMA writable_schema = RESET", table);
                return await connection.ExecuteAsync(string.Join(';', definitions));
            }, cancel);
        }
    }
}
