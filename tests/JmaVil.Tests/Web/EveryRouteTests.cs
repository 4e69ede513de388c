using System.Net;
using System.Text.Json.Nodes;
using CsCheck;
using JmaVil.Core.Runtime.Problems;
using JmaVil.Web.Http;

namespace JmaVil.Tests.Web;

public class EveryRouteTests(SharedServer shared)
{
    private readonly TestServer server = shared.Server;

    private static string[] FrameRoutes =>
    [
        "frames/{time}?", "frames/{time}/grib2?", "radars?time={time}", "radars.geojson?time={time}", "point?mesh=53394611&time={time}",
        "extract?bbox=139,35,140,36&time={time}", "extract.csv?bbox=139,35,140,36&time={time}", "tiles/{time}/5/28/12.png?",
        "tiles/{time}/5/28/12@2x.webp?", "tilejson.json?time={time}", "extract.tif?bbox=139,35,140,36&time={time}",
        "stats?bbox=139,35,140,36&time={time}", "stats.csv?mesh=5339&time={time}", "footprint?time={time}",
    ];

    [Fact]
    public async Task An_answer_from_a_frame_can_be_revalidated_and_pinned()
    {
        byte[][] messages = [Made.Vil("2020-01-01T00:00Z", 120), Made.Vil("2020-01-01T00:00Z", 50)];
        await using var own = await TestServer.StartAsync();

        foreach (var route in FrameRoutes)
        {
            await own.StoreAsync(messages[0]);
            var (latest, exact) = (RouteAt(route, "latest"), RouteAt(route, "20200101000000"));
            var revision = (string)(await own.GetAsync("v1/vil/frames/latest"))["revision"];

            var first = await own.Http.GetAsync(latest);
            var head = await own.Http.SendAsync(new HttpRequestMessage(HttpMethod.Head, latest));
            var again = await RevalidateAsync(own, latest, first);

            Assert.Equal(
                (route, HttpStatusCode.OK, HttpStatusCode.OK, HttpStatusCode.NotModified),
                (route, first.StatusCode, head.StatusCode, again.StatusCode));
            Assert.All([first, head, again], response =>
            {
                Assert.Equal(("2020-01-01T00:00:00Z", "no-cache"), (response.Header("X-Frame-Time"), response.Header("Cache-Control")));
                Assert.Equal((first.Header("ETag"), "*"), (response.Header("ETag"), response.Header("Access-Control-Allow-Origin")));
                Assert.Contains("X-Frame-Time", response.Header("Access-Control-Expose-Headers"), StringComparison.Ordinal);
            });
            Assert.Equal(
                "public, max-age=31536000, immutable", (await own.Http.GetAsync($"{exact}&rev={revision}")).Header("Cache-Control"));
            Assert.Equal("no-cache", (await own.Http.GetAsync($"{latest}&rev={revision}")).Header("Cache-Control"));

            await own.StoreAsync(messages[1]);
            var replaced = await RevalidateAsync(own, $"{exact}&rev={revision}", first);
            Assert.Equal((route, HttpStatusCode.OK, "no-cache"), (route, replaced.StatusCode, replaced.Header("Cache-Control")));
        }
    }

    [Fact]
    public async Task Different_views_of_one_frame_have_different_tags()
    {
        string[] views = ["5/28/12.png", "5/28/11.png", "5/28/12@2x.png", "5/28/12.webp", "5/28/12.png?min=1", "5/28/12.png?min=2"];

        var answers = await Task.WhenAll(views.Select(view => server.Http.GetAsync($"v1/vil/tiles/latest/{view}")));

        Assert.Distinct(answers.Select(answer => answer.Header("ETag")));
    }

