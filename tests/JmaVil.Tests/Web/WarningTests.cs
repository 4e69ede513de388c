using System.Net;

namespace JmaVil.Tests.Web;

/// <summary>An answer says what it ignored, wherever its kind has room for that.</summary>
public class WarningTests(SharedServer shared)
{
    private readonly TestServer server = shared.Server;

    [Theory]
    [InlineData("radars?from=201912311500&to=201912311520", "from was ignored. It works on cube.nc, ")]
    [InlineData("stats?mesh=5339&keepColumns=true", "POST points.csv, POST series.csv, POST stats.csv")]
    [InlineData("point?mesh=5339&radiusKm=5", "episodes, POST points, series, stats")]
    public async Task A_parameter_of_another_route_is_told_where_it_works(string route, string words) =>
        Assert.Contains(words, (await server.GetAsync($"v1/vil/{route}")).Warnings(), StringComparison.Ordinal);

    [Fact]
    public async Task A_name_that_no_route_takes_and_an_empty_parameter_get_no_warning()
    {
        var response = await server.Http.GetAsync("v1/vil/stats.csv?mesh=5339&_=1712345678901&every=");

        Assert.Equal(("_,every", null), (response.Header("X-Ignored-Parameters"), response.Header("Warning")));
        Assert.DoesNotContain("warnings", await response.Content.ReadAsStringAsync(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_CSV_has_its_warnings_in_a_column_that_leaves_the_users_own_alone()
    {
        var lines = await server.CsvLinesAsync("vil/points.csv?every=day&from=昨日", PlaceRequests.Utf8("lat,lon,warnings\n35,139,none"));

        Assert.Matches("^lat,lon,warnings,.*,warnings_2$", lines[0]);
        Assert.Matches("^35,139,none,.*every was ignored. .* from was ignored. from '昨日' is not a time", lines[1]);
    }

    [Fact]
    public async Task A_time_inside_a_listed_point_is_warned_of_where_the_answer_has_a_time()
    {
        const string list = """{"points": [{"mesh": "53394611"}, {"mesh": "53394611", "time": "2019-12-31T15:00Z"}]}""";

        var lines = await server.CsvLinesAsync("vil/points.csv", PlaceRequests.Utf8(list));

        Assert.Contains("timeProperty=time", (await server.PostAsync("v1/vil/points", list)).Warnings(), StringComparison.Ordinal);
        Assert.Contains("The time inside each point was ignored.", lines[1], StringComparison.Ordinal);
        Assert.Equal("", (await server.PostAsync("v1/places", list)).Warnings());
    }

    [Fact]
    public async Task A_file_has_its_warnings_in_a_header()
    {
        var response = await server.Http.GetAsync("v1/vil/extract.tif?bbox=139,35,139.1,35.1&from=\"昨日\"");

        Assert.Equal(HttpStatusCode.OK, response.StatusCode);
        Assert.StartsWith(
            "\"from was ignored. from '\"昨日\"' is not a time.", Uri.UnescapeDataString(response.Headers.Warning.Single().Text),
            StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("from=soon&to=later", "from was ignored. from 'soon' is not", "to was ignored. to 'later' is not")]
    [InlineData("from=soon&to=201912311500", "from was ignored. from 'soon' is not", "to was ignored. It goes with from")]
    [InlineData("from=201912311500&to=later", "from was ignored. It goes with to", "to was ignored. to 'later' is not")]
    public async Task Each_end_of_a_span_is_warned_of_with_its_own_value(string query, string first, string second) => Assert.Collection(
        (await server.GetAsync($"v1/vil/point?{Made.Tokyo}&{query}"))["warnings"].AsArray(),
        warning => Assert.StartsWith(first, (string)warning, StringComparison.Ordinal),
        warning => Assert.StartsWith(second, (string)warning, StringComparison.Ordinal));
}
