using System.Net;
using System.Text;

namespace JmaVil.Tests.Web;

public class ManyPointsTests(SharedServer shared)
{
    private readonly TestServer server = shared.Server;

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    public async Task Points_come_back_in_order_with_their_ids_as_text(string encodingName)
    {
        var encoding = Encoding.GetEncoding(encodingName);
        var body = encoding.GetBytes("""
            {"points": [{"id": "東京<b>", "lat": 35.675, "lon": 139.7625}, {"id": 12345678901234567890, "mesh": 53394612},
             {"lat": "0", "lon": "0"}]}
            """);

        var answer = await server.Http.PostAsync("v1/vil/points", new ByteArrayContent([.. encoding.Preamble, .. body]));

        (await answer.JsonAsync(HttpStatusCode.OK)).Is("""
            {"time": "2020-01-01T00:00:00Z", "unit": "kg/m2", "test": false, "measure": "value", "points": [
              {"id": "東京<b>", "name": "東京<b>", "state": "echo", "value": 89.5, "level": 141, "spanMinutes": 10, "observedMinutes": 10},
              {"id": "12345678901234567890", "name": "12345678901234567890", "state": "noEcho", "value": 0, "level": 1,
               "spanMinutes": 10, "observedMinutes": 10},
              {"id": "2", "name": "2", "state": "outside", "value": null, "level": null, "spanMinutes": 10, "observedMinutes": 0}]}
            """);
    }

    [Fact]
    [Slow]
    public async Task A_hundred_thousand_points_equal_the_grid_and_one_more_is_refused()
    {
        var (plain, random) = (shared.Noise, new Random(4));
        var cells = Enumerable.Range(0, 100_001).Select(_ => (Row: random.Next(Plain.Rows), Column: random.Next(Plain.Columns))).ToArray();
        string BodyOf(int count) =>
            $"[{string.Join(',', cells[..count].Select(cell =>
                $$"""{"lat":{{Plain.Lat(cell.Row)}},"lon":{{Plain.Lon(cell.Column)}}}"""))}]";
        var sheet = $"lat,lon\n{string.Join('\n', cells[..100_000].Select(cell => $"{Plain.Lat(cell.Row)},{Plain.Lon(cell.Column)}"))}";

        var answer = await server.PostAsync("v1/intensity/points", BodyOf(100_000));
        var rows = await (await server.Http.PostAsync("v1/intensity/points.csv", new StringContent(sheet))).Content.ReadAsStringAsync();

        Assert.Equal(cells[..100_000].Select(cell => plain[cell.Row, cell.Column]), answer["points"].Each<double?>("value"));
        Assert.Equal(
            cells[..100_000].Select(cell => $"{plain[cell.Row, cell.Column]}"), rows.Split('\n')[1..^1].Select(row => row.Split(',')[4]));
        await server.Http.PostAsync("v1/vil/points", new StringContent(BodyOf(100_001))).IsProblemAsync(422, "queryTooLarge", "100,000");
    }

    [Theory]
    [InlineData("""{"points": [{"mesh": "53394611"}, {"lat": 35}]}""", "points[1]: lon is missing")]
    [InlineData("""{"points": [{"lat": 139, "lon": 35}]}""", "points[0]: Latitude 139")]
    [InlineData("""{"points": [{"lat": true, "lon": 35}]}""", "points[0]: lat 'true'")]
    [InlineData("""{"points": [null]}""", "points[0]")]
    [InlineData("""{"points": [{"id": "\ud800", "mesh": "53394611"}]}""", "surrogate")]
    [InlineData("""{"sites": []}""", "no array of points")]
    [InlineData("{\n\"points\": [", "line 2")]
    [InlineData("", "empty")]
    public async Task A_malformed_point_is_named_by_its_index(string body, string words)
    {
        await server.Http.PostAsync("v1/vil/points", new StringContent(body)).IsProblemAsync(400, "invalidBody", words);
    }
}
