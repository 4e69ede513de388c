using System.Net;
using JmaVil.Web.Endpoints.Events;
using JmaVil.Web.Endpoints.Ingest;
using JmaVil.Web.Http.Admission;

namespace JmaVil.Tests.Operations;

public class OverloadTests
{
    private const string Stats = "v1/vil/stats?bbox=139,35,140,36";
    private static readonly byte[] Frame = Made.Vil("2020-01-01T00:00Z", 141);

    [Theory]
    [InlineData("heavy queries", HeavyQueries.MaxInProgress)]
    [InlineData("uploads", Uploads.MaxInProgress)]
    public async Task Stalled_senders_hold_up_nobody_below_the_limit_and_beyond_it_work_gets_429_while_points_and_tiles_flow(
        string work, int limit)
    {
        await using var server = await TestServer.WithFramesAsync(Frame);
        int InProgress() => work == "uploads" ? server.Part<Uploads>().InProgress : server.Part<HeavyQueries>().InProgress;
        Task<HttpResponseMessage> OneMoreAsync() => work == "uploads" ? server.UploadAsync(Frame) : server.Http.GetAsync(Stats);

        // Each sends enough to keep Kestrel's minimum data rate at bay, and then stalls.
        var stalled = new List<RawRequest>();
        async Task StallAsync(int count)
        {
            while (stalled.Count < count)
            {
                for (var more = Math.Min(count - stalled.Count, 32); more > 0; more--)
                {
                    stalled.Add(new RawRequest(server, work == "uploads" ? "v1/ingest" : "v1/vil/points", 1 << 20));
                    stalled[^1].Send(new byte[40_000]);
                }

                await Soon.TrueAsync(() => InProgress() == stalled.Count);
            }
        }

        await StallAsync(limit - 1);
        Assert.Equal(HttpStatusCode.OK, (await OneMoreAsync()).StatusCode);
        await Soon.TrueAsync(() => InProgress() == limit - 1);

        await StallAsync(limit);
        var refused = OneMoreAsync();
        await refused.IsProblemAsync(429, "overloaded", work);
        Assert.NotNull((await refused).Headers.RetryAfter);
        Assert.Equal(141, await server.TokyoLevelAsync());
        Assert.NotEmpty(await server.Http.GetByteArrayAsync("v1/vil/tiles/latest/5/28/12.png"));

        stalled.ForEach(request => request.Dispose());
        await Soon.TrueAsync(() => InProgress() == 0);
        Assert.Equal(HttpStatusCode.OK, (await OneMoreAsync()).StatusCode);
    }

    [Fact]
    public async Task A_heavy_query_stops_when_its_client_leaves()
    {
        await using var server = await TestServer.WithFramesAsync(Frame);
        var queries = server.Part<HeavyQueries>();

        using (var client = new System.Net.Sockets.TcpClient("127.0.0.1", server.Http.BaseAddress.Port))
        {
            client.GetStream().Write("GET /v1/vil/extract.csv?bbox=118,20,150,48 HTTP/1.1\r\nHost: test\r\n\r\n"u8);
            await Soon.TrueAsync(() => client.Available > 0 && queries.InProgress == 1);
        }

        await Soon.TrueAsync(() => queries.InProgress == 0);
    }

    [Fact]
    public async Task A_heavy_query_that_runs_out_of_time_is_told_so_or_is_broken_off()
    {
        await using var server = await TestServer.StartAsync("JmaVil:QuerySeconds=1");
        await server.StoreAsync(Frame);

        using var stalled = new RawRequest(server, "v1/vil/points", 1000);
        Assert.StartsWith("HTTP/1.1 503", await stalled.ReadUntilAsync("queryTimedOut"), StringComparison.Ordinal);

        using var unread = await server.Http.GetAsync("v1/vil/extract.csv?bbox=118,20,150,48", HttpCompletionOption.ResponseHeadersRead);
        await Soon.TrueAsync(() => server.Part<HeavyQueries>().InProgress == 0);
        await Assert.ThrowsAsync<HttpRequestException>(() => unread.EnsureSuccessStatusCode().Content.CopyToAsync(Stream.Null));
    }

    [Fact]
    [Slow]
    public async Task Event_streams_are_capped()
    {
        await using var server = await TestServer.StartAsync();
        var open = new List<EventStream>();
        while (open.Count < EventStreams.MaxStreams)
        {
            open.Add(await EventStream.OpenAsync(server));
        }

        await server.Http.GetAsync("v1/events").IsProblemAsync(429, "overloaded", "1,000 event streams");

        open.ForEach(stream => stream.Dispose());
    }

    [Fact]
    [Slow]
    public async Task Shutdown_ends_event_streams_and_finishes_the_upload_in_flight()
    {
        using var scratch = new Scratch();
        using var server = await ServerProcess.StartAsync(scratch.Path, []);
        using var events = await EventStream.OpenAsync(server);
        using var upload = new RawRequest(server, "v1/ingest", Frames.At(0).Length, waitsForContinue: true);
        await upload.ReadUntilAsync("100 Continue");
        upload.Send(Frames.At(0)[..^10]);

        await server.Child.SignalAsync("TERM");
        Assert.Equal("end", await events.NextNameAsync());
        upload.Send(Frames.At(0)[^10..]);

        Assert.Contains("201 Created", await upload.ReadUntilAsync("created"), StringComparison.Ordinal);
        Assert.Equal(0, await server.Child.ExitAsync());
    }
}
