using System.Text;
using JmaVil.Core.Radar.Products;
using static JmaVil.Tests.Browser.Scene;
using static Microsoft.Playwright.Assertions;

namespace JmaVil.Tests.Browser;

/// <summary>The page says all that the server says, and no more than it knows.</summary>
[Collection(Stage.FirstQueue)]
public sealed class CaveatTests(Chromium chromium) : BrowserTest(chromium)
{
    [Fact]
    public async Task The_warnings_about_a_file_are_shown_in_both_languages_with_their_remedies()
    {
        await ServeAsync(Frame("2024-08-01T03:00Z", Strong));
        await OpenViewerAsync("lang=ja");
        await Page.SetViewportSizeAsync(390, 720);
        Foresee("status of 422");

        // In the Tokyo datum a place reads about 12" further south, so 本社 seems to lie just outside the patch.
        // The pier is 116 km south and 113 km east of the origin of zone 9, and so in the patch.
        await DropAsync(
            ("旧.csv", "拠点一覧（座標は日本測地系）,,\n2024年4月1日現在,,\n名称,緯度,経度\n本社,34.898,141.07\n"u8.ToArray()),
            ("両方.zip", MadeLists.Zip(("a.csv", "name,lat,lon\nA,36,140\n"u8.ToArray()), ("b.csv", "name,address\nB,Chiba\n"u8.ToArray()))),
            ("測量.csv", "名称,X,Y\n桟橋,-115600,113000\n"u8.ToArray()));

        await Expect(this["#site-files .caveat"]).ToContainTextAsync(["約 450 m ずれて表示されています", "整数の度", "「b.csv」は、位置がないため"]);
        await this["#site-files .convert"].ClickAsync();
        await Expect(this["#site-rows tr"].First).ToHaveTextAsync($"本社 {Strong.Text}");
        await this[".zone-name"].SelectOptionAsync("第9系");
        await Expect(this["#site-rows tr"].Nth(1)).ToHaveTextAsync($"桟橋 {Strong.Text}");

        await this["#language"].ClickAsync();
        await Expect(this["#sites .caveat"]).ToContainTextAsync(
            ["Converted from the old Tokyo datum", "whole number of degrees", "no positions: “b.csv”", "read as the northing"]);
        await Expect(this["#sites .caveat"]).ToHaveCountAsync(4);
    }

    [Fact]
    public async Task Unseen_time_is_given_to_the_minute_for_sites_and_days_and_only_where_data_is_missing()
    {
        await ServeAsync(RainTests.ThreeHours);
        await OpenViewerAsync($"product=intensity&swath=72&days=true&point={Lat},141.4");

        await Expect(this["#value"]).ToHaveTextAsync("0 days");
        await Expect(this["#answer .caveat"]).ToHaveTextAsync("Not seen: 2 days 22 hours of 3 days.");
        await Expect(this["#swath option:checked"]).ToHaveTextAsync("Days hit in 72 h");

        await this["#swath"].SelectOptionAsync("72");
        await DropAsync("sites.csv", Encoding.UTF8.GetBytes($"name,lat,lon\nDry,{Lat},141.4\n"));
        await Expect(this["#site-rows tr"]).ToHaveTextAsync("Dry No echo2 days 22 hours not seen");
        await this["#language"].ClickAsync();
        await Expect(this["#sites > .caveat"]).ToHaveTextAsync("未観測：1地点で、最長 2日22時間。");

        // Every frame of this hour is stored, though the span's ends cut through two of them.
        await OpenViewerAsync($"product=intensity&span=2024-08-01T05:03Z--2024-08-01T06:03Z&total=true&point={Lat},141.12");
        await Expect(this["#answer > p"]).ToContainTextAsync(["Total in 1 Aug 2024 14:00–15:00", "89.5 mm"]);
        await Expect(this[".caveat"]).ToHaveCountAsync(0);

        // The rain beneath a highest value is that of the same hours.
        await this["#swath"].SelectOptionAsync("1");
        await Expect(this["#value"]).ToHaveTextAsync("89.5 mm/h");
        await Expect(this["#series text.running"]).ToHaveTextAsync("Total 89.5 mm");
    }

    [Fact]
    public async Task An_area_is_read_as_a_whole_and_a_ward_is_not_taken_for_its_city()
    {
        await ServeAsync(Frame("2024-08-01T03:00Z", null, PaintEast), Frame("2024-08-01T03:10Z", Moderate));
        await OpenViewerAsync();
        await Page.SetViewportSizeAsync(390, 720);
        await DropAsync("town.csv", "name,WKT\nTown,\"POLYGON((141 34.9,141.3 34.9,141.3 35,141 35,141 34.9))\"\n"u8.ToArray());

        await this["#site-rows button"].ClickAsync();
        await this["#reading-tab"].ClickAsync();
        await Expect(this["#value"]).ToHaveTextAsync(Moderate.Text);

        // The cell that was highest had no echo in the frame before.
        await this["#earlier"].ClickAsync();
        await Expect(this["#answer > p"].First).ToHaveTextAsync($"{Strong.Text} highest of its 288 cells");
        await this["#point-history"].ClickAsync();
        await Expect(this["#episodes li"]).ToHaveTextAsync($"1 Aug 2024 12:00–12:10 {Strong.Text}");
        await this["#episodes .report"].ClickAsync();
        await Expect(this["#paper dd"].First).ToContainTextAsync("One cell of Town");

        // Back closes the report, and stays on the page.
        await Page.GoBackAsync();
        await Expect(this["#report"]).ToBeHiddenAsync();
        await SearchAsync("横浜市港北区");
        await this["#history-tab"].ClickAsync();
        await Expect(this["#history .caveat"].First).ToContainTextAsync("The pin is that of Yokohama as a whole");
        await Expect(this["#history .caveat"].First).ToBeInViewportAsync();

        static void PaintEast(byte[] levels) => levels.Paint(Row + 4, Column + 18, 2, 2, Strong.Level);
    }

