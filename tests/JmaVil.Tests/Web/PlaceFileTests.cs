using System.Net;
using System.Text;
using static JmaVil.Tests.Web.PlaceRequests;

namespace JmaVil.Tests.Web;

/// <summary>Zips, Shapefiles and KML in the forms that GDAL does not write.</summary>
public class PlaceFileTests(SharedServer shared)
{
    private static readonly double[] West = [139, 35, 139, 35.5, 139.5, 35.5, 139.5, 35, 139, 35];
    private static readonly double[] East = [140, 35, 140, 35.5, 140.5, 35.5, 140.5, 35, 140, 35];
    private static readonly double[] HoleInWest = [139.1, 35.1, 139.2, 35.1, 139.2, 35.2, 139.1, 35.2, 139.1, 35.1];
    private static readonly byte[] Prj =
        Utf8("""GEOGCS["GCS_JGD_2011",DATUM["D_JGD_2011",SPHEROID["GRS_1980",6378137.0,298.257222101]]]""");

    private readonly TestServer server = shared.Server;

    [Theory]
    [Slow]
    [InlineData("dms-merged-header.csv", "本社", 35.681111, 139.767222)]
    [InlineData("dms-bare-parts.csv", "本社", 35.681111, 139.767222)]
    [InlineData("dms-two-row-header.csv", "本社", 35.681111, 139.767222)]
    [InlineData("dd-mmss.csv", "本社", 35.681111, 139.767222)]
    [InlineData("degrees-labelled-900913.geojson", "甲町", 37.7, 140.3)]
    [InlineData("gtfs-stops.txt", "駅前", 35.681236, 139.767125)]
    [InlineData("one-position-column.csv", "甲池,乙池", 34.351458, 134.114021)]
    [InlineData("bad-rows.csv", "甲,乙,丙,丁,戊", 36.43153, 136.74703)]
    [InlineData("shops.csv", "駅前店,公園店,海岸店", 35.681236, 139.767125)]
    [InlineData("two-layers.kml", "A,B", 35.68, 139.76)]
    [InlineData("cp932.geojson", "本社", 35.681236, 139.767125)]
    [InlineData("hex-wkb.csv", "甲", 35.681236, 139.767125)]
    [InlineData("kml-prefixed.kml", "甲", 35.6, 139.7)]
    [InlineData("mostly-addresses.kml", "甲,乙,丙", 35.6, 139.7)]
    [InlineData("policies.xlsx", "本社,博多支店,未測量,3", 35.681236, 139.767125)]
    public async Task Each_sample_list_has_its_names_and_its_first_position(string file, string names, double lat, double lon)
    {
        var places = await server.PlacesAsync(File.ReadAllBytes(Needs.Data($"cases/lists/{file}")));

        Assert.Equal((names, (lat, lon)), (string.Join(',', places.Properties("name")), places.Position(0)));
    }

    [Fact]
    [Slow]
    public async Task The_sample_Shapefile_in_CP932_has_its_names_and_cells()
    {
        var body = File.ReadAllBytes(Needs.Data("cases/lists/districts.zip"));

        Assert.Equal(["甲地区", "乙地区"], (await server.PlacesAsync(body)).Properties("name"));
        Assert.Equal([96, 48], await CellsAsync(body));
    }

    [Theory]
    [InlineData(932, null)]
    [InlineData(932, "SJIS")]
    [InlineData(932, "ANSI 932\r\n")]
    [InlineData(65001, null)]
    [InlineData(65001, "UTF-8")]
    [InlineData(51932, "EUC-JP")]
    [InlineData(51932, "EUC")]
    [InlineData(51932, "eucJP")]
    public async Task A_Shapefiles_text_follows_its_cpg_or_else_its_bytes(int codePage, string? cpg)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.UTF8;
        var dbf = MadeLists.Dbf(encoding, ["地区名", "市区町村コード", "市区町村コード"], ["甲地区", "013", "あいうえおかきくけこさ"]);
        var zip = MadeLists.Zip(("a/区.SHP", MadeLists.Shp([West])), ("a/区.dbf", dbf), ("a/区.PRJ", Prj), ("a/区.cpg", Utf8(cpg ?? "")));

