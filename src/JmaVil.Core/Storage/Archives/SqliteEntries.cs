using System.Text;
using JmaVil.Core.Radar.Frames;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace JmaVil.Core.Storage.Archives;

/// <summary>Lists frames through SQLite's C API. A data reader takes several times as long, which would delay startup.</summary>
internal static class SqliteEntries
{
    /// <summary>The frames that meet a condition, in no order.</summary>
    public static List<FrameEntry> List(SqliteConnection connection, string condition)
    {
        var database = connection.Handle;
        var sql = $"SELECT {EntryRow.Columns} FROM frames WHERE {condition}";
        SqliteException.ThrowExceptionForRC(raw.sqlite3_prepare_v2(database, sql, out var row), database);
        using (row)
        {
            long? Integer(int column) =>
                raw.sqlite3_column_type(row, column) == raw.SQLITE_INTEGER ? raw.sqlite3_column_int64(row, column) : null;

            var entries = new List<FrameEntry>();
            var templates = new List<(byte[] Product, byte[] NamePart, FrameEntry? Template)>();
            int result;
            while ((result = raw.sqlite3_step(row)) == raw.SQLITE_ROW)
            {
                double? max = raw.sqlite3_column_type(row, 4) switch
                {
                    raw.SQLITE_NULL => null,
                    raw.SQLITE_FLOAT => raw.sqlite3_column_double(row, 4),
                    _ => double.NaN,
                };
                var template = TemplateOf(raw.sqlite3_column_blob(row, 0), raw.sqlite3_column_blob(row, 6), templates);
                var revision =
                    raw.sqlite3_column_type(row, 3) == raw.SQLITE_TEXT ? Encoding.UTF8.GetString(raw.sqlite3_column_blob(row, 3)) : null;
                if (EntryRow.Read(template, Integer(1), Integer(2), revision, max, Integer(5), Integer(7)) is { } entry)
                {
                    entries.Add(entry);
                }
            }

            SqliteException.ThrowExceptionForRC(result, database);
            return entries;
        }
    }

    /// <summary>The template for entries of one product and file name. An archive has few of these, so the latest 16 are cached.</summary>
    private static FrameEntry? TemplateOf(
        ReadOnlySpan<byte> product, ReadOnlySpan<byte> namePart, List<(byte[] Product, byte[] NamePart, FrameEntry? Template)> templates)
    {
        foreach (var known in templates)
        {
            if (product.SequenceEqual(known.Product) && namePart.SequenceEqual(known.NamePart))
            {
                return known.Template;
            }
        }

        var template = EntryRow.TemplateOf(Encoding.UTF8.GetString(product), Encoding.UTF8.GetString(namePart));
        templates.RemoveRange(0, Math.Max(templates.Count - 15, 0));
        templates.Add((product.ToArray(), namePart.ToArray(), template));
        return template;
    }
}
