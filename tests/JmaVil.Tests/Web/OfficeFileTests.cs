using System.Net;
using System.Text.Json.Nodes;
using JmaVil.Core.Alerts.Watches;
using JmaVil.Core.Places;
using JmaVil.Core.Places.Files;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Runtime.Problems;
using static JmaVil.Tests.Web.PlaceRequests;

namespace JmaVil.Tests.Web;

/// <summary>Forms, hidden sheets, edited Shapefiles, WKB and loosely written KML.</summary>
public class OfficeFileTests(SharedServer shared)
{
    private const string Sites = "名称,緯度,経度\n本社,35.68,139.77\n";
    private const string TokyoStationWkb = "355EBA498C786140CE6DC2BD32D74140";

    private static readonly double[] West = [139, 35, 139, 35.5, 139.5, 35.5, 139.5, 35, 139, 35];
    private static readonly double[] East = [140, 35, 140, 35.5, 140.5, 35.5, 140.5, 35, 140, 35];

    private readonly TestServer server = shared.Server;

    [Fact]
    public async Task A_forms_lone_file_is_read_as_the_body_would_be()
    {
        using var form = new MultipartFormDataContent { { new ByteArrayContent(Cp932.GetBytes(Sites)), "file", "blob" } };

        (await PostAsync(form)).Is((await server.PlacesAsync(Utf8(Sites))).ToJsonString());
    }

    [Fact]
    public async Task A_forms_files_are_read_as_a_zip_of_them_and_its_fields_are_named()
    {
        using var form = new MultipartFormDataContent
        {
            { new ByteArrayContent(MadeLists.Shp([West])), "files", "区域.shp" },
            { new StringContent("tokyo"), "datum" },
            { new ByteArrayContent(MadeLists.Dbf(Cp932, ["name"], ["甲"])), "files", "区域.dbf" },
            { new ByteArrayContent(MadeLists.Zip(("a.csv", Utf8(Sites)))), "files", "more.zip" },
        };

        var places = await PostAsync(form);

        Assert.Equal(["甲", "本社"], places.Properties("name"));
        Assert.Equal(["assumedDegrees", "ignoredMembers"], places.Reasons());
        places["warningDetails"][0]["values"].Is("""{"file": "区域.shp"}""");
        places["warningDetails"][1]["values"].Is("""{"members": ["datum"]}""");
        Assert.Equal(places["warnings"].AsArray().Select(text => (string)text), places["warningDetails"].Each<string>("text"));
        await server.SendAsync("places", (await form.ReadAsByteArrayAsync())[..^60])
            .IsProblemAsync(400, "invalidBody", "no closing boundary");
    }

    [Theory]
    [InlineData("139.7,35.6,0,139.8,35.7,0,139.9,35.6,0")]
    [InlineData("139.7,35.6,139.8,35.7,139.9,35.6")]
    [InlineData("139.7,35.6 ,139.8,35.7 ,139.9,35.6")]
    [InlineData(",139.7,35.6,140,\n139.8,35.7,140,\n139.9,35.6,35,")]
    [InlineData("139.7, 35.6, 0 139.8,35.7,139.9,35.6")]
    public async Task KML_positions_may_be_joined_by_commas(string coordinates)
    {
        var places = await server.PlacesAsync(
            Utf8($"<k:kml><k:Placemark><k:LineString><k:coordinates>{coordinates}</k:coordinates></k:LineString></k:Placemark></k:kml>"));

        places["features"][0]["geometry"]["coordinates"].Is("[[[139.7, 35.6], [139.8, 35.7], [139.9, 35.6]]]");
    }

    [Fact]
    public async Task A_track_may_have_any_space_in_a_position_but_four_numbers_are_not_taken_for_two_positions()
    {
        const string track = "<gx:Track><gx:coord>139.7  35.6\t0</gx:coord></gx:Track>";
        const string line = "<LineString><coordinates>139.7,35.6,0,5 139.8,35.7,0,6</coordinates></LineString>";

        var places = await server.PlacesAsync(Utf8($"<kml><Placemark>{track}</Placemark><Placemark>{line}</Placemark></kml>"));

        Assert.Equal((35.6, 139.7), places.Position(0));
        Assert.Contains("more than three numbers", places.Properties("problem")[1], StringComparison.Ordinal);
    }

    [Theory]
    [InlineData($"0101000000{TokyoStationWkb}")]
    [InlineData($@"\x01010000A0E6100000{TokyoStationWkb}0000000000000000")]
    [InlineData($"0x01B90B0000{TokyoStationWkb}00000000000000000000000000000000")]
    [InlineData("00000000014061788c49ba5e354041d732bdc26dce")]
    [InlineData($"0104000020E6100000010000000101000000{TokyoStationWkb}")]
    public async Task Hexadecimal_WKB_is_read_in_each_dialect(string hex) =>
        Assert.Equal((35.681236, 139.767125), (await server.PlacesAsync(Utf8($"name,geom\nA,{hex}"))).Position(0));

    [Fact]
    public async Task WKB_that_is_truncated_or_nested_without_end_is_refused()
    {
        await server.SendAsync("places", Utf8($"name,geom\nA,0102000000FFFFFF7F{TokyoStationWkb}"))
            .IsProblemAsync(400, "invalidBody", "truncated");
        await server.SendAsync("places", Utf8($"name,geom\nA,{string.Concat(Enumerable.Repeat("010700000001000000", 10_000))}"))
            .IsProblemAsync(400, "invalidBody", "nested too deeply");
    }

