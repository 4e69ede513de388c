using JmaVil.Tests.Browser;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

[assembly: AssemblyFixture(typeof(Chromium))]

namespace JmaVil.Tests.Browser;

/// <summary>The one browser that all tests share. It starts when first needed, so that its absence skips tests.</summary>
public sealed class Chromium : IAsyncDisposable
{
    /// <summary>A map draws itself again for each tile that arrives. In software, five pictures a second are enough.</summary>
    internal const int FrameMs = 200;

    private static readonly string FewFrames = $$"""
        window.requestAnimationFrame = (draw) => setTimeout(() => draw(performance.now()), {{FrameMs}});
        window.cancelAnimationFrame = clearTimeout;
        """;

    private readonly Lazy<Task<(IPlaywright Driver, IBrowser Browser)>> running = new(StartAsync);
    private readonly List<Stage> idle = [];

    internal async Task<Tab> OpenTabAsync(BrowserNewContextOptions device)
    {
        // Each test looks for itself, and so prints its own reason for a skip.
        FindProgram();
        var deadline = (float)Soon.Deadline.TotalMilliseconds;
        var context = await (await running.Value).Browser.NewContextAsync(device);
        await context.AddInitScriptAsync(FewFrames);
        context.SetDefaultTimeout(deadline);
        SetDefaultExpectTimeout(deadline);
        return await Tab.OpenAsync(context);
    }

    internal async Task<Stage> LendAsync(bool isSharp)
    {
        lock (idle)
        {
            if (idle.Find(stage => stage.IsSharp == isSharp) is { } stage && idle.Remove(stage))
            {
                return stage;
            }
        }

        return new Stage(await TestServer.StartAsync(), isSharp);
    }

    /// <summary>A test that failed may have left the page in any state, so its stage is not used again.</summary>
    internal async ValueTask TakeBackAsync(Stage stage)
    {
        if (TestContext.Current.TestState?.Result == TestResult.Failed)
        {
            await stage.DisposeAsync();
            return;
        }

        await stage.ClearAsync();
        lock (idle)
        {
            idle.Add(stage);
        }
    }

    public async ValueTask DisposeAsync()
    {
        await Task.WhenAll(idle.Select(stage => stage.DisposeAsync().AsTask()));
        if (running is { IsValueCreated: true, Value.IsCompletedSuccessfully: true })
        {
            var (driver, browser) = await running.Value;
            await browser.DisposeAsync();
            driver.Dispose();
        }
    }

    /// <summary>The shell has no window furniture to start for each tab.</summary>
    private static string FindProgram() => Needs.Find("chromium-headless-shell") ?? Needs.Program("chromium");

    private static async Task<(IPlaywright, IBrowser)> StartAsync()
    {
        var program = FindProgram();
        var driver = await Playwright.CreateAsync();
        return (driver, await driver.Chromium.LaunchAsync(new()
        {
            ExecutablePath = program,

            // No name resolves, so nothing that a page asks for can leave the machine.
            Args = ["--enable-unsafe-swiftshader", "--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
        }));
    }
}
