using static JmaVil.Tests.Web.PlaceRequests;

namespace JmaVil.Tests.Web;

public class PositionColumnTests(SharedServer shared)
{
    private readonly TestServer server = shared.Server;

    [Theory]
    [InlineData("名称,緯度,,,経度,,\n本社,35,40,52,139,46,2")]
    [InlineData("名称,緯度,,,経度\n本社,35,40,52,139,46,2")]
    [InlineData("名称,緯度,分,秒,経度,分,秒\n本社,35,40,52,139,46,2")]
    [InlineData("名称,北緯(度),(分),(秒),東経(度),(分),(秒)\n本社,３５,４０,５２,１３９,４６,２")]
    [InlineData("name,Latitude,min,sec,Longitude,min.1,sec.1\n本社,35°,40',52″,139°,46',2″")]
    [InlineData("名称,緯度,緯度,緯度,経度,経度,経度\n本社,35,40,52,139,46,2")]
    [InlineData("名称,緯度,Unnamed: 2,Unnamed: 3,経度,Unnamed: 5,Unnamed: 6\n本社,35.0,40.0,52.0,139.0,46.0,2.0")]
    [InlineData("name,lat_d,lat_m,lat_s,lon_d,lon_m,lon_s\n本社,35,40,52,139,46,2")]
    [InlineData("名称,所在地_緯度(度),所在地_緯度(分),所在地_緯度(秒),所在地_経度(度),所在地_経度(分),所在地_経度(秒)\n本社,35,40,52,139,46,2")]
    [InlineData("名称,緯度,,,,,,経度,,,,,\n本社,35,度,40,分,52,秒,139,度,46,分,2,秒")]
    [InlineData("名称,緯度,,経度,\n本社,35,40.866667,139,46.033333")]
    [InlineData("名称,緯度,,,経度,,\n,度,分,秒,度,分,秒\n本社,35,40,52,139,46,2")]
    [InlineData("一覧\n名称,,緯度,,,経度,\n,(度),(分),(秒),(度),(分),(秒)\n本社,35,40,52,139,46,2")]
    [InlineData("名称,位置,,,,,\n,緯度（世界測地系）,,,経度（世界測地系）,,\n,°,′,″,°,′,″\n本社,35,40,52,139,46,2")]
    [InlineData("一覧,,,,,令和6年4月1日現在,\n名称,緯度,,,経度,,\n本社,35,40,52,139,46,2")]
    [InlineData("一覧,,2024/4/1,,,,単位:人\n名称,緯度,,,経度,,\n本社,3.5E+01,40,52,139,46,2")]
    [InlineData("名称,位置,,階数\n,緯度,経度,\n本社,35.681111,139.767222,3")]
    [InlineData("名　称,緯　度,経 度\n本社,35.681111,139.767222")]
    [InlineData("名称,位置（度.分秒）,\n,緯度,経度\n本社,3.54052E+01,139.4602")]
    [InlineData("名称,緯度経度(度.分秒)\n本社,\"35.4052,139.4602\"")]
    [InlineData("名称,緯度,経度\n,(世界測地系),(世界測地系)\n本社,35.681111,139.767222")]
    [InlineData("Tokyo offices\n名称,緯度,経度\n本社,35.681111,139.767222")]
    [InlineData("名称,位置,\n,緯度,経度\n本社,35.681111,139.767222")]
    [InlineData("名称,緯度,経度\nname,latitude,longitude\n本社,35.681111,139.767222")]
    [InlineData("名称,緯度,経度\n,度.分秒,度.分秒\n本社,35.4052,139.4602")]
    [InlineData("名称,緯度(度.分秒),経度(度.分秒)\n本社,35.4052,139.4602")]
    [InlineData("name,lat (DD.MMSS),lon (DDD.MMSS)\n本社,35.4052,139.4602")]
    [InlineData("名称,緯度(度分秒),経度(度分秒)\n本社,354052,1394602.0")]
    [InlineData("名称,緯度,経度\n本社,35.40.52,139:46:02")]
    [InlineData("名称,緯度,,経度,\n本社,35.681111,1,139.767222,2")]
    [InlineData("stop_id,stop_name,route_long_name,stop_lat,stop_lon\n1_01,本社,Line 12,35.681111,139.767222")]
    [InlineData("緯度・経度の一覧\n名称,所在地_緯度,所在地_経度\n本社,35.681111,139.767222")]
    [InlineData("name,decimalLatitude,siteLng\n本社,35.681111,139.767222")]
    [InlineData("名称,北緯,東経\n本社,35.681111,139.767222")]
    [InlineData("label,http://www.w3.org/2003/01/geo/wgs84_pos#lat,http://www.w3.org/2003/01/geo/wgs84_pos#long\n本社,35.681111,139.767222")]
    [InlineData("一覧\n番号,名称,位置,寸法\n1,本社,\"35.681111,139.767222\",\"12.5, 30\"")]
    [InlineData("名称\t緯度経度\n本社\t(139.767222, 35.681111)")]
    [InlineData("名称;座標\n本社;35°40'52\"N 139°46'02\"E")]
    [InlineData("名称,X,Y\n本社,139.767222,35.681111")]
    [InlineData("名称,LocName,fX,fY,iConf,iLvl\n本社,東京都/千代田区,139.767222,35.681111,5,7")]
    [InlineData("名称,X座標,Y座標\n本社,35.681111,139.767222")]
    [InlineData("name,geometry\n本社,POINT (139.767222 35.681111)")]
    [InlineData("名称,日本測地系,,世界測地系,\n,緯度,経度,緯度,経度\n本社,35.6,139.7,35.681111,139.767222")]
    [InlineData("名称,緯度,経度,測地系\n本社,35.681111,139.767222,日本測地系2011")]
    [InlineData("名称,緯度,経度,測地系\n本社,35.681111,139.767222,世界測地系（日本測地系から変換）")]
    [InlineData("名称,緯度(日本測地系(JGD2000)),経度(日本測地系(JGD2000))\n本社,35.681111,139.767222")]
    [InlineData("```csv\n名称,緯度,経度\n本社,35.681111,139.767222\n```\n")]
    public async Task Each_way_of_writing_a_position_is_read_alike_from_a_CSV_and_from_a_workbook(string text)
    {
        List<byte[]> bodies = [Utf8(text)];
        if (text.IndexOfAny(['"', '\t', '`']) < 0)
        {
            bodies.Add(MadeLists.Workbook(text.Split('\n').Select(line => line.Split(','))));
        }

        foreach (var body in bodies)
        {
            var places = await server.PlacesAsync(body);

            Assert.Equal(["本社"], places.Properties("name"));
            Assert.Equal(((35.681111, 139.767222), ""), (places.Position(0), places.Warnings()));
        }
    }

