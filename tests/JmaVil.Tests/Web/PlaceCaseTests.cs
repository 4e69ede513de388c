using System.Net;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace JmaVil.Tests.Web;

[Slow]
public class PlaceCaseTests
{
    /// <summary>The expected figures come from Shapely and pyproj, and are good to one part in a thousand.</summary>
    [Fact]
    public async Task Users_files_give_what_an_independent_computation_found()
    {
        var cases = JsonNode.Parse(File.ReadAllText(Needs.Data("cases/places/expected.json"))).AsObject();
        await using var server = await TestServer.StartAsync($"import={Needs.Data("data/vil")}");

        Assert.NotEmpty(cases);
        foreach (var (name, expected) in cases)
        {
            var body = new ByteArrayContent(File.ReadAllBytes(Needs.Data($"cases/places/{name.Split(' ')[0]}")));
            var answer = await (await server.Http.PostAsync($"v1/vil/{name.Split(' ')[1]}", body)).JsonAsync(HttpStatusCode.OK);
            var rows = (answer["areas"] ?? answer["points"]).AsArray();

            Assert.Equal(expected.AsArray().Count, rows.Count);
            var members = rows.Zip(expected.AsArray()).SelectMany(pair => pair.Second.AsObject(), (pair, member) => (pair.First, member));
            foreach (var (row, (member, value)) in members)
            {
                var agrees = value?.GetValueKind() == JsonValueKind.Number && member is not ("cells" or "max" or "value")
                    ? Math.Abs((double)row[member] - (double)value) <= (double)value / 1000
                    : JsonNode.DeepEquals(value, row[member]);
                Assert.True(agrees, $"{name}: {member} is {row[member]}, not {value}");
            }
        }
    }

    [Fact]
    public async Task A_cell_of_the_mosaic_has_a_code_of_ten_digits_and_says_what_size_it_came_in()
    {
        var points = JsonNode.Parse(File.ReadAllText(Needs.Data("cases/intensity-250m.json")))["points"].AsArray();
        await using var server = await TestServer.StartAsync($"import={Expected.FileWith("20210706233000")}");
        var sizes = new List<int?>();

        foreach (var point in points)
        {
            var answer = await server.GetAsync($"v1/intensity-250m/point?lat={point["lat"]}&lon={point["lon"]}");
            var area = (await server.GetAsync($"v1/intensity-250m/stats?mesh={point["meshCode"]}"))["areas"][0];

            Assert.Equal(
                ((string)point["meshCode"], (double?)point["value"]), ((string)answer["cell"]["meshCode"], (double?)answer["value"]));
            Assert.Equal((1, (double?)point["value"]), ((int)area["cells"], (double?)area["max"]));
            sizes.Add((int?)answer["cell"]["sourceMetres"]);
        }

        Assert.Equal([null, 250, 1000], sizes.Distinct().Order());
    }
}
