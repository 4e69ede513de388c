using System.Text;
using JmaVil.Core.Radar.Frames;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace JmaVil.Core.Storage.Archives;

/// <summary>Lists all frames through SQLite's own calls. A data reader takes several times as long, which a start would wait for.</summary>
internal static class SqliteEntries
{
    /// <summary>The frames that meet a condition, in no order.</summary>
    public static List<FrameEntry> List(SqliteConnection connection, string condition)
    {
        var (database, sql) = (connection.Handle, $"SELECT {EntryRow.Columns} FROM frames WHERE {condition}");
        SqliteException.ThrowExceptionForRC(raw.sqlite3_prepare_v2(database, sql, out var row), database);
        using (row)
        {
            long? Integer(int column) =>
                raw.sqlite3_column_type(row, column) == raw.SQLITE_INTEGER ? raw.sqlite3_column_int64(row, column) : null;

            var (entries, kinds) = (new List<FrameEntry>(), new List<(byte[] Product, byte[] NamePart, FrameEntry? Kind)>());
            int result;
            while ((result = raw.sqlite3_step(row)) == raw.SQLITE_ROW)
            {
                double? max = raw.sqlite3_column_type(row, 4) switch
                {
                    raw.SQLITE_NULL => null,
                    raw.SQLITE_FLOAT => raw.sqlite3_column_double(row, 4),
                    _ => double.NaN,
                };
                var kind = KindOf(raw.sqlite3_column_blob(row, 0), raw.sqlite3_column_blob(row, 6), kinds);
                var revision =
                    raw.sqlite3_column_type(row, 3) == raw.SQLITE_TEXT ? Encoding.UTF8.GetString(raw.sqlite3_column_blob(row, 3)) : null;
                if (EntryRow.Read(kind, Integer(1), Integer(2), revision, max, Integer(5)) is { } entry)
                {
                    entries.Add(entry);
                }
            }

            SqliteException.ThrowExceptionForRC(result, database);
            return entries;
        }
    }

    /// <summary>What entries of one product and file name share. An archive has few such kinds, so the latest 16 are remembered.</summary>
    private static FrameEntry? KindOf(
        ReadOnlySpan<byte> product, ReadOnlySpan<byte> namePart, List<(byte[] Product, byte[] NamePart, FrameEntry? Kind)> kinds)
    {
        foreach (var known in kinds)
        {
            if (product.SequenceEqual(known.Product) && namePart.SequenceEqual(known.NamePart))
            {
                return known.Kind;
            }
        }

        var kind = EntryRow.KindOf(Encoding.UTF8.GetString(product), Encoding.UTF8.GetString(namePart));
        kinds.RemoveRange(0, Math.Max(kinds.Count - 15, 0));
        kinds.Add((product.ToArray(), namePart.ToArray(), kind));
        return kind;
    }
}
