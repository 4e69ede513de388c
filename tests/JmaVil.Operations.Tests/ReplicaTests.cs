using System.Net;

namespace JmaVil.Operations.Tests;

/// <summary>The topology of docker-compose.yml as processes: PostgreSQL, two servers, and nginx with the committed configuration.</summary>
public sealed class ReplicaTests(Postgres postgres) : IClassFixture<Postgres>, IDisposable
{
    private Store store;
    private ServerProcess[] servers = [];
    private Nginx proxy;

    public void Dispose()
    {
        proxy?.Dispose();
        Array.ForEach(servers, server => server.Dispose());
        store?.Dispose();
    }

    [Fact]
    public async Task Servers_start_together_and_take_the_same_upload_at_once()
    {
        await StartAsync();

        for (var index = 0; index < 10; index++)
        {
            var answers = await Task.WhenAll(servers.Select(server => server.UploadAsync(Frames.At(index))));

            Assert.Equal([HttpStatusCode.OK, HttpStatusCode.Created], answers.Select(answer => answer.StatusCode).Order());
        }

        await Task.WhenAll(servers.Select(server => Frames.CheckAsync(server, Enumerable.Range(0, 10))));
    }

    [Fact]
    public async Task The_proxy_caches_pinned_tiles_alone_and_passes_revalidation_and_events()
    {
        await StartAsync();
        using var events = await EventStream.OpenAsync(proxy);
        await StoreEverywhereAsync(10);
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
        await StoreEverywhereAsync(20);
        Assert.Equal(20, await proxy.TokyoLevelAsync());
    }

    [Fact]
    public async Task When_one_server_is_killed_under_load_readers_see_no_error()
    {
        await StartAsync();
        await StoreEverywhereAsync(141);
        var answered = 0;

        var readers = Task.WhenAll(Enumerable.Range(0, 8).Select(async reader =>
        {
            while (Interlocked.Increment(ref answered) < 2000)
            {
                Assert.Equal(141, (reader % 3) switch
                {
                    0 => await proxy.TokyoLevelAsync(),
                    1 => Pictures.Greys(await proxy.Http.GetByteArrayAsync("v1/vil/tiles/latest/5/28/12.png?style=levels")).Max(),
                    _ => (int)(await proxy.PostAsync("v1/vil/points", """[{"mesh": "53394611"}]"""))["points"][0]["level"],
                });

                if (reader == 0 && answered > 400 && !servers[0].Child.HasExited)
                {
                    servers[0].Child.Kill();
                }
            }
        }));

        await readers.WaitAsync(Soon.Deadline);
        Assert.True(servers[0].Child.HasExited);
    }

    [Fact]
    public async Task While_the_database_is_down_they_serve_what_is_cached_and_afterwards_both_catch_up()
    {
        await StartAsync();
        await proxy.StoreAsync(Made.Vil("2019-01-01T00:00Z", 5));
        await StoreEverywhereAsync(10);
        using var events = await EventStream.OpenAsync(servers[1]);

        await postgres.StopAsync();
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
            await postgres.StartAsync();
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

    private async Task StartAsync()
    {
        store = await Store.CreateAsync("PostgreSQL", postgres);
        servers = await Task.WhenAll(store.StartProcessAsync(), store.StartProcessAsync());
        proxy = await Nginx.StartAsync("/", (listen, folder) => File.ReadAllText(Path.Combine(Needs.Repository, "docker/nginx.conf"))
            .Replace("server1:8080", servers[0].Http.BaseAddress.Authority, StringComparison.Ordinal)
            .Replace("server2:8080", servers[1].Http.BaseAddress.Authority, StringComparison.Ordinal)
            .Replace("listen 8080", $"listen {listen}", StringComparison.Ordinal)
            .Replace("/var/cache/nginx", folder, StringComparison.Ordinal));
    }

    private async Task StoreEverywhereAsync(byte level)
    {
        await proxy.StoreAsync(Made.Vil("2020-01-01T00:00Z", level));
        await Task.WhenAll(servers.Select(server => Soon.TrueAsync(async () =>
            (await server.GetAsync("v1/products"))["products"][0]["latest"]?.ToString() == "2020-01-01T00:00:00Z"
                && await server.TokyoLevelAsync() == level)));
    }
}
