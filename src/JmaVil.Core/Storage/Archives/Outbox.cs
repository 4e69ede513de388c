using System.Data.Common;

namespace JmaVil.Core.Storage.Archives;

/// <summary>
/// The notices that are still to be posted. Only a watch's oldest is ever leased, which keeps them in order. If the server that
/// leased it dies, another takes it when the lease expires.
/// </summary>
internal static class Outbox
{
    /// <summary>The most notices that one transaction leases or records, so that an upload never waits long for the write lock.</summary>
    public const int Batch = 100;

    private const string Ready = """
        FROM watches JOIN outbox ON outbox.watch_id = id AND outbox.number = (SELECT min(number) FROM outbox WHERE watch_id = id)
        WHERE is_gone = 0 AND next_try <= @p0 AND not_before <= @p0 AND held_until <= @p0
        """;

    private const string One = "WHERE watch_id = @p0 AND number = @p1";

    /// <summary>How many notices wait in each watch that has any, and when its oldest was made.</summary>
    public static async Task<Dictionary<string, (long Count, DateTime Oldest)>> ListWaitingAsync(
        this Archive archive, CancellationToken cancel) => (await archive.ReadAsync(
            connection => connection.QueryAsync(
                row => KeyValuePair.Create(row.GetString(0), (row.GetInt64(1), row.GetTime(2))),
                "SELECT watch_id, count(*), min(made) FROM outbox GROUP BY watch_id"),
            cancel)).ToDictionary();

    public static async Task<bool> HasReadyAsync(this Archive archive, DateTime now, CancellationToken cancel) =>
        0 < await archive.ReadAsync(connection => connection.NumberAsync($"SELECT count(*) {Ready}", now), cancel);

    /// <summary>Makes every retry due at once, except where a receiver's Retry-After forbids it.</summary>
    public static Task ResetBackoffAsync(this Archive archive, CancellationToken cancel) =>
        archive.WriteAsync(connection => connection.ExecuteAsync("UPDATE outbox SET next_try = 0 WHERE next_try > 0"), cancel);

    /// <summary>Ends all waits of a watch whose settings were sent again, since its receiver may be new or repaired.</summary>
    public static Task ResumePostsAsync(this DbConnection connection, string watch) => connection.ExecuteAsync(
        """
        UPDATE watches SET is_gone = 0 WHERE id = @p0;
        UPDATE outbox SET next_try = 0, not_before = 0, most_places = NULL WHERE watch_id = @p0
        """,
        watch);

    /// <summary>Gives up the notices made before a time whose receivers are gone, and counts them.</summary>
    public static async Task<int> AbandonGoneAsync(this Archive archive, DateTime before, CancellationToken cancel)
    {
        const string old = "FROM outbox WHERE made <= @p0 AND watch_id IN (SELECT id FROM watches WHERE is_gone = 1)";
        return await archive.ReadAsync(connection => connection.NumberAsync($"SELECT count(*) {old}", before), cancel) == 0
            ? 0
            : await archive.WriteAsync(connection => connection.ExecuteAsync($"DELETE {old}", before), cancel);
    }

    /// <summary>Records how some attempts ended, and leases the notices that are ready next.</summary>
    public static Task<List<PendingNotice>> RecordAndLeaseAsync(
        this Archive archive, IEnumerable<DeliveryAttempt> attempts, TimeProvider clock, Func<PendingNotice, TimeSpan> leaseOf,
        CancellationToken cancel) =>
        archive.WriteAsync(async connection =>
        {
            foreach (var attempt in attempts)
            {
                await RecordAttemptAsync(connection, attempt);
            }

            var now = clock.GetUtcNow().UtcDateTime;
            var notices = await connection.QueryAsync(
                row => new PendingNotice(
                    row.GetString(0), row.GetString(1), row.GetInt64(2), row.GetTime(3), row.GetInt64(4), (byte[])row[5],
                    row.IsDBNull(6) ? null : (int)row.GetInt64(6)),
                $"""
                SELECT id, settings, number, ready.made, tries, body, most_places
                FROM (SELECT watch_id, id, settings, number, made, tries, most_places {Ready} ORDER BY tries LIMIT {Batch}) AS ready
                JOIN notices USING (watch_id, number)
                """,
                now);
            foreach (var pending in notices)
            {
                var until = now + leaseOf(pending);
                await connection.ExecuteAsync($"UPDATE outbox SET held_until = @p2 {One}", pending.Watch, pending.Number, until);
            }

            return notices;
        }, cancel);

