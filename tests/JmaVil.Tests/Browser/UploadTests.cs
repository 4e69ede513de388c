using JmaVil.Core.Radar.Products;
using static JmaVil.Tests.Browser.Scene;
using static Microsoft.Playwright.Assertions;

namespace JmaVil.Tests.Browser;

[Collection(Stage.SecondQueue)]
public sealed class UploadTests(Chromium chromium) : BrowserTest(chromium)
{
    [Fact]
    public async Task A_dropped_file_is_uploaded_with_the_write_key_and_shown()
    {
        await ServeAsync(Made.Frame("2024-08-02T00:00Z", product: Product.Intensity), Frame("2024-08-02T00:00Z", Faint));
        await OpenViewerAsync("product=intensity");

        var bundle = Made.Tar(("frame.bin", Frame("2024-08-01T03:00Z", Strong)), ("readme.txt", "Hello"u8.ToArray()));
        await DropAsync("bundle.tar", bundle);
        await SendAsync(Api.Key);

        await Expect(this["#notice li"]).ToContainTextAsync(
            ["Vertically integrated liquid: 1 new frame.", "readme.txt. It holds no GRIB2 data."]);
        await Page.ShowsAsync(Strong.Color);
        await Expect(this["#product"]).ToHaveValueAsync("vil");
        await Expect(this["#clock"]).ToHaveAttributeAsync("datetime", "2024-08-01T03:00:00Z");

        await this["#language"].ClickAsync();
        await DropAsync("bundle.tar", bundle);
        await this["#send"].ClickAsync();
        await Expect(this["#notice li"]).ToContainTextAsync(["鉛直積算雨水量：新規 0コマ、変更なし 1コマ。", "readme.txt」は対象外です。 GRIB2 のデータが含まれていません。"]);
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

        await DropAsync(("cut.bin", Frame("2024-08-01T03:10Z", Strong)[..200]), ("other.bin", Frame("2024-08-01T03:00Z", Strong)));
        await this["#send"].ClickAsync();
        await this["#replace"].ClickAsync();
        await Expect(this["#reasons"]).ToContainTextAsync("1 replaced");
        await this["#cancel-upload"].ClickAsync();
        await Page.ShowsAsync(Strong.Color);
    }

    private async Task SendAsync(string key)
    {
        await Page.GetByLabel("Write key").FillAsync(key);
        await Page.Keyboard.PressAsync("Enter");
    }
}
