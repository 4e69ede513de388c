using System.Text;
using System.Text.RegularExpressions;

namespace JmaVil.Core.Places.Formats;

internal enum FileFormat
{
    /// <summary>JSON or CSV.</summary>
    Text,

    /// <summary>Also a KMZ, and a workbook of Excel 2007 or later.</summary>
    Zip,
    OldWorkbook,
    Kml,

    /// <summary>A body in <c>multipart/form-data</c>.</summary>
    Form,
}

/// <summary>Tells a body's format from its first bytes, and refuses those that are not read.</summary>
internal static partial class FormatSniffer
{
    public const string SaveAsWorkbook = "Open it in a spreadsheet program, and save it as an Excel workbook (.xlsx).";

    /// <summary>GIS formats that are not read, and that GDAL converts, by their extensions.</summary>
    private static readonly Dictionary<string, string> OtherGisFormats = new()
    {
        [".gpkg"] = "a GeoPackage",
        [".fgb"] = "FlatGeobuf",
        [".gpx"] = "GPX",
        [".gml"] = "GML",
        [".topojson"] = "TopoJSON",
        [".tab"] = "a MapInfo table",
        [".mif"] = "a MapInfo table",
        [".dxf"] = "DXF",
    };

    public static FileFormat Of(ReadOnlySpan<byte> body)
    {
        var head = body[..Math.Min(body.Length, 4096)];
        return head switch
        {
            [0xd0, 0xcf, 0x11, 0xe0, ..] => FileFormat.OldWorkbook,
            [(byte)'P', (byte)'K', 3, 4, ..] or [(byte)'P', (byte)'K', 5, 6, ..] => FileFormat.Zip,
            [0, 0, 0x27, 0x0a, ..] => throw ProblemException
                .InvalidBody("The body is a Shapefile's .shp alone. Zip it with its .dbf, .prj and .cpg, and send the zip.")
                .WithReason("missingPart", ("part", ".dbf")),
            [0x1f, 0x8b, ..] => throw FileProblems.Unsupported("a gzip file", "Unpack it first."),
            _ when head.StartsWith("SQLite format 3"u8) => throw OtherGisFormat(".gpkg"),
            [(byte)'f', (byte)'g', (byte)'b', < 9, (byte)'f', (byte)'g', (byte)'b', ..] => throw OtherGisFormat(".fgb"),
            _ when IsForm(head) => FileFormat.Form,
            _ => OfText((BodyText.WideEncodingOf(head) ?? Encoding.UTF8).GetString(head).TrimStart('\ufeff').TrimStart()),
        };
    }

    /// <summary>The error for a file of a zip whose extension is that of a format that is not read; null for any other extension.</summary>
    public static ProblemException? Refusal(string extension) => extension switch
    {
        ".ods" => FileProblems.Unsupported("an OpenDocument file", SaveAsWorkbook),
        ".gz" or ".7z" or ".lzh" => FileProblems.Unsupported($"a {extension} archive", "Unpack it first."),
        _ => OtherGisFormats.ContainsKey(extension) ? OtherGisFormat(extension, "Unzip it. ") : null,
    };

    /// <summary>The command writes KML, because GeoJSON would hold only the first layer.</summary>
    public static string ConvertLayers(string file, string options = "-t_srs EPSG:4326 ") =>
        $"Convert it to KML: ogr2ogr -f KML {options}out.kml {file}";

    /// <summary>TopoJSON and DXF name no coordinate system, so GDAL cannot be asked to convert from it.</summary>
    private static ProblemException OtherGisFormat(string extension, string firstStep = "")
    {
        var file = $"in{extension}";
        var command = extension is ".topojson" or ".dxf" ? ConvertLayers(file, options: "") : ConvertLayers(file);
        return FileProblems.Unsupported(OtherGisFormats[extension], firstStep + command);
    }

    [GeneratedRegex(@"<([\w.-]+:)?(kml|Placemark)|DOCTYPE kml", RegexOptions.IgnoreCase)]
    private static partial Regex KmlElement();

    /// <summary>A form is recognised by its bytes, since a binary file in it would make the whole look like UTF-16.</summary>
    private static bool IsForm(ReadOnlySpan<byte> head) => head.TrimStart(" \t\r\n"u8).StartsWith("--"u8)
        && Encoding.Latin1.GetString(head).Contains("Content-Disposition:", StringComparison.OrdinalIgnoreCase);

    private static FileFormat OfText(string head)
    {
        bool Starts(string text) => head.StartsWith(text, StringComparison.OrdinalIgnoreCase);
        bool Has(string text) => head.Contains(text, StringComparison.OrdinalIgnoreCase);

        if (Starts("<") && KmlElement().IsMatch(head))
        {
            return FileFormat.Kml;
        }

        if (Starts("<") && (Has("<html") || Has("<table") || Has("<Workbook")))
        {
            throw FileProblems.Unsupported("a web page, or a table in XML", SaveAsWorkbook);
        }

        if (Starts("<?xml") || Starts("<gpx"))
        {
            throw FileProblems.Unsupported("XML, such as GML or GPX", ConvertLayers("in.xml"));
        }

        return FileFormat.Text;
    }
}