    [Theory]
    [InlineData("vil/point?lat=139.7&lon=35.6", 400, "invalidParameter", "swapped")]
    [InlineData("vil/point?lat=35", 400, "invalidParameter", "lon is missing")]
    [InlineData("vil/point?lat=NaN&lon=139", 400, "invalidParameter", "'NaN' is not a number")]
    [InlineData("vil/point?lat=35,6&lon=139", 400, "invalidParameter", "decimal point")]
    [InlineData("vil/point?lat=35&lat=36&lon=139", 400, "invalidParameter", "once")]
    [InlineData("vil/point?mesh=53398611", 400, "invalidParameter", "0 to 7")]
    [InlineData("vil/point?mesh=53394611&lat=30&lon=130", 400, "invalidParameter", "one or the other")]
    [InlineData("vil/point?mesh=53394611&time=2020-01-01T00:00", 400, "invalidParameter", "no offset")]
    [InlineData("vil/stats", 400, "invalidParameter", "either bbox")]
    [InlineData("vil/stats?mesh=5339&cover=all", 400, "invalidParameter", "centre or exact")]
    [InlineData("vil/extract", 400, "invalidParameter", "bbox is missing")]
    [InlineData("vil/extract?bbox=140,35,139,36", 400, "invalidParameter", "west below east")]
    [InlineData("vil/extract?bbox=35,139,36,140", 400, "invalidParameter", "swapped")]
    [InlineData("vil/extract?bbox=150,20,151,21", 422, "outsideGrid", "118,20,150,48")]
    [InlineData("intensity-250m/extract.tif?bbox=129,30,146,46", 422, "queryTooLarge", "130 square degrees")]
    [InlineData("vil/frames?limit=10001", 400, "invalidParameter", "1 to 10000")]
    [InlineData("vil/frames?from=202001020000&to=202001010000", 400, "invalidParameter", "is after")]
    [InlineData("vil/tiles/latest/23/0/0.png", 400, "invalidParameter", "0 to 22")]
    [InlineData("vil/tiles/latest/2/4/0.png", 400, "invalidParameter", "0 to 3")]
    [InlineData("vil/tiles/latest/2/0/y@2x.png", 400, "invalidParameter", "y 'y'")]
    [InlineData("vil/tiles/latest/2/0/0.png?colors=1:red", 400, "invalidParameter", "rrggbb")]
    [InlineData("vil/tiles/latest/2/0/0.png?resampling=cubic", 400, "invalidParameter", "max or nearest")]
    [InlineData("rainfall/legend?style=nws", 400, "invalidParameter", "default, coverage, levels")]
    [InlineData("snow/frames", 404, "unknownProduct", "vil, intensity")]
    [InlineData("vil/nothing", 404, "unknownRoute", "/swagger")]
    [InlineData("ingest", 405, "methodNotAllowed", "POST")]
    public Task A_bad_request_is_told_the_cause_and_the_remedy(string route, int status, string code, string words) =>
        server.Http.GetAsync($"v1/{route}").IsProblemAsync(status, code, words);

    [Fact]
    public async Task A_page_on_another_origin_may_send_the_write_key()
    {
        var preflight = await server.Http.SendAsync(new HttpRequestMessage(HttpMethod.Options, "v1/ingest"));

        Assert.Equal((HttpStatusCode.NoContent, "*"), (preflight.StatusCode, preflight.Header("Access-Control-Allow-Origin")));
        Assert.Contains("Authorization", preflight.Header("Access-Control-Allow-Headers"), StringComparison.Ordinal);
    }

