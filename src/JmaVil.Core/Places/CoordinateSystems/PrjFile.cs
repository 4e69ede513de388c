using System.Globalization;
using System.Text.RegularExpressions;

namespace JmaVil.Core.Places.CoordinateSystems;

/// <summary>Reads a Shapefile's <c>.prj</c>, which is WKT 1 in ESRI's or OGC's spelling, or WKT 2.</summary>
internal static partial class PrjFile
{
    private const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture;
    private const int MaxLength = 16 * 1024;

    public static Crs Read(string text)
    {
        var wkt = text[..Math.Min(text.Length, MaxLength)];
        var name = wkt.Split('"') is [_, var quoted, ..] ? quoted : wkt;

        // The other parts may mention Tokyo as a place, as WKT 2 does in zone IX's area of use.
        var geographic = GeographicPart().Match(wkt);
        var datum = Crs.DatumOfDefinition(geographic.Success ? geographic.Value : wkt);
        if (!ProjectedKeyword().IsMatch(wkt))
        {
            return new Crs(name, datum);
        }

        return new Crs(name, datum, IsProjected: true, Code: null, datum == Datum.Other ? null : ProjectionOf(wkt, name));
    }

    /// <summary>The parameters decide, and not the name, which programs spell in many ways. Null for any other projection.</summary>
    private static Projection? ProjectionOf(string wkt, string name)
    {
        var units = Unit().Matches(wkt).Select(NumberIn).ToList();
        var hasUsualUnits = units.TrueForAll(unit => unit == 1 || Math.Abs(unit - double.DegreesToRadians(1)) < 1e-9);
        if (!hasUsualUnits || PrimeMeridian().Matches(wkt).Any(meridian => NumberIn(meridian) != 0))
        {
            return null;
        }

        var parameters = Parameter().Matches(wkt);
        double? ValueOf(params string[] spellings) => parameters
            .Where(parameter => spellings.Contains(LettersOf(parameter.Groups["name"].Value)))
            .Select(parameter => (double?)NumberIn(parameter)).FirstOrDefault();

        var method = LettersOf(Method().Match(wkt).Groups["name"].Value);
        var latitude = ValueOf("latitudeoforigin", "latitudeofnaturalorigin") ?? 0;
        var meridian = ValueOf("centralmeridian", "longitudeofnaturalorigin", "longitudeoforigin");
        var scale = ValueOf("scalefactor", "scalefactoratnaturalorigin");
        var falseEasting = ValueOf("falseeasting") ?? 0;
        var falseNorthing = ValueOf("falsenorthing") ?? 0;
        if (method is "transversemercator" or "gausskruger" && meridian is >= -360 and <= 360 && scale is > 0.9 and < 1.1)
        {
            return new TransverseMercator(latitude, meridian.Value, scale.Value, falseEasting, falseNorthing);
        }

        // OGC's WKT 1 gives Web Mercator the method of the ellipsoidal projection, so only its name tells the two apart.
        var isWebMercator = method.Contains("mercator", StringComparison.Ordinal)
            && WebMercatorName().IsMatch($"{method} {LettersOf(name)}");
        var isUnshifted = meridian is null or 0 && falseEasting == 0 && falseNorthing == 0 && ValueOf("standardparallel") is null or 0;
        return isWebMercator && isUnshifted ? new WebMercator() : null;
    }

    private static string LettersOf(string name) => string.Concat(name.Where(char.IsAsciiLetter)).ToLowerInvariant();

    private static double NumberIn(Match match) =>
        double.TryParse(match.Groups["number"].ValueSpan, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            ? number
            : double.NaN;

    [GeneratedRegex("PROJCS|PROJCRS")]
    private static partial Regex ProjectedKeyword();

    [GeneratedRegex(@"GEO[GD]CR?S\s*\[.*?(?=(PROJECTION|CONVERSION|USAGE|AREA|VERT_?CR?S)\s*\[|\z)", Options | RegexOptions.Singleline)]
    private static partial Regex GeographicPart();

    [GeneratedRegex("""(PROJECTION|METHOD)\s*\[\s*"(?<name>[^"]*)""", Options)]
    private static partial Regex Method();

    [GeneratedRegex("""PARAMETER\s*\[\s*"(?<name>[^"]*)"\s*,(?<number>[^,\]]*)""", Options)]
    private static partial Regex Parameter();

    [GeneratedRegex("""UNIT\s*\[\s*"[^"]*"\s*,(?<number>[^,\]]*)""", Options)]
    private static partial Regex Unit();

    [GeneratedRegex("""PRIMEM\s*\[\s*"[^"]*"\s*,(?<number>[^,\]]*)""", Options)]
    private static partial Regex PrimeMeridian();

    [GeneratedRegex("auxiliarysphere|pseudomercator|webmercator|googlemaps|popularvisualisation")]
    private static partial Regex WebMercatorName();
}