        var places = await server.PlacesAsync(zip);

        Assert.Equal(("甲地区", ""), (places.Properties("name")[0], places.Warnings()));
    }

    [Fact]
    public async Task A_Shapefiles_holes_count_in_any_order_and_an_open_ring_spoils_only_its_own_place()
    {
        var zip = MadeLists.Zip(("a.shp", MadeLists.Shp([West, HoleInWest, East], [West, East, HoleInWest], [West[..8]])));

        var places = await server.PlacesAsync(zip);

        Assert.Equal([4800 - 96, 4800 - 96, 0], await CellsAsync(zip));
        Assert.StartsWith("Record 3: It has a ring that is not closed", places.Properties("problem")[2], StringComparison.Ordinal);
        Assert.Matches("no .prj, but the coordinates are plainly degrees.*no .dbf", places.Warnings());
        Assert.True((bool)places["assumedDegrees"]);
    }

    [Fact]
    public async Task All_lists_in_a_zip_are_joined_and_the_files_left_out_are_named()
    {
        var zip = MadeLists.Zip(
            ("a.shp", MadeLists.Shp([West])), ("a.dbf", MadeLists.Dbf(Cp932, ["name"], ["甲"])), ("a.prj", Prj), ("a.geojson", Utf8("{}")),
            ("__MACOSX/._a.shp", [0]), ("readme.txt", Utf8("使い方")), ("b.csv", Cp932.GetBytes("name,lat,lon\n乙,35.5,139.5\n丙,-,-")),
            ("c.kmz", MadeLists.Zip(("doc.kml", Utf8("<kml><Placemark><name>丁</name></Placemark></kml>")))),
            ("d.xlsx", MadeLists.Workbook([["mesh", "店舗名"], ["53394611", "戊"]])), ("e.gpkg", [0]), ("f.dbf", [0]));

        var places = await server.PlacesAsync(zip);

        Assert.Equal(["甲", "乙", "丙", "丁", "戊"], places.Properties("name"));
        Assert.Equal(["0", "1", "2", "3", "4"], places.Properties("id"));
        Assert.StartsWith("'b.csv': Line 3:", places.Properties("problem")[2], StringComparison.Ordinal);
        Assert.Matches("copies.*'a.geojson'.*no positions.*'readme.txt'.*not read.*: 'e.gpkg', 'f.dbf'", places.Warnings());
    }

    [Fact]
    public async Task KML_is_read_as_Google_My_Maps_and_Google_Earth_write_it()
    {
        const string kml = """
            <?xml version="1.0" encoding="Shift_JIS"?>
            <kml xsi:schemaLocation="undeclared"><Document><name>地図</name><Folder><Folder><name>内</name>
            <Placemark><name><![CDATA[甲 & 乙]]></name><description>a&nbsp;<b>b</b></description><Style><name>no</name></Style>
              <ExtendedData><Data name="金額"><displayName>円</displayName><value>007</value></Data>
                <Data name="name"><value>x1</value></Data></ExtendedData>
              <Point><coordinates> 139.7671, 35.6812 ,0 </coordinates></Point></Placemark></Folder></Folder>
            <Placemark><name>面</name><MultiGeometry><Polygon>
              <outerBoundaryIs><LinearRing><coordinates>139,35 139,35.5 139.5,35.5 139.5,35</coordinates></LinearRing></outerBoundaryIs>
              <innerBoundaryIs><LinearRing><coordinates>139.1,35.1,9 139.2,35.1,9
                139.2,35.2,9 139.1,35.2,9</coordinates></LinearRing></innerBoundaryIs></Polygon>
              <LinearRing><coordinates>140,35 140,35.5 140.5,35.5 140.5,35</coordinates></LinearRing></MultiGeometry></Placemark>
            <Placemark><name>線</name><gx:Track><gx:coord>139.7 35.68 0</gx:coord><gx:coord>139.8 35.68 0</gx:coord></gx:Track></Placemark>
            <Placemark><name>宛</name><address>千代田区</address></Placemark>
            <Placemark><name>誤</name><Point><coordinates>35.6,139.7</coordinates></Point></Placemark>
            <NetworkLink><Link><href>more.kml</href></Link></NetworkLink></Document></kml>
            """;
        var body = Cp932.GetBytes(kml);

        var places = await server.PlacesAsync(body);

        Assert.Equal(["甲 & 乙", "面", "線", "宛", "誤"], places.Properties("name"));
        Assert.Equal([1, 4800 - 96, 8, 0, 0], await CellsAsync(body));
        Assert.Equal("007", (await server.PlacesAsync(body, "idProperty=金額")).Properties("id")[0]);
        Assert.Matches("^Placemark 5: .*swapped", string.Concat(places.Properties("problem")));
        Assert.Equal(["networkLink", "addressesOnly"], places.Reasons());
    }

    [Fact]
    public async Task No_XML_entity_is_resolved()
    {
        using var scratch = new Scratch();
        var doctype = $"""<!DOCTYPE kml [<!ENTITY e SYSTEM "{new Uri(scratch.Write("note.txt", "private"))}">]>""";
        var workbook = MadeLists.Zip(MadeLists.WorkbookParts("""<row><c t="inlineStr"><is><t>&e;</t></is></c></row>""", prolog: doctype));

        await server.SendAsync("places", Utf8($"{doctype}<kml><Placemark><name>&e;</name></Placemark></kml>"))
            .IsProblemAsync(400, "invalidBody", "Entities are never resolved");
        await server.SendAsync("places", workbook).IsProblemAsync(400, "invalidBody", "DTD is prohibited");
    }

    [Fact]
    public async Task A_file_that_cannot_be_used_gets_its_reason()
    {
        var shp = MadeLists.Shp([West]);
        var kmz = MadeLists.Zip(("doc.kml", Utf8("<kml><Placemark/></kml>")));
        (byte[] Body, string Reason)[] cases =
        [
            (shp, "missingPart"), (MadeLists.Zip(("a.dbf", [])), "missingPart"), (MadeLists.Zip(("a.pdf", [])), "noPlaces"),
            (kmz[..^30], "damagedFile"), (MadeLists.Zip(("a.shp", shp[..^8])), "damagedFile"),
            (MadeLists.Zip(("a.shp", shp.With(100 + 8 + 43, 0x7f))), "damagedFile"),
            (MadeLists.Zip(("a.shp", shp), ("a.dbf", MadeLists.Dbf(Cp932, ["a"], ["1"], ["2"]))), "damagedFile"),
            (Utf8("<kml><Placemark>"), "damagedFile"), (Utf8("<kml><NetworkLink/></kml>"), "noPlaces"),
            ([0xd0, 0xcf, 0x11, 0xe0, .. Encoding.Unicode.GetBytes("EncryptedPackage")], "encrypted"),
            ([0xd0, 0xcf, 0x11, 0xe0, .. new byte[600]], "damagedFile"), (Utf8("<html><table>"), "unsupportedFormat"),
            (MadeLists.Workbook([["名称", "住所"], ["甲", "乙"]]), "noPositionColumns"), (MadeLists.Workbook([["lat", "lon"]]), "noRows"),
        ];

        foreach (var (body, reason) in cases)
        {
            Assert.Equal(reason, (string)(await server.SendAsync("places", body).IsProblemAsync(400, "invalidBody"))["reason"]);
        }
    }

    private async Task<List<int>> CellsAsync(byte[] body) =>
        [.. (await (await server.SendAsync("vil/stats", body)).JsonAsync(HttpStatusCode.OK))["areas"].Each<int>("cells")];
}
