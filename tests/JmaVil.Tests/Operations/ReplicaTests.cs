using System.Net;
using System.Net.Sockets;
using System.Text;

namespace JmaVil.Tests.Operations;

/// <summary>The topology of docker-compose.yml: PostgreSQL, two servers, and nginx with the committed configuration.</summary>
[Slow]
public sealed class ReplicaTests(Postgres postgres) : IDisposable
{
    /// <summary>As containers do, the servers have one port and an address each.</summary>
    private readonly NameServer names = new() { Hosts = ["127.0.0.2", "127.0.0.3"] };
    private readonly int port = Loopback.FreePort();
    private Store store;
    private ServerProcess[] servers = [];
    private Nginx proxy;

    public void Dispose()
    {
        proxy?.Dispose();
        Array.ForEach(servers, server => server.Dispose());
        store?.Dispose();
        names.Dispose();
    }

    [Fact]
    public async Task Servers_start_together_and_take_the_same_upload_at_once()
    {
        store = await Store.CreateAsync("PostgreSQL", postgres);
        var both = await Task.WhenAll(store.StartAsync(), store.StartAsync());
        await using TestServer one = both[0], other = both[1];

        for (var index = 0; index < 10; index++)
        {
            var answers = await Task.WhenAll(both.Select(server => server.UploadAsync(Frames.At(index))));

            Assert.Equal([HttpStatusCode.OK, HttpStatusCode.Created], answers.Select(answer => answer.StatusCode).Order());
        }

        await Task.WhenAll(both.Select(server => Frames.CheckAsync(server, Enumerable.Range(0, 10))));
    }

    [Fact]
    public async Task The_proxy_caches_pinned_tiles_alone_passes_revalidation_and_events_and_hides_metrics()
    {
        // Neither server is signalled here, so they can share the test's process.
        store = await Store.CreateAsync("PostgreSQL", postgres);
        await using TestServer one = await store.StartAsync($"urls=http://{names.Hosts[0]}:{port}"),
            other = await store.StartAsync($"urls=http://{names.Hosts[1]}:{port}");
        await StartProxyAsync();
        using var events = await EventStream.OpenAsync(proxy);
        await StoreEverywhereAsync(10, one, other);
        var tileJson = await proxy.Http.GetAsync("v1/vil/tilejson.json");
        var pinned = ((string)(await tileJson.JsonAsync(HttpStatusCode.OK))["tiles"][0])
            .Replace("{z}/{x}/{y}", "5/28/12", StringComparison.Ordinal);

        var (miss, hit) = (await proxy.Http.GetAsync(pinned), await proxy.Http.GetAsync(pinned));
        var again = await proxy.Http.SendAsync(
            new(HttpMethod.Get, "v1/vil/tilejson.json") { Headers = { { "If-None-Match", tileJson.Header("ETag") } } });

        Assert.StartsWith(proxy.Url, pinned, StringComparison.Ordinal);
        Assert.Equal(("MISS", "HIT", "*"), (miss.Header("X-Cache"), hit.Header("X-Cache"), hit.Header("Access-Control-Allow-Origin")));
        Assert.Equal(HttpStatusCode.NotModified, again.StatusCode);
        Assert.Equal("frame 2020-01-01T00:00:00Z", await events.NextNameAsync());
        await StoreEverywhereAsync(20, one, other);
        Assert.Equal(20, await proxy.TokyoLevelAsync());
        foreach (var path in (string[])["metrics", "metrics/", "Metrics", "%6Detrics?a"])
        {
            Assert.Equal(HttpStatusCode.NotFound, (await proxy.Http.GetAsync(path)).StatusCode);
        }
    }

    [Fact]
    public async Task The_proxy_lets_no_request_wait_for_another_that_is_the_same()
    {
        using var upstream = new TcpListener(IPAddress.Loopback, port);
        upstream.Start();
        names.Hosts = ["127.0.0.1"];

        // If there is a lock, it never lets go. So the second request arrives only if there is none.
        await StartProxyAsync("proxy_cache_lock_timeout 1h; proxy_cache_lock_age 1h;");
        _ = (proxy.Http.GetAsync("v1/vil/storms?rev=1"), proxy.Http.GetAsync("v1/vil/storms?rev=1"));

        using var first = await upstream.AcceptTcpClientAsync();
        await Soon.TrueAsync(upstream.Pending);
    }

    [Fact]
    public async Task An_answer_that_its_server_cuts_short_reaches_the_reader_as_an_error_and_not_as_a_shorter_answer()
    {
        using var upstream = new TcpListener(IPAddress.Loopback, port);
        upstream.Start();
        names.Hosts = ["127.0.0.1"];
        await StartProxyAsync();

        // The chunk is longer than nginx's buffers, so nginx has to begin its own answer.
        var asked = proxy.Http.GetAsync("v1/vil/extract.csv", HttpCompletionOption.ResponseHeadersRead);
        using var connection = await upstream.AcceptTcpClientAsync();
        await connection.GetStream().WriteAsync(
            Encoding.ASCII.GetBytes($"HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n20000\r\n{new string('a', 0x20000)}\r\n"));
        using var answer = await asked;
        connection.Client.Shutdown(SocketShutdown.Send);

        Assert.Equal(HttpStatusCode.OK, answer.StatusCode);
        Assert.True(IsCutShort(await Assert.ThrowsAsync<HttpRequestException>(answer.Content.ReadAsStringAsync)));
    }

