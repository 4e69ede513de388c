using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.FileProviders;
using static Microsoft.Playwright.Assertions;

namespace JmaVil.Tests.Browser;

/// <summary>Runs the manual's web maps as they are printed, but for the server's address.</summary>
public sealed class WebMapTests(Chromium chromium) : BrowserTest(chromium)
{
    private const uint BaseMap = 0x336633ff;

    /// <summary>Where the style sheet of Leaflet.TimeDimension looks for its icons.</summary>
    private const string IconFonts = "http://netdna.bootstrapcdn.com";

    private string? readKey;

    [Theory]
    [InlineData("Leaflet")]
    [InlineData("OpenLayers")]
    [InlineData("MapLibre")]
    public async Task The_documented_page_shows_the_echo_at_its_place_from_another_origin(string library)
    {
        await using var site = await OpenPageAsync(library, Scene.Frame("2024-08-01T03:00Z", Scene.Strong));

        // Two pixels inside the patch's corners, and two beyond each of its sides.
        foreach (var (lat, lon, color) in new[]
        {
            (34.98, 141.025, Scene.Strong.Color), (34.92, 141.125, Scene.Strong.Color),
            (35.02, 141.07, BaseMap), (34.88, 141.07, BaseMap), (34.95, 140.975, BaseMap), (34.95, 141.175, BaseMap),
        })
        {
            await Page.HasColorAsync(Page.PixelOf(lat, lon, (35.68, 139.77), zoom: 7), color);
        }

        await Expect(this["#map"]).ToContainTextAsync("Japan Meteorological Agency");
    }

    [Fact]
    public async Task Leaflet_needs_the_read_key_only_in_the_address_of_the_TileJSON()
    {
        readKey = "test-read-key";

        await using var site = await OpenPageAsync("Leaflet", Scene.Frame("2024-08-01T03:00Z", Scene.Strong));

        await Page.HasColorAsync(Page.PixelOf(Scene.Lat, Scene.Lon, (35.68, 139.77), zoom: 7), Scene.Strong.Color);
    }

    [Fact]
    public async Task Leaflet_TimeDimension_steps_through_the_frames_of_the_WMS_and_over_their_gaps()
    {
        (string Time, Scene.Echo Echo)[] frames =
            [("2024-08-01T05:00", Scene.Strong), ("2024-08-01T03:10", Scene.Faint), ("2024-08-01T03:00", Scene.Moderate)];
        OtherHosts.Add(IconFonts);
        await using var site =
            await OpenPageAsync("Leaflet.TimeDimension", [.. frames.Select(frame => Scene.Frame($"{frame.Time}Z", frame.Echo))]);

        foreach (var (time, echo) in frames)
        {
            await Expect(this[".timecontrol-date"]).ToContainTextAsync($"{time}:00.000Z");
            await Page.HasColorAsync(Page.PixelOf(Scene.Lat, Scene.Lon, (35.68, 139.77), zoom: 7), echo.Color);
            Assert.Equal(echo.Level, (byte)(await Server.GetAsync($"v1/vil/point?lat={Scene.Lat}&lon={Scene.Lon}&time={time}Z"))["level"]);
            await this[".timecontrol-backward"].ClickAsync();
        }

        await Expect(this["#map"]).ToContainTextAsync("Japan Meteorological Agency");
    }

    private static async Task<WebApplication> StartSiteAsync(string page, string modules)
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        builder.Services.AddRouting();
        var site = builder.Build();
        site.UseStaticFiles(new StaticFileOptions { RequestPath = "/node_modules", FileProvider = new PhysicalFileProvider(modules) });
        site.MapGet("/", () => Results.Text(page, "text/html"));
        site.MapGet("/favicon.ico", Results.NoContent);
        await site.StartAsync();
        return site;
    }

    /// <returns>The site that serves the page.</returns>
    private async Task<WebApplication> OpenPageAsync(string library, params byte[][] frames)
    {
        var manual = string.Concat(Web.ManualPage.All.Select(page => page.Text));
        var section = Regex.Match(
            manual, $@"## .*{library}\s+```sh\nnpm install (?<package>\S+)@(?<major>\d+)\n```\s+```html\n(?<page>[^`]+)```").Groups;
        var modules = await NodePackages.OfAsync("maps");
        var installed = JsonNode.Parse(await File.ReadAllTextAsync(Path.Combine(modules, section["package"].Value, "package.json")));
        Assert.StartsWith($"{section["major"]}.", (string)installed["version"], StringComparison.Ordinal);

        Device.DeviceScaleFactor = 1;
        await ServeAsync(TimeProvider.System, $"JmaVil:ReadKey={readKey}");
        await Server.StoreAsync(frames);
        var page = section["page"].Value.Replace("http://localhost:8080", Server.Url, StringComparison.Ordinal);
        if (readKey is not null)
        {
            page = page.Replace("tilejson.json", $"tilejson.json?key={readKey}", StringComparison.Ordinal);
        }

        var site = await StartSiteAsync(page, modules);
        OtherHosts.Add(site.Urls.First());
        await StandInForGsiAsync(BaseMap);
        await Page.RouteAsync($"{IconFonts}/**", route => route.FulfillAsync(new() { Body = "" }));
        await OpenAsync(site.Urls.First());
        return site;
    }
}
