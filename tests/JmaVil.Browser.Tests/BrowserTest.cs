using System.Collections.Concurrent;

namespace JmaVil.Browser.Tests;

/// <summary>A test with a server and a tab. It fails at any console error, or request to another host, that it did not foresee.</summary>
public abstract class BrowserTest(Chromium chromium) : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> faults = [];
    private readonly List<string> foreseen = [];
    private IBrowserContext? context;

    private protected TestServer Server { get; set; }

    private protected IPage Page { get; private set; }

    private protected BrowserNewContextOptions Device { get; } =
        new() { ViewportSize = new() { Width = 900, Height = 640 }, Locale = "en-US" };

    /// <summary>What the tab may ask for, besides the server.</summary>
    private protected List<string> OtherHosts { get; } = [];

    private protected ILocator this[string selector] => Page.Locator(selector);

    public async ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        var unforeseen = faults.Where(fault => !foreseen.Any(fault.Contains)).ToList();
        if (context is not null)
        {
            await context.DisposeAsync();
        }

        if (Server is not null)
        {
            await Server.DisposeAsync();
        }

        Assert.True(unforeseen.Count == 0, string.Join('\n', unforeseen.Take(5)));
    }

    /// <summary>Allows the console errors that have one of these texts.</summary>
    private protected void Foresee(params string[] texts) => foreseen.AddRange(texts);

    private protected async Task ServeAsync(params IEnumerable<byte[]> messages) =>
        Server = messages.Any() ? await TestServer.WithFramesAsync(messages) : await TestServer.StartAsync();

    private protected async Task ServeAsync(TimeProvider clock, params string[] settings) =>
        Server = await TestServer.StartAsync(clock, settings);

    private protected async Task OpenAsync(string url)
    {
        await OpenTabAsync();
        await Page.GotoAsync(url);
    }

    /// <summary>Opens the viewer on <see cref="Scene"/>'s patch, opaque so that colours are exact, and waits until the map is up.</summary>
    private protected async Task OpenViewerAsync(string view = "", string? site = null)
    {
        // The build leaves the viewer out where there is no Node.
        Needs.Program("npm");
        await OpenAsync($"{site ?? Server.Url}/#{view}&opacity=100&camera={Scene.Zoom},{Scene.Lat},{Scene.Lon}");
        await Expect(this["#map"]).ToHaveAttributeAsync("aria-busy", "false");
    }

    /// <summary>Answers for GSI with tiles of one colour.</summary>
    /// <returns>The addresses asked for, as they come.</returns>
    private protected async Task<ConcurrentQueue<string>> StandInForGsiAsync(uint color)
    {
        const string Gsi = "https://cyberjapandata.gsi.go.jp";
        var (asked, tile) = (new ConcurrentQueue<string>(), Screen.PlainTile(color));
        OtherHosts.Add(Gsi);
        await OpenTabAsync();
        await context.RouteAsync($"{Gsi}/**", route =>
        {
            asked.Enqueue(route.Request.Url);
            return route.FulfillAsync(new() { BodyBytes = tile, ContentType = "image/png" });
        });
        return asked;
    }

    private async Task OpenTabAsync()
    {
        if (context is not null)
        {
            return;
        }

        context = await chromium.NewContextAsync(Device);
        context.WebError += (_, error) => faults.Enqueue(error.Error);
        context.Console += (_, message) => Note(message.Type == "error", $"{message.Text} at {message.Location}");
        context.Request += (_, request) => Note(
            request.Url.StartsWith("http", StringComparison.Ordinal)
            && !OtherHosts.Append(Server.Url).Any(host => request.Url.StartsWith($"{host}/", StringComparison.Ordinal)),
            $"A request went to {request.Url}");
        Page = await context.NewPageAsync();
    }

    private void Note(bool isFault, string text)
    {
        if (isFault)
        {
            faults.Enqueue(text);
        }
    }
}
