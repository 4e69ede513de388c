using System.Net;
using System.Text.Json.Nodes;
using JmaVil.Core.Alerts.Watches;
using JmaVil.Tests.Operations;
using JmaVil.Tests.Web;
using static JmaVil.Testing.Watching;

namespace JmaVil.Tests.Watches;

public sealed class WatchLogTests(Postgres postgres) : WebhookTestBase
{
    private const string Stages = """
        "stages": [{"name": "注意", "rule": "value>=5"}, {"name": "通行止", "rule": "value>=[規制]"}]
        """;

    private const string Staged = $"{{{Stages}}}";

    private const string Sections = "id,name,lat,lon,規制,電話\nw,=西,35.681236,139.767125,30,0120\ne,東,35.681236,139.892125,40,0120\n";

    [Fact]
    public async Task Each_place_of_each_notice_each_test_and_each_edit_is_an_entry_in_the_order_written()
    {
        await server.WatchAsync(receiver, Staged, Sections);
        await server.StoreAsync(Scene(clock.Now().AddMinutes(-10), Strong, Weak));
        await server.AllDeliveredAsync();
        await server.TestWatchAsync();
        await server.StoreAsync(Scene(clock.Now(), Weak, Dry));
        await server.AllDeliveredAsync();

        var entries = await EntriesAsync();

        Assert.Equal(
            [
                "00:00 watch.changed", "00:00 watch.changed", "23:50 threshold.reached w >通行止", "23:50 threshold.reached e >注意",
                "00:00 test", "00:00 threshold.eased w 通行止>注意", "00:00 threshold.cleared e 注意>",
            ],
            entries.Select(InBrief));
        Assert.Equal(("=西", 68.5, 68.5), ((string)entries[2]["name"], (double)entries[2]["max"], (double)entries[2]["values"]["value"]));
        Assert.All(entries, entry => Assert.Equal("2020-01-01T00:00:00Z", (string)entry["written"]));
        Assert.Equal([false, false, true, true, true, true, true], entries.Select(entry => entry["delivered"] is not null));
        Assert.Equal(3, (await server.NoticesAsync()).AsArray().Count);
    }

    [Fact]
    public async Task A_notice_has_no_time_of_delivery_until_the_receiver_takes_it()
    {
        receiver.Reply = Receiver.Status(500);
        await server.WatchAsync(receiver);
        await server.StoreAsync(Scene(clock.Now(), Strong));
        await server.TriedAtAsync(clock.Now());
        await server.TestWatchAsync();
        var before = await EntriesAsync();

        receiver.Reply = Receiver.Status(204);
        clock.Advance(TimeSpan.FromSeconds(5));
        await server.AllDeliveredAsync();

        Assert.Equal([null, null], before[2..].Select(entry => (string)entry["delivered"]));
        Assert.Equal(["2020-01-01T00:00:05Z", null], (await EntriesAsync())[2..].Select(entry => (string)entry["delivered"]));
    }

    [Fact]
    public async Task An_edit_says_what_it_changed_and_which_hits_it_dropped_and_a_PUT_that_changes_nothing_leaves_no_entry()
    {
        await server.WatchAsync(settings: Staged, places: Sections);
        await server.StoreAsync(Scene(clock.Now(), Strong, Strong));

        await server.PutAsync("depots", $$"""{"product": "vil", "clearMinutes": 10, {{Stages}}}""");
        await server.PutAsync("depots/places", Sections);
        await server.PutAsync("depots", $$"""{"product": "vil", "clearMinutes": 10, "lang": "ja", {{Stages}}}""");
        await server.PutAsync("depots/places", "id,name,lat,lon,規制\nw,=西,35.681236,139.767125,35\nn,北,36,139,50\n");
        await server.PutAsync("depots", """{"product": "vil", "clearMinutes": 10, "lang": "ja", "measure": "max:1h", "threshold": 20}""");

        var edits = (await EntriesAsync())[4..];
        Assert.Equal(3, edits.Length);
        edits[0]["changes"].Is("""[{"setting": "lang", "from": "en", "to": "ja"}]""");
        Assert.Empty(edits[0]["dropped"].AsArray());
        edits[1]["changes"].Is("""
            [{"setting": "規制", "from": "30", "to": "35", "place": "=西"}, {"setting": "places", "from": "東 (規制 40)", "to": null},
             {"setting": "places", "from": null, "to": "北 (規制 50)"}]
            """);
        edits[1]["dropped"].Is("""[{"id": "e", "name": "東", "stage": "通行止"}]""");
        Assert.Equal(
            "The list of 2 places was replaced by one of 2. Changes: 規制 of =西 from 30 to 35; removed 東 (規制 40); " +
            "added 北 (規制 50). Dropped hits: 東 (通行止).",
            (string)edits[1]["text"]);
        Assert.Equal(["measure", "stages", "threshold"], edits[2]["changes"].Each<string>("setting").Order());
        Assert.Equal(["w"], edits[2]["dropped"].Each<string>("id"));
    }