    [Fact]
    public async Task When_one_server_is_killed_under_load_readers_lose_only_answers_under_way_and_one_at_a_new_address_is_found()
    {
        await StartAsync();
        await StoreEverywhereAsync(141, servers);
        var asked = 0;

        async Task<int?> ReadLevelAsync(int reader) => (reader % 3) switch
        {
            0 => await proxy.TokyoLevelAsync(),
            1 => Pictures.Greys(await proxy.Http.GetByteArrayAsync("v1/vil/tiles/latest/5/28/12.png?style=levels")).Max(),
            _ => (int)(await proxy.PostAsync("v1/vil/points", """[{"mesh": "53394611"}]"""))["points"][0]["level"],
        };

        await Task.WhenAll(Enumerable.Range(0, 8).Select(async reader =>
        {
            var hasLostOne = false;
            for (var number = Interlocked.Increment(ref asked); number < 1000; number = Interlocked.Increment(ref asked))
            {
                if (number == 400)
                {
                    servers[0].Child.Kill();
                }

                try
                {
                    Assert.Equal(141, await ReadLevelAsync(reader));
                }
                catch (HttpRequestException failure) when (IsCutShort(failure) && Volatile.Read(ref asked) >= 400 && !hasLostOne)
                {
                    // No proxy can mend an answer that it has begun to pass on. A reader has at most one under way at the kill.
                    hasLostOne = true;
                }
            }
        }));

        Assert.True(servers[0].Child.HasExited);

        await using var recreated = await store.StartAsync($"urls=http://127.0.0.4:{port}");
        names.Hosts = ["127.0.0.4"];
        servers[1].Child.Kill();
        await Soon.TrueAsync(async () => (await proxy.Http.GetAsync("health/ready")).IsSuccessStatusCode);
    }

    [Fact]
    public async Task While_the_database_is_down_they_serve_what_is_cached_and_afterwards_both_catch_up()
    {
        await using var own = new Postgres();
        await StartAsync(own);
        await proxy.StoreAsync(Made.Vil("2019-01-01T00:00Z", 5));
        await StoreEverywhereAsync(10, servers);
        using var events = await EventStream.OpenAsync(servers[1]);

        await own.StopAsync();
        try
        {
            foreach (var server in servers)
            {
                Assert.Equal(10, await server.TokyoLevelAsync());
                await server.Http.GetAsync($"v1/vil/point?{Made.Tokyo}&time=201901010000").IsProblemAsync(503, "archiveUnavailable");
                await server.UploadAsync(Frames.At(5)).IsProblemAsync(503, "archiveUnavailable");
                await server.Http.GetAsync("health/ready").IsProblemAsync(503, "archiveUnavailable");
            }

            // The second server sleeps through the next write, so it cannot hear of it and must catch up.
            await servers[1].Child.SignalAsync("STOP");
        }
        finally
        {
            await own.StartAsync();
        }

        await Soon.TrueAsync(async () => (await servers[0].UploadAsync(Made.Vil("2020-01-01T00:10Z", 20))).IsSuccessStatusCode);
        await servers[1].Child.SignalAsync("CONT");

        Assert.Equal("frame 2020-01-01T00:10:00Z", await events.NextNameAsync());
        foreach (var server in servers)
        {
            Assert.Equal((20, 5), (await server.TokyoLevelAsync(), await server.TokyoLevelAsync("201901010000")));
        }
    }

    [Theory]
    [InlineData("Host=127.0.0.1;Port={closed};Password=secret", null, "JmaVil:WriteKey must be set")]
    [InlineData("Host=127.0.0.1;Port={closed};Password=secret", "key", "Failed to connect")]
    [InlineData("postgres://me:secret@db/jmavil", "key", "ConnectionStrings:Postgres is malformed")]
    public async Task A_database_that_cannot_be_used_stops_the_start_with_one_line_and_no_password(
        string connectionString, string? key, string words)
    {
        using var scratch = new Scratch();
        using var child = ServerProcess.Launch(
            scratch.Path, [],
            ("ConnectionStrings__Postgres", connectionString.Replace("{closed}", $"{Loopback.FreePort()}", StringComparison.Ordinal)),
            ("JmaVil__WriteKey", key));

        Assert.Equal(1, await child.ExitAsync());
        Assert.Contains(words, Assert.Single(child.Output.Trim().Split('\n')), StringComparison.Ordinal);
        Assert.DoesNotContain("secret", child.Output, StringComparison.Ordinal);
    }

    /// <summary>The connection ended in the middle of an answer. An error status, such as the proxy's 502, is something else.</summary>
    private static bool IsCutShort(HttpRequestException failure) => failure.InnerException is IOException;

    private async Task StartAsync(Postgres? database = null)
    {
        store = await Store.CreateAsync("PostgreSQL", database ?? postgres);
        servers = await Task.WhenAll(names.Hosts.Select(host => store.StartProcessAsync("--urls", $"http://{host}:{port}")));
        await StartProxyAsync();
    }

    private async Task StartProxyAsync(string more = "") => proxy = await Nginx.AsShippedAsync($"servers:{port}", names.Address, more);

    private async Task StoreEverywhereAsync(byte level, params Api[] replicas)
    {
        await proxy.StoreAsync(Made.Vil("2020-01-01T00:00Z", level));
        await Task.WhenAll(replicas.Select(server => Soon.TrueAsync(async () =>
            (await server.GetAsync("v1/products"))["products"][0]["latest"]?.ToString() == "2020-01-01T00:00:00Z"
                && await server.TokyoLevelAsync() == level)));
    }
}
