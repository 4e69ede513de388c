using System.IO.Compression;
using System.Net;
using JmaVil.Web.Http.Delivery;

namespace JmaVil.Tests.Web;

public class DeliveryTests(SharedServer shared)
{
    private const string Box = "bbox=139,35,140,36";

    private static readonly HttpMethod Get = HttpMethod.Get;

    private readonly TestServer server = shared.Server;

    [Theory]
    [InlineData($"intensity/extract.tif?{Box}")]
    [InlineData("intensity/extract.csv?bbox=136,33,141,37")]
    [InlineData("intensity/frames/latest/grib2")]
    [InlineData("vil/storms")]
    [InlineData("vil/radars.geojson")]
    [InlineData("vil/tracks?from=201912311400")]
    [InlineData("vil/series.csv?mesh=53394611")]
    [InlineData("vil/episodes.csv?mesh=53394611")]
    [InlineData($"vil/cube.nc?{Box}")]
    public async Task A_file_has_a_length_and_is_read_in_ranges_while_it_stays_the_same(string route)
    {
        var url = $"v1/{route}";
        var whole = await server.Http.GetAsync(url);
        var (bytes, tag) = (await whole.Content.ReadAsByteArrayAsync(), whole.Header("ETag"));
        var half = bytes.Length / 2;

        var head = await server.AskAsync(HttpMethod.Head, url, "Accept-Encoding: gzip");
        var middle = await server.AskAsync(Get, url, "Range: bytes=7-40", $"If-Range: {tag}", "Accept-Encoding: gzip");
        var tail = await server.AskAsync(Get, url, $"Range: bytes={half}-");
        var changed = await server.AskAsync(Get, url, "Range: bytes=7-40", "If-Range: \"other\"");
        var beyond = await server.AskAsync(Get, url, $"Range: bytes={bytes.Length}-");
        var fresh = await server.AskAsync(Get, url, "Range: bytes=7-40", $"If-None-Match: {tag}");

        Assert.Equal([200, 206, 206, 200, 416, 304], new[] { head, middle, tail, changed, beyond, fresh }.Select(it => (int)it.StatusCode));
        Assert.Equal(bytes.Length, head.Content.Headers.ContentLength);
        Assert.Equal($"bytes 7-40/{bytes.Length}", $"{middle.Content.Headers.ContentRange}");
        foreach (var (answer, expected) in new[] { (head, []), (middle, bytes[7..41]), (tail, bytes[half..]), (changed, bytes) })
        {
            Assert.True(Enumerable.SequenceEqual(expected, await answer.Content.ReadAsByteArrayAsync()));
            Assert.Equal(
                (tag, "bytes", whole.Content.Headers.ContentType, whole.Header("X-Frame-Time")),
                (answer.Header("ETag"), answer.Header("Accept-Ranges"), answer.Content.Headers.ContentType, answer.Header("X-Frame-Time")));
        }
    }

