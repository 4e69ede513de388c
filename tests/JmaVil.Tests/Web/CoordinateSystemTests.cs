using System.Text.Json.Nodes;
using static JmaVil.Tests.Web.PlaceRequests;

namespace JmaVil.Tests.Web;

/// <summary>How a body states its projection and datum. The metres are Tokyo Station's, as GDAL projects it.</summary>
public class CoordinateSystemTests(SharedServer shared)
{
    private const string Warehouse = """{"type": "Point", "coordinates": [139.3, 36.05]}""";

    private readonly TestServer server = shared.Server;

    [Theory]
    [InlineData("測点,X,Y\nA,-35363.238,-5992.920", "crs=EPSG:6677", "northingColumn")]
    [InlineData("測点,Y座標(m),X座標(m)\nA,\"-5,992.920\",\"-35,363.238\"", "crs=6677", "northingColumn")]
    [InlineData("測点,X,Y\n,(m),(m)\nA,▲35363.238,\"(5,992.920)\"", "crs=EPSG:6677", "northingColumn")]
    [InlineData("測点;X;Y\nA;-35363,238;-5992,920", "crs=EPSG:2451", "northingColumn")]
    [InlineData("測点,X,Y\nA,-5992.920,-35363.238", "crs=EPSG:6677&latColumn=Y&lonColumn=X", "")]
    [InlineData("name,Easting,Northing\nA,-5992.920,-35363.238", "crs=EPSG:6677", "")]
    [InlineData("測点,X,Y,系番号,測地系\nA,-35363.238,-5992.920,9,世界測地系", "", "northingColumn")]
    [InlineData("測点,X,Y,座標系\nA,-35363.238,-5992.920,平面直角座標系第Ⅸ系", "", "northingColumn")]
    [InlineData("測点,X座標(IX系),Y座標(IX系)\nA,-35363.238,-5992.920", "", "northingColumn")]
    [InlineData("測点,X,Y,測地系\nA,-35363.238,-5992.920,1", "crs=EPSG:6677", "unknownDatumCodes,northingColumn")]
    [InlineData("測点,X,Y,測地系\nA,-35719.018,-5699.728,日本測地系", "crs=EPSG:6677&datum=tokyo", "northingColumn,movedFromTokyoDatum")]
    [InlineData("name,x,y\nA,388435.687,3949293.978", "crs=EPSG:32654", "")]
    [InlineData("name,x,y\nA,15558805.185,4256848.120", "crs=EPSG:3857", "")]
    [InlineData("```json\n{\"type\": \"Point\", \"coordinates\": [-5992.920, -35363.238]}\n```\n", "crs=EPSG:6677", "")]
    [InlineData("WKT\nPOINT(-5992.920 -35363.238)", "crs=EPSG:6677", "")]
    [InlineData("WKT\nSRID=6677;POINT(-5992.920 -35363.238)", "", "")]
    [InlineData("""{"type": "Point", "coordinates": [-5992.920, -35363.238]}""", "crs=EPSG:6677", "")]
    [InlineData("""{"type": "Point", "crs": "EPSG:6677", "coordinates": [-5992.920, -35363.238]}""", "crs=EPSG:6669", "unusedParameter")]
    [InlineData("lat,lon\n35.681236,139.767125\n35.6,1397671", "crs=EPSG:6677", "assumedDegrees")]
    public async Task Each_way_of_stating_a_system_gives_the_same_position(string body, string query, string reasons)
    {
        var places = await server.PlacesAsync(Utf8(body), query);

        Assert.Equal(((35.681236, 139.767125), reasons), (places.Position(0), string.Join(',', places.Reasons())));
    }

