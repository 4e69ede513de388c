using Microsoft.Data.Sqlite;

namespace JmaVil.Core.Storage.Archives;

/// <summary>Mends a table whose rows can all be made again from the frames, by starting it anew.</summary>
internal static class DerivedTables
{
    /// <summary>Does work on such a table. If the database finds the table damaged, it is emptied, and the work is done again.</summary>
    public static async Task<T> MendingAsync<T>(this Archive archive, string table, Func<Task<T>> work, CancellationToken cancel)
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
            // SQLite cannot drop a table whose pages it cannot read, so it is made to forget them. VACUUM leaves them out.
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
