using System.Text.RegularExpressions;

namespace JmaVil.Core.Places.Tables;

/// <summary>Reads a northing or an easting as spreadsheets format it. Unlike an angle in Japan, it may be large or negative.</summary>
internal static partial class Metres
{
    /// <summary>Removes commas that can only be thousands separators, and writes a minus for ▲, △ or brackets.</summary>
    public static string Plain(string text)
    {
        var signed = Negative().Replace(text, "-${digits}");
        return Grouped().IsMatch(signed) ? signed.Replace(",", "", StringComparison.Ordinal) : signed;
    }

    /// <summary>Whether a field is only the unit, as in a row under the header.</summary>
    public static bool IsUnit(string text) => Unit().IsMatch(text);

    /// <summary>Refuses a number such as 35,363, whose comma may be a thousands separator or a decimal one.</summary>
    public static void RequireUnambiguous(string column, string text)
    {
        if (OneGroup().IsMatch(Plain(text)))
        {
            throw ProblemException.InvalidBody(
                $"{UserText.Quote(column)} is {UserText.Quote(text)}, whose comma may mark thousands or decimals. Write it without one.");
        }
    }

    [GeneratedRegex(@"^([▲△]\s*(?<digits>[0-9.,]+)|\((?<digits>[0-9.,]+)\))\z")]
    private static partial Regex Negative();

    [GeneratedRegex(@"^[(\[]?(m|metres?|meters?|メートル)[)\]]?\z")]
    private static partial Regex Unit();

    [GeneratedRegex(@"^[+-]?[0-9]{1,3}((,[0-9]{3})+\.[0-9]*|(,[0-9]{3}){2,})\z")]
    private static partial Regex Grouped();

    [GeneratedRegex(@"^[+-]?[1-9][0-9]{0,2},[0-9]{3}\z")]
    private static partial Regex OneGroup();
}
