using JmaVil.Browser.Tests;

[assembly: AssemblyFixture(typeof(Chromium))]

// WebGL in software is heavy, so more tabs at a time would only wait for each other.
[assembly: CollectionBehavior(MaxParallelThreads = 2)]

namespace JmaVil.Browser.Tests;

/// <summary>The one browser that all tests share. It starts when first needed, so that its absence skips tests.</summary>
public sealed class Chromium : IAsyncDisposable
{
    private readonly Lazy<Task<(IPlaywright Driver, IBrowser Browser)>> running = new(StartAsync);

    public async Task<IBrowserContext> NewContextAsync(BrowserNewContextOptions options)
    {
        var deadline = (float)Soon.Deadline.TotalMilliseconds;
        var context = await (await running.Value).Browser.NewContextAsync(options);
        context.SetDefaultTimeout(deadline);
        SetDefaultExpectTimeout(deadline);
        return context;
    }

    public async ValueTask DisposeAsync()
    {
        if (running is { IsValueCreated: true, Value.IsCompletedSuccessfully: true })
        {
            var (driver, browser) = await running.Value;
            await browser.DisposeAsync();
            driver.Dispose();
        }
    }

    private static async Task<(IPlaywright, IBrowser)> StartAsync()
    {
        var program = Needs.Program("chromium");
        var driver = await Playwright.CreateAsync();
        return (driver, await driver.Chromium.LaunchAsync(new()
        {
            ExecutablePath = program,

            // No name resolves, so nothing that a page asks for can leave the machine.
            Args = ["--enable-unsafe-swiftshader", "--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
        }));
    }
}
