using System.Net;
using System.Text.RegularExpressions;
using static JmaVil.Testing.Watching;

namespace JmaVil.Tests.Web;

/// <summary>The shared server has only old frames, and may post nowhere on loopback.</summary>
public class WatchRouteTests(SharedServer shared)
{
    private readonly TestServer server = shared.Server;

    [Fact]
    public async Task A_watch_is_made_read_changed_and_deleted()
    {
        var made = await (await server.PutAsync("life", """{"product": "intensity"}""")).JsonAsync(HttpStatusCode.Created);
        made.Is("""
            {"id": "life", "product": "intensity", "unit": "mm/h", "threshold": 30, "radiusKm": null, "clearMinutes": 30, "url": null,
             "format": "json", "lang": "en", "places": 0, "unwatched": 0, "blind": 0, "hit": [], "lastFrame": null, "stale": false,
             "waiting": 0, "staleMinutes": 30, "catchUpMinutes": 60, "shared": false}
            """);
        await server.PutAsync("life/places", Sites);

        // An answer can be edited and sent back.
        (made["threshold"], made["lang"]) = (50, "ja");
        var changed = await (await server.PutAsync("life", made.ToJsonString())).JsonAsync(HttpStatusCode.OK);
        Assert.Equal((50, "ja", 2), ((int)changed["threshold"], (string)changed["lang"], (int)changed["places"]));
        Assert.Contains("life", (await server.ReadAsync(""))["watches"].Each<string>("id"));
        Assert.Equal("no-store", (await server.WriteAsync(HttpMethod.Get, "v1/watches/life")).Header("Cache-Control"));
        await server.WriteAsync(HttpMethod.Post, "v1/watches/life/test").IsProblemAsync(422, "unusableUrl", "has no url");

        Assert.Equal(HttpStatusCode.NoContent, (await server.WriteAsync(HttpMethod.Delete, "v1/watches/life")).StatusCode);
        Assert.DoesNotContain("life", (await server.ReadAsync(""))["watches"].Each<string>("id"));
    }

    [Theory]
    [InlineData("GET", "absent")]
    [InlineData("DELETE", "absent")]
    [InlineData("PUT", "absent/places")]
    [InlineData("GET", "absent/notices")]
    [InlineData("GET", "absent/status")]
    [InlineData("GET", "absent/places")]
    [InlineData("POST", "absent/test")]
    public Task A_watch_that_is_not_there_is_a_404(string method, string path) => server
        .WriteAsync(new HttpMethod(method), $"v1/watches/{path}", new StringContent(Sites))
        .IsProblemAsync(404, "watchNotFound", "'absent'");

    [Fact]
    public async Task Every_route_asks_for_the_key_before_it_reads_anything()
    {
        var routes = (await server.GetAsync("openapi/v1.json"))["paths"].AsObject()
            .Where(path => path.Key.StartsWith("/v1/watches", StringComparison.Ordinal))
            .SelectMany(path => path.Value.AsObject().Select(method => (Path: path.Key, Method: new HttpMethod(method.Key)))).ToList();

        // Those that a shared watch opens have their own test.
        routes.RemoveAll(route => route.Method == HttpMethod.Get && Regex.IsMatch(route.Path, "/(status|places|log)"));
        Assert.Equal(7, routes.Count);
        foreach (var (path, method) in routes)
        {
            HttpRequestMessage Request() => new(method, path) { Content = new StringContent("{") };
            var wrong = Request();
            wrong.Headers.Authorization = new("Bearer", "wrong");
            await server.Http.SendAsync(Request()).IsProblemAsync(401, "unauthorized", "missing");
            await server.Http.SendAsync(wrong).IsProblemAsync(401, "unauthorized", "wrong");
        }
    }

