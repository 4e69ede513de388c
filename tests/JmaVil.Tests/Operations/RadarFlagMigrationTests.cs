using System.Text.Json.Nodes;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Storage.Archives;
using JmaVil.Core.Storage.Catalog;
using Microsoft.Extensions.Time.Testing;
using static JmaVil.Tests.Operations.FlaggedFrames;

namespace JmaVil.Tests.Operations;

public class RadarFlagMigrationTests(Postgres postgres)
{
    private const string ForgetFlags = "UPDATE frames SET radar_flags = NULL";

    public static TheoryData<string> Kinds => Store.Kinds;

    [Theory]
    [InlineData(1, "SQLite")]
    [InlineData(2, "SQLite")]
    [InlineData(3, "SQLite")]
    [SlowData(1, "PostgreSQL")]
    [SlowData(2, "PostgreSQL")]
    [SlowData(3, "PostgreSQL")]
    public async Task A_released_archive_gets_its_flags_and_then_needs_no_message_for_them(int version, string kind)
    {
        using var store = await Store.OfVersionAsync(version, kind, postgres);
        await store.ExecuteAsync(version == 1 ? "SELECT 1" : "DELETE FROM watches");
        JsonNode meanwhile;
        await using (var first = await store.StartAsync())
        {
            meanwhile = await first.GetAsync("v1/vil/outages");
            await Soon.TrueAsync(async () => await CountLackingAsync(first) == 0);
        }

        await store.ExecuteAsync($"UPDATE messages SET message = {store.Literal([0])}");
        await using var second = await store.StartAsync();
        var report = await second.GetAsync("v1/vil/outages");

        report.Is(meanwhile.ToJsonString());
        Assert.Equal(version switch { 1 => 2, 2 => 60, _ => 3 }, (int)report["frames"]);

        // The frames of the two older fixtures mark their flags as missing.
        Assert.Equal(version == 3 ? [(3, 2)] : [], FukuiIn(report));
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task Answers_are_right_before_the_flags_are_filled_in_and_a_damaged_message_has_none(string kind)
    {
        using var store = await Store.CreateAsync(kind, postgres);
        var clock = new FakeTimeProvider(Frames.TimeOf(400));
        await using var server = await store.StartAsync(clock);
        await server.StoreAsync(Enumerable.Range(0, 300).Select(step => At(step, step % 3 == 0 ? FukuiSilent : AllUp)));

        // This is how a replica of the last release stores frames. The server looks for such frames when its clock moves on.
        await store.ExecuteAsync($"""
            {ForgetFlags} WHERE id % 7 > 0;
            UPDATE messages SET message = {store.Literal(new byte[300])} WHERE frame_id = 4
            """);
        await server.Part<FrameCatalog>().RefreshAsync();
        async Task CheckAsync()
        {
            var point = await server.GetAsync($"v1/vil/point?{FukuiCity}&from=2020-01-01T01:00Z&to=2020-01-03T00:00Z&radars=true");
            var single = await server.GetAsync($"v1/vil/point?{FukuiCity}&time=2020-01-01T00:00Z&radars=true");
            Assert.Equal([(299, 99)], FukuiIn(await server.GetAsync("v1/vil/outages")));
            Assert.Equal((940, 10), ((int)point["radarDownMinutes"], (int)single["radarDownMinutes"]));
        }

        await CheckAsync();
        Assert.Equal(258, await CountLackingAsync(server));
        clock.Advance(TimeSpan.FromMinutes(1));
        await Soon.TrueAsync(() => !server.Part<FrameCatalog>()[Product.Vil].Days.Any(day => day.LacksRadarFlags));
        await CheckAsync();

        await server.StoreAsync(At(3, FukuiSilent));
        Assert.Equal([(300, 100)], FukuiIn(await server.GetAsync("v1/vil/outages")));
    }

    [Theory]
    [Slow]
    [MemberData(nameof(Kinds))]
    public async Task A_server_that_is_killed_while_it_fills_in_flags_goes_on_where_it_was(string kind)
    {
        const int days = 600;
        using var store = await Store.CreateAsync(kind, postgres);
        await using (var filling = await store.StartAsync())
        {
            await filling.StoreAsync(Enumerable.Range(0, days).Select(day => At(144 * day, FukuiSilent)));
        }

        await store.ExecuteAsync(ForgetFlags);
        using Archive archive = kind == "SQLite" ? new SqliteArchive(store.Scratch.Path) : PostgresArchive.At(store.ConnectionString);
        using (var killed = ServerProcess.Launch(
            store.Scratch.Path, [$"--{store.Setting}", "--urls", "http://127.0.0.1:0"], ("JmaVil__WriteKey", Api.Key)))
        {
            await Soon.TrueAsync(async () => await CountLackingAsync(archive) < days);
            killed.Kill();
            await killed.ExitAsync();
        }

        var left = await CountLackingAsync(archive);
        using var server = await store.StartProcessAsync();

        await Soon.TrueAsync(() => left == 0 || server.Child.Output.Contains("older frames are stored", StringComparison.Ordinal));
        Assert.DoesNotContain($"flags of {days} older", server.Child.Output, StringComparison.Ordinal);
        Assert.Equal(0, await CountLackingAsync(archive));
        Assert.Equal([(days, days)], FukuiIn(await server.GetAsync("v1/vil/outages")));
    }

    private static Task<long> CountLackingAsync(TestServer server) => CountLackingAsync(server.Part<Archive>());

    private static Task<long> CountLackingAsync(Archive archive) =>
        archive.ReadAsync(connection => connection.NumberAsync("SELECT count(*) FROM frames WHERE radar_flags IS NULL"), default);

    private static IEnumerable<(int Frames, int DownFrames)> FukuiIn(JsonNode report) => report["radars"].AsArray()
        .Where(radar => (string)radar["id"] == "fukui").Select(radar => ((int)radar["frames"], (int)radar["downFrames"]));
}
