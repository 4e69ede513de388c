using System.Net;
using System.Text;
using System.Text.RegularExpressions;
using JmaVil.Web.Configuration;
using JmaVil.Web.Hosting.CommandLine;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Logging;

namespace JmaVil.Tests.Web;

public sealed class ReadKeyTests(ReadKeyTests.Guarded guarded) : IClassFixture<ReadKeyTests.Guarded>
{
    /// <summary>With the letters that a query, a password and a cookie each treat specially.</summary>
    private const string Key = "r3ad+k:e/y;=";
    private const string InQuery = "key=r3ad%2Bk%3Ae%2Fy%3B%3D";
    private const string Bearer = $"Authorization: Bearer {Key}";
    private const string Point = "v1/vil/point?mesh=53394611";

    private readonly TestServer server = guarded.Server;

    [Fact]
    public async Task Every_route_but_health_refuses_a_request_with_no_key_and_offers_Basic()
    {
        var routes = server.Part<EndpointDataSource>().Endpoints.OfType<RouteEndpoint>().SelectMany(
            endpoint => endpoint.Metadata.GetMetadata<IHttpMethodMetadata>()?.HttpMethods ?? ["GET"],
            (endpoint, method) => (method, Path: Regex.Replace(endpoint.RoutePattern.RawText, @"\{[^}]*\}", "1").TrimStart('/'))).ToList();

        Assert.InRange(routes.Count, 100, int.MaxValue);
        foreach (var (method, path) in routes.Concat([("GET", "swagger/index.html"), ("GET", "nowhere"), ("GET", "healthy")]))
        {
            using var response = await server.AskAsync(new HttpMethod(method), path);

            var isOpen = path.StartsWith("health/", StringComparison.Ordinal);
            Assert.Equal((path, isOpen ? HttpStatusCode.OK : HttpStatusCode.Unauthorized), (path, response.StatusCode));
            Assert.Equal(!isOpen, response.Headers.WwwAuthenticate.Any(offer => offer.Scheme == "Basic"));
        }
    }

    [Theory]
    [InlineData("", Bearer)]
    [InlineData("", $"Authorization: bearer {Api.Key}")]
    [InlineData("", $"basic anyone:{Key}")]
    [InlineData("", $"basic :{Api.Key}")]
    [InlineData($"&{InQuery}", "Accept: */*")]
    [InlineData($"&KEY={Key}", "Accept: */*")]
    [InlineData($"&key=outdated&{InQuery}&key=&tz=UTC", "Accept: */*")]
    [InlineData("&key=outdated", Bearer)]
    public async Task Each_way_of_giving_a_key_reads_and_is_not_reported_as_ignored(string query, string header)
    {
        var response = await server.AskAsync(HttpMethod.Get, Point + query, Encoded(header));

        Assert.Equal(141, (int)(await response.JsonAsync(HttpStatusCode.OK))["level"]);
        Assert.Equal(("private, no-cache", null), (response.Header("Cache-Control"), response.Header("X-Ignored-Parameters")));
    }

    [Theory]
    [InlineData("", $"{Bearer}x")]
    [InlineData("", "Authorization: Bearer r3ad")]
    [InlineData("", "Authorization: Bearer ")]
    [InlineData("", "Authorization: Basic not-base64")]
    [InlineData("", "basic nobody")]
    [InlineData("", "Cookie: jmavil-key=")]
    [InlineData("", $"Cookie: jmavil-key={Api.Key}")]
    [InlineData("&key=", "Accept: */*")]
    [InlineData($"&mon{InQuery}", "Accept: */*")]
    [InlineData($"&key={Api.Key}", "Accept: */*")]
    public async Task A_wrong_key_or_the_write_key_in_a_URL_is_refused(string query, string header)
    {
        var problem = await server.AskAsync(HttpMethod.Get, Point + query, Encoded(header)).IsProblemAsync(401, "unauthorized", "read key");

        Assert.Equal("readKey", (string)problem["reason"]);
    }

