using System.Data.Common;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Radar.Times;

namespace JmaVil.Core.Storage.Archives;

/// <summary>Stores each frame's message, byte for byte. The statements here are portable SQL; a subclass provides the database.</summary>
internal abstract class Archive : IDisposable
{
    /// <summary>The archive's location, without any password, so that it is safe to print.</summary>
    public abstract string Location { get; }

    public static ProblemException Damaged(Product product, DateTime time) => new ProblemException(
        ProblemCode.ArchiveDamaged,
        $"The archive's copy of {product} at {Instant.Format(time)} is damaged. Upload that file again, or restore a backup.")
        .WithReason("damagedFrame", ("time", time));

    /// <summary>Creates or upgrades the schema. An archive with a newer schema is refused, and is not changed.</summary>
    public abstract Task PrepareAsync();

    /// <summary>Every frame, in no order.</summary>
    public virtual Task<List<FrameEntry>> ListAsync(CancellationToken cancel) => ReadAsync(async connection =>
        (await connection.QueryAsync(EntryRow.Read, $"SELECT {EntryRow.Columns} FROM frames")).OfType<FrameEntry>().ToList(), cancel);

    /// <summary>The entries that are stored for some of a product's times.</summary>
    public Task<List<FrameEntry>> FindAsync(Product product, IEnumerable<DateTime> times, CancellationToken cancel) =>
        ReadAsync(async connection =>
        {
            var entries = new List<FrameEntry?>();
            foreach (var some in times.Chunk(250))
            {
                entries.AddRange(await connection.QueryAsync(
                    EntryRow.Read,
                    $"SELECT {EntryRow.Columns} FROM frames WHERE product = @p0 AND time IN ({Sql.Parameters(first: 1, some.Length)})",
                    [product.Id, .. some.Cast<object>()]));
            }

            return entries.OfType<FrameEntry>().ToList();
        }, cancel);

    /// <summary>The message, checked against its revision; null if that revision is no longer stored.</summary>
    public async Task<byte[]?> ReadMessageAsync(FrameEntry entry, CancellationToken cancel)
    {
        var (stored, message) = (await ReadAsync(connection => connection.QueryAsync(
            row => (EntryRow.Read(row), row["message"] as byte[] ?? []),
            $"SELECT {EntryRow.Columns}, message FROM frames LEFT JOIN messages ON frame_id = id WHERE product = @p0 AND time = @p1",
            entry.Product.Id, entry.Time), cancel)).SingleOrDefault();
        if (stored?.Revision != entry.Revision)
        {
            return null;
        }

        return Revision.Of(message) == entry.Revision ? message : throw Damaged(entry.Product, entry.Time);
    }

    /// <summary>Deletes a product's frames at some times, in one transaction.</summary>
    /// <returns>How many of them were stored.</returns>
    public Task<int> DeleteAsync(Product product, DateTime[] times, CancellationToken cancel) => WriteAsync(
        connection => connection.ExecuteAsync(
            $"DELETE FROM frames WHERE product = @p0 AND time IN ({Sql.Parameters(first: 1, times.Length)})",
            [product.Id, .. times.Cast<object>()]),
        cancel);

    /// <summary>
    /// Reports the changes that other processes make, until it is cancelled or the connection is lost. The first report covers all changes
    /// since <see cref="PrepareAsync"/>.
    /// </summary>
    public abstract Task FollowAsync(ChangeHandler changed, CancellationToken cancel);

    public Task PingAsync(CancellationToken cancel) =>
        ReadAsync(connection => connection.QueryAsync(row => row.GetInt64(0), "SELECT id FROM frames LIMIT 1"), cancel);

    /// <summary>Runs work on an open connection. A database error is thrown as a <see cref="ProblemException"/>.</summary>
    public abstract Task<T> ReadAsync<T>(Func<DbConnection, Task<T>> work, CancellationToken cancel);

    /// <summary>Runs work in a transaction that excludes all other writers, and commits it.</summary>
    public abstract Task<T> WriteAsync<T>(Func<DbConnection, Task<T>> work, CancellationToken cancel);

    /// <summary>Like <see cref="WriteAsync"/>, for work that adds about <paramref name="bytes"/>. It never uses the disk reserve.</summary>
    public virtual Task<T> GrowAsync<T>(long bytes, Func<DbConnection, Task<T>> work, CancellationToken cancel) => WriteAsync(work, cancel);

    /// <summary>Runs a bulk import, while this process serves no readers. Each write is still durable.</summary>
    public virtual Task InBulkAsync(Func<Task> work) => work();

    public abstract void Dispose();

    protected static ProblemException DiskFull(Exception? cause) =>
        new(ProblemCode.DiskFull, "The archive's disk is full. Free some space or delete frames, then try again.", cause);

    protected long RequireKnown(long version)
    {
        if (version > Schema.Version)
        {
            throw new ProblemException(
                ProblemCode.ArchiveUnavailable,
                $"The archive {Location} has schema version {version}, and this JmaVil reads up to {Schema.Version}. Run a newer JmaVil.");
        }

        return version;
    }
}

/// <summary>Receives the frames that may have changed. Null means that any frame may have.</summary>
internal delegate Task ChangeHandler(IReadOnlyList<(Product Product, DateTime Time)>? frames);
