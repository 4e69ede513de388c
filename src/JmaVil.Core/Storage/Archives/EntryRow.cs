using System.Buffers;
using System.Data.Common;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Products;

namespace JmaVil.Core.Storage.Archives;

/// <summary>Reads a row of <c>frames</c>. Every column is validated, so that a damaged row affects only its own frame.</summary>
internal static class EntryRow
{
    public const string Columns = "product, time, period_start, revision, max_value, is_test, name_part, radar_flags";

    private static readonly SearchValues<char> HexDigits = SearchValues.Create("0123456789abcdef");

    /// <summary>Returns null if the row's time is invalid, or if its product is known only to a newer release.</summary>
    public static FrameEntry? Read(DbDataReader row) =>
        Read(TemplateOf(row[0] as string, row[6] as string), row[1] as long?, row[2] as long?, row[3] as string,
            row[4] is DBNull ? null : row[4] as double? ?? double.NaN, row[5] as long?, row[7] as long?);

    /// <summary>A template with the fields that all entries of one feed share; null for an unknown product.</summary>
    public static FrameEntry? TemplateOf(string? id, string? namePart) => id is not null && Product.Find(id) is { } product
        ? new FrameEntry(product, default, default, FrameEntry.DamagedRevision, Max: null) { NamePart = namePart }
        : null;

    /// <summary>The caller passes null for a column of the wrong type, or NaN if that column is the maximum.</summary>
    public static FrameEntry? Read(
        FrameEntry? template, long? seconds, long? startSeconds, string? revision, double? max, long? testMark, long? radarFlags)
    {
        if (template is null || Sql.TimeOf(seconds) is not { } time)
        {
            return null;
        }

        if (Sql.TimeOf(startSeconds) is not { } start || start >= time || time - start > FrameEntry.LongestPeriod
            || revision is null || revision.AsSpan().ContainsAnyExcept(HexDigits) || !double.IsFinite(max ?? 0))
        {
            return template with { Time = time, PeriodStart = time.AddSeconds(-1), RadarFlags = RadarFlags.Unknown };
        }

        return template with
        {
            Time = time,
            PeriodStart = start,
            Revision = revision,
            Max = max,

            // A frame with no test mark has a damaged message. It counts as a test, so that it is never taken for operational data.
            IsTest = testMark != 0,
            RadarFlags = RadarFlagColumn.Read(template.Product, radarFlags),
        };
    }
}