    /// <summary>Records how a test of delivery ended, as the last delivery and in the log, unless the watch has been deleted.</summary>
    public static Task RecordTestAsync(this Archive archive, string watch, string outcome, EventRow test, CancellationToken cancel) =>
        archive.WriteAsync(async connection =>
        {
            var exists = await SetLastDeliveryAsync(connection, watch, outcome) > 0;
            if (exists)
            {
                await connection.AddEventAsync(watch, test);
            }

            return exists;
        }, cancel);

    private static async Task RecordAttemptAsync(DbConnection connection, DeliveryAttempt attempt)
    {
        var (watch, number) = (attempt.Notice.Watch, attempt.Notice.Number);
        if (attempt.Delivered is { } delivered)
        {
            await connection.ExecuteAsync($"UPDATE notices SET delivered = @p2 {One} AND delivered IS NULL", watch, number, delivered);
        }

        var rows = attempt.NextTry is null
            ? await connection.ExecuteAsync($"DELETE FROM outbox {One}", watch, number)
            : await connection.ExecuteAsync(
                $"UPDATE outbox SET tries = tries + 1, next_try = @p2, held_until = 0, most_places = @p3 {One}",
                watch, number, attempt.NextTry, (long?)attempt.MostPlaces);
        if (rows == 0)
        {
            return;
        }

        await SetLastDeliveryAsync(connection, watch, attempt.Outcome);

        // What a receiver asks for does not bind a watch that was given other settings while the post was under way.
        const string unchanged = "id = @p0 AND settings = @p1";
        if (attempt.IsGone)
        {
            await connection.ExecuteAsync($"UPDATE watches SET is_gone = 1 WHERE {unchanged}", watch, attempt.Notice.Settings);
        }

        if (attempt.NotBefore is { } notBefore)
        {
            await connection.ExecuteAsync(
                $"UPDATE outbox SET not_before = @p2 WHERE watch_id IN (SELECT id FROM watches WHERE {unchanged})",
                watch, attempt.Notice.Settings, notBefore);
        }
    }

    private static Task<int> SetLastDeliveryAsync(DbConnection connection, string watch, string outcome) =>
        connection.ExecuteAsync("UPDATE watches SET last_delivery = @p1 WHERE id = @p0", watch, outcome);
}

/// <summary>A notice that this server has leased and is to post.</summary>
/// <param name="Watch">Its watch's id.</param>
/// <param name="Settings">That watch's settings, as JSON.</param>
/// <param name="Number">Its number in the watch.</param>
/// <param name="Made">When it was written.</param>
/// <param name="Tries">How many tries have failed.</param>
/// <param name="Body">The notice as JSON.</param>
/// <param name="MostPlaces">If the receiver found it too large, the number of places that it is cut to.</param>
internal sealed record PendingNotice(string Watch, string Settings, long Number, DateTime Made, long Tries, byte[] Body, int? MostPlaces);

/// <summary>How an attempt to deliver a notice ended.</summary>
/// <param name="Notice">What was tried.</param>
/// <param name="Outcome">JSON, for the watch's last delivery.</param>
/// <param name="NextTry">Null if the notice leaves the outbox.</param>
/// <param name="MostPlaces">The number of places that the next try is cut to.</param>
/// <param name="NotBefore">The time before which the receiver wants no post.</param>
/// <param name="IsGone">Whether the receiver wants no more posts.</param>
/// <param name="Delivered">When the receiver took the notice, if it did.</param>
internal sealed record DeliveryAttempt(
    PendingNotice Notice, string Outcome, DateTime? NextTry, int? MostPlaces, DateTime? NotBefore, bool IsGone, DateTime? Delivered);