    [Fact]
    public async Task A_shared_log_is_read_without_the_write_key_and_holds_no_url_secret_token_error_or_private_column()
    {
        var secret = $"whsec_{new string('Q', 32)}";
        string Settings(string token, bool shared) => $$"""
            {"product": "vil", "url": "{{receiver.Url}}{{token}}", "secret": "{{secret}}", "format": "chatwork", "token": "{{token}}",
             "clearMinutes": 10, "shared": {{(shared ? "true" : "false")}}, {{Stages}}}
            """;
        receiver.Reply = Receiver.Status(418);
        await server.WatchAsync(settings: Settings("hunter1", shared: false), places: Sections);
        await server.Http.GetAsync("v1/watches/depots/log").IsProblemAsync(401, "unauthorized", "shared");
        await server.Http.GetAsync("v1/watches/depots/log.csv").IsProblemAsync(401, "unauthorized", "shared");

        await server.PutAsync("depots", Settings("hunter2", shared: true));
        await server.PutAsync("depots/places", Sections.Replace("0120", "0570", StringComparison.Ordinal));
        await server.TestWatchAsync();

        foreach (var route in (string[])["log", "log.csv"])
        {
            var text = await server.Http.GetStringAsync($"v1/watches/depots/{route}");
            Assert.Contains("Changes: url; token; shared from false to true.", text, StringComparison.Ordinal);
            Assert.DoesNotMatch($"hunter|whsec|QQQ|{Receiver.Token}|127\\.0|answered|電話|\\b0120|\\b0570", text);
        }
    }

    [Fact]
    public async Task The_table_has_a_column_for_each_measure_times_in_the_zone_and_names_as_text()
    {
        await server.WatchAsync(settings: Staged, places: Sections);
        await server.StoreAsync(Scene(clock.Now().AddMinutes(-20), Weak), Scene(clock.Now().AddMinutes(-10), Strong));

        var answer = await server.WriteAsync(HttpMethod.Get, "v1/watches/depots/log.csv?from=2020-01-01T08:45&to=2020-01-01T08:55&tz=JST");

        var notice = (await server.NoticesAsync())[1]["id"];
        Assert.Equal(
            "type,time,written,delivered,id,name,stage,previousStage,max,threshold,unit,maxLat,maxLon,unseenMinutes,test,late,delayed," +
            "notice,text,value\n" +
            "threshold.reached,2020-01-01T08:50:00+09:00,2020-01-01T09:00:00+09:00,,w,'=西,通行止,注意,68.5,,kg/m2,35.679167,139.76875,," +
            $"true,false,false,{notice},,68.5\n",
            await answer.Content.ReadAsStringAsync());
    }

    [Theory]
    [InlineData("", 400)]
    [InlineData("3", 3)]
    public async Task The_log_and_the_notices_are_kept_for_KeepNoticeDays(string setting, int days)
    {
        await using var keeping = await TestServer.StartAsync(clock, "JmaVil:StaleMinutes=1000000", $"JmaVil:KeepNoticeDays={setting}");
        await keeping.WatchAsync();
        await keeping.StoreAsync(Scene(clock.Now(), Strong));
        await keeping.NoticesAsync();
        clock.Advance(TimeSpan.FromHours(1));
        await keeping.StoreAsync(Scene(clock.Now(), Dry));
        await keeping.PutAsync("depots", """{"product": "vil"}""");

        clock.Advance(TimeSpan.FromDays(days) - TimeSpan.FromMinutes(30));

        await Soon.TrueAsync(async () => (await keeping.ReadAsync("depots/log"))["entries"].AsArray().Count == 2);
        Assert.Equal(["threshold.cleared", "watch.changed"], (await keeping.ReadAsync("depots/log"))["entries"].Each<string>("type"));
        Assert.Equal(["01:00 cleared west"], await keeping.ToldAsync());
    }

