using System.Text;
using System.Text.RegularExpressions;
using JmaVil.Core.Radar.Products;
using static JmaVil.Tests.Browser.Scene;
using static Microsoft.Playwright.Assertions;

namespace JmaVil.Tests.Browser;

[Collection(Stage.FirstQueue)]
public sealed class QuestionTests(Chromium chromium) : BrowserTest(chromium)
{
    [Fact]
    public async Task A_click_plots_the_series_and_a_new_frame_joins_it()
    {
        await ServeAsync(
            Frame("2024-08-01T03:00Z", null), Frame("2024-08-01T03:10Z", Strong),
            Frame("2024-08-01T03:30Z", null, levels => Array.Clear(levels)),
            Frame("2024-08-01T03:40Z", Moderate));
        await OpenViewerAsync();

        await Page.ClickMapAsync();

        string[] samples = ["12:00 No echo", "12:10 89.5 kg/m²", "12:30 No data", "12:40 15.25 kg/m²"];
        await Expect(this["#series rect"]).ToHaveTextAsync(samples);
        var bars = await this["#series rect"].EvaluateAllAsync<double[][]>(
            "bars => bars.map(bar => [bar.x.baseVal.value, bar.height.baseVal.value])");
        Assert.Equal(15.25 / 89.5, bars[3][1] / bars[1][1], precision: 3);
        Assert.Equal(2, (bars[2][0] - bars[1][0]) / (bars[1][0] - bars[0][0]), precision: 3);

        await Server.StoreAsync(Frame("2024-08-01T03:50Z", null));
        await Expect(this["#series rect"]).ToHaveTextAsync([.. samples, "12:50 No echo"]);
    }

    [Fact]
    public async Task Storms_are_outlined_and_listed_strongest_first_and_a_click_flies_to_one()
    {
        Device.DeviceScaleFactor = 1;

        // The stronger storm is at 33 N 135 E, far out of view.
        await ServeAsync(
            Frame("2024-08-01T03:00Z", Moderate, levels => levels.Paint(1800, 1360, 3, 3, Strong.Level)),
            Made.Frame("2024-08-01T03:00Z", levels => levels.Paint(Row, Column, 12, 12, Moderate.Level), Product.EchoTop1Km));
        await OpenViewerAsync();
        await Page.ShowsAsync(Moderate.Color);
        var (x, y) = Page.PixelOf(Lat, 141, (Lat, Lon), Zoom + 1);

        await this["#open-settings"].ClickAsync();
        await this["#show-storms"].CheckAsync();

        await Expect(this["#storm-count"]).ToHaveTextAsync("2 storms ≥ 10 kg/m²");
        await Expect(this["#storm-list b"]).ToHaveTextAsync([Strong.Text, Moderate.Text]);
        await Expect(this["#storm-list li"].Last).ToContainTextAsync("top 15.25 km · 1.0 g/m³");
        await Soon.TrueAsync(async () => await Page.ColorAsync((x - 1, y)) >> 24 < 0x60);
        await Page.HasColorAsync((x + 1, y), Moderate.Color);
        await Expect(this["#storms"]).ToContainTextAsync("under 4 km² are left out");

        await this["#storm-list button"].First.ClickAsync();
        await Expect(Page).ToHaveURLAsync(new Regex(@"point=32\.99\d*,135\.00\d*&.*camera=8,3[23]\.\d+,13[45]\."));
        await Expect(this["#value"]).ToHaveTextAsync(Strong.Text);
        await Expect(this[".pin"]).ToBeInViewportAsync();

        await this["#storms .threshold input"].FillAsync("20");
        await Page.Keyboard.PressAsync("Enter");
        await Expect(this["#storm-count"]).ToHaveTextAsync("1 storm ≥ 20 kg/m²");
    }

