using System.IO.Compression;
using System.Text;

namespace JmaVil.Tests.Operations;

/// <summary>Each stated limit, against one server whose heap is capped at 1 GB.</summary>
[Slow]
public sealed class LimitTests(LimitTests.Capped capped) : IClassFixture<LimitTests.Capped>
{
    private static readonly byte[] Frame = Made.Vil("2020-01-01T00:00Z", 141);

    private readonly ServerProcess server = capped.Server;

    [Fact]
    public async Task Each_limit_of_an_upload_is_refused_by_name()
    {
        var zeros = Made.Gzip(new byte[64 << 20]);
        var longName = Made.Tar((new string('n', 200), Frame));
        byte[] field = Frame[109..^4];
        byte[] manyFields = [.. Frame[..109], .. Enumerable.Repeat(field, 50_001).SelectMany(bytes => bytes), .. "7777"u8];
        (byte[] Body, string Limit)[] cases =
        [
            ([.. Enumerable.Repeat(zeros, 17).SelectMany(bytes => bytes)], "1 GB unpacked"),
            (Made.Zip([.. Enumerable.Repeat(("a.gz", zeros), 17)]), "1 GB unpacked"),
            (Made.Gzip(Made.Gzip(Made.Gzip(Made.Gzip(Frame)))), "3 nested wrappers"),
            (Frame.With(12, 3), "32 MB a message"),
            (Frame.With(37 + 30, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF), "20 million cells"),
            (manyFields.With(12, BitConverter.GetBytes(System.Net.IPAddress.HostToNetworkOrder(manyFields.Length))), "50,000 fields"),
            ([.. Enumerable.Repeat(Frame, 5001).SelectMany(bytes => bytes)], "5,000 frames"),
            ([.. Enumerable.Repeat(Frame[..16].With(12, 1, 0xF0), 30_000).SelectMany(bytes => bytes), .. new byte[33 << 20]],
                "20,000 members"),
            (WithTarSize(longName, 2_000_000_000), "8 MB for a tar entry's header"),
            (WithTarSize(longName.With(156, (byte)'x'), 268_435_496), "8 MB for a tar entry's header"),
            (ZipOfEmptyFiles(45_000), "8 MB for a zip's directory"),
        ];

        foreach (var (body, limit) in cases)
        {
            await server.UploadAsync(body).IsProblemAsync(413, "uploadTooLarge", limit);
        }

        using var huge = new RawRequest(server, "v1/ingest", (256 << 20) + 1);
        Assert.StartsWith("HTTP/1.1 413", await huge.ReadUntilAsync("256 MB a body"), StringComparison.Ordinal);
        Assert.Equal(141, await server.TokyoLevelAsync());
    }

