using System.Net;
using System.Text.Json.Nodes;
using JmaVil.Core.Storage.Catalog;

namespace JmaVil.Tests.Interop;

public sealed class EdrTests(EdrTests.ThreeFrames frames) : IClassFixture<EdrTests.ThreeFrames>
{
    private const string Position = "position?coords=POINT(139.7625 35.675)";
    private const string Radius = "radius?coords=POINT(139.76875 35.679167)&within=1200&within-units=m";
    private const string Area = "area?coords=POLYGON((139.76 35.675,139.79 35.675,139.76 35.695,139.76 35.675))";
    private const string Cube = "cube?bbox=139.7625,35.675,0,139.7875,35.68,100&z=0/100&f=CoverageJSON&crs=CRS84&parameter-name=vil";

    private const string Points = "position?coords=MULTIPOINT((139.7625 35.675),(139.78 35.675),(0 0))";
    private const string Line = "trajectory?coords=LINESTRING(139.78 35.68,139.755 35.68)";

    /// <summary>Out at 00:00 and back by 00:30 of 2020-01-01, which is past the last frame.</summary>
    private const string Journey =
        "trajectory?coords=LINESTRINGM(139.76875 35.68 1577836800,139.79375 35.68 1577837400,139.75625 35.68 1577838300)";

    private readonly TestServer server = frames.Server;

    [Theory]
    [InlineData(Position, "[1]", "[89.5]")]
    [InlineData($"{Position}&f=application/prs.coverage+json&datetime=2020-01-01T09:00:00+09:00", "[1]", "[4.25]")]
    [InlineData($"{Position}&datetime=2020-01-01T00:00:00Z", "[1]", "[4.25]")]
    [InlineData($"{Position}&datetime=../2020-01-01T09:10:00%2B09:00", "[2]", "[4.25, null]")]
    [InlineData($"{Position}&datetime=1990-01-01T00:00:00Z/..", "[3]", "[4.25, null, 89.5]")]
    [InlineData(Radius, "[1, 3, 3]", "[null, 0, null, 0, 89.5, 0, null, 0, null]")]
    [InlineData(Area, "[1, 2, 2]", "[0, null, 89.5, 0]")]
    [InlineData($"{Cube}&datetime=2020-01-01T00:00:00Z/2020-01-01T00:20:00Z", "[3, 1, 2]", "[4.25, 0, null, 0, 89.5, 0]")]
    public async Task A_query_gives_the_cells_of_its_shape_for_each_frame(string query, string shape, string values)
    {
        var coverage = await server.GetAsync($"edr/collections/vil/{query}");

        coverage["ranges"]["vil"]["shape"].Is(shape);
        coverage["ranges"]["vil"]["values"].Is(values);
        Assert.Contains(139.76875, coverage["domain"]["axes"]["x"]["values"].AsArray().GetValues<double>());
        Assert.Contains(35.679167, coverage["domain"]["axes"]["y"]["values"].AsArray().GetValues<double>());
    }

    [Fact]
    public async Task A_multipoint_gives_a_series_for_each_point_in_order()
    {
        var coverages = (await server.GetAsync($"edr/collections/vil/{Points}&datetime=../.."))["coverages"].AsArray();

        Assert.Equal(
            ["[4.25,null,89.5]", "[0,0,0]", "[null,null,null]"], coverages.Select(each => each["ranges"]["vil"]["values"].ToJsonString()));
    }

    [Fact]
    public async Task A_trajectory_gives_its_cells_in_the_order_of_travel_and_each_at_its_own_time_if_it_has_times()
    {
        var (line, series) =
            (await server.GetAsync($"edr/collections/vil/{Line}"), await server.GetAsync($"edr/collections/vil/{Line}&datetime=../.."));
        var journey = await server.GetAsync($"edr/collections/vil/{Journey}");

        line["ranges"]["vil"]["values"].Is("[0, 89.5, 0]");
        line["domain"]["axes"]["composite"]["values"][0].Is("""["2020-01-01T00:20:00Z", 139.78125, 35.679167]""");
        Assert.Equal([4.25, null, 89.5], series["coverages"].AsArray().Select(each => (double?)each["ranges"]["vil"]["values"][1]));
        journey["ranges"]["vil"]["values"].Is("[4.25, 0, 0, 0, 89.5, null]");
        Assert.Equal(
            ["00:00", "00:05", "00:10", "00:15", "00:20", "00:25"],
            journey["domain"]["axes"]["composite"]["values"].AsArray().Select(each => ((string)each[0])[11..16]));
    }

