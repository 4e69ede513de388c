using System.Net;
using System.Text.RegularExpressions;
using JmaVil.Core.Radar.Products;
using static JmaVil.Tests.Browser.Scene;
using static Microsoft.Playwright.Assertions;

namespace JmaVil.Tests.Browser;

[Collection(Stage.FirstQueue)]
public sealed class MapTests(Chromium chromium) : BrowserTest(chromium)
{
    private const string Noon = "2024-08-01T03:00Z";

    [Fact]
    public async Task Echoes_are_drawn_where_the_data_has_them_and_no_data_is_shaded()
    {
        Device.DeviceScaleFactor = 1;
        await ServeAsync(Frame(Noon, Strong, levels =>
        {
            levels.Paint(Row, Column + 24, 12, 12, Faint.Level);
            levels.Paint(Row + 24, Column, 12, 12, level: 0);
        }));
        await OpenViewerAsync();

        await Page.ShowsAsync(Strong.Color, 34.993, 141.008);
        await Page.ShowsAsync(Strong.Color, 34.907, 141.142);
        await Page.ShowsAsync(Sea, 35.007, 141.008);
        await Page.ShowsAsync(Sea, 34.907, 141.158);
        await Page.ShowsAsync(Faint.Color, lon: 141.37);
        await Page.ShowsAsync(ShadedSea, lat: 34.75);
        await Expect(this["#legend"]).ToHaveTextAsync("013510203050 kg/m² No echo No data");

        // The grid ends at 150 E.
        await Page.GotoAsync($"{Server.Url}/#opacity=100&camera={Zoom},{Lat},150");
        await Page.ShowsAsync(ShadedSea, lon: Lon + 0.1);
        await Page.ShowsAsync(Sea, lon: Lon - 0.1);

        // Inland Hokkaido, from the coastlines that the server carries.
        await Page.GotoAsync($"{Server.Url}/#camera={Zoom},43.4,142.9");
        await Page.ShowsAsync(0xdad7c3ff);
    }

    [Fact]
    public async Task A_click_reads_the_value_the_class_and_the_mesh_code()
    {
        await ServeAsync(Frame(Noon, Strong, levels => levels.Paint(Row + 24, Column, 12, 12, level: 0)));
        await OpenViewerAsync();

        await Page.ClickMapAsync();
        await Expect(this["#value"]).ToHaveTextAsync("89.5 kg/m²");
        await Expect(this["#class"]).ToHaveTextAsync("class 89–90");
        await Expect(this["#place"]).ToContainTextAsync("Mesh 52413045");

        await Page.ClickMapAsync(lon: 141.4);
        await Expect(this["#value"]).ToHaveTextAsync("No echo");
        await Page.ClickMapAsync(lat: 34.75);
        await Expect(this["#value"]).ToHaveTextAsync("No data");
    }

    [Fact]
    public async Task The_view_is_kept_in_the_address_and_nonsense_there_gives_way_to_defaults()
    {
        await ServeAsync(
            Frame(Noon, Strong), Made.Frame(Noon, levels => levels.Paint(Row, Column, 12, 12, Moderate.Level), Product.Intensity),
            Made.Frame("2024-08-01T03:10Z", product: Product.Intensity));
        await OpenViewerAsync();

        await this["#product"].SelectOptionAsync("intensity");
        await Expect(this["#clock"]).ToHaveTextAsync("12:10");
        await this["#earlier"].ClickAsync();
        await this["#zone"].ClickAsync();
        await this["#language"].ClickAsync();
        await this["#open-settings"].ClickAsync();
        await this["#opacity"].FillAsync("50");
        await Expect(Page)
            .ToHaveURLAsync(new Regex("#product=intensity&time=2024-08-01T03:00:00Z&opacity=50&zone=UTC&lang=ja&camera=8,34.954,141.07$"));
        await Page.ReloadAsync();

        await Expect(this["#when"]).ToHaveTextAsync("03:00 UTC 2024年8月1日(木)");
        await Expect(this["#legend"]).ToContainTextAsync("mm/h");

        // 15.25 mm/h is 0041ff, here half and half with the sea.
        await Page.ShowsAsync(0x5085e7ff);

        await Page.GotoAsync(
            $"{Server.Url}/#product=../x&time=yesterday&swath=7&point=139,35&lang=xx&zone=&opacity=0&camera=8,34.954,141.07");
        await Expect(Page).ToHaveURLAsync($"{Server.Url}/#camera=8,34.954,141.07");
        await Expect(this["#legend"]).ToContainTextAsync("kg/m²");
    }

