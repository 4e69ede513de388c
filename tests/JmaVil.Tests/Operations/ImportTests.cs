using JmaVil.Core.Storage.Archives;
using JmaVil.Web.Hosting.CommandLine;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace JmaVil.Tests.Operations;

/// <summary>Files that come by <c>--import</c> and <c>--watch</c>.</summary>
[Slow]
public sealed class ImportTests : IDisposable
{
    private static readonly byte[] Small = Made.Vil("2020-01-01T00:00Z", 141);

    private readonly Scratch scratch = new();

    // The runtime cannot delete a name that is not UTF-8, nor what it may not list.
    public void Dispose()
    {
        Child.RunAsync("sh", ["-c", "chmod -R u+rwx . && rm -rf ./*"], scratch.Path).GetAwaiter().GetResult();
        scratch.Dispose();
    }

    [Fact]
    public async Task A_file_past_the_limits_of_an_upload_is_imported_in_little_memory_and_the_end_gives_totals_and_gaps()
    {
        byte[] frames = [.. Enumerable.Range(0, 5103).Where(index => index is not (7 or 8)).SelectMany(SmallAt)];
        using (var file = File.Create(scratch["years.bin"]))
        {
            // More than 1 GB of padding, which takes no room on the disk.
            file.Write(Made.Tar(("2020.gz", Made.Gzip(frames))));
            file.Position = 1100L << 20;
            file.Write(SmallAt(5103));
        }

        using var import = ServerProcess.Launch(scratch.Path, ["--import", "years.bin", "--exit"], ("DOTNET_GCHeapHardLimit", "0x8000000"));

        Assert.True(await import.ExitAsync() == 0, import.Output);
        Assert.EndsWith("""
              1 of 1 files: 5,102 new frames, 0 unchanged, 0 skipped, 0 rejected
            vil: 5,102 frames from 2020-01-01T00:00:00Z to 2020-02-05T10:30:00Z, with 1 gap
              nothing from 2020-01-01T01:00:00Z to 2020-01-01T01:20:00Z, 20 minutes

            """, import.Output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_server_may_start_during_an_import_and_an_import_may_run_beside_a_server()
    {
        await Child.RunAsync(Needs.Program("mkfifo"), [scratch["pipe"]]);
        using var import = ServerProcess.Launch(scratch.Path, ["--import", "pipe", "--exit"]);
        var pipe = await Task.Run(() => new FileStream(scratch["pipe"], FileMode.Open, FileAccess.Write, FileShare.ReadWrite))
            .WaitAsync(Soon.Deadline);
        pipe.Write([.. Enumerable.Range(0, 1000).SelectMany(SmallAt)]);

        await using var server = await TestServer.StartAsync($"JmaVil:DataDirectory={scratch["data"]}");
        await server.StoreAsync(SmallAt(1000));
        pipe.Write(SmallAt(1001));
        await pipe.DisposeAsync();
        using var beside = ServerProcess.Launch(scratch.Path, ["--import", scratch.Write("more.bin", SmallAt(1002)), "--exit"]);

        Assert.True((await import.ExitAsync(), await beside.ExitAsync()) == (0, 0), import.Output + beside.Output);
        await Soon.TrueAsync(async () => (await server.GetAsync("v1/vil/frames?limit=2000"))["frames"].AsArray().Count == 1003);
    }

    [Fact]
    public void Progress_is_told_in_bytes_rate_and_time_left() => Assert.Equal(
        "500.0 MB of 200.00 GB, 50.0 MB/s, 1:06:30 left",
        ImportProgress.Describe(done: 500_000_000, total: 200_000_000_000, TimeSpan.FromSeconds(10)));

    [Fact]
    public async Task What_cannot_be_read_is_named_with_the_remedy_and_fails_an_import()
    {
        scratch.Write("in/sound.bin", Small);
        scratch.Write("in/locked/a.bin", SmallAt(1));
        await Child.RunAsync("sh", ["-c", """
            cd in && cp sound.bin "$(printf '\211\112.bin')" && mkdir "$(printf '\227\312')" && cp sound.bin "$(printf '\227\312')" &&
            chmod 0 locked && ln -s locked link && ln -s absent broken && : > empty
            """], scratch.Path);
        string[] reasons =
        [
            "locked: It cannot be read: permission", "J.bin: Its name is not UTF-8", "\uFFFD: Its name is not UTF-8",
            "link: It is a link", "broken: It cannot",
        ];

        using var import = Unprivileged("--import", "in", "--exit");
        using var watch = Unprivileged("--watch", "in", "--data", "other", "--urls", "http://127.0.0.1:0");

        Assert.Equal(1, await import.ExitAsync());
        Assert.All(
            [.. reasons, "convmv", "empty: It is empty", "1 new frames, 0 unchanged, 2 skipped, 4 rejected"],
            words => Assert.Contains(words, import.Output, StringComparison.Ordinal));
        await Soon.TrueAsync(() => watch.Output.Contains("Stored vil", StringComparison.Ordinal));
        Assert.All(reasons, words => Assert.Equal(1, watch.Output.AsSpan().Count(words)));
    }

    [Fact]
    public async Task The_archive_is_not_opened_as_a_source_by_any_path_so_acknowledged_frames_outlive_a_kill()
    {
        var sqlite = Needs.Program("sqlite3");
        Directory.CreateSymbolicLink(scratch["link"], Directory.CreateDirectory(scratch["disk"]).FullName);
        scratch.Write("disk/data/archive.db", []);
        await Child.RunAsync("ln", ["disk/data/archive.db", "disk/hard.bin"], scratch.Path);
        File.CreateSymbolicLink(scratch["disk/soft.bin"], scratch["disk/data/archive.db-shm"]);
        using (var server = await ServerProcess.StartAsync(
            scratch.Path,
            ["--data", "link/data", "--watch", "disk/", "--import", "disk/data/archive.db", "disk/hard.bin", "disk/soft.bin"]))
        {
            await server.StoreAsync(Frames.At(0));
            scratch.Write("disk/later.bin", Frames.At(1));
            await Soon.TrueAsync(() => server.Child.Output.Contains("Stored vil at 2020-01-01T00:10", StringComparison.Ordinal));

            // If it finds no lock, it takes itself for the last user, and removes the write-ahead log.
            await Child.RunAsync(sqlite, [scratch["disk/data/archive.db"], "SELECT count(*) FROM frames"]);
            await server.StoreAsync(Frames.At(2), Frames.At(3));
        }

        await using var restarted = await TestServer.StartAsync($"JmaVil:DataDirectory={scratch["disk/data"]}");
        await Frames.CheckAsync(restarted, 0, 1, 2, 3);
    }

    [Fact]
    public async Task A_stop_lets_the_watched_folder_finish_its_write_before_the_archive_closes()
    {
        using var store = new Store();
        await using var outside = new SqliteConnection($"Data Source={store.Scratch["archive.db"]};Pooling=false");
        await using (var server = await store.StartAsync($"JmaVil:WatchDirectory={scratch.Path}"))
        {
            // Noting a file as read now takes a while, during which nobody else can begin to write.
            await store.ExecuteAsync("""
                CREATE TRIGGER slow BEFORE INSERT ON watched_files BEGIN
                    SELECT count(*) FROM (WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 3e6) SELECT i FROM n);
                END
                """);
            await outside.OpenAsync();
            scratch.Write("readme.txt", "no radar data");

            // Locked twice running, it is past the start of that write.
            var looks = 0;
            bool IsLocked() => raw.sqlite3_exec(outside.Handle, "BEGIN IMMEDIATE; ROLLBACK") == raw.SQLITE_BUSY;
            await Soon.TrueAsync(async () =>
                (looks = IsLocked() ? looks + 1 : 0) == 2 || await outside.NumberAsync("SELECT count(*) FROM watched_files") > 0);
        }

        Assert.Equal(1, await outside.NumberAsync("SELECT count(*) FROM watched_files"));
    }

    private static byte[] SmallAt(int index) => Small.At(Frames.TimeOf(index));

    /// <summary>Root may read anything, unless it gives up that right.</summary>
    private Child Unprivileged(params string[] arguments) => Environment.IsPrivilegedProcess
        ? new Child(
            Needs.Program("setpriv"),
            ["--bounding-set=-dac_override,-dac_read_search", Needs.Program("dotnet"), ServerProcess.Assembly, .. arguments], scratch.Path)
        : ServerProcess.Launch(scratch.Path, arguments);
}
