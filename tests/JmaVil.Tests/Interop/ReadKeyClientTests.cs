namespace JmaVil.Tests.Interop;

/// <summary>Real clients read a server that has a read key. <see cref="SdkTests"/> does so with the generated ones.</summary>
[Slow]
public sealed class ReadKeyClientTests : IAsyncLifetime
{
    private const string Key = "test-read-key";

    private TestServer server;

    public async ValueTask InitializeAsync()
    {
        server = await TestServer.StartAsync($"JmaVil:ReadKey={Key}");
        await server.StoreAsync(Made.Vil("2020-01-01T00:00Z", tokyoLevel: 141));
    }

    public ValueTask DisposeAsync() => server.DisposeAsync();

    [Fact]
    public async Task OWSLib_reads_with_the_key_in_the_URL_or_as_a_password()
    {
        var python = await Needs.PythonAsync("owslib", "rasterio");

        var output = await Child.RunAsync(
            python, ["-W", "ignore", Path.Combine(Needs.Repository, "tests", "clients", "python", "read_with_key.py"), server.Url, Key]);

        Assert.Equal(["WMS query 141", "WMTS query 141", "WMS basic 141", "WMTS basic 141"], output.Trim().Split('\n'));
    }

    [Theory]
    [InlineData("/vsicurl/{url}/v1/vil/extract.tif?bbox=139,35,141,36&{key}", "89.5")]
    [InlineData("WMS:{url}/wms?{key}&SERVICE=WMS&REQUEST=GetMap&LAYERS=vil&FORMAT=image/png&SRS=EPSG:4326&BBOX=139,35,140,36", "89.5")]
    [InlineData("WMTS:{url}/wmts/1.0.0/WMTSCapabilities.xml?{key},layer=vil,style=levels,zoom_level=10", "<Value>141<")]
    public async Task GDAL_reads_with_the_key_in_the_URL_or_as_a_password_and_not_without(string source, string expected)
    {
        async Task<string> LocateAsync(string query, string? login)
        {
            var named = source.Replace("{url}", server.Url, StringComparison.Ordinal).Replace("{key}", query, StringComparison.Ordinal);
            using var gdal = new Child(
                Needs.Program("gdallocationinfo"), ["-xml", "-wgs84", named, "139.76875", "35.679167"], folder: null,
                ("GDAL_ENABLE_WMS_CACHE", "NO"), ("GDAL_HTTP_USERPWD", login));
            await gdal.ExitAsync();
            return gdal.Output;
        }

        Assert.Contains(expected, await LocateAsync($"key={Key}", login: null), StringComparison.Ordinal);
        Assert.Contains(expected, await LocateAsync("tz=UTC", $"reader:{Key}"), StringComparison.Ordinal);
        Assert.DoesNotContain(expected, await LocateAsync("tz=UTC", login: null), StringComparison.Ordinal);
    }
}
