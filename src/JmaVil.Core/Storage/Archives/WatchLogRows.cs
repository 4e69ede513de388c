using System.Data.Common;

namespace JmaVil.Core.Storage.Archives;

/// <summary>What a watch's log is made of: its notices, and its events, which are its edits and its tests of delivery.</summary>
internal static class WatchLogRows
{
    // Notices that were written before version 4 have no time, and no time of delivery.
    public static readonly SchemaStep Tables = new(version: 4, """
        ALTER TABLE notices ADD COLUMN time bigint;
        ALTER TABLE notices ADD COLUMN delivered bigint;
        CREATE TABLE watch_events (
            watch_id text NOT NULL REFERENCES watches ON DELETE CASCADE, number bigint NOT NULL, after_notice bigint NOT NULL,
            made bigint NOT NULL, body bytea NOT NULL, PRIMARY KEY (watch_id, number));
        CREATE INDEX watch_events_by_age ON watch_events (made);
        """);

    private const string EventsInSpan = "FROM watch_events WHERE watch_id = @p0 AND made BETWEEN @p1 AND @p2";

    /// <summary>A notice that has no time is selected by when it was written: from an hour before its frame to a day after.</summary>
    private const string NoticesInSpan =
        "watch_id = @p0 AND (time BETWEEN @p1 AND @p2 OR (time IS NULL AND notices.made BETWEEN @p1 - 3600 AND @p2 + 86400))";

    public static Task AddEventAsync(this DbConnection connection, string watch, EventRow row) => connection.ExecuteAsync(
        "INSERT INTO watch_events SELECT @p0, coalesce(max(number), 0) + 1, @p1, @p2, @p3 FROM watch_events WHERE watch_id = @p0",
        watch, row.AfterNotice, row.Made, row.Body);

    public static Task<List<EventRow>> EventsAsync(this DbConnection connection, string watch, DateTime from, DateTime to) =>
        connection.QueryAsync(
            row => new EventRow(row.GetInt64(0), row.GetTime(1), (byte[])row[2]),
            $"SELECT after_notice, made, body {EventsInSpan} ORDER BY number", watch, from, to);

    /// <summary>The size of the bodies that <see cref="ReadLogAsync"/> would read: in all, and of the largest.</summary>
    public static async Task<(long Total, long Largest)> MeasureLogAsync(
        this Archive archive, string watch, DateTime from, DateTime to, CancellationToken cancel)
    {
        var sql = $"SELECT length(body) FROM notices WHERE {NoticesInSpan} UNION ALL SELECT length(body) {EventsInSpan}";
        var sizes = await archive.ReadAsync(
            connection => connection.QueryAsync(row => (long)row.GetInt32(0), sql, watch, from, to), cancel);
        return (sizes.Sum(), sizes.DefaultIfEmpty().Max());
    }

    /// <summary>The notices and events of a span, each oldest first. Some near its ends may lie outside it.</summary>
    public static Task<(List<NoticeRow> Notices, List<EventRow> Events)> ReadLogAsync(
        this Archive archive, string watch, DateTime from, DateTime to, CancellationToken cancel) => archive.ReadAsync(
            async connection => (
                await connection.NoticesWhereAsync(NoticesInSpan, watch, from, to), await connection.EventsAsync(watch, from, to)),
            cancel);

    /// <summary>Deletes the notices and events of all watches that were written before a time.</summary>
    public static async Task DeleteLogBeforeAsync(this Archive archive, DateTime time, CancellationToken cancel)
    {
        foreach (var old in (string[])["FROM notices WHERE made < @p0", "FROM watch_events WHERE made < @p0"])
        {
            if (await archive.ReadAsync(connection => connection.NumberAsync($"SELECT count(*) {old}", time), cancel) > 0)
            {
                await archive.WriteAsync(connection => connection.ExecuteAsync($"DELETE {old}", time), cancel);
            }
        }
    }
}

/// <summary>A row of <c>watch_events</c>.</summary>
/// <param name="AfterNotice">The number of the watch's newest notice at that moment, which places the event among the notices.</param>
/// <param name="Made">When it was written.</param>
/// <param name="Body">The event as JSON.</param>
internal sealed record EventRow(long AfterNotice, DateTime Made, byte[] Body);
