using System.Text.Json.Nodes;

namespace JmaVil.Tests.Interop;

[Slow]
public class QgisTests
{
    private const string First = "2020-01-01T00:00:00Z", Second = "2020-01-01T00:10:00Z";

    [Theory]
    [InlineData("v1/vil/tiles/latest/6/56/25.png")]
    [InlineData("wmts/1.0.0/vil/default/default/WebMercatorQuad/6/25/56.png")]
    [InlineData("wmts/1.0.0/WMTSCapabilities.xml")]
    [InlineData("wms")]
    [InlineData("wms?VERSION=1.3.0&REQUEST=GetMap&LAYERS=vil&FORMAT=image/png&CRS=CRS:84&BBOX=139,35,140,36&WIDTH=9&HEIGHT=9")]
    public async Task QGIS_is_told_to_store_nothing_that_a_new_frame_changes_and_a_browser_to_ask_again(string route)
    {
        await using var server = await TestServer.WithFramesAsync(Made.Vil(First, 40));
        async Task<string> RulesForAsync(string userAgent)
        {
            using var request = new HttpRequestMessage(HttpMethod.Get, route) { Headers = { { "User-Agent", userAgent } } };
            return (await server.Http.SendAsync(request)).EnsureSuccessStatusCode().Header("Cache-Control");
        }

        Assert.Equal("no-store", await RulesForAsync("Mozilla/5.0 QGIS/32216"));
        Assert.Equal("no-cache", await RulesForAsync("Mozilla/5.0 Firefox/140.0"));
    }

    /// <summary>QGIS is too large to install for each run of CI. docs/develop/tests.md has the command that runs this test.</summary>
    [Fact(Explicit = true)]
    public async Task QGIS_shows_a_new_frame_and_its_time_although_it_has_seen_the_one_before()
    {
        var python = await Needs.PythonAsync("qgis");
        await using var server = await TestServer.StartAsync();
        using var home = new Scratch();

        foreach (var (time, level) in new (string, byte)[] { (First, 40), (Second, 90) })
        {
            await server.StoreAsync(Made.Frame(time, levels => levels.Paint(Made.TokyoRow - 9, Made.TokyoColumn - 9, 19, 19, level)));
            await Child.RunAsync(
                python, [Path.Combine(Needs.Repository, "tests", "clients", "qgis", "look.py"), server.Url], home.Path,
                ("QT_QPA_PLATFORM", "offscreen"), ("HOME", home.Path), ("XDG_CACHE_HOME", home.Path));

            var seen = JsonNode.Parse(await File.ReadAllTextAsync(home["seen.json"]));
            seen["levels"].Is($$"""{"xyz":{{level}},"wmts":{{level}},"wms":{{level}},"tiled wms":{{level}}}""");
            Assert.Contains(time, (string)seen["metadata"], StringComparison.Ordinal);
        }
    }
}
