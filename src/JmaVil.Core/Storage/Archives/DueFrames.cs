using System.Data.Common;
using JmaVil.Core.Radar.Frames;

namespace JmaVil.Core.Storage.Archives;

/// <summary>
/// The frames that each watch has yet to judge. A row is added in the transaction that stores the frame, and removed in the one that
/// writes the watch's new state and notices.
/// </summary>
internal static class DueFrames
{
    /// <summary>A frame that is this old when it is stored is history, and no watch judges it.</summary>
    public static readonly TimeSpan Oldest = TimeSpan.FromHours(1);

    public static readonly SchemaStep Table = new(version: 3, """
        CREATE TABLE due_judgements (
            watch_id text NOT NULL REFERENCES watches ON DELETE CASCADE, product text NOT NULL, time bigint NOT NULL,
            frame_revision text NOT NULL, PRIMARY KEY (watch_id, time));
        INSERT INTO due_judgements SELECT id, product, time, '' FROM due_frames JOIN watches USING (product);
        DROP TABLE due_frames;
        """);

    private const string OfFrame = "FROM due_judgements WHERE product = @p0 AND time = @p1 AND frame_revision = @p2";

    /// <summary>Makes a new or replaced frame due for its product's watches, if it is recent. An older one costs no statement.</summary>
    public static async Task NoteIfDueAsync(this DbConnection connection, FrameEntry entry, DateTime now)
    {
        if (now - entry.Time < Oldest)
        {
            await connection.ExecuteAsync(
                """
                INSERT INTO due_judgements SELECT id, product, @p1, @p2 FROM watches WHERE product = @p0
                ON CONFLICT (watch_id, time) DO UPDATE SET frame_revision = @p2
                """,
                entry.Product.Id, entry.Time, entry.Revision);
        }
    }

    /// <summary>The oldest frame that is due for any watch but those given.</summary>
    public static async Task<DueFrame?> FindOldestDueAsync(
        this Archive archive, IReadOnlyCollection<string> except, CancellationToken cancel) => (await archive.ReadAsync(
            connection => connection.QueryAsync(
                row => new DueFrame(row.GetString(0), row.GetTime(1), row.GetString(2)),
                $"SELECT product, time, frame_revision FROM due_judgements WHERE {NoneOf(except, first: 0)} ORDER BY time LIMIT 1",
                [.. except]),
            cancel)).SingleOrDefault();

    public static Task<List<WatchRow>> ListWatchesAsync(this Archive archive, DueFrame frame, CancellationToken cancel) =>
        archive.ReadAsync(
            connection => connection.WatchesAsync($"id IN (SELECT watch_id {OfFrame})", frame.Product, frame.Time, frame.Revision), cancel);

    /// <summary>
    /// Writes all that a frame did to the watches that were read for it. For those that are postponed it stays due. False if another
    /// server was first, if the frame was replaced, or if a watch is not as it was read.
    /// </summary>
    public static Task<bool> TrySettleAsync(
        this Archive archive, DueFrame frame, IEnumerable<WatchRow> read, IEnumerable<WatchChange> changes,
        IReadOnlyCollection<string> postponed, DateTime now, CancellationToken cancel) => archive.WriteAsync(async connection =>
        {
            var current = await connection.QueryAsync(
                row => (row.GetString(0), row.GetInt64(1)), $"SELECT id, revision FROM watches WHERE id IN (SELECT watch_id {OfFrame})",
                frame.Product, frame.Time, frame.Revision);
            if (!current.ToHashSet().SetEquals(read.Select(watch => (watch.Id, watch.Revision))))
            {
                return false;
            }

            foreach (var change in changes)
            {
                await connection.ApplyAsync(change);
            }

            var settled = $"{OfFrame} AND {NoneOf(postponed, first: 4)}";
            await connection.ExecuteAsync(
                $"""
                UPDATE watches SET revision = revision + 1, fed = @p3, judged = @p1
                WHERE (judged IS NULL OR judged < @p1) AND id IN (SELECT watch_id {settled});
                DELETE {settled}
                """,
                [frame.Product, frame.Time, frame.Revision, now, .. postponed]);
            return true;
        }, cancel);

    /// <summary>The revisions of a product's frames from a time on.</summary>
    public static Task<List<(DateTime Time, string Revision)>> ListRevisionsAsync(
        this Archive archive, string product, DateTime since, CancellationToken cancel) => archive.ReadAsync(
            connection => connection.QueryAsync(
                row => (row.GetTime(0), row.GetString(1)), "SELECT time, revision FROM frames WHERE product = @p0 AND time >= @p1",
                product, since),
            cancel);

    /// <summary>For a frame that can no longer be read.</summary>
    public static Task DropDueAsync(this Archive archive, DueFrame frame, CancellationToken cancel) =>
        archive.WriteAsync(connection => connection.ExecuteAsync($"DELETE {OfFrame}", frame.Product, frame.Time, frame.Revision), cancel);

    /// <summary>For a watch whose product may have changed.</summary>
    public static Task DropOtherProductsAsync(this DbConnection connection, WatchRow watch) =>
        connection.ExecuteAsync("DELETE FROM due_judgements WHERE watch_id = @p0 AND product <> @p1", watch.Id, watch.Product);

    private static string NoneOf(IReadOnlyCollection<string> watches, int first) =>
        watches.Count == 0 ? "1 = 1" : $"watch_id NOT IN ({Sql.Parameters(first, watches.Count)})";
}

/// <summary>A frame that is due, with the revision that it was last stored with.</summary>
internal sealed record DueFrame(string Product, DateTime Time, string Revision);
