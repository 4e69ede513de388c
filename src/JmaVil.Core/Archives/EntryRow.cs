using System.Data.Common;
using JmaVil.Core.Frames;
using JmaVil.Core.Products;

namespace JmaVil.Core.Archives;

/// <summary>Reads a row of <c>frames</c>. It trusts no column, so that a damaged row harms only its own frame.</summary>
internal static class EntryRow
{
    public const string Columns = "product, time, period_start, revision, max_value, is_test, name_part";

    /// <summary>Null if the row's time is none, or its product is one that only a newer release knows.</summary>
    public static FrameEntry? Read(DbDataReader row)
    {
        if (row[0] is not string id || Product.Find(id) is not { } product || TimeIn(row, 1) is not { } time)
        {
            return null;
        }

        // A frame whose mark is unknown, because its message is damaged, must not pass for an operational one.
        return TimeIn(row, 2) is { } start && start < time && time - start <= FrameEntry.LongestPeriod
            && row[3] is string revision && revision.All(char.IsAsciiHexDigitLower)
            && row[4] is var max and (DBNull or > double.NegativeInfinity and < double.PositiveInfinity)
            ? new FrameEntry(product, time, start, revision, max as double?) { IsTest = row[5] is not 0L, NamePart = row[6] as string }
            : new FrameEntry(product, time, time.AddSeconds(-1), FrameEntry.DamagedRevision, Max: null);
    }

    private static DateTime? TimeIn(DbDataReader row, int column) =>
        row[column] is long seconds && seconds > DateTimeOffset.MinValue.ToUnixTimeSeconds()
        && seconds <= DateTimeOffset.MaxValue.ToUnixTimeSeconds()
            ? row.GetTime(column)
            : null;
}
