using JmaVil.Core.Alerts.Watches;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;
using static JmaVil.Testing.Watching;

namespace JmaVil.Tests.Operations;

/// <summary>Only a failed check of stored bytes is damage. Any other failure keeps a watch's frames for later.</summary>
public class WatchDamageTests(Postgres postgres)
{
    public static TheoryData<string> Kinds => Store.Kinds;

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task A_fault_of_the_program_loses_no_alert_and_holds_up_no_other_watch(string kind)
    {
        using var store = await Store.CreateAsync(kind, postgres);
        var clock = Clock();
        await using var server = await store.StartAsync(clock, "Logging:LogLevel:Default=None");
        await server.WatchAsync();
        await server.WatchAsync(id: "faulty");

        // These cells pass their check, and lie outside the grid, as if the program had worked them out wrongly.
        var wrong = new WatchedCells([new PlaceLabel("west", "west", HasOwnId: true, 0)], [0, 1], [new CellRun(60_000, 0, 1)]).Pack();
        await store.ExecuteAsync($"""
            UPDATE watch_places SET cells = {store.Literal(wrong)} WHERE watch_id = 'faulty';
            UPDATE watches SET places = '{Revision.Of(wrong)}' WHERE id = 'faulty'
            """);
        await server.StoreAsync(Scene(clock.Now().AddMinutes(-10), Strong), Scene(clock.Now(), Dry));
        var meanwhile = await server.ReadAsync("faulty");
        string[] expected = ["23:50 reached west", "00:00 cleared west"];
        Assert.Equal(expected, await server.ToldAsync());
        await Soon.TrueAsync(async () => await server.TroubledAsync("failing") == 1);

        await store.ExecuteAsync("UPDATE watches SET places = (SELECT places FROM watches WHERE id = 'depots'), revision = revision + 1");

        Assert.Equal("failing", (string)meanwhile["trouble"]);
        Assert.Matches("failed to judge .* 'faulty'. They wait", (string)meanwhile["warnings"][0]);
        Assert.Equal(expected, await server.ToldAsync("faulty"));
        Assert.Equal(expected, await server.ToldAsync());
    }

    [Theory]
    [InlineData("UPDATE watches SET settings = '{' WHERE id")]
    [InlineData("UPDATE watches SET state = x'0100' WHERE id")]
    [InlineData("UPDATE watches SET state = x'fa000000' WHERE id")]
    [InlineData("UPDATE watch_places SET cells = x'ffffff7f' WHERE watch_id")]
    public async Task Settings_states_or_cells_that_fail_their_check_are_damage_and_other_watches_still_go_stale(string spoil)
    {
        using var store = await Store.CreateAsync("SQLite", postgres);
        var clock = Clock();
        await using (var first = await store.StartAsync(clock))
        {
            await first.WatchAsync();
            await first.WatchAsync(id: "spoilt", places: "mesh\n53394611");
        }

        await store.ExecuteAsync($"{spoil} = 'spoilt'");
        await using var server = await store.StartAsync(clock, "Logging:LogLevel:Default=None");
        await server.StoreAsync(Scene(clock.Now(), Strong));

        await server.WriteAsync(HttpMethod.Get, "v1/watches/spoilt").IsProblemAsync(503, "archiveDamaged", "Delete it");
        clock.Advance(TimeSpan.FromMinutes(30));
        await Soon.TrueAsync(async () => (await server.ToldAsync()).SequenceEqual(["00:00 reached west", "00:30 missing"]));
    }
}
