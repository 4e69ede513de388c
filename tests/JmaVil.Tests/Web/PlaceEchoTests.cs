namespace JmaVil.Tests.Web;

public class PlaceEchoTests
{
    [Fact]
    public async Task Places_come_back_as_they_were_read_with_the_names_that_they_could_go_by()
    {
        const string Sheet = "名称,緯度,経度,mesh\nA,35度30分,139.75,\nB,,,5339\nC,,,\n";
        const string Mixed = """
            {"type": "GeometryCollection", "geometries": [
              {"type": "MultiPoint", "coordinates": [[139, 35]]}, {"type": "MultiLineString", "coordinates": [[[139, 35], [140, 36]]]}]}
            """;
        await using var server = await TestServer.StartAsync();

        var features = (await server.PostAsync("v1/places?idProperty=名称", Sheet))["features"];

        Assert.Equal(["A", "B", "C"], features.Each<string>("id"));
        features[0]["geometry"].Is("""{"type": "MultiPoint", "coordinates": [[139.75, 35.5]]}""");
        features[1]["geometry"]["coordinates"][0][0][2].Is("[140, 36]");
        Assert.Null(features[2]["geometry"]);
        (await server.PostAsync("v1/places?idProperty=name", Sheet))["otherNames"].Is("""["名称", "緯度", "経度", "mesh"]""");
        (await server.PostAsync("v1/places", Mixed))["features"][0]["geometry"].Is(Mixed);
    }
}
