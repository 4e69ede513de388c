using JmaVil.Core.Radar.Products;
using JmaVil.Core.Storage.Catalog;
using JmaVil.Web.Endpoints.Events;
using Microsoft.Extensions.Time.Testing;

namespace JmaVil.Tests.Web;

public class EventTests
{
    [Fact]
    public async Task New_replaced_and_deleted_frames_are_announced_and_unchanged_ones_are_not()
    {
        await using var server = await TestServer.StartAsync();
        using var events = await EventStream.OpenAsync(server);

        foreach (var level in new byte[] { 10, 10, 20 })
        {
            await server.StoreAsync(Made.Vil("2020-01-01T00:00Z", level));
        }

        var revision = (string)(await server.GetAsync("v1/vil/frames/latest"))["revision"];
        await server.WriteAsync(HttpMethod.Delete, "v1/vil/frames/202001010000");

        Assert.Equal("frame 2020-01-01T00:00:00Z", await events.NextNameAsync());
        (await events.NextAsync()).Value.Data.Is($$"""{"product": "vil", "time": "2020-01-01T00:00:00Z", "revision": "{{revision}}"}""");
        Assert.Equal("delete 2020-01-01T00:00:00Z", await events.NextNameAsync());
    }

    [Fact]
    public async Task A_quiet_stream_is_kept_alive()
    {
        var clock = new FakeTimeProvider();
        await using var server = await TestServer.StartAsync(clock);
        using var lines = new StreamReader(await server.Http.GetStreamAsync("v1/events"));

        clock.Advance(TimeSpan.FromSeconds(15));

        Assert.Equal(
            ("retry: 2000", "", ": keep-alive"), (await lines.ReadLineAsync(), await lines.ReadLineAsync(), await lines.ReadLineAsync()));
    }

    [Fact]
    public async Task A_client_that_does_not_read_is_cut_off_and_holds_nobody_up()
    {
        await using var server = await TestServer.WithFramesAsync(Made.Vil("2020-01-01T00:00Z", 10));
        var (streams, entry) = (server.Part<EventStreams>(), server.Part<FrameCatalog>()[Product.Vil].Latest);
        using var stalled = await EventStream.OpenAsync(server);
        using var reading = await EventStream.OpenAsync(server);

        for (var batch = 0; batch < 1000 && streams.Count == 2; batch++)
        {
            Enumerable.Range(0, 1000).ToList().ForEach(_ => streams.Announce("frame", entry));
            for (var i = 0; i < 1000; i++)
            {
                Assert.NotNull(await reading.NextAsync());
            }
        }

        await server.StoreAsync(Made.Vil("2020-01-01T00:10Z", 10));
        Assert.Equal(1, streams.Count);
        Assert.Equal("frame 2020-01-01T00:10:00Z", await reading.NextNameAsync());
    }
}
