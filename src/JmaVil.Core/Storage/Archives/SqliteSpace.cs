using System.Diagnostics;
using JmaVil.Core.Runtime.Caching;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace JmaVil.Core.Storage.Archives;

/// <summary>
/// Makes sure that frames can still be deleted on a full disk. A deletion is first written to the log, so it needs space too. New frames
/// are therefore refused while a reserve remains, and only other writes may use that reserve. Callers must hold the write lock.
/// </summary>
internal sealed class SqliteSpace
{
    /// <summary>Twice the space that is needed to checkpoint a full log and a batch of frames.</summary>
    private const long LargestReserve = 64L << 20;

    /// <summary>What a write needs besides its own bytes, for the pages of tables and indexes.</summary>
    private const long Overhead = 256 << 10;

    /// <summary>A disk is nearly full with less room than this, or than a tenth of its size if that is less.</summary>
    private const long LowRoom = 5L << 30;

    /// <summary>How long a write on a full disk waits for the readers that keep the log from being reused.</summary>
    private static readonly TimeSpan LongestWaitForReaders = TimeSpan.FromSeconds(5);

    private readonly SqliteConnection writer;
    private readonly string path;
    private readonly ReserveFile reserve;
    private long reusableBytes;
    private long refusedBytes;

    public SqliteSpace(SqliteConnection writer, string path)
    {
        this.writer = writer;
        this.path = path;
        reserve = new ReserveFile(path + SqliteFiles.ReserveSuffix, Math.Min(LargestReserve, Space.Total / 8));
    }

    /// <summary>The log is checkpointed at this size, so that the reserve is always large enough for a checkpoint.</summary>
    public long LogBytes => reserve.Size / 4;

    /// <summary>The disk's state. It may be read without the write lock.</summary>
    public DiskState State
    {
        get
        {
            var (free, total) = Space;
            var room = free + reusableBytes - reserve.Missing;
            var isFull = room < Math.Max(refusedBytes, Overhead);
            return new DiskState(Math.Max(room, 0), IsLow: isFull || room < Math.Min(total / 10, LowRoom), isFull);
        }
    }

    private (long Free, long Total) Space => Disk.SpaceAt(Path.GetDirectoryName(path)!) ?? (1L << 60, 1L << 60);

    /// <summary>Runs a write. While the disk is too full for it, releases part of the reserve and retries.</summary>
    public async Task<T> UsingReserveAsync<T>(Func<Task<T>> write)
    {
        for (var attempt = 0; ; attempt++)
        {
            try
            {
                return await write();
            }
            catch (SqliteException exception) when (IsForLackOfRoom(exception))
            {
                if (attempt > 0 && !reserve.TryReleasePart())
                {
                    throw;
                }

                // Once the log is in the file and no read uses it, it is written again from its start, and need not grow.
                await CheckpointAsync(raw.SQLITE_CHECKPOINT_RESTART, attempt == 0 ? LongestWaitForReaders : TimeSpan.Zero);
            }
        }
    }

    /// <summary>Whether the bytes fit into both the log and the database file, without using the reserve.</summary>
    public async Task<bool> TryMakeRoomAsync(long bytes)
    {
        var needed = (2 * bytes) + Overhead;
        if (reserve.Missing > 0 || Space.Free < needed)
        {
            await ReclaimAsync(needed, LongestWaitForReaders);
        }

        var hasRoom = Space.Free - reserve.Missing >= needed;
        refusedBytes = hasRoom ? 0 : needed;
        return hasRoom;
    }

    /// <summary>Restores the reserve if there is room for it by now, and brings <see cref="State"/> up to date.</summary>
    public async Task<DiskState> RefreshAsync()
    {
        await ReclaimAsync(needed: 0, longestWait: TimeSpan.Zero);
        return State;
    }

    /// <summary>SQLite reports a failure to grow its shared memory file as an error of I/O.</summary>
    public bool IsForLackOfRoom(SqliteException exception) =>
        exception.SqliteErrorCode == raw.SQLITE_FULL || (exception.SqliteErrorCode == raw.SQLITE_IOERR && Space.Free < Overhead);

    /// <summary>Returns free pages and the log's space to the file system, if that frees enough, and restores the reserve.</summary>
    private async Task ReclaimAsync(long needed, TimeSpan longestWait)
    {
        long Lacking() => needed + reserve.Missing - Space.Free;
        await CountReusableAsync();
        var log = new FileInfo($"{path}-wal");
        if (Lacking() > 0 && Lacking() <= reusableBytes + (log.Exists ? log.Length : 0))
        {
            // Each step writes the pages that it moves to the log. So the steps are small, and stop while a read keeps the log in use.
            var pages = Math.Max(LogBytes / 4 / await writer.NumberAsync("PRAGMA page_size"), 1);
            var before = long.MaxValue;
            while (await CheckpointAsync(raw.SQLITE_CHECKPOINT_TRUNCATE, longestWait)
                && Lacking() > 0 && reusableBytes > 0 && reusableBytes < before)
            {
                before = reusableBytes;
                await UsingReserveAsync(() => writer.QueryAsync(row => row.FieldCount, $"PRAGMA incremental_vacuum({pages})"));
                await CountReusableAsync();
            }
        }

        if (reserve.Missing > 0 && Space.Free >= reserve.Missing)
        {
            reserve.TryRestore();
        }
    }

    private async Task CountReusableAsync() =>
        reusableBytes = await writer.NumberAsync("SELECT freelist_count * page_size FROM pragma_freelist_count, pragma_page_size");

    /// <summary>Checkpoints the log. On a full disk the checkpoint may not finish, which does no harm.</summary>
    /// <returns>False if a read still uses the log after the wait.</returns>
    private async Task<bool> CheckpointAsync(int mode, TimeSpan longestWait)
    {
        var started = Stopwatch.GetTimestamp();
        while (raw.sqlite3_wal_checkpoint_v2(writer.Handle, "main", mode, out _, out _) == raw.SQLITE_BUSY)
        {
            if (Stopwatch.GetElapsedTime(started) >= longestWait)
            {
                return false;
            }

            await Task.Delay(TimeSpan.FromMilliseconds(10));
        }

        return true;
    }
}

/// <summary>The free space on the archive's disk.</summary>
/// <param name="Room">The bytes left for frames: those free beside the reserve, and those of deleted frames.</param>
/// <param name="IsLow">Whether it is full or nearly so.</param>
/// <param name="IsFull">Whether new frames are refused.</param>
internal sealed record DiskState(long Room, bool IsLow, bool IsFull);