    [Theory]
    [InlineData("", 400, "invalidBody", "JSON object")]
    [InlineData("[]", 400, "invalidBody", "JSON object")]
    [InlineData("{}", 400, "invalidBody", "product is missing")]
    [InlineData("""{"product": "vil", "product": "vil"}""", 400, "invalidBody", "once")]
    [InlineData("""{"product": "\ud800"}""", 400, "invalidBody", "UTF-8")]
    [InlineData("""{"product": "snow"}""", 400, "invalidParameter", "vil, intensity")]
    [InlineData("""{"product": "vil", "treshold": 5}""", 400, "invalidBody", "'treshold' is not a setting")]
    [InlineData("""{"product": "vil", "places": []}""", 400, "invalidBody", "/places")]
    [InlineData("""{"product": "vil", "threshold": "30"}""", 400, "invalidBody", "JSON number")]
    [InlineData("""{"product": "vil", "threshold": -1}""", 400, "invalidParameter", "threshold")]
    [InlineData("""{"product": "vil", "threshold": 1e999}""", 400, "invalidParameter", "threshold")]
    [InlineData("""{"product": "vil", "radiusKm": 3001}""", 422, "queryTooLarge", "3,000 km")]
    [InlineData("""{"product": "vil", "clearMinutes": 1.5}""", 400, "invalidParameter", "0 to 10080")]
    [InlineData("""{"product": "vil", "format": "xml"}""", 400, "invalidParameter", "json, text, teams, googleChat, discord")]
    [InlineData("""{"product": "vil", "staleMinutes": 0}""", 400, "invalidParameter", "staleMinutes")]
    [InlineData("""{"product": "vil", "token": "abc"}""", 400, "invalidParameter", "only for the format chatwork")]
    [InlineData("""{"product": "vil", "format": "chatwork", "token": "a\nb"}""", 400, "invalidParameter", "ASCII")]
    [InlineData("""{"product": "vil", "lang": "fr"}""", 400, "invalidParameter", "en or ja")]
    [InlineData("""{"product": "vil", "secret": "whsec_c2hvcnQ="}""", 400, "invalidParameter", "16 to 64 bytes")]
    [InlineData("""{"product": "vil", "url": "a hook"}""", 422, "unusableUrl", "http or https")]
    public async Task Bad_settings_are_told_the_cause_and_make_no_watch(string body, int status, string code, string words)
    {
        await server.PutAsync("bad", body).IsProblemAsync(status, code, words);
        await server.WriteAsync(HttpMethod.Get, "v1/watches/bad").IsProblemAsync(404, "watchNotFound");
    }

    [Theory]
    [InlineData("http://127.0.0.1", "JmaVil:WebhookNetworks")]
    [InlineData("http://localhost", "JmaVil:WebhookNetworks")]
    [InlineData("http://2130706433", "JmaVil:WebhookNetworks")]
    [InlineData("http://me:word@127.0.0.1", "user name")]
    [InlineData("ftp://127.0.0.1", "http or https")]
    public async Task A_url_that_may_not_be_posted_to_is_refused_and_not_quoted(string start, string words)
    {
        using var receiver = new Receiver();
        var url = receiver.Url.Replace("http://127.0.0.1", start, StringComparison.Ordinal);

        var problem = await server.PutAsync("inside", $$"""{"product": "vil", "url": "{{url}}"}""")
            .IsProblemAsync(422, "unusableUrl", words);

        Assert.DoesNotContain(Receiver.Token, problem.ToJsonString(), StringComparison.Ordinal);
        Assert.Empty(receiver.Posts);
    }

    [Fact]
    public async Task Bad_names_pages_and_places_are_refused_and_change_nothing()
    {
        await server.WatchAsync(id: "kept");

        await server.PutAsync("a%20b", "{}").IsProblemAsync(400, "invalidParameter", "letters, digits");
        await server.PutAsync(new string('a', 65), "{}").IsProblemAsync(400, "invalidParameter", "up to 64");
        await server.PutAsync("kept", $"{{{new string(' ', 70_000)}}}").IsProblemAsync(413, "bodyTooLarge", "/places");
        await server.PutAsync("kept/places", "id,lat,lon\na,35,139\nb,x,139\nc,-,-").IsProblemAsync(400, "invalidBody", "Line 3");
        await server.WriteAsync(HttpMethod.Get, "v1/watches/kept/notices?after=1").IsProblemAsync(400, "invalidParameter", "notice's id");
        await server.WriteAsync(HttpMethod.Get, "v1/watches/kept/notices?limit=0").IsProblemAsync(400, "invalidParameter", "1 to 10000");

        Assert.Equal(2, (int)(await server.ReadAsync("kept"))["places"]);
    }

    [Fact]
    public async Task Places_that_can_never_be_hit_are_named()
    {
        await server.WatchAsync(id: "far");

        var answer = await (await server.PutAsync("far/places?idProperty=name", "name,lat,lon\nTokyo,35.7,139.8\nGuam,13.4,144.8\nTBD,,"))
            .JsonAsync(HttpStatusCode.OK);

        Assert.Equal((3, 2), ((int)answer["places"], (int)answer["unwatched"]));
        Assert.Matches("Guam.*TBD", (string)Assert.Single(answer["warnings"].AsArray()));
    }
}
