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
        DateTime time => OfTime(time),
        DateTimeOffset time => OfTime(time.DateTime),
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
            return OfTime(DateTime.FromOADate(number));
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

    /// <summary>A time of day with no date falls before 1900.</summary>
    private static string OfTime(DateTime time) => time.ToString(
        time.Year < 1900 ? "HH:mm:ss" : time == time.Date ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture);

    private static string OfError(CellError? error) => error switch
    {
        null => "",
        CellError.NA => "#N/A",
        CellError.DIV0 => "#DIV/0!",
        CellError.NAME => "#NAME?",
        _ => $"#{error}!",
    };
}
