using System.Net;
using System.Security.Cryptography;

namespace JmaVil.Tests.Operations;

/// <summary>A server whose heap is capped at 512 MB, under the requests that need the most.</summary>
[Slow]
public sealed class SmallHeapTests : IAsyncLifetime
{
    private const string Cube = "v1/vil/cube.nc?bbox=130,30,140,40&from=2020-01-01T00:00Z&to=2020-01-01T01:00Z";

    private readonly Scratch scratch = new();
    private ServerProcess server;

    public async ValueTask InitializeAsync()
    {
        server = await ServerProcess.StartAsync(
            scratch.Path, [$"--{Receiver.Allowed}", "--JmaVil:WarmUp=false"], ("DOTNET_GCHeapHardLimit", "0x20000000"));
        await server.StoreAsync(Enumerable.Range(0, 12).Select(Frames.At));
    }

    public ValueTask DisposeAsync()
    {
        server?.Dispose();
        scratch.Dispose();
        return ValueTask.CompletedTask;
    }

    [Fact]
    public async Task The_largest_lists_at_once_are_all_answered_while_a_frame_is_stored_and_its_notice_delivered()
    {
        using var receiver = new Receiver();
        await server.WatchAsync(receiver);
        var (wide, sites) = (LargestLists.WideSites(), LargestLists.Sites());

        var answers = Task.WhenAll(
        [
            .. Enumerable.Range(0, 3).Select(_ => CountLinesAsync("v1/vil/points.csv", wide)),
            .. Enumerable.Range(0, 4).Select(_ => CountLinesAsync("v1/vil/episodes.csv?threshold=30", sites)),
        ]);
        await server.StoreAsync(Watching.Scene(Watching.MinutesAgo(1), Watching.Strong));

        Assert.Equal("threshold.reached", (string)(await receiver.WaitForAsync(1))[0].Json["type"]);
        Assert.All(await answers, lines => Assert.True(lines > LargestLists.Rows));
        Assert.DoesNotContain("OutOfMemory", server.Child.Output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Slow_readers_hold_up_no_query_and_an_answer_that_had_to_go_through_a_file_is_the_same()
    {
        var expected = SHA256.HashData(await server.Http.GetByteArrayAsync(Cube));
        SlowClient[] readers = [.. Enumerable.Range(0, 12).Select(_ => SlowClient.Reading(server, Cube))];
        Assert.All(await Task.WhenAll(readers.Select(reader => reader.Status)), status => Assert.Equal(200, status));

        using var unread = await server.Http.GetAsync(Cube, HttpCompletionOption.ResponseHeadersRead);
        foreach (var route in new[] { "stats?bbox=139,35,140,36", $"series?{Made.Tokyo}", "storms", $"episodes?{Made.Tokyo}&threshold=1" })
        {
            await server.GetAsync($"v1/vil/{route}");
        }

        Assert.Equal(expected, await SHA256.HashDataAsync(await unread.Content.ReadAsStreamAsync()));
        Assert.DoesNotContain(readers, reader => reader.Ended.IsCompleted);
        Array.ForEach(readers, reader => reader.Dispose());
        await Soon.TrueAsync(async () => !System.Text.RegularExpressions.Regex.IsMatch(
            await server.Http.GetStringAsync("metrics"), @"(?m)^jmavil_(memory_reserved_bytes|queries_under_way)\S* [1-9]"));
    }

    private async Task<int> CountLinesAsync(string path, byte[] body)
    {
        using var response = await server.Http.PostAsync(path, new ByteArrayContent(body));
        Assert.Equal(HttpStatusCode.OK, response.StatusCode);
        return (await response.Content.ReadAsByteArrayAsync()).AsSpan().Count((byte)'\n');
    }
}
