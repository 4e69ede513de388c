using System.Net;
using System.Net.Sockets;
using System.Text.RegularExpressions;
using Microsoft.Extensions.Time.Testing;

namespace JmaVil.Tests.Web;

public sealed class CommandLineTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    [Slow]
    public async Task Imported_frames_and_the_write_key_survive_a_restart()
    {
        scratch.Write("in/a.bin", Made.Vil("2020-01-01T00:00Z", 10));
        scratch.Write("in/deeper/b.gz", Made.Gzip(Made.Vil("2020-01-01T00:10Z", 20)));
        scratch.Write("in/cut.bin", Made.Vil("2020-01-01T00:20Z", 30)[..100]);
        using (var first = await ServerProcess.StartAsync(scratch.Path, ["--import", "in"], ("JmaVil__WriteKey", null)))
        {
            Assert.Contains("3 of 3 files: 2 new frames, 0 unchanged, 0 skipped, 1 rejected", first.Child.Output, StringComparison.Ordinal);
            Assert.Contains("cut.bin: Section 0", first.Child.Output, StringComparison.Ordinal);
        }

        var key = File.ReadAllText(scratch["data/write.key"]).Trim();
        using var second = await ServerProcess.StartAsync(scratch.Path, ["--import", "."], ("JmaVil__WriteKey", null));
        second.Http.DefaultRequestHeaders.Authorization = new("Bearer", key);

        Assert.Equal(20, (int)(await second.GetAsync("v1/vil/point?mesh=53394611"))["level"]);
        Assert.Equal(HttpStatusCode.NoContent, (await second.Http.DeleteAsync("v1/vil/frames/202001010000")).StatusCode);
        Assert.DoesNotContain(key, second.Child.Output, StringComparison.Ordinal);
        Assert.DoesNotContain("archive.db:", second.Child.Output, StringComparison.Ordinal);
        Assert.True(OperatingSystem.IsWindows()
            || File.GetUnixFileMode(scratch["data/write.key"]) == (UnixFileMode.UserRead | UnixFileMode.UserWrite));
    }

    [Fact]
    [Slow]
    public async Task A_demo_says_that_it_is_synthetic_prints_a_working_request_and_leaves_nothing_behind()
    {
        var temporary = Directory.CreateDirectory(scratch["tmp"]).FullName;
        using var demo = await ServerProcess.StartAsync(scratch.Path, ["--demo", "--data", "mine"], ("TMPDIR", temporary));

        var point = await demo.GetAsync(Regex.Match(demo.Child.Output, "curl \"(.+)\"").Groups[1].Value);
        Assert.True((bool)(await demo.GetAsync($"v1/vil/frames/{point["time"]}"))["test"]);
        await demo.Child.SignalAsync("TERM");

        Assert.Equal(0, await demo.Child.ExitAsync());
        Assert.Matches("throw-away.*synthetic", demo.Child.Output);
        Assert.False(Directory.Exists(scratch["mine"]));
        Assert.Empty(Directory.GetDirectories(temporary));
    }

    [Fact]
    [Slow]
    public async Task A_demo_starts_with_two_hours_of_frames_and_adds_one_at_each_mark()
    {
        var clock = new FakeTimeProvider(Made.Time("2030-06-01T12:09:30Z"));
        await using var demo = await TestServer.StartAsync(clock, "demo=true");
        async Task<string[]> TimesAsync() => (await demo.GetAsync("v1/vil/frames"))["frames"].Each<string>("time");

        var atStart = await TimesAsync();
        await Soon.TrueAsync(async () =>
        {
            clock.Advance(TimeSpan.FromSeconds(clock.GetUtcNow().Minute < 19 ? 10 : 0));
            return (await TimesAsync())[0] == "2030-06-01T12:10:00Z";
        });

        Assert.Equal((13, "2030-06-01T12:00:00Z", "2030-06-01T10:00:00Z"), (atStart.Length, atStart[0], atStart[^1]));
    }

    [Fact]
    public async Task The_settings_file_of_the_environment_wins_over_the_plain_one()
    {
        scratch.Write("appsettings.json", """{"JmaVil": {"KeepDays": "plain"}}""");
        scratch.Write("appsettings.Staging.json", """{"JmaVil": {"KeepDays": "staged"}}""");

        using var child = ServerProcess.Launch(scratch.Path, [], ("DOTNET_ENVIRONMENT", "Staging"));

        Assert.Equal(1, await child.ExitAsync());
        Assert.Contains("'staged'", child.Output, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--help", "--import <PATH>")]
    [InlineData("--version", "1.3.0")]
    public async Task Help_and_version_print_and_exit(string flag, string words)
    {
        using var child = ServerProcess.Launch(scratch.Path, [flag]);

        Assert.Equal(0, await child.ExitAsync());
        Assert.Contains(words, child.Output, StringComparison.Ordinal);
        Assert.Empty(Directory.GetFileSystemEntries(scratch.Path));
    }

    [Theory]
    [Slow]
    [InlineData("--urls {taken}", "Cannot listen on")]
    [InlineData("--urls nonsense", "Cannot listen on nonsense")]
    [InlineData("--data file/below", "Cannot write to the data directory")]
    [InlineData("--import absent", "no file or folder 'absent'")]
    [InlineData("--exit", "Give --import PATH too")]
    [InlineData("--watch absent", "there is no folder")]
    [InlineData("--data mistyped --export out", "has no frames")]
    [InlineData("--dmeo", "'--dmeo'")]
    [InlineData("--JmaVil:Cache:GridMegabytes=lots", "JmaVil:Cache:GridMegabytes 'lots'")]
    [InlineData("--JmaVil:PublicBaseUrl example.org", "JmaVil:PublicBaseUrl 'example.org'")]
    [InlineData("--JmaVil:KeepDay=3", "JmaVil:KeepDay is not a setting")]
    [InlineData("--Logging:LogLevel:Default=loud", "Logging:LogLevel:Default 'loud'")]
    [InlineData("--JmaVil:AllowedOrigins=example.org", "JmaVil:AllowedOrigins has 'example.org'")]
    [InlineData("--JmaVil:ReadKey=same --JmaVil:WriteKey=same", "the same as the write key")]
    public async Task What_stops_the_start_is_one_clear_line_and_a_failing_exit(string arguments, string words)
    {
        using var taken = new TcpListener(IPAddress.Loopback, 0);
        taken.Start();
        scratch.Write("file", "not a folder");

        using var child = ServerProcess.Launch(
            scratch.Path, arguments.Replace("{taken}", $"http://{taken.LocalEndpoint}", StringComparison.Ordinal).Split(' '));

        Assert.Equal(1, await child.ExitAsync());
        Assert.Contains(words, Assert.Single(child.Output.Trim().Split('\n')), StringComparison.Ordinal);
    }
}
