using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using static JmaVil.Tests.Browser.Scene;
using static Microsoft.Playwright.Assertions;

namespace JmaVil.Tests.Browser;

[Collection(Stage.FirstQueue)]
public sealed class SearchTests(Chromium chromium) : BrowserTest(chromium)
{
    [Fact]
    public async Task A_town_is_found_however_it_is_spelt_and_so_are_coordinates_and_mesh_codes()
    {
        await ServeAsync(Frame("2024-08-01T03:00Z", Strong));
        await OpenViewerAsync();
        await this["#open-search"].ClickAsync();

        foreach (var (typed, first) in new[]
        {
            ("kurume", "KurumeFukuoka"), ("ちば", "ChibaChiba"), ("石垣", "IshigakiOkinawa"), ("Ōita-shi", "OitaOita"),
            ("広島県府中町", "FuchuHiroshima"), ("茅ケ崎", "ChigasakiKanagawa"), ("府中市 広島", "FuchuHiroshima"),
            ("埼玉 熊谷", "KumagayaSaitama"), ("竜ヶ崎", "RyugasakiIbaraki"), ("塩釜", "ShiogamaMiyagi"), ("Fuchu, Tokyo", "FuchuTokyo"),
            ("横浜市西区みなとみらい2-2-1", "NishiYokohama · Kanagawa · city's position"), ("港区", "MinatoTokyo"),
            ("京都市伏見区", "FushimiKyoto · Kyoto · city's position"), ("大阪市 住吉区", "SumiyoshiOsaka · Osaka · city's position"),
            ("港北区", "KohokuYokohama · Kanagawa · city's position"), ("kita-ku osaka", "KitaOsaka · Osaka · city's position"),
            ("水巻町", "MizumakiFukuoka · position is rough"), ("長野県", "NaganoPrefecture"), ("139.767, 35.681", "35.681°N 139.767°E"),
            ("北緯35度40分52秒 東経139度46分", "35.681°N 139.767°E"), ("５３３９-４６-１１", "Mesh 5339461135.679°N 139.769°E"),
            ("さが", "SagaSaga"), ("なご", "NagoOkinawa"), ("「府中市（広島）」", "FuchuHiroshima"),
            ("5339461143", "Mesh 533946114335.682°N 139.770°E"),
        })
        {
            await this["#query"].FillAsync(typed);
            await Expect(this["#matches li"].First).ToHaveTextAsync(first);
        }

        await this["#query"].FillAsync("Atlantis");
        await Expect(this["#no-match"]).ToBeVisibleAsync();

        await this["#query"].FillAsync("52413045");
        await Page.Keyboard.PressAsync("Enter");
        await Expect(this["#value"]).ToHaveTextAsync(Strong.Text);
        await Expect(this["#place"]).ToContainTextAsync("Mesh 52413045");

        await this["#map canvas"].PressAsync("/");
        await this["#query"].FillAsync("札幌");
        await Page.Keyboard.PressAsync("Enter");
        await Expect(Page).ToHaveURLAsync(new Regex(@"point=43\.06\d*,141\.35\d*&.*camera=10,43\.0\d*,141\.[23]"));
    }

    [Fact]
    public async Task The_card_names_the_place_that_was_found_and_says_when_the_pin_is_only_that_of_its_city()
    {
        await ServeAsync(Frame("2024-08-01T03:00Z", Strong));
        await OpenViewerAsync("lang=ja");

        await SearchAsync("横浜市港北区");

        await Expect(this["#place-name"]).ToHaveTextAsync("神奈川県横浜市港北区");
        await Expect(this[".pin-note"]).ToHaveTextAsync("港北区の位置情報がないため、ピンは横浜市の代表点です。調べたい場所をタップしてください。");
        await this["#language"].ClickAsync();
        await Expect(this["#place-name"]).ToHaveTextAsync("Kohoku Ward, Yokohama, Kanagawa");
        await Page.Mouse.ClickAsync(600, 250);
        await Expect(this[".pin-note"]).ToHaveCountAsync(0);
        await Expect(this["#place-name"]).ToContainTextAsync("°N");
    }

    [Fact]
    public async Task A_name_is_drawn_beside_its_town_and_stays_above_a_core()
    {
        Device.DeviceScaleFactor = 1;

        // Yokohama's dot is at 35.445 N 139.6368 E, in row 1506 and column 1730.
        await ServeAsync(
            Made.Frame("2024-08-01T03:00Z"), Made.Frame("2024-08-01T03:10Z", levels => levels.Paint(1500, 1724, 12, 12, Strong.Level)));
        await OpenViewerAsync("time=2024-08-01T03:00Z", camera: "8,35.445,139.6368");
        await Soon.TrueAsync(async () => await Page.ColorAsync((449, 319)) >> 24 < 0x60);

        await this["#later"].ClickAsync();

        await Page.HasColorAsync((449, 300), Strong.Color);
        Assert.InRange(await Page.ColorAsync((449, 319)) >> 24, 0u, 0x60u);
    }

    [Fact]
    public async Task Every_municipality_is_listed_in_both_languages()
    {
        Needs.Program("npm");
        await ServeAsync();

        var towns = JsonNode.Parse(await Server.Http.GetStringAsync("viewer/towns.json")).AsArray();

        // 1,718 cities, towns and villages, and Tokyo's 23 wards.
        var municipalities = towns.Where(town => town["within"] is not null).ToList();
        Assert.Equal((1741, 47), (municipalities.Count, towns.Count - municipalities.Count));
        Assert.Equal(171, municipalities.Sum(town => town["wards"]?.AsArray().Count ?? 0));
        Assert.Distinct(towns.Concat(towns.SelectMany(town => town["wards"]?.AsArray() ?? [])).Select(each => (string)each["code"]));
        Assert.Equal(16, municipalities.Count(town => town["isRough"] is not null));
        Assert.All(municipalities, town => Assert.Matches(
            @"^[A-Z][A-Za-z' -]+ \w+[市区町村] [ァ-ヶ]+ [234]\d(\.\d+)? 1[234]\d",
            $"{town["en"]} {town["ja"]} {town["kana"]} {town["lat"]} {town["lon"]}"));
    }
}
