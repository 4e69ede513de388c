using System.Collections.Concurrent;
using System.Globalization;
using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Microsoft.Extensions.Time.Testing;

namespace JmaVil.Testing;

/// <summary>Watches on two sites: "west" is Tokyo Station, and "east" is ten cells east of it.</summary>
internal static class Watching
{
    public const string Sites = "id,lat,lon\nwest,35.681236,139.767125\neast,35.681236,139.892125\n";

    /// <summary>Levels. The last two are 9.25 and 68.5 kg/m².</summary>
    public const byte Missing = 0, Dry = 1, Weak = 20, Strong = 120;

    private static readonly ConcurrentDictionary<(byte, byte), byte[]> Scenes = [];

    public static FakeTimeProvider Clock() => new(Made.Time("2020-01-01T00:00Z"));

    public static DateTime Now(this TimeProvider clock) => clock.GetUtcNow().UtcDateTime;

    /// <summary>For a server on the real clock.</summary>
    public static DateTime MinutesAgo(int minutes) =>
        new DateTime(DateTime.UtcNow.Ticks / TimeSpan.TicksPerMinute * TimeSpan.TicksPerMinute, DateTimeKind.Utc).AddMinutes(-minutes);

    public static byte[] Scene(DateTime time, byte west, byte east = Dry) => Scenes.GetOrAdd((west, east), _ => Made.Frame(
        "2020-01-01T00:00Z", levels =>
        {
            levels.Paint(Made.TokyoRow, Made.TokyoColumn, rows: 1, columns: 1, west);
            levels.Paint(Made.TokyoRow, Made.TokyoColumn + 10, rows: 1, columns: 1, east);
        })).At(time);

    public static Task<HttpResponseMessage> PutAsync(this Api server, string path, string body) =>
        server.WriteAsync(HttpMethod.Put, $"v1/watches/{path}", new StringContent(body));

    /// <summary>Asks again while the answer says that judging is behind, so that it takes in every frame that was uploaded.</summary>
    public static async Task<JsonNode> ReadAsync(this Api server, string path = "depots")
    {
        JsonNode answer = null;
        await Soon.TrueAsync(async () =>
        {
            answer = await (await server.WriteAsync(HttpMethod.Get, $"v1/watches/{path}")).JsonAsync(HttpStatusCode.OK);
            return answer["warnings"]?.ToJsonString().Contains("Judging is behind", StringComparison.Ordinal) != true;
        });
        return answer;
    }

    /// <summary>Makes a watch on VIL that clears in one frame, with any other settings given as JSON.</summary>
    /// <returns>The answer that made it.</returns>
    public static async Task<JsonNode> WatchAsync(
        this Api server, Receiver? receiver = null, string settings = "{}", string places = Sites, string id = "depots")
    {
        var body = JsonNode.Parse(settings);
        body["product"] ??= "vil";
        body["clearMinutes"] ??= 10;
        body["url"] ??= receiver?.Url;
        var made = await (await server.PutAsync(id, body.ToJsonString())).JsonAsync(HttpStatusCode.Created);
        await (await server.PutAsync($"{id}/places", places)).JsonAsync(HttpStatusCode.OK);
        return made;
    }

    public static async Task<JsonNode> TestWatchAsync(this Api server, string id = "depots") =>
        await (await server.WriteAsync(HttpMethod.Post, $"v1/watches/{id}/test")).JsonAsync(HttpStatusCode.OK);

    public static async Task<JsonNode> NoticesAsync(this Api server, string id = "depots") =>
        (await server.ReadAsync($"{id}/notices"))["notices"];

    /// <summary>Each notice in short, as in "00:10 reached west,east".</summary>
    public static async Task<string[]> ToldAsync(this Api server, string id = "depots") =>
        [.. (await server.NoticesAsync(id)).AsArray().Select(InShort)];

    public static string InShort(JsonNode notice) => string.Create(
        CultureInfo.InvariantCulture,
        $"{Made.Time((string)notice["time"]):HH:mm} {((string)notice["type"]).Split('.')[^1]} " +
        $"{string.Join(',', notice["places"].Each<string>("id"))}").Trim();

    /// <summary>The metric of the watches that are in one kind of trouble.</summary>
    public static async Task<int> TroubledAsync(this Api server, string trouble)
    {
        var line = Regex.Match(await server.Http.GetStringAsync("metrics"), $@"(?m)^jmavil_watches_troubled.*""{trouble}"".*?}} (\d+)");
        return int.Parse(line.Groups[1].Value, CultureInfo.InvariantCulture);
    }

    public static Task AllDeliveredAsync(this Api server, string id = "depots") =>
        Soon.TrueAsync(async () => (int)(await server.ReadAsync(id))["waiting"] == 0);

    /// <summary>Waits until the server has written down a try that it began at that time.</summary>
    public static async Task<JsonNode> TriedAtAsync(this Api server, DateTime time, string id = "depots")
    {
        JsonNode tried = null;
        await Soon.TrueAsync(async () =>
            (tried = (await server.ReadAsync(id))["lastDelivery"]) is not null && Made.Time((string)tried["time"]) == time);
        return tried;
    }
}
