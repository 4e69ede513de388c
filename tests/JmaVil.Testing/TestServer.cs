using JmaVil.Web;
using JmaVil.Web.CommandLine;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;

namespace JmaVil.Testing;

/// <summary>The real server inside the test's process, on a loopback port and an archive of its own.</summary>
internal sealed class TestServer : Api, IAsyncDisposable
{
    private readonly WebApplication app;
    private readonly Scratch scratch;

    private TestServer(WebApplication app, Scratch scratch)
        : base(new Uri(app.Urls.First())) => (this.app, this.scratch) = (app, scratch);

    /// <summary>Takes settings as <c>JmaVil:Name=value</c>.</summary>
    public static Task<TestServer> StartAsync(params string[] settings) => StartAsync(new Arguments(), TimeProvider.System, settings);

    public static async Task<TestServer> StartAsync(Arguments arguments, TimeProvider clock, params string[] settings)
    {
        var scratch = new Scratch();
        var all = new Dictionary<string, string?>
        {
            ["urls"] = "http://127.0.0.1:0",
            ["JmaVil:DataDirectory"] = scratch.Path,
            ["JmaVil:WriteKey"] = Key,
            ["Logging:LogLevel:Default"] = "Error",
        };
        foreach (var setting in settings.Select(setting => setting.Split('=', 2)))
        {
            all[setting[0]] = setting[1];
        }

        var app = await Server.PrepareAsync(arguments with { Settings = all }, clock);
        await app.Services.GetRequiredService<Importer>().ImportAsync(arguments.Imports, TextWriter.Null);
        await app.StartAsync();
        return new TestServer(app, scratch);
    }

    public static async Task<TestServer> WithFramesAsync(params IEnumerable<byte[]> messages)
    {
        var server = await StartAsync();
        await server.StoreAsync(messages);
        return server;
    }

    /// <summary>A server that has imported all the outside data.</summary>
    public static Task<TestServer> WithRealDataAsync() => StartAsync(new Arguments { Imports = [Needs.Data("data")] }, TimeProvider.System);

    public T Part<T>(string? key = null) => app.Services.GetRequiredKeyedService<T>(key);

    public async ValueTask DisposeAsync()
    {
        Dispose();
        await app.StopAsync();
        await app.DisposeAsync();
        scratch.Dispose();
    }
}
