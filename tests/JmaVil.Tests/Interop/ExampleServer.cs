using System.Text;
using System.Text.Json.Nodes;
using JmaVil.Core.Demo;
using JmaVil.Tests.Web;
using Microsoft.Extensions.Time.Testing;

namespace JmaVil.Tests.Interop;

/// <summary>The demo as it starts, with the calls that try every operation of its API document on the document's own examples.</summary>
public sealed class ExampleServer : IAsyncLifetime
{
    private readonly Receiver receiver = new();

    /// <summary>
    /// A frame of the time that the examples of deletion name, with an echo at Tokyo Station and a missing cell beside it.
    /// </summary>
    internal static byte[] Upload { get; } = Made.Frame(
        "2005-04-07T23:20Z", levels => new byte[] { 141, 0 }.CopyTo(levels, (Made.TokyoRow * Made.Columns) + Made.TokyoColumn), flags: 2);

    internal TestServer Server { get; private set; }

    internal JsonNode Document { get; private set; }

    /// <summary>Each operation with its body. Those that make things come first, and those that delete them last.</summary>
    internal List<(ApiOperation Operation, byte[]? Body)> Calls { get; private set; }

    public async ValueTask InitializeAsync()
    {
        // The clock stands still, so the demo stores its last two hours and not its past days.
        var clock = new FakeTimeProvider(Made.Time("2020-06-01T12:09Z"));
        Server = await TestServer.StartAsync(clock, "demo=true", Receiver.Allowed, "JmaVil:BuildSummaries=false");
        Document = await Server.GetAsync("openapi/v1.json");
        var methods = new List<HttpMethod> { HttpMethod.Put, HttpMethod.Post, HttpMethod.Get, HttpMethod.Delete };
        Calls =
        [
            .. ApiOperation.AllIn(Document).OrderBy(operation => methods.IndexOf(operation.Method))
                .Select(operation => (operation, BodyOf(operation))),
        ];
    }

    /// <summary>Gives the examples' watch a hit and a notice, so that its answers have something in their lists.</summary>
    internal async Task HitWatchAsync()
    {
        foreach (var (operation, body) in Calls.Where(call => call.Operation.Method == HttpMethod.Put))
        {
            using var response = await Server.WriteAsync(HttpMethod.Put, operation.UrlWith(example => example), new ByteArrayContent(body));
            response.EnsureSuccessStatusCode();
        }

        await Server.StoreAsync(Made.Vil("2020-06-01T12:10Z", tokyoLevel: 141));
        await Soon.TrueAsync(async () =>
        {
            using var response = await Server.WriteAsync(HttpMethod.Get, "v1/watches/depots");
            return JsonNode.Parse(await response.Content.ReadAsStringAsync())["hit"].AsArray().Count > 0;
        });

        // Judging is over, so the examples of the newest frame can have the demo's storms again.
        await Server.StoreAsync(SyntheticWeather.MessageAt(Made.Time("2020-06-01T12:10Z"), RadarCoverage.Full));
    }

    public async ValueTask DisposeAsync()
    {
        await Server.DisposeAsync();
        receiver.Dispose();
    }

    /// <summary>Two things cannot be in an example: a GRIB2 file, and a URL that takes the test notice.</summary>
    private byte[]? BodyOf(ApiOperation operation)
    {
        if (operation.Id == "putWatch")
        {
            var settings = JsonNode.Parse(operation.BodyExample);
            settings["url"] = receiver.Url;
            return Encoding.UTF8.GetBytes(settings.ToJsonString());
        }

        return operation.Id == "ingest" ? Upload : operation.BodyExample;
    }
}
