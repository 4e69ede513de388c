using System.Net;
using System.Text.Json.Nodes;
using JmaVil.Tests.Operations;

namespace JmaVil.Tests.Watches;

/// <summary>Watches with stages, and with each place's own numbers. The clock starts at 00:00.</summary>
public class StageTests(Postgres postgres)
{
    /// <summary>"east" has no number for the middle stage, and "none" has none at all.</summary>
    internal const string Sections = """
        id,名称,lat,lon,注意,徐行,規制,担当
        west,西峠,35.681236,139.767125,10,30,60,private-a
        east,東橋,35.681236,139.892125,20,,90,private-b
        none,未定,35.681236,139.767125,,,,private-c
        """;

    internal const string Stages = """
        [{"name": "注意", "rule": "value>=[注意]"}, {"name": "徐行", "rule": "value>=[徐行]"},
         {"name": "通行止", "rule": "value>=[規制] or total:30m>=[規制]", "clearMinutes": 20}]
        """;

    internal const string Staged = $$"""{"product": "intensity", "stages": {{Stages}}}""";

    private readonly RainFeed feed = new();

    [Fact]
    public async Task A_place_rises_eases_and_clears_and_a_stage_that_changes_beneath_a_higher_one_gives_no_notice()
    {
        await using var server = await StartWithHistoryAsync();
        await server.WatchAsync(settings: Staged, places: Sections);
        await server.WatchAsync(settings: $$"""{"product": "intensity", "stages": {{Stages}}, "lang": "ja"}""", places: Sections, id: "ja");

        foreach (var (west, east) in new[] { (12, 0), (60, 30), (12, 30), (12, 90), (0, 90) })
        {
            await feed.SendAsync(server, 1, west, east);
        }

        var notices = await server.NoticesAsync();
        Assert.Equal(
            ["00:10 reached west", "00:20 reached west,east", "00:40 reached east", "00:40 eased west", "00:50 cleared west"],
            await server.ToldAsync());
        notices[4]["places"].Is("""
            [{"id": "west", "name": "西峠", "max": 0, "maxLat": 35.679167, "maxLon": 139.76875, "values": {"value": 0, "total:30m": 4},
              "threshold": 10, "stage": null, "previousStage": "注意"}]
            """);
        Assert.Equal((null, "mm/h"), ((double?)notices[0]["threshold"], (string)notices[0]["unit"]));
        Assert.Equal(
            [
                "Precipitation intensity was observed to reach a higher stage at 2 places at 2020-01-02 09:20 JST: " +
                "西峠 rose from “注意” to “通行止” (value 60 mm/h; 30 min total 12 mm), 東橋 rose to “注意” (value 30 mm/h; 30 min total 5 mm)",
                "Precipitation intensity was observed back at a lower stage at 1 place at 2020-01-02 09:40 JST: " +
                "西峠 fell from “通行止” to “注意” (value 12 mm/h; 30 min total 14 mm)",
                "Precipitation intensity no longer met the rule of any stage at 1 place at 2020-01-02 09:50 JST: " +
                "西峠 left “注意” (value 0 mm/h; 30 min total 4 mm)",
            ],
            TextsOf(notices, "[Test] depots: "));
        Assert.Equal(
            [
                "2020-01-02 09:20 JST、2か所で降水強度の観測値の段階が上がりました：西峠が「注意」から「通行止」に（現在値 60 mm/h／30分雨量 12 mm）、" +
                "東橋が「注意」に（現在値 30 mm/h／30分雨量 5 mm）",
                "2020-01-02 09:40 JST、1か所で降水強度の観測値の段階が下がりました：西峠が「通行止」から「注意」に（現在値 12 mm/h／30分雨量 14 mm）",
                "2020-01-02 09:50 JST、1か所で降水強度の観測値がすべての段階の条件を下回りました：西峠が「注意」から段階なしに（現在値 0 mm/h／30分雨量 4 mm）",
            ],
            TextsOf(await server.NoticesAsync("ja"), "【テスト】ja："));
    }

