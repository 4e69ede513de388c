using JmaVil.Core.Radar.Products;
using static JmaVil.Tests.Browser.Scene;
using static Microsoft.Playwright.Assertions;

namespace JmaVil.Tests.Browser;

/// <summary>What is shown belongs together: each panel has the answer to the view's own request, or says that it has none.</summary>
[Collection(Stage.FirstQueue)]
public sealed class LoadingTests(Chromium chromium) : BrowserTest(chromium)
{
    [Fact]
    public async Task The_old_value_does_not_stand_under_a_new_pin_and_a_failure_can_be_tried_again()
    {
        await ServeAsync(Frame("2024-08-01T03:00Z", Strong));
        await OpenViewerAsync($"point={Lat},{Lon}");
        await Expect(this["#value"]).ToHaveTextAsync(Strong.Text);

        var held = await HoldAsync("/point\\?");
        await SearchAsync("熊谷");
        await Expect(this["#place-name"]).ToHaveTextAsync("Kumagaya, Saitama");
        await Expect(this["#answer"]).ToHaveTextAsync("Loading…");
        held.SetResult();
        await Expect(this["#value"]).ToHaveTextAsync("No echo");

        // The page does not repeat this failure by itself, so only the user's asking again can mend it.
        Foresee("status of 500");
        await Page.RouteAsync("**/point?*", route => route.FulfillAsync(new() { Status = 500, Json = new { code = "internalError" } }));
        await SearchAsync($"{Lat} {Lon}");
        await Expect(this["#answer .retry"]).ToBeVisibleAsync();
        await Page.UnrouteAllAsync();
        await SearchAsync($"{Lat} {Lon}");
        await Expect(this["#value"]).ToHaveTextAsync(Strong.Text);

        await Page.RouteAsync("**/episodes?*", route => route.FulfillAsync(new() { Status = 500, Json = new { code = "internalError" } }));
        await this["#point-history"].ClickAsync();
        await Expect(this["#history .retry"]).ToBeVisibleAsync();
        await Page.UnrouteAllAsync();
        await this["#history .retry"].ClickAsync();
        await Expect(this["#episodes li"]).ToHaveCountAsync(1);
    }

    [Fact]
    public async Task The_storms_of_one_frame_never_lie_over_the_picture_of_another()
    {
        Device.DeviceScaleFactor = 1;
        await ServeAsync(
        [
            .. Enumerable.Range(0, 3).Select(n =>
                Frame($"2024-08-01T03:{n}0Z", null, levels => levels.Paint(Row, Column + (12 * (n - 2)), 12, 12, Strong.Level))),
            Frame("2024-08-01T03:30Z", Faint),
        ]);
        await OpenViewerAsync("storms=true&time=2024-08-01T03:20Z");
        var onTrack = Page.PixelOf(34.95, 140.95, (Lat, Lon), Zoom + 1);
        await Page.HasColorAsync(onTrack, 0x45107aff);

        var held = await HoldAsync("/(tracks|storms)\\?");
        await this["#play"].ClickAsync();

        await Page.ShowsAsync(Faint.Color, lon: 141.12);
        await Page.HasColorAsync(onTrack, Sea);
        await Expect(this["#storms .loading"]).ToBeVisibleAsync();
        await Expect(this["#storm-list"]).ToHaveCountAsync(0);
        await Expect(this["#clock"]).ToHaveTextAsync("12:30");
        await this["#play"].ClickAsync();
        held.SetResult();
        await Expect(this["#storm-count"]).ToHaveTextAsync("No storms ≥ 10 kg/m²");
    }

    [Fact]
    public async Task A_cut_in_the_network_is_said_until_it_ends_and_the_page_then_mends_itself()
    {
        await ServeAsync(Frame("2024-08-01T03:00Z", Moderate), Frame("2024-08-01T03:10Z", Strong));
        await OpenViewerAsync($"lang=ja&point={Lat},141.12");

        await CutAsync("/v1/");
        await this["#earlier"].ClickAsync();
        await Expect(this["#notice"]).ToHaveTextAsync("サーバーが応答しません。再試行");
        await Expect(this["#answer"]).ToHaveTextAsync("サーバーが応答しません。再試行");
        await Page.ShowsAsync(ShadedSea);

        await Page.UnrouteAllAsync();
        await Page.ShowsAsync(Moderate.Color);
        await Expect(this["#value"]).ToHaveTextAsync(Moderate.Text);
        await Expect(this["#notice .panel"]).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task A_span_with_no_frames_says_so_and_shows_the_time_of_no_frame()
    {
        await ServeAsync(Frame("2024-08-01T03:00Z", Strong), Made.Frame("2024-08-05T03:00Z", product: Product.Intensity));
        await OpenViewerAsync("lang=ja&span=2024-08-01T00:00Z--2024-08-02T00:00Z");
        await Page.ShowsAsync(Strong.Color);

        await this["#product"].SelectOptionAsync("intensity");

        await Expect(this["#notice"]).ToHaveTextAsync(
            "指定した期間に降水強度のデータはありません。保存されているのは 2024年8月5日 12:00 で、途中に欠落がある場合もあります。別の日時を指定してください。");
        await Expect(this["#clock"]).ToHaveTextAsync("--:--");
        await Expect(this[".badge.swath"]).ToContainTextAsync("0コマ");
        await Page.ShowsAsync(ShadedSea);
        await this["#live"].ClickAsync();
        await Expect(this["#notice .panel"]).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task A_span_that_ends_at_midnight_is_labelled_with_the_day_that_it_covers()
    {
        await ServeAsync(Frame("2026-12-24T14:50Z", Strong), Frame("2026-12-24T15:00Z", Strong));

        await OpenViewerAsync($"span=2026-12-23T15:00Z--2026-12-24T15:00Z&point={Lat},{Lon}&history=point&until=2026-12-24");

        await Expect(this["#when"]).ToHaveTextAsync("24:00 JST Thu, 24 Dec 2026");
        await Expect(this[".badge.swath"]).ToHaveTextAsync("Highest in 24 Dec 2026 00:00–24:00 · 2 frames");
        await Expect(this["#history-summary .quiet"]).ToHaveTextAsync("24 Dec 2026 · 2 frames");
        await Expect(this["#episodes li"]).ToHaveTextAsync($"24 Dec 2026 23:50–24:00 {Strong.Text}");
    }
}
