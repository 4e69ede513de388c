using System.Text.RegularExpressions;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace JmaVil.Tests.Browser;

public sealed class ExplorerTests(Chromium chromium) : BrowserTest(chromium)
{
    [Fact]
    public async Task The_explorer_has_the_core_first_and_uploads_a_file_with_the_write_key()
    {
        await ServeAsync(TimeProvider.System);

        await UploadAsync(Server.Url, Made.Vil("2024-08-01T03:00Z", tokyoLevel: 141));

        Assert.Equal(141, await Server.TokyoLevelAsync());
        var sections = await this[".opblock-tag > a"].AllInnerTextsAsync();
        Assert.Equal(["Ingest", "Frames", "Points", "Extracts", "Radars", "Tiles"], sections.Take(6));
    }

    [Fact]
    public async Task The_explorer_and_the_viewer_work_through_nginx_under_a_path_prefix()
    {
        using var behind = new Api(new Uri($"http://127.0.0.1:{Loopback.FreePort()}"));
        using var nginx = await Nginx.UnderPrefixAsync(behind);
        await ServeAsync(TimeProvider.System, $"urls={behind.Url}", $"JmaVil:PublicBaseUrl={nginx.Url}");
        OtherHosts.Add(nginx.Url);

        await UploadAsync(nginx.Url, Scene.Frame("2024-08-01T03:00Z", Scene.Moderate));
        await OpenViewerAsync("swath=1", nginx.Url);
        await Page.ShowsAsync(Scene.Moderate.Color);
        await Server.StoreAsync(Scene.Frame("2024-08-01T03:10Z", Scene.Strong));
        await Page.ShowsAsync(Scene.Strong.Color);

        Assert.DoesNotContain(Requests, url => url.StartsWith($"{Server.Url}/", StringComparison.Ordinal));

        // The page would report the end of nginx as a broken stream.
        await Page.CloseAsync();
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task With_the_read_key_the_viewer_draws_and_the_explorer_reads_another_position(bool isPassword)
    {
        const string Key = "test-read-key";
        Device.HttpCredentials = isPassword ? new() { Username = "anyone", Password = Key } : null;
        await ServeAsync(TimeProvider.System, $"JmaVil:ReadKey={Key}");
        await Server.StoreAsync(Scene.Frame("2024-08-01T03:00Z", Scene.Strong));

        await OpenAsync($"{Server.Url}/swagger{(isPassword ? "" : $"?key={Key}")}");
        var point = this[".opblock:has([data-path='/v1/{product}/point'])"];
        await point.Locator(".opblock-summary-control").ClickAsync();
        await point.Locator("tr[data-param-name=lat] input").FillAsync($"{Scene.Lat}");
        await point.Locator("tr[data-param-name=lon] input").FillAsync($"{Scene.Lon}");
        await point.Locator(".execute").ClickAsync();
        await Expect(point.Locator(".live-responses-table tbody .response-col_status")).ToHaveTextAsync("200");
        await Expect(point.Locator(".live-responses-table")).ToContainTextAsync($"\"level\": {Scene.Strong.Level}");

        await Page.Context.ClearCookiesAsync();
        await OpenViewerAsync(site: isPassword ? null : $"{Server.Url}/?key={Key}&from=");
        await Page.ShowsAsync(Scene.Strong.Color);

        await Page.ClickMapAsync();
        await this["#point-report"].ClickAsync();
        await Expect(this["#finding"]).ToContainTextAsync(Scene.Strong.Text);
        await Expect(this["#report-link"]).Not.ToContainTextAsync(Key);
        await Expect(Page).Not.ToHaveURLAsync(new Regex(Key));
        await Page.CloseAsync();
    }

    private async Task UploadAsync(string site, byte[] message)
    {
        await OpenAsync($"{site}/swagger");
        await this[".auth-wrapper .authorize"].ClickAsync();
        var writeKey = this[".auth-container:has(code:text-is('writeKey'))"];
        await writeKey.Locator("input").FillAsync(Api.Key);
        await writeKey.Locator(".authorize").ClickAsync();
        await writeKey.Locator(".btn-done").ClickAsync();

        var ingest = this[".opblock:has([data-path='/v1/ingest'])"];
        await ingest.Locator(".opblock-summary-control").ClickAsync();
        await ingest.Locator("input[type=file]")
            .SetInputFilesAsync(new FilePayload { Name = "frame.bin", MimeType = "application/octet-stream", Buffer = message });
        await ingest.Locator(".execute").ClickAsync();
        await Expect(ingest.Locator(".live-responses-table tbody .response-col_status")).ToHaveTextAsync("201");
        await Expect(ingest.Locator(".request-url pre")).ToContainTextAsync($"{site}/v1/ingest");
    }
}