    [Theory]
    [InlineData("X,Y\n-35363.238,-5992.920", "", 422, "Send it again with its system as crs")]
    [InlineData("X,Y,測地系\n-35363.238,-5992.920,1", "", 422, "Send it again with its system as crs")]
    [InlineData("X,Y\n-35363.238,-5992.920", "crs=EPSG:30169", 422, "'EPSG:30169' means the old Tokyo datum")]
    [InlineData("X,Y,測地系\n-35363.238,-5992.920,日本測地系", "crs=EPSG:6677", 422, "'日本測地系' means the old Tokyo datum")]
    [InlineData("X,Y\n-35363.238,-5992.920", "crs=EPSG:2154", 400, "not a system that can be converted")]
    [InlineData("X,Y\n-35363238,-5992920", "crs=EPSG:6677", 400, "Line 2: Its position is out of range")]
    [InlineData("X,Y\n\"-35,363\",\"-5,993\"", "crs=EPSG:6677", 400, "may mark thousands or decimals")]
    [InlineData("測点,X,Y\n合　計,-35363.238,-5992.920", "crs=EPSG:6677", 400, "a row of totals")]
    [InlineData("lat,lon\n139.7,35.6", "crs=EPSG:6677", 422, "swapped")]
    public async Task Metres_that_leave_a_doubt_are_refused(string body, string query, int status, string words)
    {
        using var response = await server.SendAsync($"places?{query}", Utf8(body));

        Assert.Equal(status, (int)response.StatusCode);
        Assert.Contains(words, (string)JsonNode.Parse(await response.Content.ReadAsStringAsync())["detail"], StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_position_near_a_zones_origin_is_not_taken_for_degrees()
    {
        var places = await server.PlacesAsync(Utf8("X,Y\n35,139\n0,0\n-35363.238,-5992.920"), "crs=EPSG:6677");

        Assert.Equal(((36.0003, 139.8349), (36, 139.833333)), (places.Position(0, decimals: 4), places.Position(1)));
    }

    [Fact]
    public async Task A_wrong_system_that_puts_the_places_abroad_is_warned_of() =>
        Assert.Contains("outsideJapan", (await server.PlacesAsync(Utf8("X,Y\n-35363.238,-5992.920"), "crs=EPSG:32654")).Reasons());

    [Fact]
    public async Task The_Tokyo_datum_is_refused_and_converted_for_each_file_of_a_zip()
    {
        var old = Utf8("緯度,経度,測地系\n35.677996,139.770358,日本測地系");
        var zip = MadeLists.Zip(("new.geojson", Utf8(Warehouse)), ("old.csv", old));
        var unstated = MadeLists.Zip(("a.geojson", Utf8(Warehouse)), ("b.geojson", Utf8(Warehouse)));

        var problem = await server.SendAsync("places", zip).IsProblemAsync(422, "unusableGeometry", "'old.csv'");
        var places = await server.PlacesAsync(zip, "datum=tokyo");

        Assert.Equal("old.csv", (string)problem["values"]["file"]);
        Assert.Equal(((36.05, 139.3), (35.68124, 139.76712)), (places.Position(0), places.Position(1, decimals: 5)));
        places["warningDetails"][0]["values"].Is("""{"count": 1, "files": ["old.csv"]}""");
        Assert.Equal((36.053, 139.297), (await server.PlacesAsync(unstated, "datum=tokyo")).Position(0, decimals: 3));
    }

    [Theory]
    [InlineData("緯度,経度,測地系\n35.68,139.76,1\n35.67,139.77,0\n35.66,139.77,1", "")]
    [InlineData("緯度,経度,測地系\n35.68,139.76,1\n35.67,139.77,0", "datum=tokyo")]
    [InlineData("""[{"lat": 35.68, "lon": 139.76, "測地系": 1}, {"lat": 35.67, "lon": 139.77, "測地系": 0}]""", "")]
    public async Task Every_unknown_code_of_a_datum_column_is_listed(string body, string query)
    {
        var warning = (await server.PlacesAsync(Utf8(body), query))["warningDetails"][0];

        warning["values"].Is("""{"column": "測地系", "codes": ["1", "0"]}""");
        Assert.Contains("the codes 1, 0", (string)warning["text"], StringComparison.Ordinal);
    }
}
