using System.Buffers;
using System.Data.Common;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Products;

namespace JmaVil.Core.Storage.Archives;

/// <summary>Reads a row of <c>frames</c>. It trusts no column, so that a damaged row harms only its own frame.</summary>
internal static class EntryRow
{
    public const string Columns = "product, time, period_start, revision, max_value, is_test, name_part";

    private static readonly SearchValues<char> HexDigits = SearchValues.Create("0123456789abcdef");

    /// <summary>Null if the row's time is none, or its product is one that only a newer release knows.</summary>
    public static FrameEntry? Read(DbDataReader row) =>
        Read(KindOf(row[0] as string, row[6] as string), row[1] as long?, row[2] as long?, row[3] as string,
            row[4] is DBNull ? null : row[4] as double? ?? double.NaN, row[5] as long?);

    /// <summary>What the entries of one feed share; null for an unknown product.</summary>
    public static FrameEntry? KindOf(string? id, string? namePart) => id is not null && Product.Find(id) is { } product
        ? new FrameEntry(product, default, default, FrameEntry.DamagedRevision, Max: null) { NamePart = namePart }
        : null;

    /// <summary>A column that holds something of the wrong type is given as null, or for the maximum as NaN.</summary>
    public static FrameEntry? Read(FrameEntry? kind, long? seconds, long? startSeconds, string? revision, double? max, long? testMark)
    {
        if (kind is null || Sql.TimeOf(seconds) is not { } time)
        {
            return null;
        }

        // A frame whose mark is unknown, because its message is damaged, must not pass for an operational one.
        return Sql.TimeOf(startSeconds) is { } start && start < time && time - start <= FrameEntry.LongestPeriod
            && revision is not null && !revision.AsSpan().ContainsAnyExcept(HexDigits) && double.IsFinite(max ?? 0)
            ? kind with { Time = time, PeriodStart = start, Revision = revision, Max = max, IsTest = testMark != 0 }
            : kind with { Time = time, PeriodStart = time.AddSeconds(-1) };
    }
}