    [Fact]
    public async Task A_track_is_drawn_over_its_storm_and_a_tap_gives_its_speed_and_direction()
    {
        Device.DeviceScaleFactor = 1;

        // Twelve cells of 1.141 km in ten minutes.
        await ServeAsync(Enumerable.Range(0, 3).Select(n =>
            Frame($"2024-08-01T03:{n}0Z", null, levels => levels.Paint(Row, Column + (12 * (n - 2)), 12, 12, Strong.Level))));
        await OpenViewerAsync("storms=true");
        var (x, y) = Page.PixelOf(34.95, 140.95, (Lat, Lon), Zoom + 1);

        await Expect(this["#storm-list"]).ToContainTextAsync("moved east, 82 km/h");
        await Page.HasColorAsync((x, y), 0x45107aff);
        await Page.HasColorAsync(Page.PixelOf(34.95, 141.03, (Lat, Lon), Zoom + 1), 0x45107aff);
        await Page.ShowsAsync(Strong.Color, 34.95, 141.12);
        await Page.ShowsAsync(Sea, 34.95, 141.2);

        await this[".tracks"].SelectOptionAsync("0");
        await Page.HasColorAsync((x, y), Sea);

        await this["#close-storms"].ClickAsync();
        await Page.ClickMapAsync();
        await Expect(this["#motion"]).ToHaveTextAsync("This storm moved east, 82 km/h");
    }

    [Fact]
    public async Task What_is_in_view_is_saved_as_CSV_or_GeoTIFF()
    {
        await ServeAsync(Frame("2024-08-01T03:00Z", Strong), Frame("2024-08-01T03:10Z", null));
        await OpenViewerAsync("swath=1");
        await this["#open-settings"].ClickAsync();

        var csv = await SaveAsync("#save-csv");
        await Expect(this["#settings"]).ToBeHiddenAsync();
        await this["#open-settings"].ClickAsync();
        var tiff = await SaveAsync("#save-tif");

        // 900 pixels of 2¹⁷ round the earth are 2.47°, or 198 cells and parts of one or two more.
        var rows = Encoding.UTF8.GetString(csv.Content).Split('\n', StringSplitOptions.RemoveEmptyEntries)[1..];
        Assert.Equal(144, rows.Count(row => row.Contains(",89.5", StringComparison.Ordinal)));
        Assert.InRange(rows.Select(row => row.Split(',')[1]).Distinct().Count(), 198, 200);
        Assert.Equal("vil-max-1h-20240801021000-20240801031000.tif", tiff.Name);
        Assert.Equal("II*"u8, tiff.Content.AsSpan(0, 3));
    }

    [Fact]
    public async Task A_swath_shows_the_highest_value_of_its_hours_or_the_reason_that_it_cannot()
    {
        await ServeAsync(Frame("2024-08-01T00:00Z", Strong), Frame("2024-08-01T05:00Z", Moderate), Frame("2024-08-01T06:00Z", null));
        await OpenViewerAsync($"point={Lat},141.12");

        foreach (var (hours, badge, value, color) in new[]
        {
            ("24", "Highest in 24 h · 3 frames", Strong.Text, Strong.Color),
            ("3", "Highest in 3 h · 2 frames", Moderate.Text, Moderate.Color),
            ("1", "Highest in 1 h · 1 frame", "No echo", Sea),
        })
        {
            await this["#swath"].SelectOptionAsync(hours);
            await Expect(this[".badge.swath"]).ToHaveTextAsync(badge);
            await Expect(this["#value"]).ToHaveTextAsync(value);
            await Page.ShowsAsync(color);
        }

        // A late frame inside the span changes the swath, though its last frame is the same.
        await Server.StoreAsync(Frame("2024-08-01T05:30Z", Strong));
        await Page.ShowsAsync(Strong.Color);

        Foresee("status of 422", "2024-08-01T05:40:00Z");
        await Server.StoreAsync(Made.Frame("2024-08-01T05:40Z", table: new(decimalScale: 0, [0, 7])));
        await Expect(this["#notice"]).ToContainTextAsync("2024-08-01T05:40:00Z");
        await Page.ShowsAsync(ShadedSea);
    }
}