    [Theory]
    [InlineData($"extract.csv?{Box}&time=202001010000", 1)]
    [InlineData("series.csv?mesh=53394611&to=202001010000", 2)]
    public async Task A_file_is_made_once_for_all_its_ranges_and_again_when_its_frame_is_replaced(string route, int madeAfterAnother)
    {
        await using var own = await TestServer.WithFramesAsync(Made.Vil("2020-01-01T00:00Z", 120));
        Task<HttpResponseMessage> RangeAsync(int from, params string[] more) =>
            own.AskAsync(Get, $"v1/vil/{route}", [$"Range: bytes={from}-", .. more]);

        var first = (await Task.WhenAll(Enumerable.Range(0, 12).Select(from => RangeAsync(from))))[0];
        Assert.Equal(1, own.Part<Downloads>().Made);

        await own.StoreAsync(Made.Vil("2020-01-01T00:10Z", 10));
        Assert.Equal(HttpStatusCode.PartialContent, (await RangeAsync(5, $"If-Range: {first.Header("ETag")}")).StatusCode);
        Assert.Equal(madeAfterAnother, own.Part<Downloads>().Made);

        await own.StoreAsync(Made.Vil("2020-01-01T00:00Z", 141));
        var replaced = await RangeAsync(5, $"If-Range: {first.Header("ETag")}");
        Assert.Equal(HttpStatusCode.OK, replaced.StatusCode);
        Assert.Contains("89.5", await replaced.Content.ReadAsStringAsync(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData($"vil/extract.tif?{Box}&time=201001010000", 404, "frameNotFound")]
    [InlineData("vil/extract.csv?bbox=0,0,1,1", 422, "outsideGrid")]
    [InlineData("vil/series.csv", 400, "invalidParameter")]
    [InlineData($"rainfall/cube.nc?{Box}", 404, "frameNotFound")]
    [InlineData($"vil/cube.nc?{Box}&from=201912311600&to=201912311700", 404, "frameNotFound")]
    public Task A_problem_comes_whole_whatever_range_or_coding_was_asked_for(string route, int status, string code) => Task.WhenAll(
        server.AskAsync(Get, $"v1/{route}", "Range: bytes=5-9").IsProblemAsync(status, code),
        server.AskAsync(Get, $"v1/{route}", "Accept-Encoding: br").IsProblemAsync(status, code));

    [Fact]
    public async Task A_cube_past_its_limit_is_refused()
    {
        await using var own = await WithFramesAsync(count: 30);

        var head = await own.AskAsync(HttpMethod.Head, "v1/vil/cube.nc?bbox=118,20,150,48&from=202001010010");

        Assert.InRange(head.Content.Headers.ContentLength.Value - (29L * 8_601_600 * 4), 0, 60_000);
        await own.Http.GetAsync("v1/vil/cube.nc?bbox=118,20,150,48").IsProblemAsync(422, "queryTooLarge", "30 frames", "250,000,000");
    }

    [Theory]
    [InlineData($"v1/intensity/extract?{Box}", "gzip, deflate", "gzip")]
    [InlineData($"v1/intensity/extract?{Box}", "gzip, deflate, br, zstd", "br")]
    [InlineData($"v1/intensity/extract.csv?{Box}", "br;q=0.5, gzip", "gzip")]
    [InlineData("v1/intensity/extract.csv?bbox=136,33,141,37", "*", "gzip")]
    [InlineData("v1/vil/frames/latest", "br", "br")]
    [InlineData($"edr/collections/vil/cube?{Box}", "GZIP", "gzip")]
    [InlineData("wms", "gzip", "gzip")]
    [InlineData("openapi/v1.json", "gzip", "gzip")]
    [InlineData($"v1/intensity/extract?{Box}", "gzip;q=0, deflate", null)]
    [InlineData($"v1/intensity/extract?{Box}", "identity, gzip;q=0.5", null)]
    [InlineData("v1/vil/stats?mesh=53394611", "gzip", null)]
    [InlineData("v1/vil/series.csv?mesh=53394611", "gzip", null)]
    public async Task Text_is_compressed_as_the_client_accepts_unless_it_is_tiny(string url, string accepted, string? coding)
    {
        var (plain, packed) = (await server.Http.GetAsync(url), await server.AskAsync(Get, url, $"Accept-Encoding: {accepted}"));

        var (body, unpacked) = (await packed.Content.ReadAsStreamAsync(), new MemoryStream());
        Assert.Equal(coding, packed.Content.Headers.ContentEncoding.SingleOrDefault());
        var mode = CompressionMode.Decompress;
        (coding switch { "br" => new BrotliStream(body, mode), "gzip" => new GZipStream(body, mode), _ => body }).CopyTo(unpacked);
        Assert.True(Enumerable.SequenceEqual(await plain.Content.ReadAsByteArrayAsync(), unpacked.ToArray()));
        Assert.True(coding is null || body.Length < unpacked.Length * 0.75);
        Assert.Equal(("Accept-Encoding", "Accept-Encoding"), (plain.Header("Vary"), packed.Header("Vary")));
        Assert.Equal(plain.Header("ETag") is { } tag ? $"{(coding is null ? "" : "W/")}{tag}" : null, packed.Header("ETag"));
    }

    [Theory]
    [InlineData($"v1/vil/extract?{Box}")]
    [InlineData("v1/vil/series.csv?mesh=53394611")]
    public async Task The_tag_of_a_compressed_answer_earns_a_304_but_no_range(string url)
    {
        await using var own = await WithFramesAsync(count: 60);
        var tag = (await own.AskAsync(Get, url, "Accept-Encoding: gzip")).Header("ETag");

        var again = await own.AskAsync(Get, url, "Accept-Encoding: gzip", $"If-None-Match: {tag}");
        var resumed = await own.AskAsync(Get, url, "Range: bytes=100-", $"If-Range: {tag}");

        Assert.StartsWith("W/", tag, StringComparison.Ordinal);
        Assert.Equal((HttpStatusCode.NotModified, tag, "Accept-Encoding"), (again.StatusCode, again.Header("ETag"), again.Header("Vary")));
        Assert.Equal(HttpStatusCode.OK, resumed.StatusCode);
    }

    [Fact]
    public async Task Pictures_points_and_the_event_stream_are_never_compressed()
    {
        await using var own = await TestServer.StartAsync();
        own.Http.DefaultRequestHeaders.Add("Accept-Encoding", "gzip, br");
        using var events = await EventStream.OpenAsync(own);
        await own.StoreAsync(Made.Vil("2020-01-01T00:00Z", 120));

        Assert.Equal("frame 2020-01-01T00:00:00Z", await events.NextNameAsync());
        foreach (var route in (string[])["tiles/latest/5/28/12.png", "point?mesh=53394611", $"extract.tif?{Box}", $"cube.nc?{Box}"])
        {
            var answer = (await server.AskAsync(Get, $"v1/intensity/{route}", "Accept-Encoding: gzip, br")).EnsureSuccessStatusCode();
            Assert.Equal((0, null), (answer.Content.Headers.ContentEncoding.Count, answer.Header("Vary")));
        }
    }

    private static Task<TestServer> WithFramesAsync(int count)
    {
        var frame = Made.Vil("2020-01-01T00:00Z", 120);
        return TestServer.WithFramesAsync(
            Enumerable.Range(0, count).Select(step => frame.At(Made.Time("2020-01-01T00:00Z").AddMinutes(10 * step))));
    }
}
