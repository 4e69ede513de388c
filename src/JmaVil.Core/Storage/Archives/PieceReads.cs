using System.Data.Common;
using JmaVil.Core.Radar.Pieces;
using Microsoft.Data.Sqlite;

namespace JmaVil.Core.Storage.Archives;

/// <summary>Reads a few slices of many messages, by the quickest method for each database.</summary>
internal static class PieceReads
{
    /// <summary>Above this many pieces, it is quicker to read the whole message from PostgreSQL, and the whole index from SQLite.</summary>
    private const int MaxSlicedPieces = 8;

    /// <summary>Passes each frame's or summary's pieces to the handler, oldest first, all from one snapshot of the archive.</summary>
    public static async Task ReadPiecesAsync(this Archive archive, PieceRequest request, PieceHandler handle, CancellationToken cancel)
    {
        try
        {
            await ReadRowsAsync(archive, request, handle, cancel);
        }
        catch (ProblemException problem) when (problem.Code == ProblemCode.ArchiveDamaged && request.IsDaily)
        {
            // The caller falls back on the frames for the days whose summaries it did not receive.
        }
    }

    private static Task<PieceRequest> ReadRowsAsync(Archive archive, PieceRequest request, PieceHandler handle, CancellationToken cancel) =>
        archive.ReadAsync(async connection =>
        {
            var pieces = new PieceSet();
            bool Handle(DbDataReader row)
            {
                cancel.ThrowIfCancellationRequested();
                return Sql.TimeOf(row[0] as long?) is not { } time || handle(time, row[1] as string, pieces);
            }

            if (connection is SqliteConnection sqlite)
            {
                ReadFromSqlite(sqlite, request, pieces, Handle);
            }
            else
            {
                await ReadFromPostgresAsync(connection, request, pieces, Handle, cancel);
            }

            return request;
        }, cancel);

    private static void ReadFromSqlite(SqliteConnection connection, PieceRequest request, PieceSet pieces, Func<DbDataReader, bool> handle)
    {
        // While this statement runs, the blobs are read in its snapshot.
        using var command = connection.Command(
            $"SELECT time, revision, id FROM {(request.IsDaily ? request.Table : "frames")} WHERE {request.Condition} ORDER BY time",
            request.Values);
        using var rows = command.ExecuteReader();
        using var indexes = new SqliteBlobReader(connection, request.Table, "row_index");
        using var messages = new SqliteBlobReader(connection, request.Table, "message");
        while (rows.Read())
        {
            indexes.MoveTo(rows.GetInt64(2));
            messages.MoveTo(rows.GetInt64(2));
            pieces.Start(indexes.Read(request.TrailerOffset, int.MaxValue));
            pieces.SetHead(messages.Read(0, request.HeadLength));
            var readsWholeIndex = request.Entries.Length > MaxSlicedPieces;
            var index = indexes.Read(0, readsWholeIndex ? request.TrailerOffset : 0);
            foreach (var number in request.Entries)
            {
                var entry = readsWholeIndex ? EntryIn(index, number) : indexes.Read(number * RowIndex.EntryLength, RowIndex.EntryLength);
                var (offset, length) = RowIndex.CodesOf(entry);
                pieces.Add(entry, messages.Read(offset, length));
            }

            if (!handle(rows))
            {
                return;
            }
        }
    }

    private static async Task ReadFromPostgresAsync(
        DbConnection connection, PieceRequest request, PieceSet pieces, Func<DbDataReader, bool> handle, CancellationToken cancel)
    {
        // The casts read an entry's first two numbers: the codes' offset and length. The mask keeps damaged ones in range.
        static string NumberAt(int from) =>
            $"(('x' || encode(substring(row_index FROM {from} FOR 4), 'hex'))::bit(32)::integer & 1073741823)";
        var isWhole = request.Entries.Length > MaxSlicedPieces;
        var slices = request.Entries.Select(number => number * RowIndex.EntryLength).Select(at =>
            $", substring(row_index FROM {at + 1} FOR 16), substring(message FROM {NumberAt(at + 1)} + 1 FOR {NumberAt(at + 5)})");
        var columns = isWhole ? "row_index, message" : $"substring(row_index FROM {request.TrailerOffset + 1}){string.Concat(slices)}";
        var head = request.HeadLength > 0 ? $"substring(message FOR {request.HeadLength})" : "NULL";
        var source = request.IsDaily ? request.Table : "frames LEFT JOIN messages ON frame_id = id";
        await using var command = connection.Command(
            $"SELECT time, revision, {columns}, {head} FROM {source} WHERE {request.Condition} ORDER BY time", request.Values);
        await using var rows = await command.ExecuteReaderAsync(cancel);
        while (await rows.ReadAsync(cancel))
        {
            var index = rows[2] as byte[];
            var message = isWhole ? rows[3] as byte[] : null;
            pieces.Start(isWhole ? Slice(index, request.TrailerOffset, int.MaxValue) : index);
            pieces.SetHead(rows[rows.FieldCount - 1] as byte[]);
            foreach (var (place, number) in request.Entries.Index())
            {
                var entry = isWhole ? EntryIn(index, number) : rows[3 + (2 * place)] as byte[];
                var (offset, length) = RowIndex.CodesOf(entry);
                pieces.Add(entry, isWhole ? Slice(message, offset, length) : rows[4 + (2 * place)] as byte[]);
            }

            if (!handle(rows))
            {
                return;
            }
        }
    }

    private static ReadOnlySpan<byte> EntryIn(ReadOnlySpan<byte> index, int number) =>
        Slice(index, number * RowIndex.EntryLength, RowIndex.EntryLength);

    /// <summary>The slice, truncated to the bytes that exist.</summary>
    private static ReadOnlySpan<byte> Slice(ReadOnlySpan<byte> bytes, int offset, int length) =>
        (uint)offset > bytes.Length || length < 0 ? [] : bytes.Slice(offset, Math.Min(length, bytes.Length - offset));
}