    [Fact]
    public async Task Blanks_are_counted_and_a_place_that_loses_its_numbers_is_unwatched_and_never_cleared()
    {
        await using var server = await StartWithHistoryAsync();
        await server.WatchAsync(settings: Staged, places: Sections);
        await feed.SendAsync(server, 1, west: 12);

        var answer = await PutAsync(server, "depots/places", Sections.Replace("10,30,60", ",,", StringComparison.Ordinal));
        await feed.SendAsync(server, 2, west: 0);

        var warnings = string.Join('\n', answer["warnings"].AsArray());
        Assert.Equal(2, (int)answer["unwatched"]);
        Assert.Matches(
            "(?s)'注意' is blank for 2 .*'徐行' is blank for 3 .*no notice will name them: '西峠', '未定'.*dropped.*'西峠 \\(注意\\)'", warnings);
        Assert.Equal(["00:10 reached west"], await server.ToldAsync());
    }

    [Fact]
    public async Task In_an_edit_a_stage_keeps_its_states_by_its_name_and_measures_or_by_its_whole_rule()
    {
        await using var server = await StartWithHistoryAsync();
        await server.WatchAsync(settings: """{"product": "intensity", "threshold": 50}""");
        await feed.SendAsync(server, 1, west: 60);
        async Task<string> EditAsync(string stages)
        {
            var answer = await PutAsync(server, "depots", $$"""{"product": "intensity", "stages": {{stages}}}""");
            return $"{string.Join(',', answer["hit"].Each<string>("stage"))}{(answer["warnings"] is null ? "" : " warned")}";
        }

        Assert.Equal("b", await EditAsync("""[{"name": "a", "rule": "total:1h>=1"}, {"name": "b", "rule": "value>=50"}]"""));
        await feed.SendAsync(server, 1, west: 60);
        Assert.Equal("b", await EditAsync("""[{"name": "a", "rule": "total:60m>=2"}, {"name": "b", "rule": "value>=55"}]"""));
        Assert.Equal("a warned", await EditAsync("""[{"name": "a", "rule": "total:1h>=2"}, {"name": "c", "rule": "value>=56"}]"""));
        Assert.Equal(["pending", "clear"], (await server.ReadAsync("depots/status"))["places"].Each<string>("state"));
        await feed.SendAsync(server, 1, west: 60);

        Assert.Equal(["00:10 reached west", "00:30 reached west"], await server.ToldAsync());
        Assert.Null((await PutAsync(server, "depots", (await server.ReadAsync()).ToJsonString()))["warnings"]);
        Assert.Equal(["c"], (await server.ReadAsync())["hit"].Each<string>("stage"));
    }

