using System.Text;
using System.Text.Json.Nodes;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Runtime.Problems;
using JmaVil.Web.Http;
using static JmaVil.Tests.Browser.Scene;
using static Microsoft.Playwright.Assertions;

namespace JmaVil.Tests.Browser;

/// <summary>Files that are opened and saved, and what the page says when they cannot be.</summary>
[Collection(Stage.SecondQueue)]
public sealed class FileTests(Chromium chromium) : BrowserTest(chromium)
{
    private const string Noon = "2024-08-01T03:00Z";

    [Fact]
    public async Task The_japanese_page_names_each_bad_file_with_its_cause_and_remedy_and_keeps_the_good_ones()
    {
        await ServeAsync(Frame(Noon, Strong));
        await OpenViewerAsync("lang=ja");
        Foresee("status of 400", "status of 422");

        await DropAsync(
            ("住所録.csv", "名称,住所\n本社,千代田区\n"u8.ToArray()), ("空.csv", []), ("行.csv", "name,lat,lon\nA,north,139\n"u8.ToArray()),
            ("平面.geojson", """{"type": "Point", "coordinates": [-5990.1, -35360.2]}"""u8.ToArray()),
            ("良.csv", Encoding.UTF8.GetBytes($"name,lat,lon\nA,{Lat},{Lon}\nB,north,139\nC,36,140\n")));

        await Expect(this["#site-files li"]).ToContainTextAsync(
        [
            "「住所録.csv」を開けません。 位置の列がありません（見つかった列：「名称」「住所」）。「緯度」と「経度」", "「空.csv」を開けません。 ファイルが空です。",
            "「行.csv」を開けません。 位置を読み取れません（2行目の「north, 139」など）。", "「平面.geojson」を開けません。 座標が緯度・経度ではなく",
            "1地点の位置を読み取れません（3行目）。",
        ]);
        await Expect(this["#site-rows tr"].First).ToHaveTextAsync($"A {Strong.Text}");
        await Expect(this["#sites"]).Not.ToContainTextAsync("curl");

        await DropAsync("住所録.csv", "名称,緯度,経度\n本社,35.68,139.77\n"u8.ToArray());
        await Expect(this["#site-files .failure"]).ToHaveCountAsync(3);
        var known = await Page.EvaluateAsync<string[]>("import('./viewer/words/problems-ja.js').then(({ codes }) => Object.keys(codes))");
        Assert.Empty(Enum.GetValues<ProblemCode>().Select(Problem.NameOf).Except(known));
    }

    [Fact]
    public async Task A_workbook_Shapefiles_and_KML_open_together_as_sites_and_their_names_can_be_chosen()
    {
        await ServeAsync(Frame(Noon, Strong));
        await OpenViewerAsync();
        var shp = MadeLists.Shp([[141.3, 34.9, 141.3, 35, 141.4, 35, 141.4, 34.9, 141.3, 34.9]]);
        static byte[] Dbf(string name) => MadeLists.Dbf(Encoding.UTF8, ["name"], [name]);
        var kml = "<kml><Placemark><name>Pier</name><Point><coordinates>140.8,34.9</coordinates></Point></Placemark></kml>";

        await DropAsync(
            ("shops.xlsx", MadeLists.Workbook([["店舗名", "担当", "緯度", "経度"], ["駅前店", "佐藤", $"{Lat}", $"{Lon}"]])),
            ("zipped.zip", MadeLists.Zip(("a/a.shp", shp), ("a/a.dbf", Dbf("Zipped")))),
            ("loose.shp", shp), ("loose.dbf", Dbf("Loose")), ("pier.kml", Encoding.UTF8.GetBytes(kml)));

        await Expect(this["#site-rows tr"]).ToHaveTextAsync([$"駅前店 {Strong.Text}", "Zipped No echo", "Loose No echo", "Pier No echo"]);
        await Expect(this["#upload"]).ToBeHiddenAsync();
        await this[".name-column"].First.SelectOptionAsync("担当");
        await Expect(this["#site-rows tr"].First).ToHaveTextAsync($"佐藤 {Strong.Text}");

        Foresee("status of 400");
        await DropAsync("cut.zip", MadeLists.Zip(("a.shp", shp))[..60]);
        await Expect(this["#site-files .failure"]).ToBeVisibleAsync();
        await Expect(this["#upload"]).ToBeHiddenAsync();

        await DropAsync("radar.zip", MadeLists.Zip(("frame.bin", Frame(Noon, Faint)), ("readme.txt", "Hello"u8.ToArray())));
        await Expect(this["#file-names"]).ToHaveTextAsync("radar.zip");
        await Expect(this["#site-files li"]).ToHaveCountAsync(5);
    }

