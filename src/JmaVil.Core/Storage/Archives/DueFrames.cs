using System.Data.Common;
using JmaVil.Core.Radar.Frames;

namespace JmaVil.Core.Storage.Archives;

/// <summary>
/// The frames that each watch has yet to judge. A row is added in the transaction that stores the frame, and removed in the one that
/// writes the watch's new state and notices.
/// </summary>
internal static class DueFrames
{
    /// <summary>A frame that is older than this is delayed: it does not show that the feed is alive.</summary>
    public static readonly TimeSpan Timely = TimeSpan.FromHours(1);

    /// <summary>No watch judges a frame that is this old when it is stored.</summary>
    public static readonly TimeSpan LongestCatchUp = TimeSpan.FromDays(1);

    public static readonly SchemaStep Table = new(version: 3, """
        CREATE TABLE due_judgements (
            watch_id text NOT NULL REFERENCES watches ON DELETE CASCADE, product text NOT NULL, time bigint NOT NULL,
            frame_revision text NOT NULL, PRIMARY KEY (watch_id, time));
        INSERT INTO due_judgements SELECT id, product, time, '' FROM due_frames JOIN watches USING (product);
        DROP TABLE due_frames;
        """);

    // A watch that catches up on a day has 288 rows, so the oldest of a product is found by an index.
    public static readonly SchemaStep StoredTimes = new(version: 4, """
        ALTER TABLE due_judgements ADD COLUMN stored bigint NOT NULL DEFAULT 0;
        UPDATE due_judgements SET stored = time;
        CREATE INDEX due_judgements_by_frame ON due_judgements (product, time);
        """);

    private const string OfFrame = "FROM due_judgements WHERE product = @p0 AND time = @p1 AND frame_revision = @p2";

    /// <summary>Whether a watch judges a frame with the time @p1 that is stored at @p2.</summary>
    private const string IsJudged = "(@p2 - @p1 < 60 * catch_up_minutes AND (@p2 - @p1 < 3600 OR @p1 >= created - 3600))";

    /// <summary>
    /// Makes new or replaced frames due for the watches that judge them. A watch for which they are too old, but whose measures look
    /// back at them, is marked for a recheck.
    /// </summary>
    public static async Task MarkDueAsync(this DbConnection connection, IEnumerable<FrameEntry> stored, DateTime now)
    {
        foreach (var frames in stored.GroupBy(frame => frame.Product.Id))
        {
            foreach (var frame in frames.Where(frame => now - frame.Time < LongestCatchUp))
            {
                await connection.ExecuteAsync(
                    $"""
                    INSERT INTO due_judgements SELECT id, product, @p1, @p3, @p2 FROM watches WHERE product = @p0 AND {IsJudged}
                    ON CONFLICT (watch_id, time) DO UPDATE SET frame_revision = @p3
                    """,
                    frames.Key, frame.Time, now, frame.Revision);
            }

            // A watch with frames due may be judging one of them right now, without these.
            await connection.ExecuteAsync(
                $"""
                UPDATE watches SET rechecks = rechecks + 1
                WHERE product = @p0 AND look_back_minutes > 0 AND NOT {IsJudged}
                    AND (judged IS NULL OR @p3 > judged - 60 * look_back_minutes)
                    AND (@p1 <= judged OR id IN (SELECT watch_id FROM due_judgements))
                """,
                frames.Key, frames.Min(frame => frame.Time), now, frames.Max(frame => frame.Time));
        }
    }

    /// <summary>The products that have a watch with a frame or a recheck due.</summary>
    public static Task<List<string>> ListDueProductsAsync(this Archive archive, CancellationToken cancel) => archive.ReadAsync(
        connection => connection.QueryAsync(
            row => row.GetString(0), "SELECT product FROM due_judgements UNION SELECT product FROM watches WHERE rechecks > 0"),
        cancel);

