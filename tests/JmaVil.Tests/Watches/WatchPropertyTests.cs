using System.Text.Json.Nodes;
using JmaVil.Tests.Operations;

namespace JmaVil.Tests.Watches;

/// <summary>Watches that are fed random rain with gaps, late frames, backlogs and restarts.</summary>
[Slow]
public class WatchPropertyTests(Postgres postgres)
{
    private const int Steps = 130, DrySteps = 30, ClearMinutes = 20;

    private static readonly string[] SiteIds = ["west", "east"];

    private static readonly (string Rule, int CatchUpMinutes)[] Rules =
    [
        ("total:1h>=35", 60),
        ("total:1h>=35", 180),
        ("total:3h>=70", 60),
        ("total:1h>=20 and total:3h>=60 or value>=90", 180),
        ("continuous:2h:2mm>=50 and total:1h>=10", 60),
        ("effective:30m>=25", 60),
        ("max:1h>=90", 180),
    ];

    private readonly RainFeed feed = new();

    /// <summary>With frames in order the plain version is exact. With late ones it gives the least that a place must wait.</summary>
    [Theory]
    [InlineData(1, true)]
    [InlineData(2, false)]
    [InlineData(3, false)]
    public async Task No_place_clears_while_its_rule_may_still_be_met_and_all_clear_after_dry_weather(int seed, bool isInOrder)
    {
        var rain = new UnreliableFeed(feed, seed, isInOrder);
        using var store = await Store.CreateAsync("SQLite", postgres);
        var server = await StartAsync(store);
        foreach (var (index, (rule, catchUp)) in Rules.Index())
        {
            await server.WatchAsync(id: $"{index}", settings: $$"""
                {"product": "intensity", "rule": "{{rule}}", "clearMinutes": {{ClearMinutes}}, "catchUpMinutes": {{catchUp}}}
                """);
        }

        var expected =
            (from watch in Enumerable.Range(0, Rules.Length) from site in (int[])[0, 1] select new Expectation(watch, site)).ToList();
        for (var step = 0; step < Steps + DrySteps; step++)
        {
            server = await RestartNowAndThenAsync(server, store, step);
            var times = await rain.StepAsync(server, isDry: step >= Steps);
            var watches = (await server.ReadAsync(""))["watches"];
            foreach (var place in expected)
            {
                var isHit = watches[place.Watch]["hit"].Each<string>("id").Contains(SiteIds[place.Site]);
                Check(place, isHit, rain, times, isInOrder);
            }
        }

        await using var last = server;
        Assert.All(expected, place => Assert.False(place.WasHit, $"{place} never cleared."));
        Assert.InRange(expected.Sum(place => place.Clearings), 20, 1000);
        Assert.InRange(expected.Sum(place => place.FramesInDoubt), 20, 1000);
    }

