using System.IO.Compression;
using System.Text;
using JmaVil.Testing;

namespace JmaVil.Fuzz;

/// <summary>
/// The first inputs for each reader of places. No change inside a zip would pass its checksum, so the input for a workbook or
/// a Shapefile is its parts one after another, which are zipped for each try.
/// </summary>
internal static class PlaceSeeds
{
    private const string Kml = """
        <?xml version="1.0" encoding="UTF-8"?><kml><Folder><Placemark><name><![CDATA[a]]>&amp;</name><address>b</address>
        <ExtendedData><Data name="id"><value>1</value></Data><SimpleData name="c">2</SimpleData></ExtendedData>
        <Point><coordinates>139.7,35.6,0</coordinates></Point></Placemark></Folder><Placemark><MultiGeometry><Polygon><outerBoundaryIs>
        <LinearRing><coordinates>139,35 139.1,35 139,35.1</coordinates></LinearRing></outerBoundaryIs></Polygon>
        <LineString><coordinates>139,35 139.1,35</coordinates></LineString><gx:Track><gx:coord>139 35 0</gx:coord></gx:Track>
        <LineString><coordinates>139,35,0,139.1,35 ,139.2,35</coordinates></LineString></MultiGeometry></Placemark><NetworkLink/></kml>
        """;

    private const string ZoneNine = """
        PROJCS["IX",GEOGCS["GCS_JGD_2011",PRIMEM["Greenwich",0.0]],PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",9000.0],
        PARAMETER["Central_Meridian",139.8333],PARAMETER["Scale_Factor",0.9999],PARAMETER["Latitude_Of_Origin",36.0],UNIT["Meter",1.0]]
        """;

    private static readonly byte[] EndOfPart = "\n====\n"u8.ToArray();

    private static readonly string[] Sheets =
    [
        "一覧,,\r\n名称,緯度,経度\r\n\"本社, \"\"東館\"\"\",35.68,139.77\r\n,,\r\nB,35°40'52\",東経139度46分2秒\r\n",
        "id;緯度(度);緯度(分);緯度(秒);lng [deg]\nA;35;40;52,5;139,77\n",
        "```\n名称,緯度,,,経度,,,測地系\n,度,分,秒,度,分,秒\nA,35,40,52,139,46,2,世界測地系\nB,#N/A\n```\n",
        "stop_name,stop_lat(dd.mmss),stop_lon(dms),座標系\nA,35.4052,1394602,第9系\n",
        "name;位置;X;Y\nA;(35.68, 139.77);139.77;35.68\n",
        "測点,X,Y,系番号,測地系\nA,\"-35,363.238\",-5992.92,9,0\nB,0,0,IX系,日本測地系\n",
        "name,geom\nA,0107000020151A000002000000010100008000000000008051C000000000000059400000000000000000" +
        "0102000000020000000000000000000000000000000000000000000000000059400000000000005940\n",
        "mesh\tid\n5339\ta\n53394611234\tb\n",
        "WKT\n\"GEOMETRYCOLLECTION(POINT(139 35),LINESTRING Z(139 35 1,139.1 35.1 1)," +
        "MULTIPOLYGON(((139 35,139.1 35,139 35.1,139 35))))\"\n",
    ];

    private static readonly string[] Documents =
    [
        """{"time":"2024/8/1","tz":"JST","points":[{"id":1,"lat":35.6,"lon":"139.7"},{"name":"\u0041","mesh":533946}]}""",
        """
        {"type":"Polygon","crs":"JGD2011",
         "coordinates":[[[118,20],[118.2,20.2],[118.2,19.9],[117.9,20.1]],[[118,20],[118.1,20],[118.1,20.1]]]}
        """,
        """
        {"type":"FeatureCollection","features":[{"type":"Feature","id":1,"properties":{"name":"a"},"geometry":{"type":"GeometryCollection",
         "geometries":[{"type":"MultiPoint","coordinates":[[150,48]]},{"type":"LineString","coordinates":[[139,35],[139.1,35.025,9]]}]}}]}
        """,
        """{"type":"LineString","crs":{"properties":{"name":"EPSG:3857"}},"coordinates":[[15500000,4200000],[15510000,4210000]]}""",
    ];

