using System.Data.Common;
using JmaVil.Core.Frames;

namespace JmaVil.Core.Archives;

/// <summary>The frames that watches have yet to judge. A note is made with its frame, and removed with the judgement.</summary>
internal static class DueFrames
{
    private static readonly TimeSpan Oldest = TimeSpan.FromHours(1);

    /// <summary>Notes a new frame if it is recent, the newest of its product, and watched. An older one costs no statement.</summary>
    public static Task NoteIfDueAsync(this DbConnection connection, FrameEntry entry, DateTime now) => now - entry.Time >= Oldest
        ? Task.CompletedTask
        : connection.ExecuteAsync(
            """
            INSERT INTO due_frames SELECT @p0, @p1
            WHERE EXISTS (SELECT 1 FROM watches WHERE product = @p0)
                AND NOT EXISTS (SELECT 1 FROM frames WHERE product = @p0 AND time > @p1)
            ON CONFLICT DO NOTHING
            """,
            entry.Product.Id, entry.Time);

    public static async Task<DueFrame?> FindOldestDueAsync(this Archive archive, CancellationToken cancel) => (await archive.ReadAsync(
        connection => connection.QueryAsync(
            row => new DueFrame(row.GetString(0), row.GetTime(1)), "SELECT product, time FROM due_frames ORDER BY time LIMIT 1"),
        cancel)).SingleOrDefault();

    /// <summary>
    /// Writes all that a frame did to its product's watches. False if another server was first, or if they are not as they were read.
    /// </summary>
    public static Task<bool> TrySettleAsync(
        this Archive archive, DueFrame frame, IEnumerable<WatchRow> read, IEnumerable<WatchChange> changes, DateTime now,
        CancellationToken cancel) => archive.WriteAsync(async connection =>
        {
            if (!await connection.AreAsReadAsync(read, "product = @p0", frame.Product) || await RemoveAsync(connection, frame) == 0)
            {
                return false;
            }

            foreach (var change in changes)
            {
                await connection.ApplyAsync(change);
            }

            await connection.ExecuteAsync(
                "UPDATE watches SET revision = revision + 1, fed = @p1, judged = @p2 WHERE product = @p0", frame.Product, now, frame.Time);
            return true;
        }, cancel);

    /// <summary>For a frame that can no longer be read.</summary>
    public static Task DropDueAsync(this Archive archive, DueFrame frame, CancellationToken cancel) =>
        archive.WriteAsync(connection => RemoveAsync(connection, frame), cancel);

    private static Task<int> RemoveAsync(DbConnection connection, DueFrame frame) =>
        connection.ExecuteAsync("DELETE FROM due_frames WHERE product = @p0 AND time = @p1", frame.Product, frame.Time);
}

internal sealed record DueFrame(string Product, DateTime Time);