    [Fact]
    public async Task The_log_is_the_same_after_an_export_and_an_import()
    {
        using var scratch = new Scratch();
        await server.WatchAsync(receiver, Staged, Sections);
        await server.StoreAsync(Scene(clock.Now(), Strong, Weak));
        await server.AllDeliveredAsync();
        await server.TestWatchAsync();
        await server.PutAsync("depots", """{"product": "echo-top"}""");

        await server.Part<WatchFile>().WriteAsync(scratch["jmavil-watches.json"]);
        await using var moved = await TestServer.StartAsync(clock, $"import={scratch["jmavil-watches.json"]}");

        Assert.Equal(6, (await EntriesAsync()).Length);
        (await moved.ReadAsync("depots/log")).Is((await server.ReadAsync("depots/log")).ToJsonString());
    }

    [Fact]
    public async Task Notices_of_format_3_are_in_the_log_which_says_that_their_delivery_is_not_known()
    {
        using var scratch = new Scratch();
        var export = File.ReadAllText(Path.Combine(Needs.Repository, "tests/JmaVil.Tests/Operations/Archives/jmavil-watches-3.json"));
        await using var moved = await TestServer.StartAsync(clock, $"import={scratch.Write("jmavil-watches.json", export)}");

        var log = await moved.ReadAsync("roads/log?to=2020-01-01T01:10Z");

        Assert.Equal(["01:10 threshold.reached west"], log["entries"].AsArray().Select(InBrief));
        Assert.Contains("delivered is not known for 1 ", (string)log["warnings"][0], StringComparison.Ordinal);
    }

    [Fact]
    [Slow]
    public async Task PostgreSQL_keeps_the_same_log()
    {
        using var store = await Store.CreateAsync("PostgreSQL", postgres);
        await using var other = await store.StartAsync(clock, Receiver.Allowed);

        await other.WatchAsync(receiver, Staged, Sections);
        await other.PutAsync("depots/places", Sections);
        await other.StoreAsync(Scene(clock.Now().AddMinutes(-10), Strong));
        await other.AllDeliveredAsync();
        await other.TestWatchAsync();

        var entries = (await other.ReadAsync("depots/log"))["entries"].AsArray();
        Assert.Equal(
            ["00:00 watch.changed", "00:00 watch.changed", "23:50 threshold.reached w >通行止", "00:00 test"], entries.Select(InBrief));
        Assert.Equal("2020-01-01T00:00:00Z", (string)entries[2]["delivered"]);
        Assert.Single((await other.ReadAsync("depots/log?to=2019-12-31T23:55Z"))["entries"].AsArray());
    }

    [Fact]
    public async Task A_deleted_watch_takes_its_log_with_it()
    {
        await server.WatchAsync();

        await server.WriteAsync(HttpMethod.Delete, "v1/watches/depots");

        await server.WriteAsync(HttpMethod.Get, "v1/watches/depots/log").IsProblemAsync(404, "watchNotFound", "depots");
        await (await server.PutAsync("depots", """{"product": "vil"}""")).JsonAsync(HttpStatusCode.Created);
        Assert.StartsWith("The watch was made.", (string)Assert.Single(await EntriesAsync())["text"], StringComparison.Ordinal);
    }

    /// <summary>As in "23:50 threshold.eased w 通行止>注意".</summary>
    private static string InBrief(JsonNode entry)
    {
        var stages = (entry["previousStage"] ?? entry["stage"]) is null ? "" : $"{entry["previousStage"]}>{entry["stage"]}";
        return $"{((string)entry["time"])[11..16]} {entry["type"]} {entry["id"]} {stages}".Trim();
    }

    private async Task<JsonNode[]> EntriesAsync() => [.. (await server.ReadAsync("depots/log"))["entries"].AsArray()];
}