    [Theory]
    [InlineData("", Bearer)]
    [InlineData("", "Authorization: Bearer mistyped")]
    [InlineData("", $"basic :{Api.Key}")]
    [InlineData($"?{InQuery}", "Accept: */*")]
    public async Task Only_the_write_key_as_a_bearer_token_writes_and_no_password_is_asked_for(string query, string header)
    {
        var deleting = server.AskAsync(HttpMethod.Delete, $"v1/vil/frames/202001010000{query}", Encoded(header));

        await deleting.IsProblemAsync(401, "unauthorized", "write key");
        Assert.Equal("Bearer", (await deleting).Header("WWW-Authenticate"));
    }

    [Theory]
    [InlineData("v1/vil/tilejson.json?min=5")]
    [InlineData("v1/vil/frames?limit=1")]
    [InlineData("wms?SERVICE=WMS")]
    [InlineData("wmts?SERVICE=WMTS")]
    [InlineData("edr?")]
    [InlineData("edr/collections?")]
    public async Task Links_carry_the_key_only_if_it_came_in_the_query(string route)
    {
        var byQuery = await server.Http.GetStringAsync($"{route}&{InQuery}");
        var byHeader = await (await server.AskAsync(HttpMethod.Get, $"{route}&key={Api.Key}", Bearer)).Content.ReadAsStringAsync();

        var links = Regex.Matches(byQuery, $"{server.Url}[^\"<]*").Select(link => Uri.UnescapeDataString(link.Value)).ToList();
        Assert.NotEmpty(links);
        Assert.All(links, link => Assert.Single(Regex.Matches(link, $"[?&;]key={Regex.Escape(Key)}")));
        Assert.Contains(server.Url, byHeader, StringComparison.Ordinal);
        Assert.DoesNotContain("key=", byHeader, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_pinned_tile_and_a_kept_file_stay_private()
    {
        var template = (string)(await server.GetAsync($"v1/vil/tilejson.json?{InQuery}"))["tiles"][0];
        const string File = "v1/vil/extract.tif?bbox=139,35,140,36";

        var tile = await server.Http.GetAsync(template.Replace("{z}/{x}/{y}", "5/28/12", StringComparison.Ordinal));
        var range = await server.AskAsync(HttpMethod.Get, File, Bearer, "Range: bytes=0-9");

        Assert.Equal("private, max-age=31536000, immutable", tile.Header("Cache-Control"));
        Assert.Equal((HttpStatusCode.PartialContent, "private, no-cache"), (range.StatusCode, range.Header("Cache-Control")));
        await server.AskAsync(HttpMethod.Get, File, "Range: bytes=0-9").IsProblemAsync(401, "unauthorized");
    }

    [Fact]
    public async Task The_API_document_says_which_key_each_operation_needs()
    {
        var document = await server.GetAsync($"openapi/v1.json?{InQuery}");

        Assert.Equal(server.Url, (string)document["servers"][0]["url"]);
        document["security"].Is("""[{"readKey": []}, {"writeKey": []}]""");
        Assert.Null(document["paths"]["/v1/{product}/point"]["get"]["security"]);
        document["paths"]["/v1/ingest"]["post"]["security"].Is("""[{"writeKey": []}]""");
        document["paths"]["/health/live"]["get"]["security"].Is("[]");
    }

    [Fact]
    public async Task Allowed_origins_narrow_CORS_and_a_preflight_needs_no_key()
    {
        await using var narrow = await TestServer.StartAsync(
            $"JmaVil:ReadKey={Key}", "JmaVil:AllowedOrigins:0=https://GIS.example.org:443/",
            "JmaVil:AllowedOrigins:1=http://localhost:3000");
        (string Origin, bool IsAllowed)[] pages =
        [
            ("https://gis.example.org", true), ("http://localhost:3000", true), ("http://gis.example.org", false),
            ("https://gis.example.org.example.com", false), ("null", false),
        ];

        foreach (var (origin, isAllowed) in pages)
        {
            HttpResponseMessage[] answers =
            [
                await narrow.AskAsync(HttpMethod.Options, "v1/products", $"Origin: {origin}"),
                await narrow.AskAsync(HttpMethod.Get, "v1/products", $"Origin: {origin}", Bearer),
                await narrow.AskAsync(HttpMethod.Get, "v1/products", $"Origin: {origin}"),
            ];

            Assert.Equal([204, 200, 401], answers.Select(answer => (int)answer.StatusCode));
            Assert.All(answers, answer => Assert.Equal(isAllowed ? origin : null, answer.Header("Access-Control-Allow-Origin")));
            Assert.All(answers, answer => Assert.Contains("Origin", answer.Headers.Vary));
            Assert.Contains("Accept-Encoding", answers[1].Headers.Vary);
        }
    }

    [Fact]
    [Slow]
    public async Task The_fullest_log_never_has_the_key()
    {
        using var scratch = new Scratch();
        using var logging = await ServerProcess.StartAsync(
            scratch.Path, ["--Logging:Console:LogLevel:Default=Trace"], ("JmaVil__ReadKey", "s3cret-words"));

        await logging.GetAsync("v1/products?key=s3cret-words");
        await logging.Http.GetAsync("v1/vil/point?key=s3cret-words&lat=x").IsProblemAsync(400, "invalidParameter");
        await logging.Child.SignalAsync("TERM");
        await logging.Child.ExitAsync();

        Assert.Contains("/v1/products", logging.Child.Output, StringComparison.Ordinal);
        Assert.DoesNotContain("s3cret", logging.Child.Output, StringComparison.Ordinal);
    }

    /// <summary>The addresses are only named, since tests listen on loopback alone.</summary>
    [Theory]
    [InlineData("http://localhost:8080 http://127.0.0.2:8080 http://[::1]:8080 http://unix:/run/jmavil.sock", null, 0)]
    [InlineData("http://localhost:8080 http://[::]:8081 http://0.0.0.0:8082", null, 1)]
    [InlineData("https://192.0.2.1:443", null, 1)]
    [InlineData("http://[::]:8080", Key, 0)]
    public void A_server_that_is_open_to_the_network_says_so_once(string urls, string? readKey, int warnings)
    {
        var settings = new Settings(new ConfigurationManager { ["JmaVil:ReadKey"] = readKey }, demo: false);
        var log = new Log();

        Banner.WarnIfOpen(urls.Split(' '), settings, log);

        Assert.Equal(warnings, log.Lines.Count);
        Assert.All(log.Lines, line => Assert.Matches("^Warning: Anyone who can reach .* JmaVil:ReadKey", line));
    }

    /// <summary>Turns <c>basic user:password</c> into its header.</summary>
    private static string Encoded(string header) => header.StartsWith("basic ", StringComparison.Ordinal)
        ? $"Authorization: Basic {Convert.ToBase64String(Encoding.ASCII.GetBytes(header[6..]))}"
        : header;

    private sealed class Log : ILogger
    {
        public List<string> Lines { get; } = [];

        IDisposable ILogger.BeginScope<TState>(TState state) => null;

        bool ILogger.IsEnabled(LogLevel logLevel) => true;

        void ILogger.Log<TState>(
            LogLevel logLevel, EventId eventId, TState state, Exception exception, Func<TState, Exception, string> formatter) =>
            Lines.Add($"{logLevel}: {formatter(state, exception)}");
    }

    public sealed class Guarded : IAsyncLifetime
    {
        internal TestServer Server { get; private set; }

        public async ValueTask InitializeAsync()
        {
            Server = await TestServer.StartAsync($"JmaVil:ReadKey={Key}");
            await Server.StoreAsync(Made.Vil("2019-12-31T23:50Z", 10), Made.Vil("2020-01-01T00:00Z", 141));
        }

        public ValueTask DisposeAsync() => Server.DisposeAsync();
    }
}
