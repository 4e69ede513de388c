using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace JmaVil.Tests.Interop;

[Slow]
public class ProxyTests
{
    private static readonly string[] PagesWithLinks =
    [
        "v1/vil/tilejson.json", "v1/vil/frames?limit=1", "openapi/v1.json", "wmts/1.0.0/WMTSCapabilities.xml", "edr", "edr/collections",
        "wms",
    ];

    private static readonly byte[][] Frames = [Made.Vil("2020-01-01T00:00Z", 10), Made.Vil("2020-01-01T00:10Z", 120)];

    [Fact]
    public async Task Through_nginx_under_a_prefix_every_link_leads_back_through_it_and_events_flow()
    {
        await using var server = await TestServer.StartAsync("JmaVil:TrustedProxies=10.0.0.0/8, 127.0.0.1");
        using var proxy = await Nginx.UnderPrefixAsync(server);
        using var events = await EventStream.OpenAsync(proxy);
        await proxy.StoreAsync(Frames);

        await CheckLinksAsync(proxy, proxy.Url);

        var tileJson = (string)(await proxy.GetAsync("v1/vil/tilejson.json"))["tiles"][0];
        var wmts = XElement.Parse(await proxy.Http.GetStringAsync(PagesWithLinks[3])).Descendants().Attributes("template").Single().Value;
        var edr = (string)(await proxy.GetAsync("edr/collections/vil"))["data_queries"]["position"]["link"]["href"];
        Assert.Equal(
            await proxy.Http.GetByteArrayAsync(tileJson.Replace("{z}/{x}/{y}", "5/28/12", StringComparison.Ordinal)),
            await proxy.Http.GetByteArrayAsync(Regex.Replace(wmts, "{Style}.*{TileCol}", "default/default/WebMercatorQuad/5/12/28")));
        (await proxy.GetAsync($"{edr}?coords=POINT(139.767 35.681)"))["ranges"]["vil"]["values"].Is("[68.5]");
        Assert.Equal(
            $"{proxy.Url}/swagger/index.html",
            (await proxy.Http.GetAsync("swagger")).EnsureSuccessStatusCode().RequestMessage.RequestUri.AbsoluteUri);
        Assert.Equal("frame 2020-01-01T00:00:00Z", await events.NextNameAsync());
    }

    [Theory]
    [InlineData("JmaVil:TrustedProxies=127.0.0.1", "https://forwarded.invalid/in/here")]
    [InlineData("JmaVil:TrustedProxies=10.0.0.1", null)]
    [InlineData("JmaVil:TrustedProxies=", null)]
    [InlineData("JmaVil:PublicBaseUrl=https://public.invalid/radar/", "https://public.invalid/radar")]
    public async Task Forwarded_headers_count_only_from_a_named_proxy(string setting, string? expectedBase)
    {
        await using var server = await TestServer.StartAsync(setting);
        await server.StoreAsync(Frames);
        server.Http.DefaultRequestHeaders.Add("X-Forwarded-Proto", "https");
        server.Http.DefaultRequestHeaders.Add("X-Forwarded-Host", "forwarded.invalid");
        server.Http.DefaultRequestHeaders.Add("X-Forwarded-Prefix", "/in/here/");

        await CheckLinksAsync(server, expectedBase ?? server.Url);
    }

    private static async Task CheckLinksAsync(Api client, string expectedBase)
    {
        foreach (var page in PagesWithLinks)
        {
            var links = Regex.Matches(await client.Http.GetStringAsync(page), "https?://[^\"<]+").Select(match => match.Value)
                .Where(link => !link.StartsWith("http://www.", StringComparison.Ordinal)).ToList();

            Assert.NotEmpty(links);
            Assert.All(links, link => Assert.Matches($"^{Regex.Escape(expectedBase)}(/[a-z]|$)", link));
        }
    }
}