    public static string[] Kinds => ["csv", "form", "geojson", "kml", "shapefile", "workbook", "zip"];

    private static (string Name, byte[] Content)[] WorkbookParts { get; } =
        MadeLists.WorkbookParts([["name", "lat", "lon"], ["A", "35.68", "139.77"], ["B", "35度40分", "1e300"]]);

    private static (string Name, byte[] Content)[] ShapefileParts { get; } =
    [
        ("a.shp", MadeLists.Shp([[139, 35, 139, 35.1, 139.1, 35, 139, 35], [139.01, 35.01, 139.02, 35.01, 139.01, 35.02, 139.01, 35.01]])),
        ("a.dbf", MadeLists.Dbf(Encoding.UTF8, ["name", "id"], ["甲", "1.50"])),
        ("a.prj", """GEOGCS["GCS_JGD_2011"]"""u8.ToArray()),
        ("a.shx", [.. new byte[100], 0, 0, 0, 50, 0, 0, 0, 90]),
        ("a.cpg", "932"u8.ToArray()),
    ];

    public static void WriteTo(string folder, string kind)
    {
        Directory.CreateDirectory(folder);
        Encoding[] encodings = [Encoding.UTF8, Encoding.Unicode, CodePagesEncodingProvider.Instance.GetEncoding(932)];
        var kml = Encoding.UTF8.GetBytes(Kml);
        var projected = ("a.shp", MadeLists.Shp([[0, 0, 0, 5000, 5000, 0, 0, 0]]));
        var seeds = kind switch
        {
            "csv" => Sheets.SelectMany(_ => encodings, (text, encoding) => encoding.GetBytes(text)),
            "geojson" => Documents.Select(text => Encoding.UTF8.GetBytes(text)),
            "kml" => [kml],
            "form" => [Form(("a.csv", Encoding.UTF8.GetBytes(Sheets[0]))), Form([.. ShapefileParts, ("b.kml", kml)])],
            "shapefile" => [Join(ShapefileParts), Join([projected, ShapefileParts[1], ("a.prj", Encoding.UTF8.GetBytes(ZoneNine))])],
            "workbook" => [Join(WorkbookParts)],
            _ => [MadeLists.Zip(WorkbookParts), MadeLists.Zip([.. ShapefileParts, ("b.kmz", MadeLists.Zip(("doc.kml", kml)))])],
        };
        foreach (var (index, bytes) in seeds.Index())
        {
            File.WriteAllBytes(Path.Combine(folder, $"{index}"), bytes);
        }
    }

    /// <summary>The body that an input stands for. An <c>.xls</c> is no zip, and stands for itself.</summary>
    public static byte[] BodyOf(byte[] input, string kind)
    {
        if (kind is not ("shapefile" or "workbook") || input is [0xd0, ..])
        {
            return input;
        }

        var contents = new List<byte[]>();
        foreach (var range in ((ReadOnlySpan<byte>)input).Split(EndOfPart))
        {
            contents.Add(input[range]);
        }

        var names = (kind == "workbook" ? WorkbookParts : ShapefileParts).Select(part => part.Name);
        return MadeLists.Zip(CompressionLevel.NoCompression, [.. names.Zip(contents)]);
    }

    private static byte[] Form(params (string Name, byte[] Content)[] files)
    {
        static byte[] Headers(string name) =>
            Encoding.UTF8.GetBytes($"--x\r\nContent-Disposition: form-data; name=f; filename=\"{name}\"\r\n\r\n");
        return [.. files.SelectMany(file => (byte[])[.. Headers(file.Name), .. file.Content, .. "\r\n"u8]), .. "--x--"u8];
    }

    private static byte[] Join((string Name, byte[] Content)[] parts) => [.. parts.SelectMany(part => part.Content.Concat(EndOfPart))];
}