    [Fact]
    [Slow]
    public async Task A_polygon_of_2000_vertices_is_taken_in_the_query_through_the_shipped_nginx_and_by_POST()
    {
        var ring = Enumerable.Range(0, 2001).Select(i => Math.SinCos(i % 2000 * Math.Tau / 2000))
            .Select(at => $"{139.76875 + (0.014 * at.Cos):F8} {35.679167 + (0.009 * at.Sin):F8}");
        var (path, coords) = ("edr/collections/vil/area", $"POLYGON(({string.Join(',', ring)}))");
        using var proxy = await Nginx.AsShippedAsync(server.Http.BaseAddress.Authority);

        JsonNode[] answers =
        [
            await server.GetAsync($"{path}?coords={Uri.EscapeDataString(coords)}"),
            await proxy.GetAsync($"{path}?coords={Uri.EscapeDataString(coords)}"),
            await proxy.PostAsync(path, $$"""{"coords": "{{coords}}", "parameter-name": ["vil"]}"""),
            await server.PostAsync($"{path}?f=CoverageJSON", $"coords={Uri.EscapeDataString(coords)}"),
        ];

        Assert.All(answers, answer => answer["ranges"]["vil"]["values"].Is("[null, 0, null, 0, 89.5, 0, null, 0, null]"));
    }

    [Fact]
    public async Task A_POST_is_read_as_its_query_would_be()
    {
        Task<HttpResponseMessage> PostAsync(string body) => server.Http.PostAsync("edr/collections/vil/radius", new StringContent(body));

        var answer = await PostAsync("""
            {"coords": "POINT(139.76875 35.679167)", "within": 1200, "within-units": "m",
             "datetime": "2020-01-01 09:00", "tz": "JST", "x": 1}
            """);

        (await answer.JsonAsync(HttpStatusCode.OK)).Is(
            await server.Http.GetStringAsync($"edr/collections/vil/{Radius}&datetime=2020-01-01T00:00Z&tz=JST"));
        Assert.Equal("x", answer.Header("X-Ignored-Parameters"));
        await PostAsync("[1]").IsProblemAsync(400, "invalidBody", "JSON such as");
        await PostAsync("""{"coords": "\ud800"}""").IsProblemAsync(400, "invalidBody", "JSON such as");
        await PostAsync("").IsProblemAsync(400, "invalidParameter", "coords is missing");
    }

    [Fact]
    public async Task A_collection_has_what_the_EDR_plugin_of_QGIS_reads()
    {
        var collection = await server.GetAsync("edr/collections/vil");

        var parameter = collection["parameter_names"]["vil"];
        Assert.All([parameter["label"], parameter["description"]], text => Assert.NotEmpty((string)text));
        Assert.Equal("vil", (string)parameter["observedProperty"]["id"]);
        collection["distanceunits"].Is("""["km", "m", "mi"]""");
        collection["data_queries"]["radius"]["link"]["variables"]["distanceunits"].Is("""["km", "m", "mi"]""");
    }

    [Fact]
    public async Task One_frame_is_cached_and_an_interval_decodes_no_grid()
    {
        await using var own = await ThreeFrames.StartAsync();

        await own.GetAsync($"edr/collections/vil/{Cube}");
        await own.GetAsync($"edr/collections/vil/{Area}");
        await own.GetAsync($"edr/collections/vil/{Cube}&datetime=2020-01-01T00:00:00Z/..");

        Assert.Equal((1, 8_601_600), (own.Part<FrameReader>().Decoded, own.Part<FrameReader>().Cache.Bytes));
    }

    [Theory]
    [InlineData("vil/position?coords=POINT(0 0)")]
    [InlineData("vil/cube?bbox=0,0,1,1")]
    [InlineData("vil/trajectory?coords=LINESTRING(0 0,1 1)")]
    [InlineData("vil/trajectory?coords=LINESTRINGM(139 35 0,140 35 60)")]
    [InlineData($"vil/{Area}&datetime=2021-01-01T00:00:00Z")]
    [InlineData($"vil/{Radius}&datetime=2021-01-01T00:00:00Z/..")]
    [InlineData($"rainfall/{Position}")]
    public async Task No_data_is_204(string query) =>
        Assert.Equal(HttpStatusCode.NoContent, (await server.Http.GetAsync($"edr/collections/{query}")).StatusCode);