    [Theory]
    [InlineData("始点緯度,始点経度,終点緯度,終点経度\n35.1,139.1,35.2,139.2", "ambiguousColumns", "'始点緯度', '終点緯度' could each be lat")]
    [InlineData("lat_min,lat_max,lon_min,lon_max\n35.1,35.2,139.1,139.2", "ambiguousColumns", "'lat_min', 'lat_max'")]
    [InlineData("起点,終点\n\"35.1,139.1\",\"35.2,139.2\"", "ambiguousColumns", "'起点', '終点' could each be the position")]
    [InlineData("name,x,y\nA,35,45", "noPositionColumns", "It has 'name', 'x', 'y'")]
    [InlineData("名称,住所\n本社,千代田区丸の内1-9-1", "noPositionColumns", "geocoded")]
    [InlineData("緯度,経度\n139.7,35.6", "swappedAxes", "Line 2: Latitude 139.7")]
    [InlineData("緯度(度.分秒),経度(度.分秒)\n35.6811,139.7672", "badRows", "0 to 60")]
    public async Task Columns_that_leave_a_doubt_are_named_in_the_error(string text, string reason, string words)
    {
        var problem = await server.SendAsync("places", Utf8(text)).IsProblemAsync(400, "invalidBody", words);

        Assert.Equal(reason, (string)problem["reason"]);
    }

