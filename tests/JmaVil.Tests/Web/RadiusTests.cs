namespace JmaVil.Tests.Web;

/// <summary>
/// <c>radiusKm</c> on a list of points, and on the series of a position. Tokyo's one echo is 4 km from <see cref="Near"/>.
/// </summary>
public class RadiusTests(SharedServer shared)
{
    private const string Near = "lat=35.68&lon=139.72";
    private const string Sites = "id,lat,lon\nnear,35.68,139.72\nfar,35.68,139.6\nabroad,51.5,-0.1\nmoving,,";

    private readonly TestServer server = shared.Server;

    [Theory]
    [InlineData("")]
    [InlineData("from=201912311500&to=201912311530")]
    [InlineData("from=201912311500&to=201912311530&between=motion")]
    public async Task Each_point_has_the_highest_cell_of_its_statistics(string query)
    {
        var answer = await server.PostAsync($"v1/vil/points?radiusKm=5&{query}", Sites);
        var areas = (await server.PostAsync($"v1/vil/stats?radiusKm=5&{query}", Sites))["areas"];

        var points = answer["points"];
        Assert.Equal((5, null), ((double)answer["radiusKm"], answer["warnings"]));
        Assert.Equal(["echo", "noEcho", "outside", "noPosition"], points.Each<string>("state"));
        Assert.Equal(areas.Each<double?>("max"), points.Each<double?>("value"));
        Assert.Equal(areas.Each<string>("peakTime"), points.Each<string>("peakTime"));
        Assert.Equal(areas.Each<double>("observedMinutes"), points.Each<double>("observedMinutes"));
        Assert.Equal(answer["estimated"] is null ? null : 68.5, (double?)points[0]["observedValue"]);
    }

    [Fact]
    public async Task A_table_of_points_adds_the_radius()
    {
        var lines = await server.CsvLinesAsync("vil/points.csv?radiusKm=5", PlaceRequests.Utf8(Sites));

        Assert.Equal("id,lat,lon,time,state,value,unit,test,measure,spanMinutes,observedMinutes,name,problem,radiusKm", lines[0]);
        Assert.Equal("near,35.68,139.72,2020-01-01T00:00:00Z,echo,89.5,kg/m2,false,value,10,10,near,,5", lines[1]);
    }

    [Fact]
    public async Task A_positions_series_keeps_its_shape_and_has_the_highest_cell()
    {
        var around = await server.Http.GetStringAsync($"v1/vil/series.csv?{Near}&radiusKm=5");
        var atEcho = await server.Http.GetStringAsync($"v1/vil/series.csv?{Made.Tokyo}");

        Assert.Equal(
            atEcho.Replace("\n", ",5\n", StringComparison.Ordinal).Replace("test,5", "test,radiusKm", StringComparison.Ordinal), around);
    }
}
