using JmaVil.Core.Products;
using static JmaVil.Tests.Browser.Scene;
using static Microsoft.Playwright.Assertions;

namespace JmaVil.Tests.Browser;

[Collection(nameof(Stage))]
public sealed class UploadTests(Chromium chromium) : BrowserTest(chromium)
{
    [Fact]
    public async Task A_dropped_file_is_uploaded_with_the_write_key_and_shown()
    {
        await ServeAsync(Made.Frame("2024-08-02T00:00Z", product: Product.Intensity), Frame("2024-08-02T00:00Z", Faint));
        await OpenViewerAsync("product=intensity");

        await DropAsync("bundle.tar", Made.Tar(("frame.bin", Frame("2024-08-01T03:00Z", Strong)), ("readme.txt", "Hello"u8.ToArray())));
        await SendAsync(Api.Key);

        await Expect(this["#notice"]).ToHaveTextAsync("Stored 1 frame. Skipped: 1.");
        await Page.ShowsAsync(Strong.Color);
        await Expect(this["#product"]).ToHaveValueAsync("vil");
        await Expect(this["#clock"]).ToHaveAttributeAsync("datetime", "2024-08-01T03:00:00Z");
    }

    [Fact]
    public async Task A_refusal_shows_the_reason_of_the_server_as_text()
    {
        const string Name = "<img src=x onerror=alert(1)>.bin";
        await ServeAsync(Frame("2024-08-01T03:00Z", Moderate));
        await OpenViewerAsync();
        Foresee("status of 401", "status of 422", "status of 409");

        await DropAsync(Name, Frame("2024-08-01T03:10Z", Strong)[..200]);
        await SendAsync("not-the-key");
        await Expect(this["#reasons"]).ToContainTextAsync("key");
        await SendAsync(Api.Key);
        await Expect(this["#reasons"]).ToContainTextAsync(Name);
        await Expect(this["#upload img"]).ToHaveCountAsync(0);

        await DropAsync("other.bin", Frame("2024-08-01T03:00Z", Strong));
        await this["#send"].ClickAsync();
        await this["#replace"].ClickAsync();
        await Page.ShowsAsync(Strong.Color);
    }

    private async Task SendAsync(string key)
    {
        await Page.GetByLabel("Write key").FillAsync(key);
        await Page.Keyboard.PressAsync("Enter");
    }
}