    [Fact]
    public async Task One_of_two_columns_of_pairs_can_be_chosen()
    {
        var places = await server.PlacesAsync(Utf8("起点,終点\n\"35.1,139.1\",\"35.2,139.2\""), "latColumn=終点");

        Assert.Equal((35.2, 139.2), places.Position(0));
    }

    [Theory]
    [InlineData("名称,緯度,経度,a,b\nA,35,139,40,46\nB,36,140,2,3", "whole number of degrees")]
    [InlineData("```\nlat,lon\n35.5,139.5\n```\nHope this helps, and enjoy", "after the closing fence, from line 5")]
    [InlineData("※この一覧の座標は、台帳に記載された日本測地系によるものです\nlat,lon\n35.5,139.5", "add datum=tokyo")]
    [InlineData("Datum: Tokyo (EPSG:4301)\nlat,lon\n35.5,139.5", "add datum=tokyo")]
    [InlineData("名称,緯度,経度\nA,35.5,139.5\n※緯度経度は日本測地系による,,", "add datum=tokyo")]
    [InlineData("lat,lon,測地系\n35.5,139.5,1", "has the code 1")]
    [InlineData("lat,lon,測地系\n35.5,139.5,TD", "has the code TD")]
    [InlineData("緯度(度.分秒),経度\n35.4052,139.4602", "but longitude as a decimal")]
    [InlineData("緯度,,,経度\n35,40,52,139", "Latitude was read from three columns")]
    [InlineData("観測所の一覧です。緯度と経度の欄は、どちらも度.分秒で記載\nlat,lon\n35.4052,139.4602", "were read as decimals")]
    [InlineData("緯度,経度,修正後緯度,修正後経度\n,,35.2,139.2", "No row has a position in '緯度', '経度'")]
    [InlineData("lat,lon,座標系\n35.5,139.5,平面直角座標系第9系", "plainly degrees")]
    public async Task What_had_to_be_assumed_is_said_in_JSON_and_in_CSV(string text, string words)
    {
        var lines = await server.CsvLinesAsync("vil/points.csv", Utf8(text));

        Assert.Contains(words, (await server.PlacesAsync(Utf8(text))).Warnings(), StringComparison.Ordinal);
        Assert.EndsWith(",warnings", lines[0], StringComparison.Ordinal);
        Assert.Contains(words, lines[1], StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("緯度,経度,測地系（緯度・経度）\n35.678,139.77035,日本測地系")]
    [InlineData("緯度,経度,測 地 系\n35.678,139.77035,日本測地系（世界測地系ではない）")]
    [InlineData("名称,Tokyo Datum,\n,lat,lon\n本社,35.678,139.77035")]
    [InlineData("緯度,経度\n(日本測地系),(日本測地系)\n35.678,139.77035")]
    [InlineData("""
        {"type": "Feature", "properties": {"測地系": "日本測地系"}, "geometry": {"type": "Point", "coordinates": [139.77035, 35.678]}}
        """)]
    [InlineData("""
        <kml><Placemark><Data name="測地系"><value>旧測地系</value></Data>
        <Point><coordinates>139.77035,35.678</coordinates></Point></Placemark></kml>
        """)]
    public async Task The_Tokyo_datum_is_refused_wherever_a_file_states_it_and_converted_on_request(string text)
    {
        await server.SendAsync("places", Utf8(text)).IsProblemAsync(422, "unusableGeometry", "datum=tokyo");

        Assert.Equal((35.681, 139.767), (await server.PlacesAsync(Utf8(text), "datum=tokyo")).Position(0, decimals: 3));
    }

    [Fact]
    public async Task A_files_own_label_comes_before_an_attribute_that_a_conversion_left_behind()
    {
        var places = await server.PlacesAsync(Utf8("""
            {"type": "Feature", "crs": {"type": "name", "properties": {"name": "urn:ogc:def:crs:OGC:1.3:CRS84"}},
             "properties": {"測地系": "日本測地系"}, "geometry": {"type": "Point", "coordinates": [139.767, 35.681]}}
            """));

        Assert.Equal((35.681, 139.767), places.Position(0));
    }

    [Fact]
    public async Task A_name_that_is_merged_down_a_header_of_three_rows_comes_back_with_its_column()
    {
        var workbook = MadeLists.Workbook(
        [
            ["名称", "位置", "", "", "", "保険金額"], ["", "緯度", "", "経度"], ["", "度", "分", "度", "分"], ["本社", "35", "40", "139", "46", "100"],
        ]);

        var lines = await server.CsvLinesAsync("vil/points.csv", workbook);

        Assert.StartsWith("名称,緯度(度),緯度(分),経度(度),経度(分),保険金額,", lines[0], StringComparison.Ordinal);
    }

    [Fact]
    public async Task Unreadable_rows_are_kept_with_their_problems_until_they_are_over_half_of_those_not_blank()
    {
        const string sound = "名称,緯度,経度\nA,35.5,139.5\nB,35.6,139.6\nC,35.7,139.7\nD,,\nE,,\n";
        const string unreadable = "F,#N/A,#N/A\nG,-,-\nH,36.43153,13674703\n";

        var places = await server.PlacesAsync(Utf8(sound + unreadable));
        var refusal = await server.SendAsync("places", Utf8(sound + string.Concat(Enumerable.Repeat(unreadable, 4))))
            .IsProblemAsync(400, "invalidBody", "12 of 15. Line 7: 緯度 '#N/A' is not a number");

        Assert.Equal(
            [null, null, null, null, null, "Line 7: 緯度 '#N/A'", "Line 8: 緯度 '-' is", "Line 9: Longitude"],
            places.Properties("problem").Select(problem => problem?[..17]));
        Assert.Matches("Line 16: [^:]*$", (string)refusal["detail"]);
        refusal["values"].Is("""{"count": 12, "line": 7, "value": "#N/A, #N/A"}""");
    }

    [Theory]
    [InlineData("都道府県名,市区町村名,店舗名", "東京都,千代田区,駅前店", "東京都,港区,海岸店", "店舗名")]
    [InlineData("都道府県名,市区町村名,住所", "東京都,千代田区,丸の内1-1", "東京都,港区,海岸1-1", "市区町村名")]
    [InlineData("証券番号,担当者名,拠点", "A-007,甲,本社", "A-008,乙,支店", "拠点")]
    [InlineData("No,Notes,Site", "1,roof,North", "2,yard,South", "Site")]
    [InlineData("名称_カナ,名称,URL", "コウ,甲,http://a.example", "オツ,乙,http://b.example", "名称")]
    [InlineData("名称,所在地,電話番号", "バス停,一丁目,03-1", "バス停,二丁目,03-2", "所在地")]
    [InlineData("N03_001,N03_004,N03_007", "東京都,千代田区,13101", "東京都,港区,13103", "N03_004")]
    [InlineData("id,事故日,金額", "7,令和6年4月16日,100", "8,R6.4.17,200", null)]
    [InlineData("id,金額,県名", "7,100,東京都", "8,200,東京都", null)]
    public async Task Places_are_named_by_the_column_that_best_tells_them_apart(string header, string first, string second, string? column)
    {
        var body = Utf8($"{header},緯度,経度\n{first},35度30分,139度30分\n{second},35度36分,139度36分");
        var index = Math.Max(Array.IndexOf(header.Split(','), column), 0);

        var places = await server.PlacesAsync(body);
        var chosen = await server.PlacesAsync(body, $"nameProperty={header.Split(',')[2]}");

        Assert.Equal(column, (string)places["nameProperty"]);
        Assert.Equal([first.Split(',')[index], second.Split(',')[index]], places.Properties("name"));
        Assert.Equal([first.Split(',')[2], second.Split(',')[2]], chosen.Properties("name"));
        Assert.Contains(
            "No place has 'absent'", (await server.PlacesAsync(body, "nameProperty=absent")).Warnings(), StringComparison.Ordinal);
    }
}
