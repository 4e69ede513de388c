using System.Data.Common;
using JmaVil.Core.Frames;
using JmaVil.Core.Products;
using JmaVil.Core.Times;

namespace JmaVil.Core.Archives;

/// <summary>Keeps each frame's message, byte for byte. The statements here are plain SQL; a subclass brings the database.</summary>
internal abstract class Archive : IDisposable
{
    /// <summary>Where the archive is, fit to print.</summary>
    public abstract string Location { get; }

    public static ProblemException Damaged(Product product, DateTime time) => new(
        ProblemCode.ArchiveDamaged,
        $"The archive's copy of {product} at {Instant.Format(time)} is damaged. Upload that file again, or restore a backup.");

    /// <summary>Brings a new or older archive to this schema, and refuses one of a newer schema without touching it.</summary>
    public abstract Task PrepareAsync();

    public Task<List<FrameEntry>> ListAsync(CancellationToken cancel) => ReadAsync(async connection =>
        (await connection.QueryAsync(EntryRow.Read, $"SELECT {EntryRow.Columns} FROM frames ORDER BY time"))
            .OfType<FrameEntry>().ToList(), cancel);

    public Task<FrameEntry?> FindAsync(Product product, DateTime time, CancellationToken cancel) =>
        ReadAsync(connection => FindAsync(connection, product, time), cancel);

    /// <summary>The message, checked against its revision; null if that revision is no longer stored.</summary>
    public async Task<byte[]?> ReadMessageAsync(FrameEntry entry, CancellationToken cancel)
    {
        var (stored, message) = (await ReadAsync(connection => connection.QueryAsync(
            row => (EntryRow.Read(row), row["message"] as byte[] ?? []),
            $"SELECT {EntryRow.Columns}, message FROM frames LEFT JOIN messages ON frame_id = id WHERE product = @p0 AND time = @p1",
            entry.Product.Id, entry.Time), cancel)).SingleOrDefault();
        return stored?.Revision != entry.Revision ? null
            : Revision.Of(message) == entry.Revision ? message
            : throw Damaged(entry.Product, entry.Time);
    }

    /// <summary>Hands over one strip of each frame in a span, oldest first, all from one state of the archive.</summary>
    public abstract Task ReadStripsAsync(StripRequest request, StripHandler handle, CancellationToken cancel);

    /// <summary>Returns once the frame is durable.</summary>
    /// <returns>Null if other bytes are stored for that time, and may not be replaced.</returns>
    public Task<IngestOutcome?> StoreAsync(FrameMessage frame, bool replace, CancellationToken cancel) => WriteAsync(async connection =>
    {
        var entry = frame.Entry;
        var stored = (await FindAsync(connection, entry.Product, entry.Time))?.Revision;
        var (sameRevision, sameBytes) = (stored == entry.Revision, stored is not null && await HasBytesAsync(connection, frame));
        if (sameRevision && sameBytes)
        {
            return IngestOutcome.Unchanged;
        }

        // If just one of the two is the same, the other was damaged in the archive, and this upload mends it.
        if (stored is not null && !sameRevision && !sameBytes && !replace)
        {
            return (IngestOutcome?)null;
        }

        await DeleteAsync(connection, entry.Product, entry.Time);
        var id = await connection.NumberAsync(
            $"INSERT INTO frames ({EntryRow.Columns}) VALUES (@p0, @p1, @p2, @p3, @p4, @p5, @p6) RETURNING id",
            entry.Product.Id, entry.Time, entry.PeriodStart, entry.Revision, entry.Max, entry.IsTest ? 1L : 0L, entry.NamePart);
        await connection.ExecuteAsync(
            "INSERT INTO messages (frame_id, row_index, message) VALUES (@p0, @p1, @p2)", id, frame.Index, frame.Bytes);
        return stored is null ? IngestOutcome.Created : IngestOutcome.Replaced;
    }, cancel);

    public Task<bool> DeleteAsync(Product product, DateTime time, CancellationToken cancel) =>
        WriteAsync(async connection => await DeleteAsync(connection, product, time) > 0, cancel);

    /// <summary>
    /// Tells of the changes that other processes make, until it is cancelled or loses the database. It first says "anything".
    /// </summary>
    public abstract Task FollowAsync(ChangeHandler changed, CancellationToken cancel);

    public Task PingAsync(CancellationToken cancel) =>
        ReadAsync(connection => connection.QueryAsync(row => row.GetInt64(0), "SELECT id FROM frames LIMIT 1"), cancel);

    /// <summary>Does work on an open connection. A fault of the database comes out as a problem.</summary>
    public abstract Task<T> ReadAsync<T>(Func<DbConnection, Task<T>> work, CancellationToken cancel);

    /// <summary>Does work in a transaction that no other writer overlaps, and commits it.</summary>
    public abstract Task<T> WriteAsync<T>(Func<DbConnection, Task<T>> work, CancellationToken cancel);

    public abstract void Dispose();

    protected static ProblemException DiskFull(Exception fault) =>
        new(ProblemCode.DiskFull, "The archive's disk is full. Free some space, then try again.", fault);

    protected ProblemException NewerSchema(long version) => new(
        ProblemCode.ArchiveUnavailable,
        $"The archive {Location} has schema version {version}, and this JmaVil reads up to {Schema.Version}. Run a newer JmaVil.");

    private static async Task<FrameEntry?> FindAsync(DbConnection connection, Product product, DateTime time) =>
        (await connection.QueryAsync(
            EntryRow.Read, $"SELECT {EntryRow.Columns} FROM frames WHERE product = @p0 AND time = @p1", product.Id, time)).SingleOrDefault();

    private static Task<int> DeleteAsync(DbConnection connection, Product product, DateTime time) =>
        connection.ExecuteAsync("DELETE FROM frames WHERE product = @p0 AND time = @p1", product.Id, time);

    private static async Task<bool> HasBytesAsync(DbConnection connection, FrameMessage frame) => 1 == await connection.NumberAsync(
        "SELECT count(*) FROM frames JOIN messages ON frame_id = id " +
        "WHERE product = @p0 AND time = @p1 AND row_index = @p2 AND message = @p3",
        frame.Entry.Product.Id, frame.Entry.Time, frame.Index, frame.Bytes);
}

/// <summary>Hears which frames may have changed; null if any may have.</summary>
internal delegate Task ChangeHandler(IReadOnlyList<(Product Product, DateTime Time)>? frames);
