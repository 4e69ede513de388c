using System.Text;
using JmaVil.Core.Radar.Products;
using static JmaVil.Tests.Browser.Scene;
using static Microsoft.Playwright.Assertions;

namespace JmaVil.Tests.Browser;

/// <summary>The cards that look through the whole archive.</summary>
[Collection(Stage.SecondQueue)]
public sealed class ArchiveCardTests(Chromium chromium) : BrowserTest(chromium)
{
    /// <summary>Two bits a radar, from the lowest. Tokyo's is the seventh, and the nearest to the patch.</summary>
    private const ulong AllUp = 0x555_5555_5555, TokyoDown = AllUp | (0b11ul << 12);

    /// <summary>The patch is hit as 31 July ends, and weakly on 1 August. On the 5th, a place at 33 N 135 E is.</summary>
    private static readonly byte[][] HailDays =
    [
        Frame("2024-07-31T15:00Z", Strong, levels => levels.Paint(Row + 12, Column, 24, 12, Strong.Level)),
        Frame("2024-08-01T03:00Z", Moderate), Frame("2024-08-05T03:00Z", null, levels => levels.Paint(1790, 1350, 16, 16, Strong.Level)),
    ];

    private static readonly byte[] Policies = Encoding.UTF8.GetBytes($"""
        名称,事故日,保険金額,緯度,経度
        007,令和6年8月1日,"1,200,000",{Lat},{Lon}
        008,2024/8/3,300,{Lat},{Lon}
        009,不明,9000000,33.01,134.99
        010,2024/8/1,5,,
        """);

    [Fact]
    public async Task Gaps_and_outages_show_on_the_time_line_on_a_radars_card_and_in_the_report()
    {
        await ServeAsync(
            Frame("2024-08-01T03:00Z", Strong, flags: AllUp), Frame("2024-08-01T03:10Z", null, flags: TokyoDown),
            Frame("2024-08-01T03:20Z", null, flags: TokyoDown), Frame("2024-08-01T04:00Z", null, flags: AllUp));
        await OpenViewerAsync("swath=1", camera: "7,35.86,139.96");

        await Expect(this["#marks .gap"]).ToHaveAccessibleNameAsync("No frames: 1 Aug 2024 12:20–12:50 (30 minutes)");
        await Expect(this["#marks .outage"]).ToHaveAccessibleNameAsync("Tokyo was down: 1 Aug 2024 12:10–12:20");
        await this["#map .radar[title^=Tokyo]"].ClickAsync();
        await Expect(this["#outages .found"]).ToHaveTextAsync("Down in 2 of 4 frames");
        await this["#outage-list button"].ClickAsync();
        await Expect(this["#radar-now"]).ToHaveTextAsync("1 Aug 2024 12:10 · Not operating");

        await OpenViewerAsync($"lang=ja&swath=1&outages=all&point={Lat},{Lon}");
        await Page.SetViewportSizeAsync(390, 720);
        await Expect(this["#outage-list li"]).ToContainTextAsync(["12:20–12:50 データなし30分", "12:10–12:20 東京: 運用休止2コマ"]);
        await this["#reading-tab"].ClickAsync();
        await Expect(this["#answer .caveat"]).ToContainTextAsync(["60分のうち 30分", "20分休止していました"]);
        await this["#point-report"].ClickAsync();
        await Expect(this["#not-seen p"]).ToContainTextAsync(["データなし: 2024年8月1日 12:20–12:50", "最寄りの東京レーダー"]);
    }

