using System.Globalization;
using System.Text.RegularExpressions;

namespace JmaVil.Core.Times;

/// <summary>The one reader and writer of times. Every <see cref="DateTime"/> in the server is UTC.</summary>
internal static partial class Instant
{
    public static string Format(DateTime time) => string.Create(CultureInfo.InvariantCulture, $"{time:s}Z");

    /// <summary>JMA's 14 digits, which need no escaping in a path or a file name.</summary>
    public static string Stamp(DateTime time) => time.ToString("yyyyMMddHHmmss", CultureInfo.InvariantCulture);

    /// <summary>Reads ISO 8601 with an offset, or JMA's UTC stamp. Seconds are optional in both.</summary>
    public static DateTime Parse(string name, string text)
    {
        try
        {
            return text.Length is 12 or 14 && !text.AsSpan().ContainsAnyExceptInRange('0', '9') ? ParseStamp(text) : ParseIso(name, text);
        }
        catch (ArgumentException)
        {
            throw ProblemException.InvalidParameter(
                $"{name} {UserText.Quote(text)} is not on the calendar. Check the day, hour and offset.");
        }
    }

    private static DateTime ParseStamp(ReadOnlySpan<char> text) => new(
        Number(text[..4]), Number(text[4..6]), Number(text[6..8]), Number(text[8..10]), Number(text[10..12]), Number(text[12..]),
        DateTimeKind.Utc);

    private static DateTime ParseIso(string name, string text)
    {
        var parts = Iso().Match(text).Groups;
        if (!parts[0].Success)
        {
            throw ProblemException.InvalidParameter($"{name} {UserText.Quote(text)} is not a time. " +
                "Write ISO 8601 with an offset, such as 2024-08-01T15:10+09:00, or JMA's UTC stamp, such as 20240801061000.");
        }

        if (!parts["zone"].Success)
        {
            throw ProblemException.InvalidParameter(
                $"{name} '{text}' has no offset. Write {text}Z for UTC or {text}+09:00 for JST.");
        }

        int Part(string group) => Number(parts[group].ValueSpan);
        var offset = new TimeSpan(Part("zoneHour"), Part("zoneMinute"), 0) * (parts["zone"].ValueSpan[0] == '-' ? -1 : 1);
        var time = new DateTimeOffset(Part("year"), Part("month"), Part("day"), Part("hour"), Part("minute"), Part("second"), offset);
        return time.UtcDateTime.AddTicks(Number(parts["fraction"].Value.PadRight(7, '0').AsSpan(0, 7)));
    }

    private static int Number(ReadOnlySpan<char> digits) => digits.IsEmpty ? 0 : int.Parse(digits, CultureInfo.InvariantCulture);

    // A space may lead the offset, because a + that was not escaped in a query string arrives as one.
    [GeneratedRegex(
        """
        ^(?<year>[0-9]{4}) -? (?<month>[0-9]{2}) -? (?<day>[0-9]{2})
        [Tt\ ] (?<hour>[0-9]{2}) :? (?<minute>[0-9]{2}) (:? (?<second>[0-9]{2}) ([.,] (?<fraction>[0-9]{1,9}))?)?
        (?<zone> [Zz] | [-+\ ] (?<zoneHour>[0-9]{2}) (:? (?<zoneMinute>[0-5][0-9]))?)? \z
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Iso();
}
