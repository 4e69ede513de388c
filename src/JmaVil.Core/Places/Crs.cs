using System.Globalization;
using System.Text.RegularExpressions;

namespace JmaVil.Core.Places;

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
internal sealed partial record Crs(string Name, Datum Datum, bool IsProjected = false, string? Code = null)
{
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

    /// <summary>Reads the WKT of a Shapefile's <c>.prj</c>.</summary>
    public static Crs OfWkt(string wkt)
    {
        var name = wkt.Split('"') is [_, var quoted, ..] ? quoted : wkt;
        var datum = TokyoWords().IsMatch(wkt) ? Datum.Tokyo : WorldWords().IsMatch(wkt) ? Datum.World : Datum.Other;
        var isProjected = wkt.Contains("PROJCS", StringComparison.Ordinal) || wkt.Contains("PROJCRS", StringComparison.Ordinal);
        return new Crs(name, datum, isProjected);
    }

    /// <summary>Reads a title or a note, which must speak of a datum, since it may well name Tokyo or Japan for other reasons.</summary>
    public static Crs OfNote(string note) => DatumWords().IsMatch(note) ? OfRemark(note) : Unstated;

    /// <summary>Reads free text, such as a header or a field under 測地系. 日本測地系2011 is the formal name of JGD2011.</summary>
    public static Crs OfRemark(string remark)
    {
        var text = UserText.Narrow(remark[..Math.Min(remark.Length, 300)]).Trim();
        if (AuthorityCode().Match(text) is { Success: true, Groups: var found })
        {
            return OfCode(remark, found["esri"].Success ? "ESRI" : "EPSG", int.Parse(found["code"].Value, CultureInfo.InvariantCulture));
        }

        var datum = WorldWords().IsMatch(text) ? Datum.World : TokyoWords().IsMatch(text) ? Datum.Tokyo : Datum.Unstated;
        if (Zone().Match(text) is { Success: true } zone)
        {
            var code = (datum == Datum.Tokyo ? 30160 : 6668) + int.Parse(zone.Groups[1].Value, CultureInfo.InvariantCulture);
            return new Crs(remark, datum, IsProjected: true, $"EPSG:{code}");
        }

        return new Crs(remark, datum, ProjectedWords().IsMatch(text));
    }

    private static Crs OfCode(string name, string authority, int code) => code switch
    {
        4326 or 4979 or 4612 or 4947 or 6668 or 6667 or 6697 => new(name, Datum.World),
        4301 => new(name, Datum.Tokyo),
        (>= 30161 and <= 30179) or (>= 3092 and <= 3096) => new(name, Datum.Tokyo, IsProjected: true, $"EPSG:{code}"),
        >= 4000 and <= 4999 => new(name, Datum.Other, IsProjected: false, $"EPSG:{code}"),
        _ => new(name, Datum.Unstated, IsProjected: true, $"{authority}:{code}"),
    };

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

    [GeneratedRegex(@"(?<![0-9])(0?[1-9]|1[0-9])\s*系")]
    private static partial Regex Zone();
}
