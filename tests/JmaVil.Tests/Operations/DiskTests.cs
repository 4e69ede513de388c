using System.Net;

namespace JmaVil.Tests.Operations;

public sealed class DiskTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task A_full_disk_gives_a_clear_error_harms_no_frame_and_passes_when_there_is_room()
    {
        // A small file system that only the server sees. The test reaches into it through /proc.
        var unshare = Needs.Program("unshare");
        const string mount = "mount -t tmpfs -o size=12m small \"$0\"";
        using (var probe = new Child(unshare, ["-rm", "sh", "-c", mount, scratch.Path]))
        {
            Needs.Require(await probe.ExitAsync() == 0, $"This system lets no user mount a tmpfs: {probe.Output}");
        }

        using var server = await ServerProcess.AttachAsync(new Child(
            unshare, ["-rm", "sh", "-c", $"{mount} && exec \"$@\"", scratch.Path,
                Needs.Program("dotnet"), ServerProcess.Assembly, "--data", scratch.Path, "--urls", "http://127.0.0.1:0"],
            environment: [("JmaVil__WriteKey", Api.Key), ("TMPDIR", scratch.Path)]));
        var ballast = $"/proc/{server.Child.Id}/root{scratch["ballast"]}";
        File.WriteAllBytes(ballast, new byte[9 << 20]);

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
}
