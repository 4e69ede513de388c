using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace JmaVil.Core.Storage.Archives;

/// <summary>
/// Reads slices of a blob column, row after row. SQL's substr would load each whole blob,
/// and <see cref="SqliteBlob"/> would compile a statement for each row.
/// </summary>
internal sealed class SqliteBlobReader(SqliteConnection connection, string table, string column) : IDisposable
{
    private sqlite3_blob? blob;
    private byte[] buffer = new byte[8192];

    /// <summary>Selects a row. One that is absent, has no blob or is on damaged pages reads as empty, and so fails its checksum.</summary>
    public void MoveTo(long row) => Check(blob is null
        ? raw.sqlite3_blob_open(connection.Handle, "main", table, column, row, flags: 0, out blob)
        : raw.sqlite3_blob_reopen(blob, row));

    /// <summary>Reads a slice, truncated to the blob's length. The result is valid until the next call.</summary>
    public ReadOnlySpan<byte> Read(int offset, int length)
    {
        length = blob is null ? 0 : (int)Math.Min(length, (long)raw.sqlite3_blob_bytes(blob) - offset);
        if (offset < 0 || length <= 0)
        {
            return [];
        }

        if (length > buffer.Length)
        {
            buffer = new byte[2 * length];
        }

        Check(raw.sqlite3_blob_read(blob, buffer.AsSpan(0, length), offset));
        return buffer.AsSpan(0, blob is null ? 0 : length);
    }

    public void Dispose() => blob?.Dispose();

    /// <summary>A blob handle is unusable after an error, so the next row opens a new one.</summary>
    private void Check(int result)
    {
        if (result is raw.SQLITE_ERROR or raw.SQLITE_CORRUPT)
        {
            Dispose();
            blob = null;
            return;
        }

        SqliteException.ThrowExceptionForRC(result, connection.Handle);
    }
}
