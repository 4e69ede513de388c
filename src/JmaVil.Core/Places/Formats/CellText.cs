using System.Globalization;
using System.Text.RegularExpressions;
using ExcelDataReader;

namespace JmaVil.Core.Places.Formats;

/// <summary>Writes a workbook's cell as text that a spreadsheet reads back as the same value.</summary>
internal static partial class CellText
{
    /// <summary>Numbers are written into the buffer, to spare a string for each.</summary>
    public static ReadOnlySpan<char> Of(IExcelDataReader row, int column, Span<char> buffer) => row.GetValue(column) switch
    {
        string text => text,
        double number => OfNumber(number, row, column, buffer),
        int number => OfNumber(number, row, column, buffer),
        DateTime time => OfTime(time, row, column),
        DateTimeOffset time => OfTime(time.DateTime, row, column),
        TimeSpan span => $"{(long)span.TotalHours}:{span.ToString(@"mm\:ss\.FFF", CultureInfo.InvariantCulture).TrimEnd('.')}",
        bool flag => flag ? "TRUE" : "FALSE",
        null => OfError(row.GetCellError(column)),
        var other => Convert.ToString(other, CultureInfo.InvariantCulture),
    };

    private static ReadOnlySpan<char> OfNumber(double number, IExcelDataReader row, int column, Span<char> buffer)
    {
        var formatIndex = row.GetNumberFormatIndex(column);

        // These built-in formats are the dates and times of Japanese Excel, which the library takes for numbers. ECMA-376, 18.8.30.
        if (formatIndex is (>= 27 and <= 36) or (>= 50 and <= 58) && number is >= 0 and < 2_958_465)
        {
            return OfTime(DateTime.FromOADate(number), row, column);
        }

        // A format such as 000 or 000-0000 makes a code of a number.
        if (formatIndex > 0 && double.IsInteger(number) && row.GetNumberFormatString(column) is ['0', '0', ..] and { Length: < 40 } format
            && !format.AsSpan().ContainsAnyExcept(@"0\-"))
        {
            return number.ToString(format, CultureInfo.InvariantCulture);
        }

        // A format with the marks of an angle shows 354052 or 35.4052 as 35°40′52″, which is what the number means.
        if (formatIndex > 0 && row.GetNumberFormatString(column) is { Length: < 60 } marked && AngleFormat().IsMatch(marked))
        {
            return PointAfterDegrees().Replace(number.ToString(marked, CultureInfo.InvariantCulture), "");
        }

        // As in Excel, 15 digits count, so that 35.675 is not 35.674999999999997. The cast to decimal keeps just those.
        var fitsDecimal = Math.Abs(number) is > 1e-12 and < 1e15;
        return fitsDecimal && ((decimal)number).TryFormat(buffer, out var length, "", CultureInfo.InvariantCulture)
            ? buffer[..length]
            : number.ToString(CultureInfo.InvariantCulture);
    }

    [GeneratedRegex("""^[0#.]+["\\][°度]"?[0#.]+["\\]['′’分]""")]
    private static partial Regex AngleFormat();

    [GeneratedRegex(@"(?<=[°度])\.|\.(?=[°度])")]
    private static partial Regex PointAfterDegrees();

    /// <summary>A space stands between the date and the time, because Excel would read back a T as text.</summary>
    private static string OfTime(DateTime exact, IExcelDataReader row, int column)
    {
        // A time that a formula computed may be a few milliseconds short of what Excel shows.
        var time = exact.Millisecond >= 500 && exact.Year < 9999 ? exact.AddSeconds(1) : exact;
        var isMidnight = time.TimeOfDay < TimeSpan.FromSeconds(1);

        // A time of day with no date falls before 1900.
        var format = time.Year < 1900 ? "HH:mm:ss" : isMidnight && !ShowsTime(row, column) ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss";
        return time.ToString(format, CultureInfo.InvariantCulture);
    }

    /// <summary>Whether a cell's format has hours or seconds. The built-in formats 32 and 33 are Japanese Excel's times.</summary>
    private static bool ShowsTime(IExcelDataReader row, int column)
    {
        var format = row.GetNumberFormatString(column) is { Length: <= 255 } text ? FormatLiterals().Replace(text, "") : "";
        return row.GetNumberFormatIndex(column) is 32 or 33 || format.AsSpan().ContainsAny("hHsS");
    }

    /// <summary>The parts of a number format that stand for no value: quoted and escaped text, locales and colours.</summary>
    [GeneratedRegex(@"""[^""]*""|[\\_*].|\[[^\]]*\]")]
    private static partial Regex FormatLiterals();

    private static string OfError(CellError? error) => error switch
    {
        null => "",
        CellError.NA => "#N/A",
        CellError.DIV0 => "#DIV/0!",
        CellError.NAME => "#NAME?",
        _ => $"#{error}!",
    };
}
