using System.Collections;
using System.Collections.Concurrent;
using JmaVil.Tests.Browser;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

[assembly: AssemblyFixture(typeof(Chromium))]

namespace JmaVil.Tests.Browser;

/// <summary>The browser that all tests share. It starts when first needed, so that its absence skips tests.</summary>
public sealed class Chromium : IAsyncDisposable
{
    /// <summary>A map draws itself again for each tile that arrives. In software, five pictures a second are enough.</summary>
    internal const int FrameMs = 200;

    private static readonly string FewFrames = $$"""
        window.requestAnimationFrame = (draw) => setTimeout(() => draw(performance.now()), {{FrameMs}});
        window.cancelAnimationFrame = clearTimeout;
        """;

    private readonly Lazy<Task<IPlaywright>> driver = new(Playwright.CreateAsync);
    private readonly ConcurrentDictionary<string, Lazy<Task<IBrowser>>> browsers = [];
    private readonly List<Stage> idle = [];

    /// <summary>The order of a date field's parts follows the browser's own language, and not the tab's.</summary>
    internal async Task<Tab> OpenTabAsync(BrowserNewContextOptions device, string language = "en-US")
    {
        // Each test looks for itself, and so prints its own reason for a skip.
        FindProgram();
        var deadline = (float)Soon.Deadline.TotalMilliseconds;
        var browser = await browsers.GetOrAdd(language, _ => new(() => StartAsync(language))).Value;
        var context = await browser.NewContextAsync(device);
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
        foreach (var started in browsers.Values.Where(browser => browser.Value.IsCompletedSuccessfully))
        {
            await (await started.Value).DisposeAsync();
        }

        if (driver is { IsValueCreated: true, Value.IsCompletedSuccessfully: true })
        {
            (await driver.Value).Dispose();
        }
    }

    /// <summary>The shell has no window furniture to start for each tab.</summary>
    private static string FindProgram() => Needs.Find("chromium-headless-shell") ?? Needs.Program("chromium");

    private async Task<IBrowser> StartAsync(string language) => await (await driver.Value).Chromium.LaunchAsync(new()
    {
        ExecutablePath = FindProgram(),

        // No name resolves, so nothing that a page asks for can leave the machine.
        Args =
        [
            "--enable-unsafe-swiftshader", "--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
            $"--lang={language}",
        ],

        // On Linux the language comes from the environment, and not from the flag.
        Env = Environment.GetEnvironmentVariables().Cast<DictionaryEntry>()
            .Select(variable => KeyValuePair.Create((string)variable.Key, (string)variable.Value))
            .Where(variable => variable.Key != "LANGUAGE").Append(new("LANGUAGE", language)),
    });
}
