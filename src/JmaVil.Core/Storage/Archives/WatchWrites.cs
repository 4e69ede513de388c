using System.Data.Common;

namespace JmaVil.Core.Storage.Archives;

/// <summary>
/// Changes watches, with optimistic concurrency. A change is computed before its transaction, so that no upload waits for it. It is
/// refused if the watch's revision has changed meanwhile, and the caller then computes it again.
/// </summary>
internal static class WatchWrites
{
    public const int MostWatches = 2000;

    /// <summary>Writes a watch's new settings. The notices that wait are tried at once, or dropped if it has no URL.</summary>
    public static Task<bool> TrySaveAsync(this Archive archive, WatchChange change, bool isNew, bool posts, CancellationToken cancel) =>
        archive.WriteAsync(async connection =>
        {
            var watch = change.Watch;
            var isCurrent = isNew ? await TryInsertAsync(connection, watch) : await IsUnchangedAsync(connection, watch);
            if (!isCurrent)
            {
                return false;
            }

            await connection.ApplyAsync(change);
            await connection.DropOtherProductsAsync(watch);
            await connection.ResumePostsAsync(watch.Id);
            if (!posts)
            {
                await connection.ExecuteAsync("DELETE FROM outbox WHERE watch_id = @p0", watch.Id);
            }

            return true;
        }, cancel);

    /// <summary>Writes the changes of the watches that nobody else has changed since they were read.</summary>
    public static Task<List<WatchChange>> SaveEachAsync(this Archive archive, IEnumerable<WatchChange> changes, CancellationToken cancel) =>
        archive.WriteAsync(async connection =>
        {
            var saved = new List<WatchChange>();
            foreach (var change in changes)
            {
                if (await IsUnchangedAsync(connection, change.Watch))
                {
                    await connection.ApplyAsync(change);
                    saved.Add(change);
                }
            }

            return saved;
        }, cancel);

    /// <summary>Adds a watch from another archive. False if a watch with its id exists and is not to be replaced.</summary>
    public static Task<bool> TryRestoreAsync(this Archive archive, WatchChange change, bool replace, CancellationToken cancel) =>
        archive.WriteAsync(async connection =>
        {
            if (replace)
            {
                await DeleteAsync(connection, change.Watch.Id);
            }

            if (!await TryInsertAsync(connection, change.Watch))
            {
                return false;
            }

            await connection.ApplyAsync(change);
            return true;
        }, cancel);

    public static Task<bool> DeleteWatchAsync(this Archive archive, string id, CancellationToken cancel) =>
        archive.WriteAsync(async connection => await DeleteAsync(connection, id) > 0, cancel);

    public static async Task ApplyAsync(this DbConnection connection, WatchChange change)
    {
        var watch = change.Watch;
        await connection.ExecuteAsync(
            """
            UPDATE watches SET revision = revision + 1, product = @p1, settings = @p2, places = @p3, fed = @p4, judged = @p5,
                is_stale = @p6, last_notice = @p7, state = @p8, stale_minutes = @p9, catch_up_minutes = @p10, look_back_minutes = @p11,
                created = @p12, judged_at_edit = @p13 WHERE id = @p0
            """,
            watch.Id, watch.Product, watch.Settings, watch.Places, watch.Fed, watch.Judged, watch.IsStale ? 1L : 0L, watch.LastNotice,
            watch.State, (long?)watch.StaleMinutes, (long)watch.CatchUpMinutes, (long)watch.LookBackMinutes, watch.Created,
            watch.JudgedAtEdit);
        if (change.Places is var (given, cells))
        {
            await connection.ExecuteAsync(
                "DELETE FROM watch_places WHERE watch_id = @p0; INSERT INTO watch_places VALUES (@p0, @p1, @p2, @p3)",
                watch.Id, given.Options, cells, given.Body);
        }

        foreach (var notice in change.Notices)
        {
            await connection.AddNoticeAsync(watch.Id, notice);
        }

        foreach (var logged in change.Events)
        {
            await connection.AddEventAsync(watch.Id, logged);
        }
    }

    private static async Task<bool> IsUnchangedAsync(DbConnection connection, WatchRow watch) =>
        1 == await connection.NumberAsync("SELECT count(*) FROM watches WHERE id = @p0 AND revision = @p1", watch.Id, watch.Revision);

    private static Task<int> DeleteAsync(DbConnection connection, string id) =>
        connection.ExecuteAsync("DELETE FROM watches WHERE id = @p0", id);

    /// <summary>A watch's first revision is random, so that it is not taken for a deleted watch of the same name.</summary>
    private static async Task<bool> TryInsertAsync(DbConnection connection, WatchRow watch)
    {
        if (await connection.NumberAsync("SELECT count(*) FROM watches WHERE id <> @p0", watch.Id) >= MostWatches)
        {
            throw new ProblemException(
                ProblemCode.QueryTooLarge, $"The limit is {MostWatches:N0} watches. Delete one, or put more places in each.");
        }

        return 0 < await connection.ExecuteAsync(
            $"INSERT INTO watches ({WatchTables.Columns}) VALUES (@p0, @p1, '', '', NULL, 0, NULL, 0, 0, @p2, @p3, NULL, @p4) " +
            "ON CONFLICT DO NOTHING",
            watch.Id, Random.Shared.NextInt64(1L << 52), watch.LastDelivery, watch.State, watch.IsGone ? 1L : 0L);
    }
}

/// <summary>A watch as it is to be, with the revision that it had, and what is written in the same transaction.</summary>
internal sealed record WatchChange(WatchRow Watch, IReadOnlyList<NoticeRow> Notices, (GivenPlaces Given, byte[] Cells)? Places = null)
{
    /// <summary>What is added to its log, besides the notices.</summary>
    public IReadOnlyList<EventRow> Events { get; init; } = [];
}
