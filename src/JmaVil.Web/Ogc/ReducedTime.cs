using System.Globalization;
using System.Text.RegularExpressions;
using JmaVil.Core.Radar.Times;

namespace JmaVil.Web.Ogc;

/// <summary>
/// A time of reduced precision, such as <c>2024-08</c> or <c>2024-08-01T06Z</c>, stands for its whole year, month, day or hour.
/// As with a date on every route, that leaves out the frame stamped with its start, and includes the one stamped with its end.
/// </summary>
internal static partial class ReducedTime
{
    public static bool Is(string text) => Pattern().IsMatch(text);

    /// <summary>The first instant of a reduced time. Any other text is returned as it is.</summary>
    public static string FirstOf(string text, Zone? zone) => Is(text) ? Format(StartOf(text, zone).AddTicks(1)) : text;

    /// <summary>The last instant of a reduced time before the year 9999. Any other text is returned as it is.</summary>
    public static string LastOf(string text, Zone? zone) => Is(text) ? Format(StartOf(text, zone) + LengthOf(text)) : text;

    private static string Format(DateTime time) => time.ToString("O", CultureInfo.InvariantCulture);

    /// <summary>With neither an offset nor <c>tz</c> the time is UTC, as the standard's times are.</summary>
    private static DateTime StartOf(string text, Zone? zone)
    {
        var parts = Pattern().Match(text).Groups;
        string Part(string name, string first) => parts[name].Success ? parts[name].Value : first;
        var start = $"{parts["year"]}-{Part("month", "01")}-{Part("day", "01")}T{Part("hour", "00")}:00{parts["zone"]}";
        return Instant.Parse("TIME", start, zone ?? Zone.Utc).First;
    }

    private static TimeSpan LengthOf(string text)
    {
        var parts = Pattern().Match(text).Groups;
        int Number(string name) => int.Parse(parts[name].ValueSpan, CultureInfo.InvariantCulture);
        if (parts["day"].Success)
        {
            return TimeSpan.FromHours(parts["hour"].Success ? 1 : 24);
        }

        if (parts["month"].Success)
        {
            return TimeSpan.FromDays(DateTime.DaysInMonth(Number("year"), Number("month")));
        }

        return TimeSpan.FromDays(DateTime.IsLeapYear(Number("year")) ? 366 : 365);
    }

    // A + that was not escaped arrives as a space.
    [GeneratedRegex(
        @"^(?<year>[0-9]{4})(-(?<month>[0-9]{2})(-(?<day>[0-9]{2})(T(?<hour>[0-9]{2})(?<zone>Z|[-+ ][0-9]{2}(:?[0-9]{2})?)?)?)?)?\z")]
    private static partial Regex Pattern();
}
