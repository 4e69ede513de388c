using System.Data.Common;
using JmaVil.Core.Radar.Frames;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace JmaVil.Core.Storage.Archives;

/// <summary>The archive as one SQLite file in the data directory.</summary>
internal sealed class SqliteArchive : Archive
{
    public const string FileName = "archive.db";

    private const int PageBytes = 16384;

    private readonly string connectionString;
    private readonly SqliteConnection writer;
    private readonly SqliteSpace space;
    private readonly SemaphoreSlim writing = new(1);
    private long seenVersion;

    public SqliteArchive(string directory)
    {
        Location = Path.Combine(directory, FileName);
        connectionString = new SqliteConnectionStringBuilder { DataSource = Location, ForeignKeys = true }.ToString();
        writer = new SqliteConnection(connectionString);
        space = new SqliteSpace(writer, SqliteFiles.Resolve(Location));
    }

    public override string Location { get; }

    public DiskState Disk => space.State;

    public override Task PrepareAsync() => OnWriterAsync(async () =>
    {
        SqliteFiles.CreateIfAbsent(SqliteFiles.Resolve(Location));
        await writer.OpenAsync();
        if (await space.UsingReserveAsync(ConfigureAsync) < Schema.Version)
        {
            await space.UsingReserveAsync(() => CommitAsync(UpgradeAsync));
        }

        return await space.RefreshAsync();
    }, CancellationToken.None);

    /// <summary>Restores the disk reserve if there is space for it now, and recounts the space that deleted frames have freed.</summary>
    public Task RefreshDiskAsync(CancellationToken cancel) => OnWriterAsync(space.RefreshAsync, cancel);

    /// <summary>Another process may be importing into the same file. The data version counts only other connections' commits.</summary>
    public override async Task FollowAsync(ChangeHandler changed, CancellationToken cancel)
    {
        while (true)
        {
            var version = await OnWriterAsync(ReadDataVersionAsync, cancel);

            // SQLite tells only that something was committed, so either no frame has changed or any may have (null).
            await changed(version == seenVersion ? [] : null);
            seenVersion = version;
            await Task.Delay(TimeSpan.FromMilliseconds(500), cancel);
        }
    }

    /// <summary>
    /// Startup waits for this list, so two threads read half each. The halves are split by time, so a frame that is replaced meanwhile
    /// stays in its half.
    /// </summary>
    public override async Task<List<FrameEntry>> ListAsync(CancellationToken cancel)
    {
        Task<List<FrameEntry>> HalfAsync(int half) => ReadAsync(
            connection => Task.FromResult(SqliteEntries.List((SqliteConnection)connection, $"(time >> 17) & 1 = {half}")), cancel);
        var halves = await Task.WhenAll(HalfAsync(0), HalfAsync(1));
        return [.. halves[0], .. halves[1]];
    }

    /// <summary>
    /// Switches to a rollback journal, which writes a new page once where the write-ahead log writes it twice. SQLite refuses the switch
    /// while another process uses the archive, and a process that starts meanwhile switches it back. The work then continues with the log.
    /// </summary>
    public override async Task InBulkAsync(Func<Task> work)
    {
        SqliteConnection.ClearPool(writer);
        await OnWriterAsync(
            () => Task.FromResult(raw.sqlite3_exec(writer.Handle, "PRAGMA journal_mode = TRUNCATE")), CancellationToken.None);
        await work();
        await OnWriterAsync(() => writer.ExecuteAsync("PRAGMA journal_mode = WAL"), CancellationToken.None);
    }

    public override void Dispose()
    {
        writer.Dispose();
        SqliteConnection.ClearPool(writer);
        writing.Dispose();
    }

    public override Task<T> ReadAsync<T>(Func<DbConnection, Task<T>> work, CancellationToken cancel) => RunAsync(async () =>
    {
        await using var connection = new SqliteConnection(connectionString);
        await connection.OpenAsync(cancel);
        return await work(connection);
    }, cancel);

    public override Task<T> WriteAsync<T>(Func<DbConnection, Task<T>> work, CancellationToken cancel) =>
        OnWriterAsync(() => space.UsingReserveAsync(() => CommitAsync(work)), cancel);

    public override Task<T> GrowAsync<T>(long bytes, Func<DbConnection, Task<T>> work, CancellationToken cancel) =>
        OnWriterAsync(async () =>
        {
            if (!await space.TryMakeRoomAsync(bytes))
            {
                throw DiskFull(cause: null);
            }

            return await CommitAsync(work);
        }, cancel);

    /// <returns>The schema's version.</returns>
    private async Task<long> ConfigureAsync()
    {
        var version = await ReadVersionAsync();
        if (version == 0)
        {
            // Auto-vacuum's page map lets a read start in the middle of a message, without walking the pages before.
            // Each page costs three system calls to store, and a series reads a page or two of each frame. 16 kB suits both.
            await writer.ExecuteAsync($"PRAGMA page_size = {PageBytes}; PRAGMA auto_vacuum = INCREMENTAL");
        }

        // The cache size is in kB. A batch of frames that outgrew it would be written to the log, and then read back for its checksums.
        await writer.ExecuteAsync("PRAGMA cache_size = -24000");

        // The write-ahead log lets readers go on during a write, and FULL syncs it before a commit returns.
        // On macOS a plain sync leaves the data in the drive's cache, and only fullfsync empties that. Elsewhere it changes nothing.
        await writer.ExecuteAsync("PRAGMA fullfsync = ON; PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL;");
        await writer.ExecuteAsync($"PRAGMA wal_autocheckpoint = {Math.Max(space.LogBytes / PageBytes, 1)}");
        seenVersion = await ReadDataVersionAsync();
        return version;
    }

    /// <summary>
    /// The version is read again, because another process may have upgraded the archive while this one waited for the lock.
    /// </summary>
    private async Task<int> UpgradeAsync(DbConnection connection)
    {
        await Schema.UpgradeAsync(connection, await ReadVersionAsync(), step => step.Sqlite);
        return await connection.ExecuteAsync($"PRAGMA user_version = {Schema.Version}");
    }

    private async Task<T> CommitAsync<T>(Func<DbConnection, Task<T>> work)
    {
        await using var transaction = writer.BeginTransaction(deferred: false);
        var result = await work(writer);
        await transaction.CommitAsync(CancellationToken.None);
        return result;
    }

    private Task<long> ReadDataVersionAsync() => writer.NumberAsync("PRAGMA data_version");

    private async Task<long> ReadVersionAsync() => RequireKnown(await writer.NumberAsync("PRAGMA user_version"));

    private Task<T> OnWriterAsync<T>(Func<Task<T>> work, CancellationToken cancel) => RunAsync(async () =>
    {
        await writing.WaitAsync(cancel);
        try
        {
            return await work();
        }
        finally
        {
            writing.Release();
        }
    }, cancel);

    /// <summary>SQLite's async methods actually block, so the work runs on the thread pool.</summary>
    private async Task<T> RunAsync<T>(Func<Task<T>> work, CancellationToken cancel)
    {
        try
        {
            return await Task.Run(work, cancel);
        }
        catch (SqliteException exception)
        {
            throw exception.SqliteErrorCode switch
            {
                _ when space.IsForLackOfRoom(exception) => DiskFull(exception),
                raw.SQLITE_CORRUPT or raw.SQLITE_NOTADB => new ProblemException(
                    ProblemCode.ArchiveDamaged, $"The archive is damaged. Restore {FileName} from a backup.", exception),
                _ => new ProblemException(
                    ProblemCode.ArchiveUnavailable, "The archive cannot be used. Check its disk and permissions.", exception),
            };
        }
    }
}
