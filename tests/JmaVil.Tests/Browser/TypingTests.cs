using static JmaVil.Tests.Browser.Scene;
using static Microsoft.Playwright.Assertions;

namespace JmaVil.Tests.Browser;

/// <summary>Dates and numbers, typed key by key into fields that the page also writes to.</summary>
[Collection(Stage.SecondQueue)]
public sealed class TypingTests(Chromium chromium) : BrowserTest(chromium)
{
    private static readonly byte[][] Days =
    [
        Frame("2026-12-19T03:00Z", Faint), Frame("2026-12-21T07:30Z", Strong), Frame("2026-12-23T03:00Z", Moderate),
        Frame("2026-12-24T03:00Z", null),
    ];

    [Fact]
    public async Task A_date_typed_into_the_time_bar_is_gone_to_even_if_the_page_moves_meanwhile()
    {
        await ServeAsync(Days);
        await OpenViewerAsync();
        await this["#jump"].FocusAsync();

        // The pause after the day's first digit takes the page to 2 December, whose nearest frame is of the 19th.
        await TypeAsync("122");
        await Expect(this["#date"]).ToHaveTextAsync("Sat, 19 Dec 2026");
        await Expect(this["#jump"]).ToHaveValueAsync("2026-12-02T12:00");
        await Page.Keyboard.PressAsync("Shift+Tab");
        await TypeAsync("122120260430P");

        await Expect(this["#when"]).ToHaveTextAsync("16:30 JST Mon, 21 Dec 2026");
        await Expect(this["#jump"]).ToHaveValueAsync("2026-12-21T16:30");
        await Expect(this["#notice .panel"]).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task The_ends_of_a_span_are_typed_in_any_order()
    {
        await ServeAsync(Days);
        await OpenViewerAsync("span=2026-12-19T00:00Z--2026-12-20T03:00Z");
        await this[".badge.swath"].ClickAsync();

        await this["#span-from"].FocusAsync();
        await TypeAsync("1222");
        await this["#span-to"].FocusAsync();
        await Expect(this["#swath-settings .warning"]).ToContainTextAsync("From is after To");
        await TypeAsync("1223");

        await Expect(this[".badge.swath"]).ToHaveTextAsync("Highest in 22 Dec 2026 09:00 – 23 Dec 12:00 · 1 frame");
        await Expect(this["#swath-settings .warning"]).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task The_dates_and_the_threshold_of_a_history_are_typed_while_frames_arrive()
    {
        await ServeAsync(Days);
        await OpenViewerAsync($"point={Lat},{Lon}&history=point");

        await this["#since"].FocusAsync();
        await TypeAsync("122220");
        await Server.StoreAsync(Frame("2026-12-24T03:10Z", Strong));
        await Expect(this["#episodes li"]).ToHaveCountAsync(3);
        await TypeAsync("26");
        await Expect(this["#since"]).ToHaveValueAsync("2026-12-22");
        await Expect(this["#episodes li"]).ToHaveCountAsync(2);

        await this["#history .threshold input"].SelectTextAsync();
        await TypeAsync("20.5");
        await Expect(this["#history-fields summary"]).ToContainTextAsync("≥ 20.5 kg/m²");
        await Expect(this["#episodes li"]).ToHaveCountAsync(1);

        // Leaving a field asks again, and the slow answer must not take the button from under the press.
        await HoldAsync("/episodes\\?");
        await this["#since"].FillAsync("2026-12-20");
        var saved = await Page.RunAndWaitForDownloadAsync(() => this["#save-history"].ClickAsync(new() { Delay = 300 }));
        Assert.Contains("2026-12-21T16:30", await File.ReadAllTextAsync(await saved.PathAsync()), StringComparison.Ordinal);

        await this["#until"].FocusAsync();
        await TypeAsync("02302027");
        await this[".radius"].FocusAsync();
        await Expect(this["#history .refused"]).ToHaveTextAsync("There is no such date or time, so the last one stays.");
    }

    [Fact]
    public async Task A_date_typed_slowly_in_Japanese_order_keeps_a_fixed_span()
    {
        await ServeAsync(TimeProvider.System);
        await Server.StoreAsync(Days);
        await UseJapaneseBrowserAsync();
        await OpenViewerAsync("span=2026-12-19T00:00Z--2026-12-20T03:00Z");
        await this["#jump"].FocusAsync();

        // The pause leaves 2 December in the field, which is before the span.
        await TypeAsync("2026122");
        await Expect(this["#jump"]).ToHaveValueAsync("2026-12-02T12:00");
        await Page.EvaluateAsync("new Promise(paused => setTimeout(paused, 800))");
        await Page.Keyboard.PressAsync("Shift+Tab");
        await TypeAsync("1223");

        await Expect(this[".badge.swath"]).ToHaveTextAsync("2026年12月19日 09:00 – 12月23日 12:00の最大 · 3コマ");
    }

    private Task TypeAsync(string keys) => Page.Keyboard.TypeAsync(keys, new() { Delay = 30 });
}