    [Fact]
    public async Task What_makes_no_sense_in_the_address_is_named()
    {
        await ServeAsync(Frame(Noon, Strong));
        await OpenViewerAsync();

        await Page.EvaluateAsync("location.hash = 'time=2024-08-01T15:10&point=139.77,35.68&zone=JST&storms=false'");

        await Expect(this["#notice .text"]).ToHaveTextAsync(
            "Not understood in the address, and left out: time=2024-08-01T15:10, point=139.77,35.68");
        await Page.ClickMapAsync();
        await Expect(this["#notice .panel"]).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task The_layers_are_radars_by_status_and_only_when_chosen_the_map_of_GSI()
    {
        // Two bits a radar, from the lowest: Sapporo 1, Kushiro 2, Hakodate 3, and 0 for the rest.
        await ServeAsync(Frame(Noon, Strong, flags: 0b11_10_01));
        await OpenViewerAsync();
        await StandInForGsiAsync(0x000000ff);
        await Page.ShowsAsync(Strong.Color);
        Assert.DoesNotContain(Requests, url => url.Contains("gsi.go.jp", StringComparison.Ordinal));
        await Expect(this["#map .radar"]).ToHaveCountAsync(20);
        await Expect(this["#map .radar.echo"]).ToHaveAccessibleNameAsync("Sapporo: Echo");
        await Expect(this["#map .radar.noEcho"]).ToHaveAccessibleNameAsync("Kushiro: No echo");
        await Expect(this["#map .radar.noOperation"]).ToHaveTextAsync("Hakodate");

        await this["#open-settings"].ClickAsync();
        await this["#show-radars"].UncheckAsync();
        await this["#show-gsi"].CheckAsync();

        await Expect(this["#map .radar"]).ToHaveCountAsync(0);
        await Page.ShowsAsync(0x000000ff, lon: 140.9);
        await Page.ShowsAsync(Strong.Color);
        Assert.Contains($"https://cyberjapandata.gsi.go.jp/xyz/pale/{Pictures.Locate(Lat, Lon, Zoom + 1).Tile}.png", Requests);
        await Expect(this["#credits"].GetByText("地理院タイル")).ToBeVisibleAsync();
    }

    [Fact]
    public async Task The_files_revalidate_and_come_with_their_policy_and_licences()
    {
        Needs.Program("npm");
        await ServeAsync();

        var page = await Server.Http.GetAsync("");
        var again = await Server.Http.SendAsync(new(HttpMethod.Get, "") { Headers = { IfNoneMatch = { page.Headers.ETag } } });
        var licences = await Server.Http.GetStringAsync("viewer/licenses.txt");

        Assert.StartsWith("default-src 'none'; script-src 'self';", page.Header("Content-Security-Policy"), StringComparison.Ordinal);
        Assert.Equal(("no-cache", HttpStatusCode.NotModified), (page.Header("Cache-Control"), again.StatusCode));
        Assert.All(
            [
                "MapLibre contributors", "==== world-atlas", "==== earcut", "==== lit-html", "OpenStreetMap contributors", "GeoNames",
                "Japan Post",
            ],
            name => Assert.Contains(name, licences, StringComparison.Ordinal));
    }
}
