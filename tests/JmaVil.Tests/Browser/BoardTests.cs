using System.Text;
using JmaVil.Core.Radar.Products;
using Microsoft.Extensions.Time.Testing;
using Microsoft.Playwright;
using static JmaVil.Tests.Browser.Scene;
using static Microsoft.Playwright.Assertions;

namespace JmaVil.Tests.Browser;

/// <summary>The duty board, and setting a watch up.</summary>
[Collection(Stage.FirstQueue)]
public sealed class BoardTests(Chromium chromium) : BrowserTest(chromium)
{
    private const string Markup = "<b>谷</b>";

    /// <summary>峠 crosses the patch. The others lie east of it, south of it, and further east.</summary>
    private const string Sections = $"""
        区間,注意,WKT
        海岸,10,POINT(141.5 34.95)
        峠,10,"LINESTRING(141.01 34.954,141.14 34.954)"
        {Markup},10,POINT(141.2 34.95)
        岬,10,POINT(141.07 34.75)
        """;

    private readonly FakeTimeProvider clock = new(Made.Time("2024-08-01T03:00Z"));

    [Fact]
    public async Task A_shared_board_opens_by_a_link_follows_the_frames_and_never_shows_a_doubt_as_clear()
    {
        Device.DeviceScaleFactor = 0.5f;
        await ServeAsync(clock);
        await Server.WatchAsync(places: Sections, id: "roads", settings: """
            {"product": "intensity", "shared": true, "staleMinutes": 120, "stages": [
              {"name": "注意", "rule": "value>=[注意]", "clearMinutes": 30}, {"name": "通行止", "rule": "total:1h>=25", "clearMinutes": 20}]}
            """);
        await RainAsync(after: 10, pass: Strong.Level, valley: Moderate.Level);
        await OpenViewerAsync("watch=roads");

        await Expect(this["#sections .head"]).ToHaveTextAsync(["峠 ▲ 注意", $"{Markup} ▲ 注意", "海岸 Clear", "岬 Clear"]);
        await Expect(this["#sections .next"].First).ToHaveTextAsync("59 % of 通行止");
        await Expect(this["#product"]).ToHaveValueAsync("intensity");

        await RainAsync(after: 10, pass: Strong.Level, cape: 0);
        await Expect(this["#sections .head"]).ToHaveTextAsync(["峠 ▲▲ 通行止", $"{Markup} ▲ 注意", "岬 ? No data", "海岸 Clear"]);
        await Expect(this["#sections li"].First).ToContainTextAsync("1 h rain 29.83 mm");
        await Expect(this["#sections .clearing"]).ToHaveTextAsync("Clearing: 10 of 30 min");
        await Page.HasColorAsync((Stage.Width / 2, (Stage.Height / 2) - 1), 0xff5a3cff);

        // The hour's rain has fallen below 25 mm only because 40 minutes were not seen.
        await Page.SetViewportSizeAsync(390, 720);
        await this["#language"].ClickAsync();
        await RainAsync(after: 50);
        await Expect(this["#sections .head"].First).ToHaveTextAsync("峠 ▲▲ 通行止 ? 解除保留");
        await Expect(this["#sections .head"].First).ToBeInViewportAsync(new() { Ratio = 0.99f });
        await Expect(this["#sections .caveat"].First).ToHaveTextAsync("1時間雨量: 未観測 40分");

        // The coast's faint rain meets its new number, which no frame has been judged by.
        await Server.PutAsync("roads/places", Sections.Replace("海岸,10", "海岸,0.1", StringComparison.Ordinal));
        await AskAgainAsync();
        await Expect(this["#sections .head"]).ToContainTextAsync(["海岸 ? 判定中"]);

        await Page.SetViewportSizeAsync(Stage.Width, Stage.Height);
        await this["#wall"].ClickAsync();
        await Expect(this["#transport"]).ToBeHiddenAsync();
        await CutAsync("/status");
        await AskAgainAsync();
        await Expect(this["#lost"]).ToBeVisibleAsync();
        await Expect(this["#board .chip.clear"]).ToHaveCountAsync(0);

        clock.Advance(TimeSpan.FromMinutes(121));
        await BackOnlineAsync();
        await Expect(this["#tally"]).ToContainTextAsync("? 更新停止 4");
        await Expect(this["#lost, #board .chip.clear"]).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task A_watch_is_built_replayed_tested_saved_and_edited_on_a_phone_with_no_curl()
    {
        using var receiver = new Receiver();
        Device.ViewportSize = new() { Width = 390, Height = 720 };
        await ServeAsync(clock, Receiver.Allowed);
        await RainAsync(after: 10, pass: Strong.Level, valley: Moderate.Level);
        await OpenViewerAsync("product=intensity");
        Foresee("status of 401", "status of 422");

        await this["#open-settings"].ClickAsync();
        await this["#open-watches"].ClickAsync();
        await EnterAsync(this[".key-form input"], "not-the-key");
        await Expect(this[".key-form"]).ToContainTextAsync("The write key is wrong.");
        await EnterAsync(this[".key-form input"], Api.Key);
        await this["#new-watch"].ClickAsync();
        await EnterAsync(this[".watch-id input"], "roads");
        await this["#save-watch"].ClickAsync();
        await Expect(this["#saved"]).ToHaveTextAsync("Choose a file of sections.");

        await ChooseFileAsync(Sections);
        await this[".measure"].SelectOptionAsync("value");
        await this[".source"].SelectOptionAsync("注意");
        await this["#add-stage"].ClickAsync();
        await this[".source"].Last.SelectOptionAsync("");
        await EnterAsync(this["#stages .threshold input"], "80");
        await EnterAsync(this[".stage-name input"].Last, "Closed");
        await this[".add-condition"].Last.ClickAsync();
        await this["#replay"].ClickAsync();
        await Expect(this["#replayed li"]).ToHaveTextAsync(
            ["Stage 1 · 2 times, at 2 of 4 sections", "Closed · 1 time, at 1 of 4 sections"]);

        await this[".channel"].SelectOptionAsync("Slack");
        await EnterAsync(this[".address input"], receiver.Url);
        await this["#test-watch"].ClickAsync();
        await Expect(this["#saved"]).ToContainTextAsync("The receiver took the test");
        Assert.Single(receiver.Posts);
        var saved = await Server.ReadAsync("roads");
        Assert.Equal(["value>=[注意]", "value>=80 or total:1h>=30"], saved["stages"].Each<string>("rule"));

        // The watch is not shared, so its board needs the key that the page now holds.
        await this["#save-watch"].ClickAsync();
        await RainAsync(after: 10, pass: Strong.Level);
        await Expect(this["#sections .head"].First).ToHaveTextAsync("峠 ▲▲ Closed");

        // A rule may name a column of the new list. This server sends no mail, so at first only the list is taken.
        await this["#language"].ClickAsync();
        await this["#edit-watch"].ClickAsync();
        await Expect(this[".source"].First).ToHaveValueAsync("注意");
        await ChooseFileAsync("区間,注意,基準,緯度,経度\n峠,10,20,34.954,141.07\n");
        await this[".source"].First.SelectOptionAsync("基準");
        await this[".channel"].SelectOptionAsync("mail");
        await EnterAsync(this[".address input"], "duty@example.org");
        await this["#save-watch"].ClickAsync();
        await Expect(this["#saved .caveat"]).ToContainTextAsync("一方だけが保存されています");
        await this[".channel"].SelectOptionAsync("none");
        await this["#save-watch"].ClickAsync();
        await Expect(this["#watches"]).ToBeHiddenAsync();
        Assert.Equal("value>=[基準]", (string)(await Server.ReadAsync("roads"))["stages"][0]["rule"]);

        var (name, content) = await SaveAsync("#save-log");
        Assert.EndsWith(".xlsx", name, StringComparison.Ordinal);
        Assert.Contains("threshold.reached", await FirstSheetOfAsync(content), StringComparison.Ordinal);
    }

    /// <summary>Moves the clock on by some minutes, and stores that time's frame. The coast always has faint rain.</summary>
    private Task RainAsync(int after, byte pass = 1, byte valley = 1, byte cape = 1)
    {
        clock.Advance(TimeSpan.FromMinutes(after));
        void Paint(byte[] levels)
        {
            levels.Paint(Row, Column, 12, 12, pass);
            levels.Paint(Row, Column + 12, 12, 12, valley);
            levels.Paint(Row + 24, Column, 12, 12, cape);
            levels.Paint(Row, Column + 36, 12, 12, Faint.Level);
        }

        return Server.StoreAsync(Made.Frame($"{clock.Now():s}Z", Paint, Product.Intensity));
    }

    /// <summary>A page that comes into sight asks at once, which spares the test the wait for its next poll.</summary>
    private async Task AskAgainAsync() => await Page.EvaluateAsync("document.dispatchEvent(new Event('visibilitychange'))");

    private Task ChooseFileAsync(string list) => this["#watch-file"].SetInputFilesAsync(
        new FilePayload { Name = "区間.csv", MimeType = "text/csv", Buffer = Encoding.UTF8.GetBytes(list) });

    private static async Task EnterAsync(ILocator field, string text)
    {
        await field.FillAsync(text);
        await field.PressAsync("Enter");
    }
}