    [Fact]
    public async Task The_calendar_ranks_the_days_of_Japan_the_view_or_the_sites_and_opens_each()
    {
        await ServeAsync(HailDays);
        await OpenViewerAsync();

        await this["#open-calendar"].ClickAsync();
        await Expect(this["#day-list li"]).ToContainTextAsync(["Wed, 31 Jul 2024", "Mon, 5 Aug 2024", "Thu, 1 Aug 2024"]);
        await this["#later-month"].ClickAsync();
        await Expect(this["#month .hit"]).ToHaveTextAsync(["1", "5"]);
        await Expect(this["#month .weeks button:enabled"]).ToHaveCountAsync(2);
        await this[".where"].SelectOptionAsync("view");
        await Expect(this["#calendar .found"]).ToContainTextAsync("2 days hit");

        // The strong frame that is stamped 00:00 is the last of the day before.
        await this["#month .hit"].First.ClickAsync();
        await Expect(this[".badge.swath"]).ToHaveTextAsync("Highest in 1 Aug 2024 00:10–24:00 · 1 frame");
        await Page.ShowsAsync(Moderate.Color);

        await DropAsync("契約.csv", Policies);
        await this[".where"].SelectOptionAsync("sites");
        await this["#language"].ClickAsync();
        await this[".rank-by"].SelectOptionAsync("保険金額の合計");
        await Page.SetViewportSizeAsync(390, 720);
        await this["#calendar-tab"].ClickAsync();
        await Expect(this["#day-list b"]).ToHaveTextAsync(["9,000,000", "1,200,300", "1,200,300"]);
        await Expect(this["#day-list li"].First).ToBeInViewportAsync();
        await Expect(this["#calendar > .caveat"].Last).ToContainTextAsync("1地点は格子の範囲外か、位置がありません");
    }

    [Fact]
    public async Task Claims_are_each_read_at_their_own_date_and_saved_as_a_workbook()
    {
        await ServeAsync(HailDays);
        await OpenViewerAsync();
        await Page.SetViewportSizeAsync(390, 720);
        await DropAsync("契約.csv", Policies);

        await this[".time-column"].SelectOptionAsync("事故日");

        await Expect(this["#site-rows tr"]).ToContainTextAsync(
            [$"007 {Moderate.Text}1 Aug 2024 12:00", "008 No data", "009 No usable date", "010 No position"]);
        await Expect(this["#sites > .caveat"].Last).ToHaveTextAsync("Not checked: 1 row with no usable date.");
        await this[".window"].SelectOptionAsync("1");
        await Expect(this["#site-rows tr"].First).ToContainTextAsync($"007 {Strong.Text}");
        await this["#site-rows button"].First.ClickAsync();
        await Expect(this[".badge.swath"]).ToContainTextAsync("31 Jul 2024");

        var (name, content) = await SaveAsync("#save-sites-xlsx");
        Assert.Matches(@"^契約-.+\.xlsx$", name);
        Assert.Matches(@">007<.*>89\.5<", await FirstSheetOfAsync(content));
    }

    [Fact]
    public async Task Yesterday_and_the_wettest_hours_are_ready_made_periods_and_days_of_rain_open_as_totals()
    {
        // An hour at 15.25 mm/h, and after a dry hour half an hour at 89.5, from noon JST of yesterday by the server's clock.
        var noon = DateTime.UtcNow.AddHours(9).Date.AddDays(-1).AddHours(3);
        static byte[] Rain(byte level) =>
            Made.Frame("2024-08-01T03:00Z", levels => levels.Paint(Row, Column, 12, 12, level), Product.Intensity);
        byte[][] hours = [Rain(Moderate.Level), Rain(1), Rain(Strong.Level)];
        await ServeAsync(Enumerable.Range(0, 15).Select(step => hours[step / 6].At(noon.AddMinutes(10 * (step + 1)))));
        await OpenViewerAsync($"product=intensity&point={Lat},141.12");

        await this["#swath"].SelectOptionAsync("total:yesterday");
        await Expect(this["#value"]).ToHaveTextAsync("60 mm");
        await Expect(this["#swath option:checked"]).ToHaveTextAsync("Yesterday's total");

        await this["#swath"].SelectOptionAsync("peak:1");
        await Expect(this["#answer > p"]).ToContainTextAsync(["Wettest 1 h in", "44.75 mm", "13:30–14:30"]);
        await Expect(this["#legend b"]).ToHaveTextAsync("Wettest 1 hmm");
        await this["#close-settings"].ClickAsync();

        await OpenViewerAsync($"lang=ja&product=intensity&point={Lat},141.12&calendar=japan&mm=50");
        await this["#day-list button"].ClickAsync();
        await Expect(this["#answer > p"]).ToContainTextAsync(["00:00–24:00の積算雨量", "60 mm"]);
    }
}