    [Fact]
    public async Task Malformed_stages_unknown_columns_and_cells_that_are_no_numbers_are_named_and_change_nothing()
    {
        await using var server = await feed.StartAsync();
        await server.WatchAsync(settings: Staged, places: Sections);
        var before = (await server.ReadAsync()).ToJsonString();
        var six = string.Join(" and ", Enumerable.Repeat("value>=1", 6));
        string Many(int count, string rule) =>
            $"[{string.Join(',', Enumerable.Range(0, count).Select(index => $$"""{"name": "{{index}}", "rule": "{{rule}}"}"""))}]";
        (string Stages, string Code, string Words)[] cases =
        [
            ("[]", "invalidBody", "1 to 5"),
            ("{}", "invalidBody", "1 to 5"),
            (Many(6, "value>=1"), "invalidBody", "1 to 5"),
            (Many(3, six), "invalidParameter", "18 conditions"),
            ("[7]", "invalidBody", "Stage 1: It must be a JSON object"),
            ("""[{"name": "a", "rule": "value>=1"}, {"rule": "value>=2"}]""", "invalidBody", "Stage 2: name"),
            ("""[{"name": "a\nb", "rule": "value>=1"}]""", "invalidBody", "one line"),
            ("""[{"name": "a"}]""", "invalidBody", "Stage 1: rule is missing"),
            ("""[{"name": "a", "rule": "value>=1", "threshold": 1}]""", "invalidBody", "'threshold' is not a setting of a stage"),
            ("""[{"name": "a", "rule": "value>=1", "clearMinutes": -1}]""", "invalidParameter", "Stage 1: clearMinutes"),
            ("""[{"name": "a", "rule": "value>=1"}, {"name": "a", "rule": "value>=2"}]""", "invalidParameter", "Two stages are named 'a'"),
            ("""[{"name": "a", "rule": "value>1"}]""", "invalidParameter", "The stage 'a': rule 'value>1' is wrong at '>'"),
            ("""[{"name": "a", "rule": "value>=[注意"}]""", "invalidParameter", "[注意"),
            ("""[{"name": "a", "rule": "value>=[警戒]"}]""", "invalidParameter", "'警戒'"),
            ("""[{"name": "a", "rule": "value>=[担当]"}]""", "invalidParameter", "'private-a'"),
            ($"{Stages}, \"rule\": \"value>=1\"", "invalidParameter", "either rule or stages"),
            ($"{Stages}, \"shared\": \"yes\"", "invalidBody", "true or false"),
            ($"{Stages}, \"catchUpMinutes\": 1441", "invalidParameter", "1 to 1440"),
        ];

        foreach (var (stages, code, words) in cases)
        {
            await server.PutAsync("depots", $$"""{"product": "intensity", "stages": {{stages}}}""").IsProblemAsync(400, code, words);
        }

        await server.PutAsync("depots/places", Sections.Replace(",90,", ",九十,", StringComparison.Ordinal))
            .IsProblemAsync(400, "invalidParameter", "東橋", "規制", "'九十'");
        await server.PutAsync("depots/places", Watching.Sites).IsProblemAsync(400, "invalidParameter", "'注意'");
        (await server.ReadAsync()).Is(before);
    }

    [Fact]
    public async Task A_replay_takes_thresholds_from_columns_too()
    {
        await using var server = await feed.StartAsync();
        await server.StoreAsync(feed.Past(3, west: 30, east: 90));

        var answer = await server.PostAsync(
            $"v1/intensity/episodes?rule={Uri.EscapeDataString("value>=[徐行] or total:30m>=[注意] and value>=99")}", Sections);

        Assert.Null(answer["threshold"]);
        Assert.Equal("value>=[徐行] or total:30m>=[注意] and value>=99", (string)answer["rule"]);
        Assert.Equal([30, null, null], answer["places"].Each<double?>("threshold"));
        Assert.Equal([1, 0, 0], answer["places"].AsArray().Select(place => place["episodes"].AsArray().Count));
        Assert.Matches("(?s)'徐行' is blank for 2 .*'注意' is blank for 1 ", string.Join('\n', answer["warnings"].AsArray()));
        await server.Http.PostAsync("v1/intensity/episodes?rule=value>=[limit]", new StringContent(Sections))
            .IsProblemAsync(400, "invalidParameter", "'limit'");
    }

    [Fact]
    [Slow]
    public async Task A_staged_watch_goes_through_an_export_to_PostgreSQL_with_its_states()
    {
        using Store from = await Store.CreateAsync("SQLite", postgres), to = await Store.CreateAsync("PostgreSQL", postgres);
        JsonNode before;
        await using (var old = await from.StartAsync(feed.Clock))
        {
            await old.StoreAsync(feed.Past(3, west: 0));
            await old.WatchAsync(
                settings: $$"""{"product": "intensity", "stages": {{Stages}}, "shared": true, "catchUpMinutes": 90}""", places: Sections);
            await feed.SendAsync(old, 1, west: 60, east: 30);
            await feed.SendAsync(old, 1, west: 12, east: RainFeed.Missing);
            before = await old.GetAsync("v1/watches/depots/status");
        }

        Assert.Equal(0, (await from.RunAsync("--export", "moved")).Code);
        await using var moved = await to.StartAsync(feed.Clock, $"import={from.Scratch["moved"]}");

        (await moved.ReadAsync("depots/status")).Is(before.ToJsonString());
        await feed.SendAsync(moved, 1, west: 12, east: RainFeed.Missing);
        Assert.Equal(["00:10 reached west,east", "00:20 missing east", "00:30 eased west"], await moved.ToldAsync());
        Assert.Equal(90, (int)(await moved.ReadAsync())["catchUpMinutes"]);
    }

    /// <summary>The texts of the second rise, the easing and the clearing.</summary>
    private static IEnumerable<string> TextsOf(JsonNode notices, string start) =>
        ((int[])[1, 3, 4]).Select(index => ((string)notices[index]["text"]).Replace(start, "", StringComparison.Ordinal));

    private static async Task<JsonNode> PutAsync(Api server, string path, string body) =>
        await (await server.PutAsync(path, body)).JsonAsync(HttpStatusCode.OK);

    private async Task<TestServer> StartWithHistoryAsync()
    {
        var server = await feed.StartAsync();
        await server.StoreAsync(feed.Past(9, west: 0));
        return server;
    }
}
