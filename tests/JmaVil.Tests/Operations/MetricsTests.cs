using System.Globalization;
using System.Text.RegularExpressions;

namespace JmaVil.Tests.Operations;

public class MetricsTests
{
    [Fact]
    [Slow]
    public async Task Metrics_count_requests_ingest_caches_age_and_silent_radars()
    {
        using var scratch = new Scratch();
        using var server = await ServerProcess.StartAsync(scratch.Path, []);

        // Sapporo sent nothing and Kushiro is not operating. The two SP slots are silent too, and do not count.
        var frame = Made.Frame($"{DateTime.UtcNow.AddHours(-1):s}Z", flags: 0x55_5555_555C);
        await server.UploadAsync(Made.Tar(("a", frame), ("b", frame), ("c", frame[..99]), ("d", [1])));
        for (var i = 0; i < 3; i++)
        {
            await server.Http.GetByteArrayAsync("v1/vil/tiles/latest/5/28/12.png");
        }

        var text = "";
        double Value(string name, string label) =>
            Regex.Match(text, $@"^{name}{{[^\n]*{label}[^\n]*}} (\S+)", RegexOptions.Multiline) is { Success: true } line
            ? double.Parse(line.Groups[1].Value, CultureInfo.InvariantCulture)
            : double.NaN;
        await Soon.TrueAsync(async () => (text = await server.Http.GetStringAsync("metrics")) is not null
            && Value("http_server_request_duration_seconds_count", "/tiles/") == 3 && Value("jmavil_radars_not_reporting", "vil") == 2);

        Assert.All(
            ["created", "unchanged", "rejected", "skipped"],
            outcome => Assert.Equal(1, Value("jmavil_ingest_members_total", $"\"{outcome}\"")));
        Assert.Equal((2, 1), (Value("jmavil_cache_hits_total", "tile"), Value("jmavil_cache_misses_total", "tile")));
        Assert.Equal(8_601_600, Value("jmavil_cache_size_bytes", "grid"));
        Assert.Equal(
            ["kushiro", "sapporo"],
            Regex.Matches(text, @"(?m)^jmavil_radar_down{.*product=""vil"",radar=""(\w+)""} 1")
                .Select(line => line.Groups[1].Value).Order());
        Assert.Equal(0, Value("jmavil_radar_down", "fukui"));
        Assert.Equal(1, Value("jmavil_frames", "\"vil\""));
        Assert.Equal(3600, Value("jmavil_frame_age_seconds", "vil"), tolerance: 300);
    }

    [Fact]
    public async Task The_days_that_lack_a_summary_are_counted()
    {
        await using var server = await TestServer.StartAsync("JmaVil:BuildSummaries=false");
        var frame = Made.Vil("2020-01-01T00:00Z", 141);

        await server.StoreAsync(Enumerable.Range(1, 48).Select(hour => frame.At(Made.Time("2020-01-01T00:00+09:00").AddHours(hour))));

        await Soon.TrueAsync(async () => Regex.IsMatch(await server.Http.GetStringAsync("metrics"), @"\njmavil_summaries_pending\S* 2\s"));
    }

    [Fact]
    public async Task A_watched_file_that_grows_slowly_is_not_counted_as_rejected()
    {
        using var scratch = new Scratch();
        var (frame, folder) = (Made.Vil("2020-01-01T00:00Z", 141), Directory.CreateDirectory(scratch["in"]).FullName);
        await using var server = await TestServer.StartAsync($"JmaVil:WatchDirectory={folder}");

        scratch.Write("in/frame.bin", frame[..300]);
        await Soon.TrueAsync(async () => (await server.Http.GetStringAsync("metrics")).Contains("jmavil_ingest", StringComparison.Ordinal));
        scratch.Write("in/frame.bin", frame);

        var text = "";
        await Soon.TrueAsync(async () => Regex.IsMatch(text = await server.Http.GetStringAsync("metrics"), "\"created\"} 1"));
        Assert.DoesNotMatch("\"rejected\"} [1-9]", text);
    }
}
