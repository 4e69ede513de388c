using System.IO.Compression;
using System.Text.RegularExpressions;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace JmaVil.Tests.Browser;

/// <summary>A test with a server and a tab. It fails at any console error, or request to another host, that it did not foresee.</summary>
[Slow]
public abstract class BrowserTest(Chromium chromium) : IAsyncDisposable
{
    private readonly List<string> foreseen = [];
    private Stage? stage;
    private Tab? tab;

    private protected TestServer Server { get; set; }

    private protected IPage Page => tab.Page;

    /// <summary>At a quarter of the usual density, since every pixel is drawn in software.</summary>
    private protected BrowserNewContextOptions Device { get; } = new()
    {
        ViewportSize = new() { Width = Stage.Width, Height = Stage.Height },
        DeviceScaleFactor = 0.25f,
        Locale = "en-US",
        ReducedMotion = ReducedMotion.Reduce,
    };

    /// <summary>What the tab may ask for, besides the server.</summary>
    private protected List<string> OtherHosts { get; } = [];

    private protected IEnumerable<string> Requests => tab.Requests;

    private protected ILocator this[string selector] => Page.Locator(selector);

    public async ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        var strays = tab?.Requests.Where(url => url.StartsWith("http", StringComparison.Ordinal)
            && !OtherHosts.Append(Server.Url).Any(host => url.StartsWith($"{host}/", StringComparison.Ordinal)));
        List<string> faults =
        [
            .. tab?.Errors.Where(error => !foreseen.Any(error.Contains)) ?? [], .. strays?.Select(url => $"A request went to {url}") ?? [],
        ];
        if (tab is not null && tab != stage?.Viewer)
        {
            await tab.DisposeAsync();
        }

        if (stage is not null)
        {
            await chromium.TakeBackAsync(stage);
        }
        else if (Server is not null)
        {
            await Server.DisposeAsync();
        }

        Assert.True(faults.Count == 0, string.Join('\n', faults.Take(5)));
    }

    /// <summary>Allows the console errors that have one of these texts.</summary>
    private protected void Foresee(params string[] texts) => foreseen.AddRange(texts);

    /// <summary>Borrows a <see cref="Stage"/>, and stores the frames in it.</summary>
    private protected async Task ServeAsync(params IEnumerable<byte[]> messages)
    {
        stage = await chromium.LendAsync(isSharp: Device.DeviceScaleFactor == 1);
        Server = stage.Server;
        if (messages.ToList() is [_, ..] some)
        {
            await Server.StoreAsync(some);
        }
    }

    /// <summary>Starts a server for this test alone. The viewer is then loaded afresh.</summary>
    private protected async Task ServeAsync(TimeProvider clock, params string[] settings) =>
        Server = await TestServer.StartAsync(clock, settings);

    /// <summary>Opens the tab in a browser that is itself in Japanese, so that its date fields begin with the year.</summary>
    private protected async Task UseJapaneseBrowserAsync()
    {
        Needs.Require(File.Exists("/usr/lib/chromium/locales/ja.pak"), "Debian's chromium-l10n is not installed.");
        Device.Locale = "ja-JP";
        tab = await chromium.OpenTabAsync(Device, language: "ja");
    }

    private protected async Task OpenAsync(string url)
    {
        tab ??= await chromium.OpenTabAsync(Device);
        await Page.GotoAsync(url);
    }

    /// <summary>Opens the viewer on <see cref="Scene"/>'s patch, opaque so that colours are exact, and waits until the map is up.</summary>
    private protected async Task OpenViewerAsync(string view = "", string? site = null, string? camera = null)
    {
        // The build leaves the viewer out where there is no Node.
        Needs.Program("npm");
        var url = $"{site ?? Server.Url}/#{view}&opacity=100&camera={camera ?? $"{Scene.Zoom},{Scene.Lat},{Scene.Lon}"}";
        if (stage?.Viewer is { } sleeping)
        {
            tab = sleeping;
            await stage.WakeAsync(url);
        }
        else
        {
            await OpenAsync(url);
            stage?.Viewer = tab;
        }

        await this["#map[aria-busy=false]"].WaitForAsync();
    }

    /// <summary>Answers for GSI with tiles of one colour.</summary>
    private protected async Task StandInForGsiAsync(uint color)
    {
        const string Gsi = "https://cyberjapandata.gsi.go.jp";
        var tile = Screen.PlainTile(color);
        OtherHosts.Add(Gsi);
        tab ??= await chromium.OpenTabAsync(Device);
        await Page.RouteAsync($"{Gsi}/**", route => route.FulfillAsync(new() { BodyBytes = tile, ContentType = "image/png" }));
    }

    /// <summary>Holds back the requests that match, until the result is given to the source that this returns.</summary>
    private protected async Task<TaskCompletionSource> HoldAsync(string pattern)
    {
        var release = new TaskCompletionSource();
        await Page.RouteAsync(new Regex(pattern), async route =>
        {
            await release.Task;
            await route.ContinueAsync();
        });
        return release;
    }

    /// <summary>Fails the requests that match as a cut in the network does, until the page's routes are removed.</summary>
    private protected async Task CutAsync(string pattern)
    {
        Foresee("net::ERR_", "Failed to fetch");
        await Page.RouteAsync(new Regex(pattern), route => route.AbortAsync());
    }

    /// <summary>Ends a cut, and tells the page so as a browser does.</summary>
    private protected async Task BackOnlineAsync()
    {
        await Page.UnrouteAllAsync();
        await Page.EvaluateAsync("dispatchEvent(new Event('online'))");
    }

    private protected async Task SearchAsync(string text)
    {
        await this["#open-search"].ClickAsync();
        await this["#query"].FillAsync(text);
        await Page.Keyboard.PressAsync("Enter");
    }

    private protected Task DropAsync(string name, byte[] content) => DropAsync((name, content));

    private protected async Task DropAsync(params (string Name, byte[] Content)[] files)
    {
        var dataTransfer = await Page.EvaluateHandleAsync("""
            (files) => {
              const transfer = new DataTransfer();
              for (const [name, base64] of files) {
                transfer.items.add(new File([Uint8Array.from(atob(base64), letter => letter.charCodeAt(0))], name));
              }
              return transfer;
            }
            """, files.Select(file => new[] { file.Name, Convert.ToBase64String(file.Content) }).ToArray());
        await this["#map"].DispatchEventAsync("dragover", new { dataTransfer });
        await Expect(this["#drop-target"]).ToBeVisibleAsync();
        await this["#map"].DispatchEventAsync("drop", new { dataTransfer });
    }

    /// <summary>Presses a button, and gives the file that the browser saves.</summary>
    private protected async Task<(string Name, byte[] Content)> SaveAsync(string button)
    {
        var download = await Page.RunAndWaitForDownloadAsync(() => this[button].ClickAsync());
        return (download.SuggestedFilename, await File.ReadAllBytesAsync(await download.PathAsync()));
    }

    /// <summary>The XML of a workbook's first sheet.</summary>
    private protected static async Task<string> FirstSheetOfAsync(byte[] workbook)
    {
        await using var zip = new ZipArchive(new MemoryStream(workbook));
        using var sheet = new StreamReader(await zip.GetEntry("xl/worksheets/sheet1.xml").OpenAsync());
        return await sheet.ReadToEndAsync();
    }
}
