using System.Globalization;
using System.Text.RegularExpressions;

namespace JmaVil.Core.Places.CoordinateSystems;

internal enum Datum
{
    Unstated,

    /// <summary>WGS 84, JGD2000 or JGD2011, which differ by far less than a cell.</summary>
    World,
    Tokyo,
    Other,
}

/// <summary>What a file says of its coordinate system.</summary>
/// <param name="Name">The file's own wording, for messages.</param>
/// <param name="Datum">Its datum.</param>
/// <param name="IsProjected">Whether it says that the coordinates are in metres.</param>
/// <param name="Code">Such as <c>EPSG:6677</c>, if that is known.</param>
/// <param name="Projection">Its projection, if that is one that can be converted.</param>
internal sealed partial record Crs(string Name, Datum Datum, bool IsProjected = false, string? Code = null, Projection? Projection = null)
{
    private static readonly string[] RomanZones =
        ["I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII", "XIII", "XIV", "XV", "XVI", "XVII", "XVIII", "XIX"];

    public static Crs Unstated { get; } = new("", Datum.Unstated);

    public bool IsStated => Datum != Datum.Unstated || IsProjected;

    /// <summary>Whether a position lies round Japan. No projected one does, unless it is within 160 m of its origin.</summary>
    public static bool IsInJapan(double longitude, double latitude) => longitude is >= 118 and <= 156 && latitude is >= 20 and <= 48;

    /// <summary>Reads a name that can be nothing but a coordinate system's, such as GeoJSON's <c>crs</c>.</summary>
    public static Crs OfName(string name)
    {
        var crs = OfRemark(name);
        return crs.IsStated ? crs : crs with { Datum = Datum.Other };
    }

    /// <summary>Reads the <c>crs</c> parameter, which must name a system that can be read.</summary>
    public static Crs Parse(string parameter, string text)
    {
        var crs = OfName(text);
        if (crs.Projection is null && (crs.IsProjected || crs.Datum == Datum.Other))
        {
            throw ProblemException.InvalidParameter(
                $"{parameter} {UserText.Quote(text)} is not a system that can be converted. Write EPSG:6669 to EPSG:6687 for the plane " +
                "rectangular zones I to XIX, EPSG:32651 to EPSG:32656 for UTM, or EPSG:3857 for Web Mercator.").WithReason("unknownCrs");
        }

        return crs;
    }

    /// <summary>The datum of a formal definition. One of the Tokyo datum may also mention WGS 84, as the target of its shift.</summary>
    public static Datum DatumOfDefinition(string wkt) =>
        TokyoWords().IsMatch(wkt) ? Datum.Tokyo : WorldWords().IsMatch(wkt) ? Datum.World : Datum.Other;

    /// <summary>Reads a title or a note, which must speak of a datum, since it may well name Tokyo or Japan for other reasons.</summary>
    public static Crs OfNote(string note) => DatumWords().IsMatch(note) ? OfRemark(note) : Unstated;

    /// <summary>Reads free text, such as a header or a field under 測地系. 日本測地系2011 is the formal name of JGD2011.</summary>
    public static Crs OfRemark(string remark)
    {
        var text = UserText.Narrow(remark[..Math.Min(remark.Length, 300)]).Trim();
        if (AuthorityCode().Match(text) is { Success: true, Groups: var found })
        {
            var number = int.Parse(found["code"].Value, CultureInfo.InvariantCulture);
            return CrsCodes.Find(remark, found["esri"].Success ? "ESRI" : "EPSG", number);
        }

        var datum = WorldWords().IsMatch(text) ? Datum.World : TokyoWords().IsMatch(text) ? Datum.Tokyo : Datum.Unstated;
        if (PlaneZoneIn(text) is > 0 and var zone)
        {
            var code = (datum == Datum.Tokyo ? 30160 : 6668) + zone;
            return new Crs(remark, datum, IsProjected: true, $"EPSG:{code}", TransverseMercator.PlaneZone(zone));
        }

        return new Crs(remark, datum, ProjectedWords().IsMatch(text));
    }

    /// <summary>Completes this from another statement, as when a table's header has the datum and its rows have the zone.</summary>
    public Crs CompletedBy(Crs other)
    {
        if (!IsStated || !other.IsStated)
        {
            return IsStated ? this : other;
        }

        var completed = this;
        if (Projection is null && Code is null && other.IsProjected)
        {
            completed = other with { Datum = Datum };
        }

        if (Datum == Datum.Unstated)
        {
            completed = completed with { Datum = other.Datum };
        }

        // The error about the Tokyo datum quotes the name, so that must come from the statement that has the datum.
        return completed.Datum == Datum.Tokyo ? completed with { Name = Datum == Datum.Tokyo ? Name : other.Name } : completed;
    }

    /// <summary>The number of the plane rectangular zone in a text such as 第9系, IX系 or Ⅸ系; 0 if it has none.</summary>
    private static int PlaneZoneIn(string text)
    {
        var zone = Zone().Match(text).Groups["zone"].Value;
        if (int.TryParse(zone, CultureInfo.InvariantCulture, out var number))
        {
            return number;
        }

        var letters = string.Concat(zone.Select(letter => letter is >= 'Ⅰ' and <= 'Ⅻ' ? RomanZones[letter - 'Ⅰ'] : $"{letter}"));
        return Array.IndexOf(RomanZones, letters) + 1;
    }

    [GeneratedRegex(@"(^|EPSG.*?|(?<esri>ESRI).*?)(?<![0-9])(?<code>[0-9]{4,6})\)?\z(?<!^20[0-9][0-9])", RegexOptions.IgnoreCase)]
    private static partial Regex AuthorityCode();

    [GeneratedRegex("測地|旧座標|datum|EPSG", RegexOptions.IgnoreCase)]
    private static partial Regex DatumWords();

    [GeneratedRegex(@"世界(?!測地系(では?な|[へに]未))|測地(系|成果)\W?20|WGS|JGD|CRS:?84|ITRF|GRS[_ ]?(19)?80", RegexOptions.IgnoreCase)]
    private static partial Regex WorldWords();

    [GeneratedRegex(@"日本測地|旧測地|旧座標|東京測地|^(日本|旧|旧日本)\z|Tokyo|Bessel|ベッセル|^TKY", RegexOptions.IgnoreCase)]
    private static partial Regex TokyoWords();

    [GeneratedRegex(@"直角|メルカトル|[IVXⅠ-Ⅻ]\s*系|UTM|Mercator|Plane|Zone", RegexOptions.IgnoreCase)]
    private static partial Regex ProjectedWords();

    [GeneratedRegex(@"(?<zone>(?<![0-9])(0?[1-9]|1[0-9])|(?<![A-Za-zⅠ-Ⅻ])[IVXⅠ-Ⅻ]{1,5})\s*系")]
    private static partial Regex Zone();
}