    [Fact]
    public async Task A_list_in_the_Tokyo_datum_is_converted_when_the_user_asks()
    {
        await ServeAsync(Frame(Noon, Strong));
        await OpenViewerAsync("lang=ja");
        Foresee("status of 422");

        // In the Tokyo datum a place reads about 12" further south, so this one seems to lie just outside the patch.
        await DropAsync("旧.csv", "名称,緯度,経度,測地系\n本社,34.898,141.07,日本測地系\n"u8.ToArray());
        await Expect(this["#site-files .failure"]).ToContainTextAsync("旧日本測地系");
        await Page.GetByText("変換して開く").ClickAsync();

        await Expect(this["#site-rows tr"]).ToHaveTextAsync([$"本社 {Strong.Text}"]);
    }

    [Fact]
    public async Task A_view_that_is_too_large_to_save_or_for_Excel_is_said_so_until_the_map_moves()
    {
        await ServeAsync(Frame(Noon, Strong), MadeMosaic.AroundTokyo(Noon, seed: 3).Message);
        await OpenViewerAsync("lang=ja", camera: "5,35,137");
        Foresee("status of 422");

        await this["#open-settings"].ClickAsync();
        await this["#save-csv"].ClickAsync();
        await Expect(this["#notice"]).ToContainTextAsync("Excel で開ける 1,048,575行を超えます");
        await Expect(this["#notice .buttons"]).ToHaveTextAsync("このまま保存");

        await this["#product"].SelectOptionAsync(Product.Intensity250M.Id);
        await Expect(this["#notice .panel"]).ToHaveCountAsync(0);
        await this["#open-settings"].ClickAsync();
        await this["#save-tif"].ClickAsync();
        await Expect(this["#notice .text"]).ToHaveTextAsync("表示範囲が広すぎて保存できません。地図を拡大してから保存してください。");
        await this["#zoom-in"].ClickAsync();
        await Expect(this["#notice .panel"]).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task A_swath_between_the_frames_is_marked_as_an_estimate_and_its_footprints_are_saved()
    {
        // A core of 4 cells moves 12 cells a frame, so no frame has it over the point.
        await ServeAsync(Enumerable.Range(0, 3).Select(n =>
            Frame($"2024-08-01T03:{n}0Z", null, levels => levels.Paint(Row + 4, Column + (12 * (n - 1)), 4, 4, Strong.Level))));
        await OpenViewerAsync($"swath=1&point={Lat},141.095");
        await Expect(this["#value"]).ToHaveTextAsync("No echo");

        await this["#open-settings"].ClickAsync();
        await this["#show-between"].CheckAsync();

        await Expect(this["#heading .estimate"]).ToHaveTextAsync("Estimate");
        await Expect(this["#answer > p"]).ToContainTextAsync(
            ["Highest in 1 h (Estimate)", Strong.Text, "in the frames themselves: No echo"]);
        var (name, content) = await SaveAsync("#save-footprints");
        Assert.EndsWith(".geojson", name, StringComparison.Ordinal);
        var footprints = JsonNode.Parse(content);
        Assert.True((bool)footprints["estimated"]);
        Assert.InRange((int)footprints["features"].AsArray()[^1]["properties"]["cells"], 49, 4 * 28);
    }
}
