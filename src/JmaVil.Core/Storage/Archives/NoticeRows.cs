using System.Data.Common;

namespace JmaVil.Core.Storage.Archives;

/// <summary>The notices that watches have written. Each watch numbers its own in rising order.</summary>
internal static class NoticeRows
{
    /// <summary>A page ends with the notice that takes it past this.</summary>
    private const long PageBytes = 16 << 20;

    private const string ToOutbox =
        "INSERT INTO outbox (watch_id, number, made, tries, next_try, held_until) VALUES (@p0, @p1, @p2, 0, 0, 0)";

    public static Task AddNoticeAsync(this DbConnection connection, string watch, NoticeRow notice) => connection.ExecuteAsync(
        "INSERT INTO notices VALUES (@p0, @p1, @p2, @p3, @p4, @p5)" + (notice.IsWaiting ? $"; {ToOutbox}" : ""),
        watch, notice.Number, notice.Made, notice.Body, notice.Time, notice.Delivered);

    /// <summary>A page of a watch's notices, oldest first, and whether more follow.</summary>
    public static Task<(List<NoticeRow> Page, bool HasMore)> PageOfNoticesAsync(
        this Archive archive, string watch, long after, int limit, CancellationToken cancel) => archive.ReadAsync(async connection =>
        {
            var sizes = await connection.QueryAsync(
                row => (Number: row.GetInt64(0), Bytes: row.GetInt32(1)),
                "SELECT number, length(body) FROM notices WHERE watch_id = @p0 AND number > @p1 ORDER BY number LIMIT @p2",
                watch, after, limit + 1);
            var count = 0;
            for (var bytes = 0L; count < Math.Min(limit, sizes.Count) && bytes < PageBytes; count++)
            {
                bytes += sizes[count].Bytes;
            }

            var last = count == 0 ? after : sizes[count - 1].Number;
            return (await connection.NoticesAsync(watch, after, last), count < sizes.Count);
        }, cancel);

    public static Task<List<NoticeRow>> NoticesAsync(this DbConnection connection, string watch, long after, long last) =>
        connection.NoticesWhereAsync("watch_id = @p0 AND number > @p1 AND number <= @p2", watch, after, last);

    public static Task<List<NoticeRow>> NoticesWhereAsync(this DbConnection connection, string condition, params object?[] values) =>
        connection.QueryAsync(
            row => new NoticeRow(
                row.GetInt64(0), row.GetTime(1), (byte[])row[2], IsWaiting: !row.IsDBNull(3),
                Time: row.IsDBNull(4) ? null : row.GetTime(4), Delivered: row.IsDBNull(5) ? null : row.GetTime(5)),
            $"""
            SELECT number, notices.made, body, tries, time, delivered FROM notices LEFT JOIN outbox USING (watch_id, number)
            WHERE {condition} ORDER BY number
            """,
            values);
}

/// <summary>A row of <c>notices</c>.</summary>
/// <param name="Number">Its number in the watch.</param>
/// <param name="Made">When it was written.</param>
/// <param name="Body">The notice as JSON.</param>
/// <param name="IsWaiting">Whether it is still to be delivered.</param>
/// <param name="Time">A copy of the notice's time, so that SQL can find a span. Null if it was written before format 4.</param>
/// <param name="Delivered">When it was delivered, if it was.</param>
internal sealed record NoticeRow(
    long Number, DateTime Made, byte[] Body, bool IsWaiting, DateTime? Time = null, DateTime? Delivered = null);