    [Fact]
    public async Task Each_limit_of_a_query_is_refused_by_name()
    {
        static string Repeat(string text, int count) => new StringBuilder(text).Insert(0, $"{text},", count - 1).ToString();
        (string Route, string Body, string Limit)[] cases =
        [
            ("points", $"[{Repeat("0", 16_000_000)}]", "100,000 points"),
            ("stats", $$"""{"type":"FeatureCollection","features":[{{Repeat("{}", 20_000_000)}}]}""", "100,000 features"),
            ("stats", $$"""{"type":"Polygon","coordinates":[{{Repeat("[[0,0],[1,0],[1,1]]", 500_001)}}]}""", "500,000 rings"),
            ("stats", $$"""{"type":"Polygon","coordinates":[[{{Repeat("[0,0]", 10_000_000)}}]]}""", "3,000,000 vertices"),
            ("stats", $$"""{"type":"Polygon","coordinates":[[{{Repeat("[130,20],[131,48]", 1000)}}]]}""", "5,000,000 crossings"),
            ("stats", $$"""{"type":"MultiPolygon","coordinates":[{{Repeat("[[[118,20],[150,20],[150,48]]]", 120)}}]}""",
                "1,000,000,000 cells"),
            ("points.csv", $"lat,lon\n{Repeat("\n0,0", 1_000_000)}", "100,000 rows"),
            ("points.csv", $"lat,lon\n{new string(',', 20_000_000)}", "characters in a row"),
            ("stats", $$"""{"type":"LineString","coordinates":[{{Repeat("[130,20],[131,48]", 1000)}}]}""", "5,000,000 crossings"),
            ("stats?radiusKm=500", $"lat,lon\n{Repeat("\n35,139", 10_000)}", "5,000,000 crossings"),
        ];

        foreach (var (route, body, limit) in cases)
        {
            await server.Http.PostAsync($"v1/vil/{route}", new StringContent(body)).IsProblemAsync(422, "queryTooLarge", limit);
        }

        foreach (var route in new[] { "points", "stats" })
        {
            using var huge = new RawRequest(server, $"v1/vil/{route}", (64 << 20) + 1);
            Assert.StartsWith("HTTP/1.1 413", await huge.ReadUntilAsync("limit of 64 MB"), StringComparison.Ordinal);
        }

        await server.Http.GetAsync($"v1/vil/stats?{Made.Tokyo}&radiusKm=3001").IsProblemAsync(422, "queryTooLarge", "3,000 km");
        await server.Http.GetAsync($"v1/vil/stats?bbox=0,0,1,1&thresholds={Repeat("1", 51)}")
            .IsProblemAsync(400, "invalidParameter", "at most 50");
        await server.StoreAsync(
            Made.Frame("2020-01-01T00:10Z", levels => Enumerable.Range(0, levels.Length / 2).ToList().ForEach(i => levels[2 * i] = 99)));
        await server.Http.GetAsync("v1/vil/storms").IsProblemAsync(422, "queryTooLarge", "300,000 runs");

        // The other tests of this server expect its first frame to be the latest.
        (await server.WriteAsync(HttpMethod.Delete, "v1/vil/frames/202001010010")).EnsureSuccessStatusCode();
    }

    [Fact]
    public async Task Without_the_key_an_upload_is_refused_before_its_body_and_no_key_or_raw_text_is_logged()
    {
        using var upload = new RawRequest(server, "v1/ingest", 1 << 20, key: "a-wrong-key", waitsForContinue: true);

        Assert.StartsWith("HTTP/1.1 401", await upload.ReadUntilAsync("unauthorized"), StringComparison.Ordinal);

        await server.Http.GetAsync("v1/%0Aforged%20line/frames").IsProblemAsync(404, "unknownProduct", "\\u000aforged");
        Assert.DoesNotMatch($"{Api.Key}|a-wrong-key|\nforged", server.Child.Output);
    }

    private static byte[] ZipOfEmptyFiles(int count)
    {
        using var output = new MemoryStream();
        using (var zip = new ZipArchive(output, ZipArchiveMode.Create))
        {
            Enumerable.Range(0, count).ToList().ForEach(i => zip.CreateEntry($"{i:D150}/"));
        }

        return output.ToArray();
    }

    /// <summary>Changes the size in a tar's first header, and mends its checksum.</summary>
    private static byte[] WithTarSize(byte[] tar, long size)
    {
        var changed = tar.With(124, Encoding.ASCII.GetBytes(Convert.ToString(size, 8).PadLeft(11, '0'))).With(148, "        "u8.ToArray());
        return changed.With(148, Encoding.ASCII.GetBytes($"{Convert.ToString(changed[..512].Sum(octet => octet), 8).PadLeft(6, '0')}\0"));
    }

    public sealed class Capped : IAsyncLifetime
    {
        private readonly Scratch scratch = new();

        internal ServerProcess Server { get; private set; }

        public async ValueTask InitializeAsync()
        {
            Server = await ServerProcess.StartAsync(scratch.Path, [], ("DOTNET_GCHeapHardLimit", "0x40000000"));
            await Server.StoreAsync(Frame);
        }

        public ValueTask DisposeAsync()
        {
            Server?.Dispose();
            scratch.Dispose();
            return ValueTask.CompletedTask;
        }
    }
}
