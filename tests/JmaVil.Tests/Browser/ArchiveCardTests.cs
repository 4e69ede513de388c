using static JmaVil.Tests.Browser.Scene;
using static Microsoft.Playwright.Assertions;

namespace JmaVil.Tests.Browser;

/// <summary>The cards that look through the whole archive.</summary>
[Collection(Stage.SecondQueue)]
public sealed class ArchiveCardTests(Chromium chromium) : BrowserTest(chromium)
{
    /// <summary>Two bits a radar, from the lowest. Tokyo's is the seventh, and the nearest to the patch.</summary>
    private const ulong AllUp = 0x555_5555_5555, TokyoDown = AllUp | (0b11ul << 12);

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
}
