using System.Data.Common;

namespace JmaVil.Core.Storage.Archives;

/// <summary>Records which files of the watched folder were read, so that a restart does not read them again.</summary>
internal static class WatchedFiles
{
    public static readonly SchemaStep Table = new(
        version: 1, "CREATE TABLE watched_files (path text PRIMARY KEY, length bigint NOT NULL, modified bigint NOT NULL)");

    /// <summary>A damaged row is skipped, so its file is read again.</summary>
    public static async Task<List<SourceFile>> ListWatchedAsync(this Archive archive, CancellationToken cancel)
    {
        Task<List<SourceFile?>> ListAsync(DbConnection connection) => connection.QueryAsync(
            row => (row[0], row[1], row[2]) is (string path, long length, long modified) ? new SourceFile(path, length, modified) : null,
            "SELECT path, length, modified FROM watched_files");
        var files = await archive.WithRepairAsync("watched_files", () => archive.ReadAsync(ListAsync, cancel), cancel);
        return [.. files.OfType<SourceFile>()];
    }

    public static Task SaveWatchedAsync(this Archive archive, SourceFile file, CancellationToken cancel)
    {
        Task<int> UpsertAsync(DbConnection connection) => connection.ExecuteAsync(
            """
            INSERT INTO watched_files (path, length, modified) VALUES (@p0, @p1, @p2)
            ON CONFLICT (path) DO UPDATE SET length = @p1, modified = @p2
            """,
            file.Path, file.Length, file.ModifiedTicks);
        return archive.WithRepairAsync("watched_files", () => archive.WriteAsync(UpsertAsync, cancel), cancel);
    }

    public static Task DeleteWatchedAsync(this Archive archive, IEnumerable<string> paths, CancellationToken cancel) => archive.WriteAsync(
        async connection =>
        {
            var count = 0;
            foreach (var path in paths)
            {
                count += await connection.ExecuteAsync("DELETE FROM watched_files WHERE path = @p0", path);
            }

            return count;
        },
        cancel);
}

/// <summary>A file's length and modification time. While both stay the same, the file counts as unchanged.</summary>
internal sealed record SourceFile(string Path, long Length, long ModifiedTicks);
