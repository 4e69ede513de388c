namespace JmaVil.Tests.Web;

[Slow]
public sealed class FolderTests : IDisposable
{
    private readonly Scratch scratch = new();

    public FolderTests() => Directory.CreateDirectory(scratch["in"]);

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task Files_that_are_there_appear_are_renamed_or_come_in_a_folder_are_all_taken_and_left_as_they_are()
    {
        var there = scratch.Write("in/2020/there.bin", Made.Vil("2020-01-01T00:00Z", 10));
        var written = File.GetLastWriteTimeUtc(there);
        await using var server = await TestServer.StartAsync($"JmaVil:WatchDirectory={scratch["in"]}", "JmaVil:RescanSeconds=3600");
        await Soon.TrueAsync(async () => await server.TokyoLevelAsync() == 10);

        scratch.Write("in/new/deeper/a.gz", Made.Gzip(Made.Vil("2020-01-01T00:10Z", 20)));
        await Soon.TrueAsync(async () => await server.TokyoLevelAsync() == 20);

        File.Move(scratch.Write("b.part", Made.Vil("2020-01-01T00:20Z", 30)), scratch["in/b.bin"]);
        await Soon.TrueAsync(async () => await server.TokyoLevelAsync() == 30);

        scratch.Write("batch/c.bin", Made.Vil("2020-01-01T00:30Z", 40));
        Directory.Move(scratch["batch"], scratch["in/batch"]);
        await Soon.TrueAsync(async () => await server.TokyoLevelAsync() == 40);

        Assert.Equal(
            (4, written), (Directory.GetFiles(scratch["in"], "*", SearchOption.AllDirectories).Length, File.GetLastWriteTimeUtc(there)));
    }

    [Fact]
    public async Task A_change_that_raises_no_event_is_found_by_a_rescan()
    {
        File.CreateSymbolicLink(scratch["in/link.bin"], scratch.Write("elsewhere.bin", Made.Vil("2020-01-01T00:00Z", 10)));
        await using var server = await TestServer.StartAsync($"JmaVil:WatchDirectory={scratch["in"]}", "JmaVil:RescanSeconds=1");
        await Soon.TrueAsync(async () => await server.TokyoLevelAsync() == 10);

        scratch.Write("elsewhere.bin", Made.Vil("2020-01-01T00:10Z", 20));

        await Soon.TrueAsync(async () => await server.TokyoLevelAsync() == 20);
    }

    [Fact]
    public async Task A_growing_file_is_waited_for_a_bad_one_is_logged_once_and_a_restart_reads_neither_again()
    {
        string[] arguments = ["--watch", "in", "--JmaVil:RescanSeconds=1"];
        var (growing, mended) = (Made.Vil("2020-01-01T00:00Z", 10), Made.Vil("2020-01-01T00:10Z", 20));
        using (var first = await ServerProcess.StartAsync(scratch.Path, arguments))
        {
            scratch.Write("in/bad.bin", mended[..300]);
            foreach (var part in growing.Chunk(400))
            {
                await File.AppendAllBytesAsync(scratch["in/growing.bin"], part);
                await Task.Delay(700);
            }

            await Soon.TrueAsync(() => first.Child.Output.Contains("bad.bin: Section 0, offset 8", StringComparison.Ordinal));
            await Soon.TrueAsync(async () => await first.TokyoLevelAsync() == 10);
            await first.WriteAsync(HttpMethod.Delete, "v1/vil/frames/202001010000");
            await SeeAnotherFileThroughAsync(first, "first.txt");
            Assert.Equal(1, first.Child.Output.AsSpan().Count("bad.bin"));
            Assert.DoesNotContain("growing.bin", first.Child.Output, StringComparison.Ordinal);
        }

        using var second = await ServerProcess.StartAsync(scratch.Path, arguments);
        await SeeAnotherFileThroughAsync(second, "second.txt");
        Assert.Null(await second.TokyoLevelAsync());
        Assert.DoesNotContain("bad.bin", second.Child.Output, StringComparison.Ordinal);

        scratch.Write("in/bad.bin", mended);
        await Soon.TrueAsync(async () => await second.TokyoLevelAsync() == 20);
    }

    [Fact]
    public async Task A_file_that_was_refused_half_written_is_taken_once_it_is_whole_though_its_length_and_time_stay_the_same()
    {
        var whole = Made.Vil("2020-01-01T00:00Z", 10);
        var path = scratch.Write("in/slow.bin", [.. whole[..300], .. new byte[whole.Length - 300]]);
        var time = File.GetLastWriteTimeUtc(path);
        using var server = await ServerProcess.StartAsync(scratch.Path, ["--watch", "in", "--JmaVil:RescanSeconds=1"]);
        await Soon.TrueAsync(() => server.Child.Output.Contains("Not taken, until it changes", StringComparison.Ordinal));

        File.SetLastWriteTimeUtc(scratch.Write("whole.bin", whole), time);
        File.Move(scratch["whole.bin"], path, overwrite: true);

        await Soon.TrueAsync(async () => await server.TokyoLevelAsync() == 10);
    }

    /// <summary>By the time a later bad file is logged, anything that was to happen to earlier ones has happened.</summary>
    private Task SeeAnotherFileThroughAsync(ServerProcess server, string name)
    {
        scratch.Write($"in/{name}", "no radar data");
        return Soon.TrueAsync(() => server.Child.Output.Contains(name, StringComparison.Ordinal));
    }
}
