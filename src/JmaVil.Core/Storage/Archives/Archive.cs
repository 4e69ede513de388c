using System.Data.Common;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Radar.Times;

namespace JmaVil.Core.Storage.Archives;

/// <summary>Keeps each frame's message, byte for byte. The statements here are plain SQL; a subclass brings the database.</summary>
internal abstract class Archive : IDisposable
{
    /// <summary>Where the archive is, fit to print.</summary>
    public abstract string Location { get; }

    public static ProblemException Damaged(Product product, DateTime time) => new ProblemException(
        ProblemCode.ArchiveDamaged,
        $"The archive's copy of {product} at {Instant.Format(time)} is damaged. Upload that file again, or restore a backup.")
        .WithReason("damagedFrame", ("time", time));

    /// <summary>Brings a new or older archive to this schema, and refuses one of a newer schema without touching it.</summary>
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

    public Task<bool> DeleteAsync(Product product, DateTime time, CancellationToken cancel) => WriteAsync(
        async connection => await connection.ExecuteAsync("DELETE FROM frames WHERE product = @p0 AND time = @p1", product.Id, time) > 0,
        cancel);

    /// <summary>
    /// Tells of the changes that other processes make, until it is cancelled or loses the database. It first tells of any since
    /// <see cref="PrepareAsync"/>.
    /// </summary>
    public abstract Task FollowAsync(ChangeHandler changed, CancellationToken cancel);

    public Task PingAsync(CancellationToken cancel) =>
        ReadAsync(connection => connection.QueryAsync(row => row.GetInt64(0), "SELECT id FROM frames LIMIT 1"), cancel);

    /// <summary>Does work on an open connection. A fault of the database comes out as a problem.</summary>
    public abstract Task<T> ReadAsync<T>(Func<DbConnection, Task<T>> work, CancellationToken cancel);

    /// <summary>Does work in a transaction that no other writer overlaps, and commits it.</summary>
    public abstract Task<T> WriteAsync<T>(Func<DbConnection, Task<T>> work, CancellationToken cancel);

    /// <summary>As <see cref="WriteAsync"/>, for work that adds about so many bytes. It never uses the disk's reserve.</summary>
    public virtual Task<T> GrowAsync<T>(long bytes, Func<DbConnection, Task<T>> work, CancellationToken cancel) => WriteAsync(work, cancel);

    /// <summary>Runs work that writes much, while this process serves no readers. Each write is as durable as any other.</summary>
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

/// <summary>Hears which frames may have changed; null if any may have.</summary>
internal delegate Task ChangeHandler(IReadOnlyList<(Product Product, DateTime Time)>? frames);
