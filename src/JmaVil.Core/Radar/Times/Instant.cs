using System.Globalization;
using System.Text.RegularExpressions;

namespace JmaVil.Core.Radar.Times;

/// <summary>The one reader and writer of times. Every <see cref="DateTime"/> in the server is UTC.</summary>
internal static partial class Instant
{
    /// <summary>The reason of a problem with what was plainly meant as a time, such as 31 June, or a span that runs backwards.</summary>
    public const string Mistyped = "mistypedTime";

    public static string Format(DateTime time) => string.Create(CultureInfo.InvariantCulture, $"{time:s}Z");

    public static string Format(DateTime time, Zone zone) =>
        zone == Zone.Utc ? Format(time) : zone.Show(time).ToString("yyyy-MM-dd'T'HH:mm:sszzz", CultureInfo.InvariantCulture);

    public static DateTime WholeSeconds(DateTime time) => new(time.Ticks - (time.Ticks % TimeSpan.TicksPerSecond), DateTimeKind.Utc);

    /// <summary>So much earlier, but not before the calendar's start.</summary>
    public static DateTime Before(this DateTime time, TimeSpan length) => new(Math.Max(time.Ticks - length.Ticks, 0), DateTimeKind.Utc);

    /// <summary>JMA's 14 digits, which need no escaping in a path or a file name.</summary>
    public static string Stamp(DateTime time) => time.ToString("yyyyMMddHHmmss", CultureInfo.InvariantCulture);

    /// <summary>
    /// The first and last instants that a text names. They differ only for a date alone: a frame is stamped with the end of its
    /// period, so a day starts just after its 00:00 and takes in its 24:00. The zone is for a text with no offset of its own.
    /// </summary>
    public static (DateTime First, DateTime Last) Parse(string name, string text, Zone? zone)
    {
        try
        {
            var plain = UserText.Narrow(text).Trim(' ');
            if (plain.Length is not (12 or 14) || plain.AsSpan().ContainsAnyExceptInRange('0', '9'))
            {
                return ParseCalendar(name, plain, zone);
            }

            var stamp = ParseStamp(plain);
            return (stamp, stamp);
        }
        catch (ArgumentException)
        {
            // Digits alone may be any number, such as one that a client adds to get past a cache.
            var problem = ProblemException.InvalidParameter(
                $"{name} {UserText.Quote(text)} is not on the calendar. Check the day, hour and offset.");
            throw text.All(char.IsAsciiDigit) ? problem : problem.WithReason(Mistyped);
        }
    }

    private static DateTime ParseStamp(ReadOnlySpan<char> text) => new(
        Number(text[..4]), Number(text[4..6]), Number(text[6..8]), Number(text[8..10]), Number(text[10..12]), Number(text[12..]),
        DateTimeKind.Utc);

    private static (DateTime First, DateTime Last) ParseCalendar(string name, string text, Zone? usual)
    {
        var parts = Calendar().Match(text).Groups;
        if (!parts[0].Success)
        {
            throw ProblemException.InvalidParameter($"{name} {UserText.Quote(text)} is not a time. " +
                "Write ISO 8601 with an offset, such as 2024-08-01T15:10+09:00, or JMA's UTC stamp, such as 20240801061000.");
        }

        var isDate = !parts["hour"].Success;
        var zone = parts["zone"].Success ? Zone.Find(parts["zone"].Value) ?? throw new ArgumentException("No such offset.") : usual;
        var offset = zone?.Offset ?? throw ProblemException.InvalidParameter(isDate
            ? $"{name} {UserText.Quote(text)} is a date with no time zone. Add tz=JST or tz=UTC."
            : $"{name} {UserText.Quote(text)} has no offset. Write {text}Z for UTC or {text}+09:00 for JST, or add tz=JST.");

        int Part(string group) => Number(parts[group].ValueSpan);
        var midnight = new DateTime(Part("year"), Part("month"), Part("day"), 0, 0, 0, DateTimeKind.Utc);
        var fraction = Number(parts["fraction"].Value.PadRight(7, '0').AsSpan(0, 7));
        var clock = isDate || (Part("hour"), Part("minute"), Part("second"), fraction) == (24, 0, 0, 0)
            ? TimeSpan.FromDays(1)
            : new TimeOnly(Part("hour"), Part("minute"), Part("second")).ToTimeSpan() + new TimeSpan(fraction);
        var last = midnight + (clock - offset);
        return (isDate ? last.AddDays(-1).AddTicks(1) : last, last);
    }

    private static int Number(ReadOnlySpan<char> digits) => digits.IsEmpty ? 0 : int.Parse(digits, CultureInfo.InvariantCulture);

    // Numbers may be unpadded only between separators. A space may lead the offset, because an unescaped + arrives as one.
    [GeneratedRegex(
        """
        ^(?<year>[0-9]{4}) (-? (?<month>[0-9]{2}) -? (?<day>[0-9]{2}) | [-/年] (?<month>[0-9]{1,2}) [-/月] (?<day>[0-9]{1,2}) 日?)
        (   ([Tt] | \ {1,2} | (?<=日))
            (   (?<hour>[0-9]{2}) :? (?<minute>[0-9]{2}) (:? (?<second>[0-9]{2}) ([.,] (?<fraction>[0-9]{1,9}))?)?
            |   (?<hour>[0-9]{1,2}) [:時] (?<minute>[0-9]{1,2}) (分 | [:分] (?<second>[0-9]{1,2}) (秒 | \. (?<fraction>[0-9]{1,9}))?)?)
            (\ ? (?<zone> [Zz] | UTC | JST | [-+\ ] [0-9]{2} (:? [0-5][0-9])? | [-+] [0-9] (: [0-5][0-9])?))?
        )? \z
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Calendar();
}