    [Theory]
    [InlineData(4, null)]
    [InlineData(5, "mean")]
    public async Task A_places_stage_is_at_every_frame_the_highest_of_separate_watches_on_the_stages_rules(int seed, string? over)
    {
        (string Name, string Rule, int ClearMinutes)[] stages =
        [
            ("a", "total:1h>=[limit]", 10),
            ("b", "total:3h>=[limit] and value>=5 or total:60m>=45", 40),
            ("c", "effective:1h>=40 or continuous:1h:2mm>=70", 0),
        ];
        var rain = new UnreliableFeed(feed, seed, isInOrder: false);
        using var store = await Store.CreateAsync("SQLite", postgres);
        var server = await StartAsync(store);
        async Task WatchAsync(string id, JsonObject settings)
        {
            (settings["product"], settings["over"]) = ("intensity", over);
            await server.WatchAsync(id: id, settings: settings.ToJsonString(), places: RainAtSites.WithArea);
        }

        JsonObject RuleOf(int stage) => new() { ["rule"] = stages[stage].Rule, ["clearMinutes"] = stages[stage].ClearMinutes };
        var listed = new JsonArray();
        foreach (var (index, stage) in stages.Index())
        {
            await WatchAsync(stage.Name, RuleOf(index));
            listed.Add(RuleOf(index));
            listed[^1]["name"] = stage.Name;
        }

        await WatchAsync("staged", new JsonObject { ["stages"] = listed });
        var told = new Dictionary<string, string>();
        var (toldCount, stagesSeen) = (0, new HashSet<string>());
        for (var step = 0; step < Steps; step++)
        {
            server = await RestartNowAndThenAsync(server, store, step);
            await rain.StepAsync(server);
            var watches = (await server.ReadAsync(""))["watches"].AsArray();
            var highest = watches.Take(stages.Length).SelectMany(watch => watch["hit"].AsArray().Select(hit => (Watch: watch, Hit: hit)))
                .GroupBy(each => (string)each.Hit["id"], each => $"{each.Watch["id"]} {each.Hit["since"]}")
                .ToDictionary(place => place.Key, place => place.Last());
            Assert.Equal(
                highest, watches[^1]["hit"].AsArray().ToDictionary(hit => (string)hit["id"], hit => $"{hit["stage"]} {hit["since"]}"));

            // The notices alone must give the same stages, each starting from the one before.
            var notices = (await server.ReadAsync("staged/notices?limit=10000"))["notices"].AsArray();
            foreach (var place in notices.Skip(toldCount).Where(IsAboutStages).SelectMany(notice => notice["places"].AsArray()))
            {
                Assert.Equal(told.GetValueOrDefault((string)place["id"]), (string)place["previousStage"]);
                told[(string)place["id"]] = (string)place["stage"];
                stagesSeen.Add($"{place["previousStage"]}>{place["stage"]}");
            }

            toldCount = notices.Count;
            var toldAsHit = told.Where(place => place.Value is not null).ToDictionary();
            Assert.Equal(highest.ToDictionary(place => place.Key, place => place.Value[..1]), toldAsHit);
        }

        await server.DisposeAsync();
        Assert.InRange(stagesSeen.Count, 6, 12);
    }

    private static bool IsAboutStages(JsonNode notice) => ((string)notice["type"]).StartsWith("threshold.", StringComparison.Ordinal);

    private void Check(Expectation place, bool isHit, UnreliableFeed rain, List<DateTime> arrived, bool isExact)
    {
        var (rule, catchUp) = Rules[place.Watch];
        var values = rain.Stored.Select(frame => (frame.Key, frame.Value[place.Site] < 0 ? (decimal?)null : frame.Value[place.Site]));
        var plain = new PlainRule(rule, feed.Product, [.. values]);
        var mayHaveCleared = false;
        foreach (var time in arrived.Where(time => time > place.Judged && (feed.Clock.Now() - time).TotalMinutes < catchUp))
        {
            place.Judged = time;
            if (plain.IsMetAt(time))
            {
                place.BelowMinutes = 0;
                mayHaveCleared = false;
            }
            else if (plain.IsSeenAt(time) && plain.MayBeMetAt(time))
            {
                place.FramesInDoubt += place.WasHit ? 1 : 0;
            }
            else if (plain.IsSeenAt(time))
            {
                place.BelowMinutes += feed.Product.PeriodMinutes;
                mayHaveCleared |= place.BelowMinutes >= ClearMinutes;
            }
        }

        var where = $"{place} at {feed.Clock.Now():HH:mm}";
        var isMet = place.Judged != default && plain.IsMetAt(place.Judged);
        Assert.True(isHit || !isMet, $"{where} meets its rule, and is not hit.");
        Assert.True(isHit || !place.WasHit || mayHaveCleared, $"{where} cleared too soon.");
        Assert.True(!isExact || isHit == (isMet || (place.WasHit && !mayHaveCleared)), $"{where} is hit, and should not be.");
        place.Clearings += place.WasHit && !isHit ? 1 : 0;
        place.WasHit = isHit;
    }

    private Task<TestServer> StartAsync(Store store) => store.StartAsync(feed.Clock, RainAtSites.Quiet, "JmaVil:BuildSummaries=false");

    private async Task<TestServer> RestartNowAndThenAsync(TestServer server, Store store, int step)
    {
        if (step % 47 != 46)
        {
            return server;
        }

        await server.DisposeAsync();
        return await StartAsync(store);
    }

    /// <summary>What the plain version knows of one site in one watch.</summary>
    private sealed class Expectation(int watch, int site)
    {
        public int Watch => watch;

        public int Site => site;

        public DateTime Judged { get; set; }

        public int BelowMinutes { get; set; }

        public bool WasHit { get; set; }

        public int Clearings { get; set; }

        public int FramesInDoubt { get; set; }

        public override string ToString() => $"{SiteIds[site]} in {Rules[watch]}";
    }
}
