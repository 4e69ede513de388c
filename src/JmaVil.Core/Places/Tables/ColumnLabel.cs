using System.Text.RegularExpressions;
using JmaVil.Core.Places.CoordinateSystems;

namespace JmaVil.Core.Places.Tables;

[Flags]
internal enum Axes
{
    None = 0,
    Latitude = 1,
    Longitude = 2,
}

internal enum AnglePart
{
    Whole,
    Degrees,
    Minutes,
    Seconds,
}

/// <summary>What a column's name says that it holds.</summary>
internal sealed partial class ColumnLabel
{
    private const int MaxNameLength = 200;
    private const RegexOptions Verbose = RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture;

    private readonly string plain;

    public ColumnLabel(string name)
    {
        plain = name.Length > MaxNameLength ? "…" : ColumnNames.Plain(name);
        var words = name.Length > MaxNameLength ? "…" : ColumnNames.Plain(CamelCaseBoundary().Replace(name, " "));
        Axes = (LatitudeWord().IsMatch(words) ? Axes.Latitude : 0) | (LongitudeWord().IsMatch(words) ? Axes.Longitude : 0);
        var unit = Unit().Match(plain).Groups;
        Part = IsSexagesimal ? AnglePart.Whole
            : unit["degrees"].Success ? AnglePart.Degrees
            : unit["minutes"].Success ? AnglePart.Minutes
            : unit["seconds"].Success ? AnglePart.Seconds
            : AnglePart.Whole;
    }

    /// <summary>The axes that it mentions, as <c>stop_lat</c> does.</summary>
    public Axes Axes { get; }

    public AnglePart Part { get; }

    /// <summary>Whether it is an axis's name with no more than a unit or a remark in brackets.</summary>
    public bool IsPlainAxis => PlainAxis().IsMatch(plain);

    public bool IsMesh => MeshName().IsMatch(plain);

    public bool IsWkt => plain == "wkt";

    public bool IsX => XName().IsMatch(plain);

    public bool IsY => YName().IsMatch(plain);

    public bool IsNorthing => plain.StartsWith("northing", StringComparison.Ordinal);

    public bool IsEasting => plain.StartsWith("easting", StringComparison.Ordinal);

    /// <summary>Whether a bare number in it is that of a plane rectangular zone, as under 系番号, but not under 測地系.</summary>
    public bool IsZone => IsDatum && ZoneName().IsMatch(plain);

    /// <summary>Whether its fields name a coordinate system, as under 緯度経度の測地系, but not under 緯度(世界測地系).</summary>
    public bool IsDatum => DatumName().IsMatch(plain) && (Axes == Axes.None || !Crs.OfRemark(plain).IsStated);

    /// <summary>Whether it is nothing but a unit, as 分 is.</summary>
    public bool IsUnit => UnitAlone().IsMatch(plain);

    /// <summary>Whether it is blank, as under a merged cell, or is what programs call such a column.</summary>
    public bool IsUnnamed => UnnamedName().IsMatch(plain);

    /// <summary>Whether the name mentions minutes and seconds, so that 35.4052 may mean 35°40′52″.</summary>
    public bool IsSexagesimal => Sexagesimal().IsMatch(plain);

    /// <summary>Whether the name states the packed form, in which 35.4052 means 35°40′52″.</summary>
    public bool IsPacked => Packed().IsMatch(plain);

    /// <summary>Whether it speaks of decimal degrees, or of a conversion to them.</summary>
    public bool IsDecimal => DecimalWords().IsMatch(plain);

    [GeneratedRegex("10進|十進|decimal|変換|換算")]
    private static partial Regex DecimalWords();

    [GeneratedRegex("(?<=[a-z])(?=L(at|on|ng))")]
    private static partial Regex CamelCaseBoundary();

    [GeneratedRegex("緯度|北緯|latitude|(?<![a-z])(lat|ido)(dd|dms|deg|min|sec)?(?![a-z])")]
    private static partial Regex LatitudeWord();

    [GeneratedRegex("経度|東経|longitude|(?<![a-z])(lon|lng|long|keido)(dd|dms|deg|min|sec)?(?![a-z])")]
    private static partial Regex LongitudeWord();

    [GeneratedRegex(
        """
        ^(lat | latitude | 緯度 | 北緯 | lon | lng | long | longitude | 経度 | 東経)
        [\s_]* ([(\[【] \s*)?
        (度 | ° | deg | degrees? | 分 | min | minutes? | 秒 | sec | seconds? | dd | 10進数? | (?<=[(\[【]) [^)\]】]*)?
        (\s* [)\]】])? \z
        """,
        Verbose)]
    private static partial Regex PlainAxis();

    [GeneratedRegex(
        """
        (   (?<degrees> (?<![緯経]) 度 | ° | deg | degrees?) | (?<minutes> 分 | ['′’] | min | minutes?)
        |   (?<seconds> 秒 | ["″”] | sec | seconds?)) (\s* [)\]】])? ([._]? [0-9])? \z
        """,
        Verbose)]
    private static partial Regex Unit();

    [GeneratedRegex(
        """
        ^[(\[【]? ([度分秒°'′’"″”.・,\s]+ | deg(rees?)? (_north | _east)? | min(utes?)? | sec(onds?)? | [dms.]+ | [16]0進[数法]?)
        [)\]】]? ([._]? [0-9])? \z
        """,
        Verbose)]
    private static partial Regex UnitAlone();

    [GeneratedRegex(@"^((unnamed:|field|column|列|\.\.\.)[\s_]?[0-9]+)?\z")]
    private static partial Regex UnnamedName();

    [GeneratedRegex(@"(?<![緯経])度\W?分|緯度分秒|経度分秒|60進|dms|dd\W?mm")]
    private static partial Regex Sexagesimal();

    [GeneratedRegex(@"度+\.分+秒|d\.mm?ss?")]
    private static partial Regex Packed();

    [GeneratedRegex(
        """
        ^(mesh ([\ _]? code)? | (地域 | 基準地域 | [1-6]次)? (メッシュ | ﾒｯｼｭ) (コード | ｺｰﾄﾞ)?) [\s_]* ([(\[【] [^)\]】]* [)\]】]?)? \z
        """,
        Verbose)]
    private static partial Regex MeshName();

    [GeneratedRegex("(?<![a-z])f?x(coord|(?![a-z]))")]
    private static partial Regex XName();

    [GeneratedRegex("(?<![a-z])f?y(coord|(?![a-z]))")]
    private static partial Regex YName();

    [GeneratedRegex("測地系|座標系|座標参照系|測地成果|系番号|datum|coordinate.?system|(?<![a-z])(crs|srs|srid|epsg)(?![a-z])")]
    private static partial Regex DatumName();

    [GeneratedRegex("^(?!.*測地).*(座標系|系番号)")]
    private static partial Regex ZoneName();
}
