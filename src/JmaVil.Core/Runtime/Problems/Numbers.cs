using System.Globalization;

namespace JmaVil.Core.Runtime.Problems;

/// <summary>Reads the numbers that users type, and rounds those that are computed for them.</summary>
internal static class Numbers
{
    /// <summary>Parses to a decimal, so that 35.675 lies exactly on a cell edge.</summary>
    public static decimal ParseDecimal(string name, string text) =>
        decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            ? number
            : throw ProblemException.InvalidParameter(
                $"{name} {UserText.Quote(text)} is not a number. Write digits with a decimal point, such as 35.68.");

    /// <summary>Reads a value to compare with a level table's, as the same double that the table gives for that decimal.</summary>
    public static double ParseValue(string name, string text) =>
        ParseDecimal(name, text) >= 0
            ? double.Parse(text, CultureInfo.InvariantCulture)
            : throw ProblemException.InvalidParameter($"{name} {UserText.Quote(text)} is negative. Give 0 or more.");

    public static int ParseInteger(string name, string text, int min, int max) =>
        int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out var number) && number >= min && number <= max
            ? number
            : throw ProblemException.InvalidParameter($"{name} {UserText.Quote(text)} must be a whole number from {min} to {max}.");

    /// <summary>Six decimals: 11 cm in a coordinate, 1 m² in an area.</summary>
    public static double Round(double computed) => Math.Round(computed, 6);
}