    /// <summary>Each optional parameter is tried alone, with what it needs to apply, on every route that does not write.</summary>
    [Fact]
    public async Task A_documented_parameter_is_never_ignored_where_it_applies_and_a_misspelt_one_always_is()
    {
        var values = new Dictionary<string, string>
        {
            ["time"] = "201912311510",
            ["from"] = "201912311500",
            ["to"] = "202001010000",
            ["datetime"] = "201912311510",
            ["threshold"] = "30",
            ["measure"] = "max",
            ["latColumn"] = "lat",
            ["lonColumn"] = "lon",
            ["mesh"] = "53394611",
            ["bbox"] = "139,35,139.1,35.1",
        };
        const string body = "name,lat,lon,mesh\nA,35,139,\nB,,,5339";

        var open =
            (await OperationsAsync()).Where(each => !each.NeedsWriteKey && !each.Path.Contains("/watches", StringComparison.Ordinal));
        foreach (var operation in open)
        {
            var path = operation.Path;
            var parameters = operation.Parameters.Where(parameter => (string)parameter["in"] == "query").ToList();
            string Given(JsonNode each) => $"{each["name"]}={values.GetValueOrDefault((string)each["name"]) ?? $"{each["example"]}"}";
            foreach (var tried in parameters.Append(null))
            {
                var name = (string)tried?["name"];
                string[] needed = name switch
                {
                    "lat" or "lon" => ["lat", "lon"],
                    "bbox" => [],
                    "time" or "from" or "to" or "datetime" when path.EndsWith("/legend", StringComparison.Ordinal) => ["measure"],

                    // The series of a position has no use for the options of an area, so they need a box.
                    "cover" or "merge" when path.Contains("/series", StringComparison.Ordinal) => ["bbox"],
                    _ => ["mesh"],
                };
                var query = parameters
                    .Where(each => each == tried || (bool?)each["required"] == true || needed.Contains((string)each["name"]));
                var url = $"{operation.UrlWith(example => example).Split('?')[0]}?{string.Join('&', query.Select(Given))}&{name}x=1";

                var content = operation.Method == HttpMethod.Post ? new StringContent(body) : null;
                using var response = await server.Http.SendAsync(
                    new HttpRequestMessage(operation.Method, url) { Content = content }, HttpCompletionOption.ResponseHeadersRead);

                // EDR's z is documented as having no effect.
                Assert.True(response.IsSuccessStatusCode, $"{url} gave {response.StatusCode}");
                Assert.Equal((url, name == "z" ? "zx,z" : $"{name}x"), (url, response.Header("X-Ignored-Parameters")));
            }
        }
    }

    [Fact]
    public async Task No_value_of_any_parameter_gives_a_500()
    {
        string[] nasty =
        [
            "0", "-0", "-1", "1e28", "-79228162514264337593543950335", "1e-30", "1e999", "2147483648", "Infinity", " ", ",", ",,,", ":",
            "0:", "--",
            "'; DROP TABLE frames; --", "\r\nX-Injected: 1", "日本", "0001-01-01T00:00Z", "9999-12-31T23:59:59.9999999Z",
            "000101010000--999912312359",
            "-180,-90,180,90", "118,20,118.0000000000000000001,20.00000000000000000001", "90", "180", "48", "150", "00000000", "99777799",
            new('9', 900),
        ];
        var operations = (await OperationsAsync())
            .Where(operation => operation.Method == HttpMethod.Get && operation.Parameters.Length > 0).ToList();

        foreach (var (which, seed) in Gen.Select(Gen.Int[0, operations.Count - 1], Gen.Int).Cases(2500))
        {
            var (random, operation) = (new Random(seed), operations[which]);
            var url = operation.UrlWith(
                example => random.Next(8) switch { 0 => nasty[random.Next(nasty.Length)], 1 => "", _ => example });

            using var response = await server.Http.SendAsync(new HttpRequestMessage(HttpMethod.Head, url));

            Assert.True((int)response.StatusCode < 500, $"{url} gave {response.StatusCode}");
        }
    }

    [Fact]
    public void The_docs_list_every_problem_code_with_its_status()
    {
        var docs = File.ReadAllText(Path.Combine(Needs.Repository, "docs/reference/api.md"));

        Assert.All(Enum.GetValues<ProblemCode>(), code =>
            Assert.Contains($"| {Problem.StatusOf(code)} | `{Problem.NameOf(code)}` |", docs, StringComparison.Ordinal));
    }

    private static string RouteAt(string route, string time) => $"v1/vil/{route.Replace("{time}", time, StringComparison.Ordinal)}";

    private async Task<List<ApiOperation>> OperationsAsync() => ApiOperation.AllIn(await server.GetAsync("openapi/v1.json"));

    private static Task<HttpResponseMessage> RevalidateAsync(TestServer own, string url, HttpResponseMessage earlier) =>
        own.Http.SendAsync(
            new HttpRequestMessage(HttpMethod.Get, url) { Headers = { { "If-None-Match", $"\"other\", W/{earlier.Header("ETag")}" } } });
}
