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
        "INSERT INTO notices VALUES (@p0, @p1, @p2, @p3)"
            + (notice.IsWaiting ? $"; {ToOutbox}" : ""),
        watch, notice.Number, notice.Made, notice.Body);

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
        connection.QueryAsync(
            row => new NoticeRow(row.GetInt64(0), row.GetTime(1), (byte[])row[2], IsWaiting: !row.IsDBNull(3)),
            """
            SELECT number, notices.made, body, tries FROM notices LEFT JOIN outbox USING (watch_id, number)
            WHERE watch_id = @p0 AND number > @p1 AND number <= @p2 ORDER BY number
            """,
            watch, after, last);

    public static async Task DeleteNoticesBeforeAsync(this Archive archive, DateTime time, CancellationToken cancel)
    {
        const string old = "FROM notices WHERE made < @p0";
        if (await archive.ReadAsync(connection => connection.NumberAsync($"SELECT count(*) {old}", time), cancel) > 0)
        {
            await archive.WriteAsync(connection => connection.ExecuteAsync($"DELETE {old}", time), cancel);
        }
    }
}

/// <summary>A notice as JSON, and whether it is still to be posted.</summary>
internal sealed record NoticeRow(long Number, DateTime Made, byte[] Body, bool IsWaiting);
