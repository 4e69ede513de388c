using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace JmaVil.Core.Archives;

/// <summary>
/// Reads slices of a blob column, row after row. SQL's substr would load each whole blob,
/// and <see cref="SqliteBlob"/> would compile a statement for each row.
/// </summary>
internal sealed class SqliteColumn(SqliteConnection connection, string table, string column) : IDisposable
{
    private sqlite3_blob? blob;
    private byte[] buffer = new byte[8192];

    /// <summary>False if there is no such row, or it holds no blob.</summary>
    public bool TryMoveTo(long row)
    {
        var result = blob is null
            ? raw.sqlite3_blob_open(connection.Handle, "main", table, column, row, flags: 0, out blob)
            : raw.sqlite3_blob_reopen(blob, row);
        if (result == raw.SQLITE_ERROR)
        {
            return false;
        }

        SqliteException.ThrowExceptionForRC(result, connection.Handle);
        return true;
    }

    /// <summary>As much of the slice as the blob has. It is valid until the next call.</summary>
    public ReadOnlySpan<byte> Read(int offset, int length)
    {
        length = (int)Math.Min(length, (long)raw.sqlite3_blob_bytes(blob) - offset);
        if (offset < 0 || length <= 0)
        {
            return [];
        }

        buffer = length <= buffer.Length ? buffer : new byte[2 * length];
        SqliteException.ThrowExceptionForRC(raw.sqlite3_blob_read(blob, buffer.AsSpan(0, length), offset), connection.Handle);
        return buffer.AsSpan(0, length);
    }

    public void Dispose() => blob?.Dispose();
}