    [Fact]
    public async Task GeoJSON_in_CP932_keeps_a_kanji_that_ends_in_a_backslash()
    {
        const string feature =
            """{"type": "Feature", "properties": {"name": "地表"}, "geometry": {"type": "Point", "coordinates": [139, 35]}}""";

        Assert.Equal(["地表"], (await server.PlacesAsync(Cp932.GetBytes(feature))).Properties("name"));
    }

    [Fact]
    public async Task A_Shapefiles_records_are_found_through_its_index_unless_that_is_stale()
    {
        var shp = MadeLists.Shp([West], [East]);
        byte[] second = [0, 0, 0, 118, 0, 0, 0, 64];
        Task<JsonNode> ReadAsync(byte[] entries, params string[][] rows) => server.PlacesAsync(
            MadeLists.Zip(("a.shp", shp), ("a.shx", [.. shp[..100], .. entries]), ("a.dbf", MadeLists.Dbf(Cp932, [["name"], .. rows]))));

        Assert.Equal((35, 140), (await ReadAsync(second, ["甲"])).Position(0));
        Assert.Equal((35, 139), (await ReadAsync(second, ["甲"], ["乙"])).Position(0));
        Assert.Equal((35, 139), (await ReadAsync([.. second, 0, 0, 0, 51, 0, 0, 0, 64], ["甲"], ["乙"])).Position(0));
    }

    [Fact]
    public async Task A_zip_of_a_format_that_is_not_read_is_refused_by_that_name_but_only_left_out_of_another_zip()
    {
        var zip = MadeLists.Zip(("readme.txt", Utf8("使い方")), ("経路.gpx", Utf8("<gpx/>")));

        var problem = await server.SendAsync("places", zip).IsProblemAsync(400, "invalidBody", "out.kml in.gpx");
        var places = await server.PlacesAsync(MadeLists.Zip(("a.zip", zip), ("b.csv", Utf8(Sites))));

        problem["values"].Is("""{"format": "GPX", "file": "経路.gpx"}""");
        Assert.Equal(["filesWithoutPositions"], places.Reasons());
    }

    [Fact]
    public async Task Hidden_rows_are_read_and_counted()
    {
        const string rows = """
            <row r="1"><c t="str"><v>mesh</v></c></row><row r="2"><c><v>5339</v></c></row><row r="3" hidden="1"><c><v>5340</v></c></row>
            """;

        var places = await server.PlacesAsync(MadeLists.Zip(MadeLists.WorkbookParts(rows)));

        Assert.Equal(["0", "1"], places.Properties("id"));
        Assert.Equal(["hiddenRows"], places.Reasons());
        places["warningDetails"][0]["values"].Is("""{"count": 1, "line": 3}""");
    }

    [Fact]
    [Slow]
    public async Task A_visible_sheet_comes_before_a_hidden_one_but_an_older_watch_keeps_its_places()
    {
        var body = Sample("hidden-sheet.xlsx");

        var places = await server.PlacesAsync(body);
        var stored = PlaceReader.Read(body, WatchJson.Read<PlaceOptions>("""{"merge": false, "isTokyoDatum": false}"""));

        Assert.Equal(["本社"], places.Properties("name"));
        Assert.Equal(["hiddenSheets"], places.Reasons());
        Assert.Equal("旧", stored.Sheets?.Read);
    }

    [Theory]
    [Slow]
    [InlineData("zone9.zip", "35 139,35 139.2,35 139.4")]
    [InlineData("shp-gap-between-records.zip", "35 139,35 139.2,35 139.4")]
    [InlineData("shp-edited-in-place.zip", "34 135,35 139.2,35 139.4")]
    public async Task Each_sample_Shapefile_has_its_polygons(string file, string southWestCorners)
    {
        var features = (await server.PlacesAsync(Sample(file)))["features"].AsArray();

        var rings = features.Select(feature => feature["geometry"]["coordinates"][0][0].AsArray());
        Assert.Equal(
            southWestCorners, string.Join(',', rings.Select(ring => $"{ring.Min(at => (double)at[1])} {ring.Min(at => (double)at[0])}")));
    }

    [Fact]
    [Slow]
    public void The_landslide_risk_file_is_named_in_its_own_template()
    {
        var message = File.ReadAllBytes(Needs.Data("cases/landslide-template.bin"));

        var problem = Assert.Throws<ProblemException>(() => FrameMessage.Read(message));

        Assert.Contains("landslide risk", problem.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_wanted_column_is_given_as_text_however_many_properties_come_before_it()
    {
        var others = string.Concat(Enumerable.Range(0, 300).Select(number => $"\"p{number}\": 1, "));
        var body = Utf8($$"""[{ {{others}} "Date": " R6.4.16 ", "mesh": "5339"}, {"mesh": "5340"}]""");

        var list = PlaceReader.Read(body, new PlaceOptions { WantedColumn = "date" });

        Assert.Equal<string?[]>(["R6.4.16", null], list.TextsOf("timeProperty", "date"));
        var problem = Assert.Throws<ProblemException>(() => list.TextsOf("timeProperty", "day"));
        Assert.StartsWith("timeProperty is 'day'", problem.Message, StringComparison.Ordinal);
    }

    private static byte[] Sample(string file) => File.ReadAllBytes(Needs.Data($"cases/lists/{file}"));

    private async Task<JsonNode> PostAsync(HttpContent form) =>
        await (await server.Http.PostAsync("v1/places", form)).JsonAsync(HttpStatusCode.OK);
}