    [Fact]
    public async Task A_storm_that_stays_is_not_said_to_move_nor_one_after_a_gap_to_be_new()
    {
        // Cores run east at 4 cells a frame through a storm whose outline stays where it is.
        await ServeAsync(Enumerable.Range(0, 6).Select(n => Frame($"2024-08-01T03:{n}0Z", null, levels =>
        {
            for (var column = 0; column < 72; column++)
            {
                var level = (column + 100 - (4 * n)) % 18 < 5 ? Strong.Level : Moderate.Level;
                levels.Paint(Row, Column - 30 + column, 12, 1, level);
            }
        })));
        await OpenViewerAsync($"time=2024-08-01T03:00Z&storms=true&point={Lat},{Lon}");

        await Expect(this["#motion"]).ToHaveTextAsync("The time just before was not seen, so this storm's motion is not known");
        await this["#close-reading"].ClickAsync();
        var row = await this["#storm-list button"].BoundingBoxAsync();
        await this["#live"].ClickAsync();
        await Expect(this["#storm-list"]).ToContainTextAsync("hardly moved");
        await this["#storm-list button"].ClickAsync();
        await Expect(this["#motion"]).ToContainTextAsync("This storm hardly moved, though its echoes ran east at 2");

        // Neither the track nor the place's card has moved the row.
        Assert.Equivalent(row, await this["#storm-list button"].BoundingBoxAsync());
    }

    [Fact]
    public async Task The_coast_shows_through_a_core_and_a_crowd_of_sites_leaves_the_weather_in_sight()
    {
        Device.DeviceScaleFactor = 1;

        // The core covers Cape Inubo.
        await ServeAsync(Made.Frame("2024-08-01T03:00Z", levels => levels.Paint(Row - 120, Column - 40, 160, 80, Strong.Level)));
        await OpenViewerAsync(camera: "8,35.72,140.85");
        await Soon.TrueAsync(async () => await ShareOfAsync(Strong.Color) is > 0.7 and < 0.99);

        // The sites lie 11 pixels apart, over open sea.
        var sites = Enumerable.Range(0, 3000).Select(n => $"{n},{34.2 + (n / 60 * 0.025)},{141.6 + (n % 60 * 0.03)}\n");
        await DropAsync("crowd.csv", Encoding.UTF8.GetBytes($"name,lat,lon\n{string.Concat(sites)}"));
        await Expect(this["#site-rows tr"]).ToHaveCountAsync(200);
        await Page.GotoAsync($"{Server.Url}/#opacity=100&camera={Zoom},{Lat},142.5");
        await Soon.TrueAsync(async () => await ShareOfAsync(Sea) is > 0.7 and < 0.99);

        async Task<double> ShareOfAsync(uint wanted)
        {
            var middle = Pictures.Colors(await Page.ScreenshotAsync(new() { Clip = new() { X = 430, Y = 300, Width = 40, Height = 40 } }));
            return middle.Count(color => color == wanted) / (double)middle.Length;
        }
    }

    [Fact]
    public async Task Only_what_a_product_takes_is_offered_and_light_rain_has_a_footprint()
    {
        await ServeAsync(Made.Frame("2024-08-01T03:00Z", levels => levels.Paint(Row, Column, 12, 12, Moderate.Level), Product.Rainfall));
        await OpenViewerAsync("product=rainfall&swath=3&between=true");

        await Expect(this[".badge.swath"]).ToHaveTextAsync("Highest in 3 h · 1 frame");
        await this["#open-settings"].ClickAsync();
        await Expect(this["#show-between"]).ToHaveCountAsync(0);

        await this["#swath"].SelectOptionAsync("total:24");
        await Expect(this[".badge.swath"]).ToHaveTextAsync("Total in 24 h · 1 frame");
        Assert.Contains("\"cells\":144", Encoding.UTF8.GetString((await SaveAsync("#save-footprints")).Content), StringComparison.Ordinal);

        await OpenViewerAsync("product=rainfall", camera: "9,43,143");
        await this["#open-settings"].ClickAsync();
        await this["#save-footprints"].ClickAsync();
        await Expect(this["#notice"]).ToContainTextAsync("there is no footprint to save");
    }
}
