using System.Diagnostics.Metrics;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Mvc.Testing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using OpenTelemetry.Metrics;

namespace JmaVil.Testing;

/// <summary>The real program inside the test's process, on a loopback port and an archive of its own.</summary>
internal sealed class TestServer : Api, IAsyncDisposable
{
    private readonly Factory factory;
    private readonly Scratch scratch;

    private TestServer(Factory factory, Scratch scratch)
        : base(factory.ClientOptions.BaseAddress) => (this.factory, this.scratch) = (factory, scratch);

    /// <summary>Takes settings and flags without their dashes, as <c>JmaVil:Name=value</c> or <c>demo=true</c>.</summary>
    public static Task<TestServer> StartAsync(params string[] settings) => StartAsync(TimeProvider.System, settings);

    public static async Task<TestServer> StartAsync(TimeProvider clock, params string[] settings)
    {
        var scratch = new Scratch();
        var factory = new Factory(
            clock,
            [
                "urls=http://127.0.0.1:0", $"JmaVil:DataDirectory={scratch.Path}", $"JmaVil:WriteKey={Key}", "JmaVil:WarmUp=false",
                "Logging:LogLevel:Default=Error", .. settings,
            ]);
        factory.UseKestrel();

        // Starting blocks its thread until the program listens.
        await Task.Factory.StartNew(factory.StartServer, TaskCreationOptions.LongRunning);
        return new TestServer(factory, scratch);
    }

    public static async Task<TestServer> WithFramesAsync(params IEnumerable<byte[]> messages)
    {
        var server = await StartAsync();
        await server.StoreAsync(messages);
        return server;
    }

    /// <summary>A server that has imported all the outside data.</summary>
    public static Task<TestServer> WithRealDataAsync() => StartAsync($"import={Needs.Data("data")}");

    public T Part<T>(string? key = null) => factory.Services.GetRequiredKeyedService<T>(key);

    public async ValueTask DisposeAsync()
    {
        Dispose();
        await factory.DisposeAsync();

        // The program disposes of its parts too. If it began first, the factory has not waited for the archive to close.
        await factory.Log.Disposed.WaitAsync(Soon.Deadline);
        scratch.Dispose();
    }

    private sealed class Factory(TimeProvider clock, string[] settings) : WebApplicationFactory<Program>
    {
        public ServerLog Log { get; } = new();

        protected override void ConfigureWebHost(IWebHostBuilder builder)
        {
            builder.UseContentRoot(AppContext.BaseDirectory);
            builder.ConfigureServices(parts => parts.AddSingleton(clock).AddSingleton(TextWriter.Null));
            builder.ConfigureLogging(logging => logging.ClearProviders().Services.AddSingleton<ILoggerProvider>(_ => Log));

            // Meters are heard throughout a process. Each server would otherwise count, and keep, the measures of all the others.
            builder.ConfigureServices(parts => parts.ConfigureOpenTelemetryMeterProvider((all, metrics) =>
            {
                var own = all.GetRequiredService<IMeterFactory>();
                metrics.AddView(instrument => instrument.Meter.Scope == own ? null : MetricStreamConfiguration.Drop);
            }));
            foreach (var setting in settings.Select(setting => setting.Split('=', 2)))
            {
                builder.UseSetting(setting[0], setting[1]);
            }
        }
    }
}