    /// <summary>The watches for which a frame has been due since before a time.</summary>
    public static Task<List<string>> ListWatchesBehindAsync(this Archive archive, DateTime before, CancellationToken cancel) =>
        archive.ReadAsync(
            connection => connection.QueryAsync(
                row => row.GetString(0), "SELECT DISTINCT watch_id FROM due_judgements WHERE stored < @p0", before),
            cancel);

    /// <summary>The oldest frame of a product that is due for any watch but those given.</summary>
    public static async Task<DueFrame?> FindOldestDueAsync(
        this Archive archive, string product, IReadOnlyCollection<string> except, CancellationToken cancel) => (await archive.ReadAsync(
            connection => connection.QueryAsync(
                row => new DueFrame(product, row.GetTime(0), row.GetString(1), row.GetTime(2)),
                $"""
                SELECT time, frame_revision, stored FROM due_judgements WHERE product = @p0 AND {NoneOf(except, first: 1)}
                ORDER BY time LIMIT 1
                """,
                [product, .. except]),
            cancel)).SingleOrDefault();

    public static Task<List<WatchRow>> ListWatchesAsync(this Archive archive, DueFrame frame, CancellationToken cancel) =>
        archive.ReadAsync(
            connection => connection.WatchesAsync($"id IN (SELECT watch_id {OfFrame})", frame.Product, frame.Time, frame.Revision), cancel);

    /// <summary>
    /// Writes all that a frame did to the watches that were read for it. For those that are postponed it stays due. False if another
    /// server was first, if the frame was replaced, or if a watch has changed since it was read.
    /// </summary>
    public static Task<bool> TrySettleAsync(
        this Archive archive, DueFrame frame, IEnumerable<WatchRow> read, IEnumerable<WatchChange> changes,
        IReadOnlyCollection<string> postponed, CancellationToken cancel) => archive.WriteAsync(async connection =>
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
            var fed = frame.WasTimely ? frame.Stored : DateTime.UnixEpoch;
            await connection.ExecuteAsync(
                $"""
                UPDATE watches SET revision = revision + 1, fed = CASE WHEN fed < @p3 THEN @p3 ELSE fed END, judged = @p1
                WHERE (judged IS NULL OR judged < @p1) AND id IN (SELECT watch_id {settled});
                DELETE {settled}
                """,
                [frame.Product, frame.Time, frame.Revision, fed, .. postponed]);
            return true;
        }, cancel);

    /// <summary>The watches of a product that are to judge their last time again, because older frames have come.</summary>
    public static Task<List<WatchRow>> ListRechecksAsync(this Archive archive, string product, CancellationToken cancel) =>
        archive.ReadAsync(connection => connection.WatchesAsync("product = @p0 AND rechecks > 0", product), cancel);

    /// <summary>Writes what some watches' rechecks found. A watch that more frames have marked meanwhile stays marked.</summary>
    /// <returns>False, with nothing written, if a watch has changed since it was read.</returns>
    public static Task<bool> TrySettleRechecksAsync(
        this Archive archive, IReadOnlyList<WatchRow> read, IEnumerable<WatchChange> changes, CancellationToken cancel) =>
        archive.WriteAsync(async connection =>
        {
            var current = await connection.QueryAsync(row => (row.GetString(0), row.GetInt64(1)), "SELECT id, revision FROM watches");
            if (!current.ToHashSet().IsSupersetOf(read.Select(watch => (watch.Id, watch.Revision))))
            {
                return false;
            }

            foreach (var change in changes)
            {
                await connection.ApplyAsync(change);
            }

            foreach (var watch in read)
            {
                await connection.ExecuteAsync(
                    "UPDATE watches SET revision = revision + 1, rechecks = rechecks - @p1 WHERE id = @p0", watch.Id, watch.Rechecks);
            }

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

/// <summary>A frame that is due, with the revision that it was last stored with, and when it was first stored.</summary>
internal sealed record DueFrame(string Product, DateTime Time, string Revision, DateTime Stored)
{
    /// <summary>Whether it came in time to restart a watch's stale timer.</summary>
    public bool WasTimely => Stored - Time <= DueFrames.Timely;
}
