using System.Net;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace JmaVil.Web.Tests;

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
}
