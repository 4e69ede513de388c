using System.Globalization;
using System.Text.RegularExpressions;

namespace JmaVil.Web.Http.Tables;

/// <summary>Puts users' text into a workbook's cells so that Excel gives it back unchanged.</summary>
internal static partial class WorkbookText
{
    /// <summary>Excel takes a workbook with a longer cell for a damaged one.</summary>
    public const int MaxLength = 32_767;

    /// <summary>Excel keeps this many digits of a number.</summary>
    private const int MaxDigits = 15;

    /// <summary>
    /// The number that a text is, if Excel would write it the same way again: 120000000 is one, but 007 and 1.50 are not.
    /// </summary>
    public static double? NumberIn(ReadOnlySpan<char> text)
    {
        var digits = text.Length - text.Count('-') - text.Count('.');
        return digits <= MaxDigits && PlainNumber().IsMatch(text) && text is not "-0"
            ? double.Parse(text, CultureInfo.InvariantCulture)
            : null;
    }

    /// <summary>
    /// The date that a text is, if the sheet would show it the same way again. An uploaded workbook's dates are read into that form.
    /// Excel has no dates before 1900, and gets that year's wrong.
    /// </summary>
    public static DateOnly? DateIn(ReadOnlySpan<char> text) =>
        DateOnly.TryParseExact(text, "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date) && date.Year > 1900
            ? date
            : null;

    /// <summary>
    /// Truncates a text to a cell's length. Characters that XML cannot hold become <c>_xHHHH_</c>, and so does the start of text
    /// that already looks like that.
    /// </summary>
    public static string Escape(string text)
    {
        var kept = text.Length > MaxLength ? $"{text.AsSpan(0, MaxLength - 1)}…" : text;
        return NeedsEscape().Replace(kept, match => $"_x{(int)match.ValueSpan[0]:X4}_");
    }

    [GeneratedRegex(@"^-?(0|[1-9][0-9]*)(\.[0-9]*[1-9])?\z")]
    private static partial Regex PlainNumber();

    [GeneratedRegex(@"[\x00-\x08\x0B\x0C\x0E-\x1F\uFFFE\uFFFF]|_(?=x[0-9A-Fa-f]{4}_)")]
    private static partial Regex NeedsEscape();
}
