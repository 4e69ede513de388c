using Npgsql;

namespace JmaVil.Tests.Operations;

/// <summary>A replica or a database that goes away without a word. The servers' patience is cut from 5 s to 2 s.</summary>
[Slow]
public class FailoverTests(Postgres postgres)
{
    private static readonly string[] PlacesInAnUpload = ["FROM frames WHERE product", "GRIB", "7777", "COMMIT"];

    [Fact]
    public Task When_a_replica_falls_silent_anywhere_in_an_upload_another_starts_and_writes() =>
        Task.WhenAll(PlacesInAnUpload.Select(VanishAsync));

    [Fact]
    public async Task When_the_database_falls_silent_requests_end_without_waiting_for_it_and_the_next_host_takes_over()
    {
        using var store = await Store.CreateAsync("PostgreSQL", postgres);
        var relay = new Relay(postgres.Port);

        // With no limit on a command, only the server's own notice of the silence can end a request.
        await using var server = await TestServer.StartAsync(
            $"{Through(store, $"{relay.Address},127.0.0.1:{postgres.Port}")};Command Timeout=0");
        using (relay)
        {
            await server.StoreAsync(Frames.At(0));
            await Soon.TrueAsync(async () => await IsListeningAsync(store));
            await server.GetAsync("health/ready");
            relay.IsSilent = true;

            await server.Http.GetAsync("health/ready").WaitAsync(Soon.Deadline).IsProblemAsync(503, "archiveUnavailable");
            await server.StoreAsync(Frames.At(1));
            await Frames.CheckAsync(server, 0, 1);
        }
    }

    [Fact]
    public async Task Of_several_hosts_it_uses_the_primary_and_follows_it_when_a_standby_is_promoted()
    {
        await using Postgres first = new(), second = new();
        using var store = await Store.CreateAsync("PostgreSQL", first);
        await second.StartAsStandbyOfAsync(first);
        await using var server = await TestServer.StartAsync(Through(store, $"127.0.0.1:{second.Port},127.0.0.1:{first.Port}"));
        await server.StoreAsync(Frames.At(0));

        await first.StopAsync("INT");
        await Postgres.ExecuteAsync(
            new NpgsqlConnectionStringBuilder(store.ConnectionString) { Port = second.Port }.ToString(), "SELECT pg_promote()");

        await Soon.TrueAsync(async () => (await server.UploadAsync(Frames.At(1))).IsSuccessStatusCode);
        await Frames.CheckAsync(server, 0, 1);
    }

    private async Task VanishAsync(string place)
    {
        using var store = await Store.CreateAsync("PostgreSQL", postgres);
        var relay = new Relay(postgres.Port);
        await using var vanishing = await TestServer.StartAsync(Through(store, relay.Address));
        using (relay)
        {
            relay.FallSilentAt(place);
            _ = vanishing.UploadAsync(Frames.At(0));
            await Soon.TrueAsync(() => relay.IsSilent);

            await using var other = await TestServer.StartAsync(Through(store, $"127.0.0.1:{postgres.Port}"));
            await other.StoreAsync(Frames.At(1));

            Assert.Single((await other.GetAsync("v1/vil/frames"))["frames"].AsArray());
        }
    }

    private static string Through(Store store, string hosts) =>
        $"ConnectionStrings:Postgres={new NpgsqlConnectionStringBuilder(store.ConnectionString) { Host = hosts, Timeout = 2 }}";

    private async Task<bool> IsListeningAsync(Store store) => (await postgres.RunAsync(
        "psql", store.ConnectionString, "-c", "SELECT query FROM pg_stat_activity WHERE datname = current_database() AND state = 'idle'"))
        .Contains("SELECT 1", StringComparison.Ordinal);
}
