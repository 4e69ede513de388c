using System.Globalization;
using System.Text.RegularExpressions;
using JmaVil.Core.Places.CoordinateSystems;
using JmaVil.Core.Places.Formats;

namespace JmaVil.Core.Places.Tables;

/// <summary>A column that holds both angles of each position, as web maps copy them.</summary>
internal sealed partial record PairColumn(int Column, AngleNotation Notation, bool IsLongitudeFirst)
{
    /// <summary>Null unless half of the column's first values are positions round Japan, which settles the order of their angles.</summary>
    public static PairColumn? Find(TableHeader header, int column)
    {
        var values = header.ValuesOf(column);
        var pairs = values.Select(value => Pair().Match(value)).Where(pair => pair.Success)
            .Select(pair => (First: DegreesIn(pair.Groups["first"].Value), Second: DegreesIn(pair.Groups["second"].Value))).ToList();
        var latitudeFirst = pairs.Count(pair => Crs.IsInJapan(pair.Second, pair.First));
        var longitudeFirst = pairs.Count(pair => Crs.IsInJapan(pair.First, pair.Second));
        return pairs.Count > 0 && 2 * Math.Max(latitudeFirst, longitudeFirst) >= values.Count
            ? new PairColumn(column, header.NotationOf(column), longitudeFirst > latitudeFirst)
            : null;
    }

    /// <summary>The first number in a text, which for an angle is near its value; NaN if it has none.</summary>
    public static double DegreesIn(string text) =>
        Number().Match(text) is { Success: true } number ? double.Parse(number.ValueSpan, CultureInfo.InvariantCulture) : double.NaN;

    public (decimal Latitude, decimal Longitude) Read(TableRow row)
    {
        var text = TableHeader.ValueOf(row, Column);
        if (Pair().Match(text) is not { Success: true, Groups: var parts })
        {
            throw ProblemException.InvalidBody(
                $"{Notation.Name} {UserText.Quote(text)} is not two angles. Write them as in 35.68, 139.77.");
        }

        var first = Notation.Read(parts["first"].ValueSpan);
        var second = Notation.Read(parts["second"].ValueSpan);
        return IsLongitudeFirst ? (second, first) : (first, second);
    }

    [GeneratedRegex(
        """
        ^[(\[]? \s* (?<first> (北緯 | 東経 | [NSEW+-])? [0-9] [^\s,;/、]*) [\s,;/、]+
        (?<second> (北緯 | 東経 | [NSEW+-])? [0-9] [^\s,;/、)\]]*) \s* [)\]]? \z
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Pair();

    [GeneratedRegex(@"-?[0-9]+(\.[0-9]+)?")]
    private static partial Regex Number();
}
