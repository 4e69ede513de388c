using System.Text;

namespace JmaVil.Core.Places.Formats;

internal enum FileFormat
{
    /// <summary>JSON or CSV.</summary>
    Text,

    /// <summary>Also a KMZ, and a workbook of Excel 2007 or later.</summary>
    Zip,
    OldWorkbook,
    Kml,
}

/// <summary>Tells a body's format from its first bytes, and refuses those that are not read.</summary>
internal static class FormatSniffer
{
    public const string SaveAsWorkbook = "Open it in a spreadsheet program, and save it as an Excel workbook (.xlsx).";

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
            _ when head.StartsWith("SQLite format 3"u8) => throw FileProblems.Unsupported("a GeoPackage", ConvertLayers("in.gpkg")),
            _ => OfText((BodyText.WideEncodingOf(head) ?? Encoding.UTF8).GetString(head).TrimStart('\ufeff').TrimStart()),
        };
    }

    /// <summary>The command writes KML, because GeoJSON would hold only the first layer.</summary>
    public static string ConvertLayers(string file, string options = "-t_srs EPSG:4326 ") =>
        $"Convert it to KML: ogr2ogr -f KML {options}out.kml {file}";

    private static FileFormat OfText(string head)
    {
        bool Starts(string text) => head.StartsWith(text, StringComparison.OrdinalIgnoreCase);
        bool Has(string text) => head.Contains(text, StringComparison.OrdinalIgnoreCase);

        if (Starts("<") && (Has("<kml") || Has("DOCTYPE kml") || Has("<Placemark")))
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

        if (Starts("--") && Has("Content-Disposition:"))
        {
            throw FileProblems.Unsupported("a form", "Send the file alone, as with curl --data-binary @FILE.");
        }

        return FileFormat.Text;
    }
}
