using System.Text;
using JmaVil.Core.Radar.Products;
using static JmaVil.Tests.Browser.Scene;
using static Microsoft.Playwright.Assertions;

namespace JmaVil.Tests.Browser;

[Collection(Stage.SecondQueue)]
public sealed class RainTests(Chromium chromium) : BrowserTest(chromium)
{
    /// <summary>
    /// From 12:00 to 15:00 JST: an hour at 15.25 mm/h, an hour with no frames, and an hour at 89.5 mm/h. That is 104.75 mm.
    /// East of the patch it rains at 15.25 mm/h in both hours, and in one frame at 89.5, which is 42.88 mm.
    /// </summary>
    internal static readonly byte[][] ThreeHours = [.. Enumerable.Range(1, 18).Where(step => step is <= 6 or > 12).Select(FrameOfStep)];

    [Fact]
    public async Task A_total_is_labelled_as_one_with_its_hours_and_what_was_not_seen()
    {
        await ServeAsync(ThreeHours);
        await OpenViewerAsync($"product=intensity&point={Lat},141.12");
        await Expect(this["#value"]).ToHaveTextAsync("89.5 mm/h");

        await this["#swath"].SelectOptionAsync("total:3");

        await Expect(this["#answer > *"]).ToContainTextAsync(["Total in 3 h", "104.75 mm", "Not seen: 60 minutes of 3 hours."]);
        await Expect(this["#legend b"]).ToHaveTextAsync("Totalmm");
        await Expect(this["#legend li"]).ToHaveTextAsync(["0", "20", "40", "60", "80", "100", "120", "150"]);
        await Expect(this["#series rect"]).ToHaveTextAsync(["1 Aug 2024 12:00–13:00 15.25 mm", "1 Aug 2024 14:00–15:00 89.5 mm"]);
        await Expect(this["#series text.running"]).ToHaveTextAsync("Total 104.75 mm");

        // The class from 100 mm is ff9900. The hour that was not seen shades it, and does not hide it.
        await Page.ShowsAsync(0xc48933ff);

        await this["#swath"].SelectOptionAsync("total:1");
        await Expect(this["#value"]).ToHaveTextAsync("89.5 mm");
        await Expect(this["#reading .caveat"]).ToHaveCountAsync(0);
        await Page.ShowsAsync(Strong.Color);

        await this["#language"].ClickAsync();
        await this["#swath"].SelectOptionAsync("3");
        await Expect(this["#answer > p"]).ToContainTextAsync(["3時間の最大", "89.5 mm/h"]);
        await Expect(this["#legend b"]).ToHaveTextAsync("最大mm/h");

        await this["#swath"].SelectOptionAsync("total:span");
        await this["#span-to"].FillAsync("2024-08-01T13:00");
        await Expect(this["#answer > p"]).ToContainTextAsync(["2024年8月1日 12:00–13:00の積算雨量", "15.25 mm"]);
    }

    [Fact]
    public async Task The_bars_of_overlapping_hours_are_those_that_the_total_adds_up()
    {
        byte[] Rainfall(string clock, Echo echo) =>
            Made.Frame($"2024-08-01T{clock}Z", levels => levels.Paint(Row, Column, 12, 12, echo.Level), Product.Rainfall);
        await ServeAsync(Rainfall("04:00", Moderate), Rainfall("05:00", Moderate), Rainfall("05:30", Strong));

        await OpenViewerAsync($"product=rainfall&swath=3&total=true&point={Lat},141.12");

        await Expect(this["#value"]).ToHaveTextAsync("30.5 mm");
        await Expect(this["#series rect"]).ToHaveTextAsync(["1 Aug 2024 12:00–13:00 15.25 mm", "1 Aug 2024 13:00–14:00 15.25 mm"]);
        await Expect(this["#series text.running"]).ToHaveTextAsync("Total 30.5 mm");
    }

    [Fact]
    public async Task Sites_rank_by_their_totals_and_an_area_by_its_mean()
    {
        await ServeAsync(ThreeHours);
        await OpenViewerAsync("product=intensity&swath=3&total=true");

        // Half of the basin is in the patch, and half is dry.
        await DropAsync("sites.csv", Encoding.UTF8.GetBytes($"""
            name,WKT
            East,POINT(141.2 {Lat})
            Basin,"POLYGON((140.85 34.9,141.15 34.9,141.15 35,140.85 35,140.85 34.9))"
            Patch,POINT({Lon} {Lat})
            """));

        await Expect(this["#site-rows tr"]).ToContainTextAsync(["Patch 104.75 mm", "Basin mean 52.3", "East 42.88 mm"]);
        await Expect(this["#site-rows tr"].Nth(1)).ToContainTextAsync("wettest cell 104.75 mm60 minutes not seen");
    }

    [Fact]
    public async Task A_history_takes_a_measure_and_shows_the_rain_behind_an_episode()
    {
        await ServeAsync(ThreeHours);
        await OpenViewerAsync($"product=intensity&point={Lat},141.12&history=point");

        // The hour that was not seen ends no spell, so the first hour's rain still counts.
        await this["#history-measure"].SelectOptionAsync("continuous:3h:2mm");
        await Expect(this["#episodes li"]).ToHaveTextAsync("1 Aug 2024 15:00 104.75 mm");

        // With 20 mm/h as a lull, the first hour starts no spell.
        await this["#history .lull input"].FillAsync("20");
        await Expect(this["#history .found"]).ToHaveTextAsync("No hit was seen");

        await this["#history-measure"].SelectOptionAsync("effective:1.5h");
        await Expect(this["#history-fields summary"]).ToContainTextAsync("Effective rain ≥ 40 mm");
        await Expect(this["#episodes li"]).ToContainTextAsync("14:30–15:00");

        await this["#history-measure"].SelectOptionAsync("total:1h");
        await Expect(this["#episodes li"]).ToHaveTextAsync("1 Aug 2024 14:30–15:00 89.5 mm");
        await this["#episodes .episode"].ClickAsync();
        await Expect(this["#answer > p"]).ToContainTextAsync(["Total in 1 h", "89.5 mm"]);

        // A threshold that was typed stays. On a phone the measure is in sight though the other fields are folded.
        await this["#history .threshold input"].FillAsync("77");
        await Page.Keyboard.PressAsync("Enter");
        await Page.SetViewportSizeAsync(390, 720);
        await Expect(this[".radius"]).ToBeHiddenAsync();
        await this["#history-measure"].SelectOptionAsync("continuous:3h:2mm");
        await Expect(this["#history-fields summary"]).ToContainTextAsync("Continuous rain ≥ 77 mm");
    }

    private static byte[] FrameOfStep(int step) => Made.Frame(
        $"2024-08-01T0{3 + (step / 6)}:{step % 6}0Z",
        levels =>
        {
            levels.Paint(Row, Column, 12, 12, step <= 6 ? Moderate.Level : Strong.Level);
            levels.Paint(Row, Column + 12, 12, 12, step == 3 ? Strong.Level : Moderate.Level);
        },
        Product.Intensity);
}
