using System.IO.Compression;
using System.Net;
using System.Text;
using JmaVil.Tests.Operations;
using Microsoft.AspNetCore.Routing;

namespace JmaVil.Tests.Watches;

/// <summary>A watch's status and places, and who may read them. The clock starts at 00:00.</summary>
public class StatusTests(Postgres postgres)
{
    private readonly RainFeed feed = new();

    [Fact]
    public async Task The_status_gives_each_places_stage_how_near_the_next_is_and_how_far_it_is_towards_clearing()
    {
        await using var server = await feed.StartAsync();
        await server.WatchAsync(settings: StageTests.Staged, places: StageTests.Sections);
        var empty = await server.ReadAsync("depots/status");
        await server.StoreAsync(feed.Past(3, west: 0));
        await feed.SendAsync(server, 1, west: 12, east: 90);
        await feed.SendAsync(server, 1, west: 12, east: 30);

        Assert.Null(empty["time"]);
        Assert.Equal(["blind", "blind", "unwatched"], empty["places"].Each<string>("state"));
        (await server.ReadAsync("depots/status?tz=JST")).Is("""
            {"id": "depots", "product": "intensity", "time": "2020-01-02T09:20:00+09:00", "test": true, "stale": false,
             "stages": ["注意", "徐行", "通行止"], "units": {"value": "mm/h", "total:30m": "mm"}, "places": [
              {"id": "east", "name": "東橋", "lat": 35.679167, "lon": 139.89375, "state": "hit", "stage": "通行止",
               "since": "2020-01-02T09:10:00+09:00", "nextStage": null, "ratio": null, "values": {"value": 30, "total:30m": 20},
               "lastSeen": null, "belowMinutes": 10, "clearMinutes": 20, "held": false},
              {"id": "west", "name": "西峠", "lat": 35.679167, "lon": 139.76875, "state": "hit", "stage": "注意",
               "since": "2020-01-02T09:10:00+09:00", "nextStage": "徐行", "ratio": 0.4, "values": {"value": 12, "total:30m": 4},
               "lastSeen": null, "belowMinutes": 0, "clearMinutes": 10, "held": false},
              {"id": "none", "name": "未定", "lat": null, "lon": null, "state": "unwatched", "stage": null, "since": null, "nextStage": null,
               "ratio": null, "values": null, "lastSeen": null, "belowMinutes": null, "clearMinutes": null, "held": null}]}
            """);
        var csv = await (await server.WriteAsync(HttpMethod.Get, "v1/watches/depots/status.csv")).Content.ReadAsStringAsync();
        Assert.StartsWith(
            "west,西峠,35.679167,139.76875,hit,注意,2020-01-02T00:10:00Z,徐行,0.4,12,4,0,0,,0,10,false,2020-01-02T00:20:00Z,true",
            csv.Split('\n')[2], StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_ratio_is_that_of_the_nearest_cell_and_alternative_and_blind_places_come_before_those_that_are_clear()
    {
        await using var server = await feed.StartAsync();
        await server.StoreAsync([.. feed.Past(5, west: 60, east: 0, periodsAgo: 1), .. feed.Past(1, west: 12, east: 30)]);
        await server.WatchAsync(
            settings: """{"product": "intensity", "rule": "total:1h>=100 and value>=120 or value>=150", "staleMinutes": 30}""",
            places: RainAtSites.WithArea);
        async Task<IEnumerable<string>> StatusAsync() => (await server.ReadAsync("depots/status"))["places"].AsArray()
            .Select(place => $"{place["id"]} {place["state"]} {place["nextStage"]} {place["ratio"]} {place["lon"]}");

        Assert.Equal(["east clear hit 0.2 139.89375", "both clear hit 0.2 139.89375", "west clear hit 0.1 139.76875"], await StatusAsync());
        await feed.SendAsync(server, 1, west: RainFeed.Missing, east: 30);
        Assert.Equal("west blind hit  139.76875", (await StatusAsync()).First());
        feed.Skip(3);
        await Soon.TrueAsync(async () => (await StatusAsync()).All(place => place.Contains(" stale ", StringComparison.Ordinal)));
    }

    [Fact]
    public async Task The_list_comes_back_with_its_own_columns_and_a_reader_gets_only_those_with_thresholds()
    {
        await using var server = await feed.StartAsync();
        await server.WatchAsync(
            settings: $$"""{"product": "intensity", "stages": {{StageTests.Stages}}, "shared": true}""", places: StageTests.Sections);

        (await server.GetAsync("v1/watches/depots/places"))["features"][1].Is("""
            {"type": "Feature", "id": "east", "geometry": {"type": "MultiPoint", "coordinates": [[139.892125, 35.681236]]},
             "properties": {"id": "east", "name": "東橋", "注意": "20", "徐行": null, "規制": "90"}}
            """);
        var own = await server.ReadAsync("depots/places");
        Assert.Equal("private-b", (string)own["features"][1]["properties"]["担当"]);

        // What comes back can be sent again.
        await feed.SendAsync(server, 1, west: 60);
        var again = await (await server.PutAsync("depots/places", own.ToJsonString())).JsonAsync(HttpStatusCode.OK);
        Assert.Equal(["通行止"], again["hit"].Each<string>("stage"));
    }

    [Theory]
    [InlineData(null)]
    [InlineData("a-read-key-that-is-long")]
    public async Task No_route_that_a_reader_can_reach_shows_an_address_a_secret_a_token_or_a_private_column(string? readKey)
    {
        using var store = await Store.CreateAsync("SQLite", postgres);
        using var receiver = new Receiver { Reply = Receiver.Saying("the receiver's words\r\n\r\n") };
        await using var server =
            await store.StartAsync(feed.Clock, Receiver.Allowed, $"JmaVil:ReadKey={readKey}", "Logging:LogLevel:Default=None");
        var settings =
            $$"""{"product": "intensity", "stages": {{StageTests.Stages}}, "format": "chatwork", "token": "the-token", "shared": true}""";
        var secret = (string)(await server.WatchAsync(receiver, settings, StageTests.Sections))["secret"];
        await server.WatchAsync(id: "unshared");
        await server.WatchAsync(id: "spoilt", settings: """{"shared": true}""");
        await store.ExecuteAsync("UPDATE watches SET state = x'0100' WHERE id = 'spoilt'");
        await feed.SendAsync(server, 1, west: 60);
        var error = (string)(await server.TestWatchAsync())["error"];
        Task<HttpResponseMessage> AskAsync(string method, string path, params string[] headers) =>
            server.AskAsync(new HttpMethod(method), path, readKey is null ? headers : [$"Authorization: Bearer {readKey}", .. headers]);

        var reachable = new List<string>();
        foreach (var (method, route) in WatchRoutesOf(server))
        {
            string PathOf(string watch) => route.Replace("{id}", watch, StringComparison.Ordinal);

            // A writer's answer must not be kept for the next reader of a range.
            await server.AskAsync(HttpMethod.Get, PathOf("depots"), $"Authorization: Bearer {Api.Key}", "Range: bytes=0-");
            var answer = await AskAsync(method, PathOf("depots"), "Range: bytes=0-");
            if (answer.StatusCode == HttpStatusCode.Unauthorized)
            {
                continue;
            }

            reachable.Add($"{method} {route}");
            Assert.Equal((HttpStatusCode.OK, true), (answer.StatusCode, answer.Headers.CacheControl.NoStore));
            var text = $"{answer.Headers}{TextOf(await answer.Content.ReadAsByteArrayAsync())}";
            Assert.All(
                [Receiver.Token, new Uri(receiver.Url).Authority, secret["whsec_".Length..], "the-token", "private-", "担当", error],
                words => Assert.DoesNotContain(words, text, StringComparison.Ordinal));
            var refusals = new HashSet<string>();
            foreach (var watch in (string[])["absent", "unshared", "spoilt", "no%20name"])
            {
                refusals.Add((string)(await AskAsync(method, PathOf(watch)).IsProblemAsync(401, "unauthorized"))["detail"]);
            }

            Assert.Single(refusals);
            Assert.Equal(readKey is null, (await server.Http.GetAsync(PathOf("depots"))).IsSuccessStatusCode);
        }

        Assert.All(reachable, route => Assert.Matches(@"^GET /v1/watches/\{id\}/(places|(status|log)(\.csv|\.xlsx)?)$", route));
        Assert.Superset(
            new HashSet<string> { "GET /v1/watches/{id}/status", "GET /v1/watches/{id}/status.csv", "GET /v1/watches/{id}/places" },
            reachable.ToHashSet());
    }

    private static IEnumerable<(string Method, string Route)> WatchRoutesOf(TestServer server) =>
        from endpoint in server.Part<EndpointDataSource>().Endpoints.OfType<RouteEndpoint>()
        where endpoint.RoutePattern.RawText.StartsWith("/v1/watches", StringComparison.Ordinal)
        from method in endpoint.Metadata.GetMetadata<IHttpMethodMetadata>().HttpMethods.Except(["HEAD"])
        select (method, endpoint.RoutePattern.RawText);

    /// <summary>A workbook's text is that of all its parts.</summary>
    private static string TextOf(byte[] body)
    {
        if (!body.AsSpan().StartsWith("PK"u8))
        {
            return Encoding.UTF8.GetString(body);
        }

        using var zip = new ZipArchive(new MemoryStream(body));
        return WebUtility.HtmlDecode(string.Concat(zip.Entries.Select(entry => new StreamReader(entry.Open()).ReadToEnd())));
    }
}
