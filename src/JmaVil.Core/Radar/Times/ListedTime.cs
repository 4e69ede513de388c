using System.Globalization;
using System.Text.RegularExpressions;

namespace JmaVil.Core.Radar.Times;

/// <summary>Reads a time in a cell of a user's list: any form of <c>time</c>, or a date as Japanese offices write it.</summary>
internal static partial class ListedTime
{
    /// <exception cref="ProblemException">The text is no time, or has no offset while the reader has no zone.</exception>
    public static TimeRange Read(TimeReader times, string name, string text)
    {
        var plain = UserText.Narrow(text).Trim(' ');
        if (YearLast().IsMatch(plain))
        {
            throw ProblemException.InvalidParameter(
                $"{name} {UserText.Quote(text)} may have the day or the month first. Write the year first, as in 2024-04-16.");
        }

        var date = OfficeDate().Match(plain);
        if (!date.Success)
        {
            return times.ReadRange(name, plain);
        }

        var year = date.Groups["year"].Value == "元" ? 1 : int.Parse(date.Groups["year"].ValueSpan, CultureInfo.InvariantCulture);
        var yearBeforeEra = date.Groups["era"].Value.ToUpperInvariant() switch
        {
            "令和" or "令" or "㋿" or "R" => 2018,
            "平成" or "平" or "㍻" or "H" => 1988,
            "昭和" or "昭" or "㍼" or "S" => 1925,
            _ => 0,
        };
        var rest = date.Groups["rest"].Value.Trim(' ');
        return times.ReadRange(name, $"{yearBeforeEra + year}-{date.Groups["month"]}-{date.Groups["day"]} {rest}".TrimEnd(' '));
    }

    /// <summary>Whether a text has the time of day 0:00, as a date does once a program has added a time to it.</summary>
    public static bool IsAtMidnight(string text) => Midnight().IsMatch(UserText.Narrow(text));

    /// <summary>A date in an era, as in 令和6年4月16日 or R6.4.16, or one with dots. A day of the week may follow it.</summary>
    [GeneratedRegex(
        """
        ^(  (?<era>令和|平成|昭和|[令平昭㋿㍻㍼RHSrhs]) \.? \ ? (?<year>元|0?[1-9]|[1-9][0-9]) [-./年] \ ? (?<month>[0-9]{1,2}) [-./月] \ ?
        |   (?<year>[0-9]{4}) \. (?<month>[0-9]{1,2}) \.
        |   (?<year>[0-9]{4}) [-/年] (?<month>[0-9]{1,2}) [-/月] (?=[0-9]{1,2} 日? \ ? \())
        (?<day>[0-9]{1,2}) (?![0-9]) 日? (\ ? \( [日月火水木金土] \))? (?<rest>.*) \z
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex OfficeDate();

    [GeneratedRegex(@"^[0-9]{1,2}[-./][0-9]{1,2}[-./][0-9]{2,4}( |\z)")]
    private static partial Regex YearLast();

    [GeneratedRegex(@"[Tt 日]0?0[:時]0?0(?![0-9]|[:分]0?[1-9]|[:分][1-5][0-9])")]
    private static partial Regex Midnight();
}