    [Theory]
    [InlineData("position", "coords is missing")]
    [InlineData("position?coords=POINT(35 139)", "swapped")]
    [InlineData("position?coords=LINESTRING(139 35,140 35)", "POINT or MULTIPOINT")]
    [InlineData("position?coords=MULTIPOINT((139 35),(35 139))", "swapped")]
    [InlineData("radius?coords=MULTIPOINT((139 35))&within=1&within-units=km", "one WKT point")]
    [InlineData("trajectory?coords=POINT(139 35)", "LINESTRING")]
    [InlineData("trajectory?coords=LINESTRINGM(139 35 60,140 35 0)", "must not go back")]
    [InlineData("trajectory?coords=LINESTRINGM(139 35 0,140 35 60)&datetime=../..", "Leave datetime out")]
    [InlineData("area?coords=POLYGON((139 35,140 35,140 36))", "closed rings")]
    [InlineData("area?coords=POLYGON((35 139,35 140,36 140,35 139))", "swapped")]
    [InlineData("area?coords=POLYGON((NaN 35,140 35,140 36,NaN 35))", "coords")]
    [InlineData("radius?coords=POINT(139 35)&within=1&within-units=ri", "km, m or mi")]
    [InlineData($"{Position}&crs=EPSG:3857", "CRS84")]
    [InlineData($"{Position}&f=NetCDF", "CoverageJSON")]
    [InlineData($"{Position}&parameter-name=snow", "Use vil")]
    public Task A_bad_query_is_told_why(string query, string words) =>
        server.Http.GetAsync($"edr/collections/vil/{query}").IsProblemAsync(400, "invalidParameter", words);

    [Fact]
    public Task Too_many_values_are_refused() =>
        server.Http.GetAsync("edr/collections/vil/cube?bbox=118,20,150,48&datetime=../..")
            .IsProblemAsync(422, "queryTooLarge", "20,000,000");

    [Fact]
    [Slow]
    public async Task Pages_coverages_and_TileJSON_validate_against_the_published_schemas()
    {
        PublishedSchemas.CheckEdr("/", await server.GetAsync("edr"));
        PublishedSchemas.CheckEdr("/conformance", await server.GetAsync("edr/conformance"));
        PublishedSchemas.CheckEdr("/collections", await server.GetAsync("edr/collections"));
        PublishedSchemas.CheckEdr("/collections/{collectionId}", await server.GetAsync("edr/collections/vil"));
        PublishedSchemas.CheckTileJson(await server.GetAsync("v1/vil/tilejson.json"));
        foreach (var query in new[] { Position, Radius, Area, Cube, Points, Line })
        {
            PublishedSchemas.CheckCoverageJson(await server.GetAsync($"edr/collections/vil/{query}&datetime=../.."));
        }

        PublishedSchemas.CheckCoverageJson(await server.GetAsync($"edr/collections/vil/{Journey}"));
    }

    [Fact]
    [Slow]
    public async Task The_validator_does_notice_a_broken_coverage()
    {
        Needs.Data("schemas/coveragejson");
        var coverage = await server.GetAsync($"edr/collections/vil/{Position}");
        coverage["domain"]["axes"]["x"]["values"] = new JsonArray(1, 2);

        Assert.ThrowsAny<Xunit.Sdk.TrueException>(() => PublishedSchemas.CheckCoverageJson(coverage));
    }

    public sealed class ThreeFrames : IAsyncLifetime
    {
        internal TestServer Server { get; private set; }

        public async ValueTask InitializeAsync() => Server = await StartAsync();

        public ValueTask DisposeAsync() => Server.DisposeAsync();

        internal static Task<TestServer> StartAsync() => TestServer.WithFramesAsync(
            Made.Vil("2020-01-01T00:00Z", 10), Made.Vil("2020-01-01T00:10Z", 0), Made.Vil("2020-01-01T00:20Z", 141));
    }
}
