using System.Globalization;
using System.Text.RegularExpressions;

namespace JmaVil.Core.Radar.Grids;

/// <summary>Reads a latitude or a longitude: a decimal, or degrees, minutes and seconds.</summary>
internal static partial class Degrees
{
    public static decimal Parse(string name, ReadOnlySpan<char> text)
    {
        if (decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var degrees))
        {
            return degrees;
        }

        var plain = UserText.Narrow(text.ToString()).Trim();
        if (plain.Length > 80 || Sexagesimal().Match(plain) is not { Success: true, Groups: var parts })
        {
            return Numbers.ParseDecimal(name, plain);
        }

        decimal Part(string group) => parts[group].Success ? Numbers.ParseDecimal(name, parts[group].Value) : 0;
        return Join(name, Part("degrees"), Part("minutes"), Part("seconds")) * (parts["negative"].Success ? -1 : 1);
    }

    public static decimal Join(string name, decimal degrees, decimal minutes, decimal seconds)
    {
        if (minutes is < 0 or > 60 || seconds is < 0 or > 60 || Math.Abs(degrees) > 360
            || (minutes + seconds > 0 && degrees % 1 != 0) || (seconds > 0 && minutes % 1 != 0))
        {
            throw ProblemException.InvalidParameter($"{name} {degrees}° {minutes}′ {seconds}″ is no angle. " +
                "Minutes and seconds go from 0 to 60, and only the last part may have decimals.");
        }

        return Divide((Math.Abs(degrees) * 3600) + (minutes * 60) + seconds, 3600) * (degrees < 0 ? -1 : 1);
    }

    /// <summary>A fraction with no finite decimal is rounded up, so that one on a cell's south or west edge stays in that cell.</summary>
    public static decimal Divide(decimal parts, int partsPerDegree) =>
        Math.Round(parts / partsPerDegree, 20, MidpointRounding.ToPositiveInfinity);

    [GeneratedRegex(
        """
        ^(北緯 | 東経 | [NE+] | (?<negative> 南緯 | 西経 | [-SW]))? \s*
        (   (?<degrees>[0-9]{1,3} (\.[0-9]+)?)
            (\s* [°º˚゜度] (\s* (?<minutes>[0-9]{1,2} (\.[0-9]+)?) \s* ['′’分]
                (\s* (?<seconds>[0-9]{1,2} (\.[0-9]+)?) \s* (["″”秒] | ['′’]{2})?)?)?)?
        |   (?<degrees>[0-9]{1,3}) (?<mark>[:\ .-]) (?<minutes>[0-9]{1,2}) \k<mark> (?<seconds>[0-9]{1,2} (\.[0-9]+)?))
        \s* ([NE] | (?<negative> [SW]))? \z
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Sexagesimal();
}
