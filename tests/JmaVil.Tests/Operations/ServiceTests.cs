using System.Net.Sockets;
using System.Text;
using System.Text.RegularExpressions;

namespace JmaVil.Tests.Operations;

/// <summary>The units in docs/operate, without systemd itself.</summary>
[Slow]
public sealed class ServiceTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task Under_systemd_the_server_says_when_it_is_ready_and_when_it_stops()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "systemd is Linux's.");
        using var manager = new Socket(AddressFamily.Unix, SocketType.Dgram, ProtocolType.Unspecified);
        manager.Bind(new UnixDomainSocketEndPoint(scratch["notify"]));
        async Task<string> NextNoticeAsync()
        {
            var buffer = new byte[256];
            return Encoding.ASCII.GetString(buffer, 0, await manager.ReceiveAsync(buffer).WaitAsync(Soon.Deadline));
        }

        // The framework knows a service by its parent's name and MANAGERPID, so a shell of that name stands in.
        var shell = File.CreateSymbolicLink(scratch["systemd"], Needs.Program("bash")).FullName;
        using var api = new Api(new Uri($"http://127.0.0.1:{Loopback.FreePort()}"));
        using var parent = new Child(
            shell,
            [
                "-c", """MANAGERPID=$$ "$@" & trap 'kill $!; wait $!; exit $?' TERM; wait""", "-",
                Needs.Program("dotnet"), ServerProcess.Assembly, "--urls", api.Url,
            ],
            scratch.Path, ("NOTIFY_SOCKET", scratch["notify"]));

        Assert.Equal("READY=1", await NextNoticeAsync());
        await api.GetAsync("health/ready");
        await parent.SignalAsync("TERM");

        Assert.Equal("STOPPING=1", await NextNoticeAsync());
        Assert.Equal(0, await parent.ExitAsync());
        Assert.Contains("Type=notify", Unit("jmavil.service"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_pull_mends_half_written_files_catches_up_a_missed_hour_and_tidies_up()
    {
        var rclone = Needs.Program("rclone");
        var frames = Enumerable.Range(0, 8).Select(step => Made.Vil($"2020-01-01T0{step / 6}:{step % 6}0Z", (byte)(10 + step))).ToArray();
        var port = Loopback.FreePort();
        scratch.Write("provider/radar/0.bin", frames[0][..^20]);
        using var provider = new Child(
            rclone, ["serve", "sftp", "provider", $"--addr=127.0.0.1:{port}", "--user=radar", "--pass=pw", "--dir-cache-time=0"],
            scratch.Path, ("RCLONE_CACHE_DIR", scratch["cache"]), ("RCLONE_CONFIG", scratch["rclone.conf"]));
        var password = await Child.RunAsync(rclone, ["obscure", "pw"], scratch.Path, ("RCLONE_CONFIG", scratch["rclone.conf"]));
        scratch.Write("rclone.conf", $"[feed]\ntype = sftp\nhost = 127.0.0.1\nport = {port}\nuser = radar\npass = {password}");
        await Soon.TrueAsync(() => provider.Output.Contains("listening", StringComparison.Ordinal));

        // The provider is still writing one file, and a pull that was cut off has left half of another.
        scratch.Write("watched/1.bin", frames[1][..^20]);
        using var server = await ServerProcess.StartAsync(scratch.Path, ["--watch", "watched"]);
        await PullAsync(rclone);
        await Soon.TrueAsync(() => Regex.Count(server.Child.Output, "Not taken, until it changes") == 2);
        Assert.Null(await server.TokyoLevelAsync());

        // No pull runs for over an hour.
        foreach (var (step, frame) in frames.Index())
        {
            File.SetLastWriteTimeUtc(scratch.Write($"provider/radar/{step}.bin", frame), DateTime.UtcNow.AddMinutes(10 * (step - 8)));
        }

        File.SetLastWriteTimeUtc(scratch.Write("watched/last-month.txt", "old"), DateTime.UtcNow.AddDays(-30));
        await PullAsync(rclone);

        await Soon.TrueAsync(async () => (await server.GetAsync("v1/vil/frames"))["frames"].AsArray().Count == frames.Length);
        Assert.Equal((10, 11), (await server.TokyoLevelAsync("202001010000"), await server.TokyoLevelAsync("202001010010")));
        Assert.Equal(frames.Length, Directory.GetFiles(scratch["watched"]).Length);
    }

    private static string Unit(string name) => File.ReadAllText(Path.Combine(Needs.Repository, "docs", "operate", name));

    /// <summary>Runs the unit's own commands, but for the watched folder.</summary>
    private async Task PullAsync(string rclone)
    {
        foreach (var command in Regex.Matches(Unit("jmavil-pull.service"), "(?m)^ExecStart=rclone (.+)$").Select(line => line.Groups[1]))
        {
            var arguments = command.Value.Split(' ').Select(word => word == "/srv/radar" ? scratch["watched"] : word);
            await Child.RunAsync(rclone, arguments, scratch.Path, ("RCLONE_CONFIG", scratch["rclone.conf"]));
        }
    }
}
