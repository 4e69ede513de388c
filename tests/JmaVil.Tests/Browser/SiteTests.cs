using System.Text;
using static JmaVil.Tests.Browser.Scene;
using static Microsoft.Playwright.Assertions;

namespace JmaVil.Tests.Browser;

[Collection(Stage.FirstQueue)]
public sealed class SiteTests(Chromium chromium) : BrowserTest(chromium)
{
    private const string Markup = "<img src=x onerror=alert(1)>";

    private static readonly byte[] SiteList = CodePagesEncodingProvider.Instance.GetEncoding(932).GetBytes(
        $"拠点一覧,,\r\n名称,緯度,経度\r\n晴れの倉庫,34.95,141.4\r\n{Markup},34.75,141.07\r\n未定,,\r\n髙橋工場,{Lat},{Lon}\r\n");

    /// <summary>Two episodes at the patch, on two days. The cells south of it are missing in the last frame.</summary>
    private static readonly byte[][] TwoDays =
    [
        Frame("2024-08-01T03:00Z", Moderate), Frame("2024-08-01T03:10Z", Strong), Frame("2024-08-01T03:20Z", null),
        Frame("2024-08-02T03:00Z", Moderate), Frame("2024-08-02T03:10Z", Faint, levels => levels.Paint(Row + 24, Column, 12, 12, level: 0)),
    ];

    [Fact]
    public async Task A_dropped_CP932_list_is_shown_worst_first_as_text_and_saved_with_its_values()
    {
        Device.DeviceScaleFactor = 1;
        await ServeAsync(TwoDays);
        await OpenViewerAsync();

        await DropAsync("拠点.csv", SiteList);

        await Expect(this["#site-rows tr"]).ToHaveTextAsync(
            [$"髙橋工場 {Faint.Text}", $"{Markup} No data", "晴れの倉庫 No echo", "未定 No position"]);
        await Expect(this["img"]).ToHaveCountAsync(0);
        await this["#earlier"].ClickAsync();
        await Expect(this["#site-rows tr"].First).ToHaveTextAsync($"髙橋工場 {Moderate.Text}");
        Assert.Contains(
            $"髙橋工場,{Lat},{Lon},2024-08-02T12:00:00+09:00,echo,15.25", Encoding.UTF8.GetString((await SaveAsync("#save-sites")).Content),
            StringComparison.Ordinal);

        await this["#site-rows button"].First.ClickAsync();
        await Expect(this["#value"]).ToHaveTextAsync(Moderate.Text);
        await Expect(this["#place-name"]).ToHaveTextAsync("髙橋工場");
        await this["#close-sites"].ClickAsync();

        await DropAsync("line.geojson", """
            {"type": "Feature", "properties": {"路線名": "沖合線"},
             "geometry": {"type": "LineString", "coordinates": [[140.9, 34.95], [141.3, 34.95]]}}
            """u8.ToArray());
        await Expect(this["#site-rows tr"]).ToHaveTextAsync([$"沖合線 {Moderate.Text}"]);
        await Page.GotoAsync($"{Server.Url}/#opacity=100&camera=10,34.95,141.2");
        await Soon.TrueAsync(async () => await Page.ColorAsync((450, 319)) >> 24 < 0x40);
    }

    [Fact]
    public async Task A_history_lists_the_episodes_and_what_was_not_seen_and_a_click_shows_the_swath_of_one()
    {
        await ServeAsync(TwoDays);
        await OpenViewerAsync($"point={Lat},141.12");

        await this["#point-history"].ClickAsync();

        await Expect(this["#episodes li"]).ToHaveTextAsync([$"2 Aug 2024 12:00 {Moderate.Text}", $"1 Aug 2024 12:00–12:10 {Strong.Text}"]);
        await Expect(this["#history-summary p, #history .caveat"]).ToHaveTextAsync(
            ["2 episodes on 2 days", "1 Aug 2024 – 2 Aug 2024 · 5 frames", "Not seen: the archive has no frames for 23 hours 30 minutes."]);

        await this["#episodes .episode"].Last.ClickAsync();
        await Expect(this[".badge.swath"]).ToHaveTextAsync("Highest in 1 Aug 2024 12:00–12:10 · 2 frames");
        await Expect(this["#value"]).ToHaveTextAsync(Strong.Text);
        await Expect(this["#place"]).ToContainTextAsync("Highest at 1 Aug 2024 12:10");
        await this["#live"].ClickAsync();
        await Expect(this[".badge.swath"]).ToHaveCountAsync(0);

        // 4.6 km east of the patch.
        await Page.GotoAsync($"{Server.Url}/#point={Lat},141.2&history=point");
        await Expect(this["#history .found"]).ToHaveTextAsync("No hit was seen");
        await this[".radius"].SelectOptionAsync("10");
        await Expect(this["#episodes li"]).ToHaveCountAsync(2);
        await this["#since"].FillAsync("2024-08-02");
        await Expect(this["#history .found"]).ToHaveTextAsync("1 episode on 1 day");

        await Page.GotoAsync($"{Server.Url}/#threshold=50");
        await DropAsync("拠点.csv", SiteList);
        await this["#sites-history"].ClickAsync();
        await Expect(this["#episodes li"]).ToHaveTextAsync([$"1 Aug 2024 12:10 髙橋工場 {Strong.Text}"]);
        await Expect(this["#history-summary p, #history .caveat"]).ToContainTextAsync(
            ["1 of 4 sites hit", "1 site with no data in up to 1 frame", "1 site outside the grid or with no position"]);
        Assert.Contains(Markup, Encoding.UTF8.GetString((await SaveAsync("#save-history")).Content), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Any_span_is_shown_as_a_swath_or_as_the_days_hit()
    {
        await ServeAsync(TwoDays);
        await OpenViewerAsync($"point={Lat},141.12");

        await this["#swath"].SelectOptionAsync("span");
        await Expect(this["#span-from"]).ToHaveValueAsync("2024-08-01T12:10");
        await Page.ShowsAsync(Strong.Color);
        await this["#span-from"].FillAsync("2024-08-01T12:15");
        await Page.ShowsAsync(Moderate.Color);

        await this["#span-from"].FillAsync("2024-07-01T00:00");
        await this["#show-days"].CheckAsync();
        await Expect(this["#value"]).ToHaveTextAsync("2 days");
        await Page.ShowsAsync(0xdba6e8ff);
        await this["#days-threshold input"].FillAsync("50");
        await Page.Keyboard.PressAsync("Enter");
        await Expect(this["#value"]).ToHaveTextAsync("1 day");
        await Expect(this[".badge.swath"]).ToHaveTextAsync("Days ≥ 50 kg/m² in 1 Jul 2024 00:00 – 2 Aug 12:10 · 5 frames");

        // A step moves the span's end, and keeps its start and the count.
        await this["#earlier"].ClickAsync();
        await Expect(this[".badge.swath"]).ToHaveTextAsync("Days ≥ 50 kg/m² in 1 Jul 2024 00:00 – 2 Aug 12:00 · 4 frames");
    }
}
