using System.Net;
using System.Runtime.Versioning;
using System.Text.RegularExpressions;
using Microsoft.Extensions.Time.Testing;

namespace JmaVil.Tests.Operations;

[Slow]
public sealed class DiskTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task A_full_disk_gives_a_clear_error_harms_no_frame_and_passes_when_there_is_room()
    {
        using var server = await StartOnSmallDiskAsync(megabytes: 12);
        var ballast = InServersView(server, "ballast");
        File.WriteAllBytes(ballast, new byte[8 << 20]);

        var stored = 0;
        while (stored < 500 && (await server.UploadAsync(Frames.At(stored))).StatusCode == HttpStatusCode.Created)
        {
            stored++;
        }

        await server.UploadAsync(Frames.At(stored)).IsProblemAsync(507, "diskFull", "disk is full");
        await server.UploadAsync(new byte[6 << 20]).IsProblemAsync(507, "diskFull", "temporary folder");
        Assert.InRange(stored, 2, 499);
        Assert.Equal(stored, (await server.GetAsync("v1/vil/frames?limit=999"))["frames"].AsArray().Count);
        await Frames.CheckAsync(server, Enumerable.Range(0, stored));

        File.Delete(ballast);
        await server.StoreAsync(Frames.At(stored));
        await Frames.CheckAsync(server, Enumerable.Range(0, stored + 1));
    }

    [Fact]
    public async Task An_archive_that_has_filled_its_disk_warns_first_says_so_and_frees_itself_by_deleting()
    {
        using var server = await StartOnSmallDiskAsync(megabytes: 16);
        Task<string> MetricsAsync() => server.Http.GetStringAsync("metrics");
        Assert.Matches(@"jmavil_disk_low\S* 0", await MetricsAsync());

        var stored = 0;
        for (; !Regex.IsMatch(await MetricsAsync(), @"jmavil_disk_low\S* 1"); stored++)
        {
            await server.StoreAsync(Frames.At(stored));
        }

        await LoggedAsync(server, "is nearly full");
        Assert.Matches(@"jmavil_disk_full\S* 0", await MetricsAsync());
        while ((await server.UploadAsync(Frames.At(stored))).StatusCode == HttpStatusCode.Created)
        {
            stored++;
        }

        Assert.Matches(@"jmavil_disk_full\S* 1", await MetricsAsync());
        await LoggedAsync(server, "is full, and new frames are refused");

        // Another program takes the last bytes. While a read lasts, the log can only grow, and these deletions outweigh the reserve.
        Fill(InServersView(server, "ballast"));
        using var reader = await BeginReadOfTwoSecondsAsync(server);
        for (var index = 0; index < stored / 2; index++)
        {
            (await server.WriteAsync(HttpMethod.Delete, $"v1/vil/frames/{Frames.StampOf(index)}")).EnsureSuccessStatusCode();
        }

        await server.StoreAsync(Enumerable.Range(stored, 4).Select(Frames.At));
        Assert.Matches(@"jmavil_disk_full\S* 0", await MetricsAsync());
        Assert.Equal(2 << 20, new FileInfo(InServersView(server, "archive.db-reserve")).Length);
        await Frames.CheckAsync(server, stored / 2, stored - 1, stored + 3);
    }

    [Fact]
    public async Task A_span_is_deleted_on_a_disk_that_has_no_byte_left()
    {
        using var server = await StartOnSmallDiskAsync(megabytes: 16);
        var stored = 0;
        while ((await server.UploadAsync(Frames.At(stored))).StatusCode == HttpStatusCode.Created)
        {
            stored++;
        }

        Fill(InServersView(server, "ballast"));
        var deletion = await server.WriteAsync(
            HttpMethod.Delete, $"v1/vil/frames?from={Frames.StampOf(1)}&to={Frames.StampOf(stored)}");

        Assert.Equal(stored - 1, (int)(await deletion.JsonAsync(HttpStatusCode.OK))["deleted"]);
        await server.StoreAsync(Frames.At(stored));
        await Frames.CheckAsync(server, 0, stored);
    }

    [Fact]
    public async Task On_a_disk_that_another_program_has_filled_a_server_starts_prunes_and_tells_its_watches_that_data_is_missing()
    {
        var clock = new FakeTimeProvider(DateTimeOffset.UtcNow.AddHours(-2));
        await using (var first = await TestServer.StartAsync(clock, $"JmaVil:DataDirectory={scratch["before"]}"))
        {
            await first.StoreAsync(Enumerable.Range(0, 20).Select(Frames.At));
            await first.WatchAsync(settings: """{"threshold": 30}""");
        }

        // The reserve is copied at the size that it has on a disk of 16 MB.
        const string fill = "cp ../before/archive.db . && head -c 2m /dev/zero > archive.db-reserve && (cat /dev/zero > ballast; true)";
        using var server = await StartOnSmallDiskAsync(megabytes: 16, fill, "--JmaVil:KeepDays=1");

        await Soon.TrueAsync(async () => (await server.GetAsync("v1/vil/frames"))["frames"].AsArray().Count == 0);
        await Soon.TrueAsync(async () => (await server.NoticesAsync()).Each<string>("type").Contains("data.missing"));
    }

    [Fact]
    [UnsupportedOSPlatform("windows")]
    public async Task A_new_archive_is_its_owners_alone_and_an_older_one_is_made_so_with_a_line_in_the_log()
    {
        const UnixFileMode ownerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        void AllArePrivate() => Assert.All(
            ["archive.db", "archive.db-wal", "archive.db-shm"], name => Assert.Equal(ownerOnly, File.GetUnixFileMode(scratch[name])));
        using (var first = await ServerProcess.StartAsync(scratch.Path, ["--data", "."]))
        {
            await first.StoreAsync(Frames.At(0));
            AllArePrivate();
            Assert.DoesNotContain("owner alone", first.Child.Output, StringComparison.Ordinal);
        }

        foreach (var file in Directory.GetFiles(scratch.Path, "archive.db*"))
        {
            File.SetUnixFileMode(file, ownerOnly | UnixFileMode.GroupRead | UnixFileMode.OtherRead);
        }

        using var second = await ServerProcess.StartAsync(scratch.Path, ["--data", "."]);
        await LoggedAsync(second, "now readable by its owner alone");
        AllArePrivate();
    }

    [Fact]
    public async Task Wiped_pages_in_the_archives_file_cost_only_the_frame_that_was_on_them()
    {
        await using (var first = await TestServer.StartAsync($"JmaVil:DataDirectory={scratch.Path}"))
        {
            await first.StoreAsync(Enumerable.Range(0, 3).Select(Frames.At));
        }

        var file = File.ReadAllBytes(scratch["archive.db"]);
        File.WriteAllBytes(scratch["archive.db"], file.With(file.Length - (3 * 16_384), new byte[16_384]));
        await using var server = await TestServer.StartAsync($"JmaVil:DataDirectory={scratch.Path}");

        await server.Http.GetAsync($"v1/vil/point?{Made.Tokyo}").IsProblemAsync(503, "archiveDamaged", "backup");
        await Frames.CheckAsync(server, 0, 1);

        using var rescue = ServerProcess.Launch(scratch.Path, ["--data", ".", "--export", "rescued"]);
        Assert.Equal(1, await rescue.ExitAsync());
        Assert.Equal(2, Directory.GetFiles(scratch["rescued"], "*", SearchOption.AllDirectories).Length);
    }

    [Fact]
    public async Task A_file_that_is_no_archive_stops_the_start_and_is_left_as_it_is()
    {
        var text = string.Concat(Enumerable.Repeat("These are somebody's notes. ", 500));
        scratch.Write("archive.db", text);

        using var child = ServerProcess.Launch(scratch.Path, ["--data", "."]);

        Assert.Equal(1, await child.ExitAsync());
        Assert.Contains("The archive is damaged", Assert.Single(child.Output.Trim().Split('\n')), StringComparison.Ordinal);
        Assert.Equal(text, File.ReadAllText(scratch["archive.db"]));
    }

    private static Task LoggedAsync(ServerProcess server, string words) =>
        Soon.TrueAsync(() => server.Child.Output.Contains(words, StringComparison.Ordinal));

    private static void Fill(string path)
    {
        using var file = new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.None, bufferSize: 0);
        Assert.Throws<IOException>(() => file.Write(new byte[32 << 20]));
    }

    /// <summary>SQLite resolves the links in a path, so the reader cannot go through /proc, and joins the server's view.</summary>
    private async Task<Child> BeginReadOfTwoSecondsAsync(ServerProcess server)
    {
        const string script = """
            import sqlite3, sys, time
            archive = sqlite3.connect(sys.argv[1])
            archive.execute("BEGIN").execute("SELECT count(*) FROM frames")
            print("reading", flush=True)
            time.sleep(2)
            """;
        var reader = new Child(
            Needs.Program("nsenter"),
            ["--target", $"{server.Child.Id}", "--user", "--mount", "--preserve-credentials", Needs.Program("python3"), "-c", script,
                Path.Combine(scratch["disk"], "archive.db")]);
        await Soon.TrueAsync(() => reader.Output.Contains("reading", StringComparison.Ordinal));
        return reader;
    }

    /// <summary>The small disk is one that only the server sees, so the test reaches into it through /proc.</summary>
    private string InServersView(ServerProcess server, string name) => $"/proc/{server.Child.Id}/root{scratch["disk"]}/{name}";

    /// <summary>Starts a server whose data directory and temporary folder are on a small disk, after a shell command there.</summary>
    private async Task<ServerProcess> StartOnSmallDiskAsync(int megabytes, string first = "true", params string[] arguments)
    {
        var (unshare, disk) = (Needs.Program("unshare"), Directory.CreateDirectory(scratch["disk"]).FullName);
        var mount = $"mount -t tmpfs -o size={megabytes}m small \"$0\"";
        using (var probe = new Child(unshare, ["-rm", "sh", "-c", mount, disk]))
        {
            Needs.Require(await probe.ExitAsync() == 0, $"This system lets no user mount a tmpfs: {probe.Output}");
        }

        return await ServerProcess.AttachAsync(new Child(
            unshare, ["-rm", "sh", "-c", $"{mount} && cd \"$0\" && {first} && exec \"$@\"", disk,
                Needs.Program("dotnet"), ServerProcess.Assembly, "--data", disk, "--urls", "http://127.0.0.1:0", .. arguments],
            environment: [("JmaVil__WriteKey", Api.Key), ("TMPDIR", disk)]));
    }
}
