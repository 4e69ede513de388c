using System.Text.Json.Nodes;
using JmaVil.Core.Radar.Products;
using Microsoft.Extensions.Time.Testing;
using static JmaVil.Tests.Operations.RainAtSites;
using Met = (int Rule, string Place, System.DateTime Time);

namespace JmaVil.Tests.Operations;

/// <summary>Watches that are fed random rain with gaps, held against the replay of their rules by <c>episodes</c>.</summary>
public class WatchReplayTests(Postgres postgres)
{
    /// <summary>Each is a watch's settings, and the parameters of its replay.</summary>
    private static readonly string[] Rules =
    [
        """{"rule": "total:1h>=45 or total:1h>=15 and total:3h>=60"}""",
        """{"rule": "continuous:1h:12mm>=40"}""",
        """{"rule": "effective:1.5h>=35 and value>=2 or max:2h>=58"}""",
        """{"rule": "total:2h>=5", "over": "mean"}""",
        """{"measure": "total:1h", "thresholdProperty": "limit", "threshold": 20}""",
    ];

    private readonly FakeTimeProvider clock = new(Made.Time("2020-01-02T00:00Z"));

    [Theory]
    [Slow]
    [InlineData("rainfall", 30, 1)]
    [InlineData("intensity", 10, 2)]
    public async Task Through_restarts_a_watch_meets_its_rule_at_exactly_the_frames_where_episodes_does(
        string product, int minutes, int seed)
    {
        var random = new Random(seed);
        var scenes = RandomScenes(product, random);
        using var store = await Store.CreateAsync("SQLite", postgres);
        var server = await store.StartAsync(clock, Quiet);
        await WatchAllAsync(server, product);

        var (times, met) = (new List<DateTime>(), new List<Met>());
        for (var step = 0; step < 90; step++)
        {
            clock.Advance(TimeSpan.FromMinutes(minutes * (random.Next(8) == 0 ? random.Next(2, 9) : 1)));
            if (step % 23 == 22)
            {
                await server.DisposeAsync();
                server = await store.StartAsync(clock, Quiet);
            }

            times.Add(clock.Now());
            await server.StoreAsync(scenes[random.Next(scenes.Length)].At(clock.Now()));
            met.AddRange(await MetNowAsync(server));
        }

        await using var last = server;
        var replayed = await ReplayAsync(last, product, times);
        Assert.Equal(replayed.Order(), met.Order());
        Assert.All(Rules.Index(), rule => Assert.InRange(met.Count(each => each.Rule == rule.Index), 15, (3 * times.Count) - 15));
    }

    [Theory]
    [Slow]
    [InlineData("rainfall", 3)]
    [InlineData("intensity", 4)]
    public async Task After_late_replaced_and_deleted_frames_on_either_replica_a_new_frame_is_judged_as_episodes_judges_it(
        string product, int seed)
    {
        var random = new Random(seed);
        var scenes = RandomScenes(product, random);
        using var store = await Store.CreateAsync("PostgreSQL", postgres);
        await using TestServer one = await store.StartAsync(clock, Quiet), other = await store.StartAsync(clock, Quiet);
        await WatchAllAsync(one, product);

        var hits = 0;
        for (var step = 0; step < 25; step++)
        {
            var server = random.Next(2) == 0 ? one : other;
            var earlier = clock.Now().AddMinutes(-10 * random.Next(9));
            if (random.Next(5) == 0)
            {
                await server.WriteAsync(HttpMethod.Delete, $"v1/{product}/frames/{earlier:yyyyMMddHHmm}");
            }
            else
            {
                await server.UploadAsync(scenes[random.Next(scenes.Length)].At(earlier), "?replace=true");
            }

            clock.Advance(TimeSpan.FromMinutes(10 * random.Next(1, 3)));
            await server.StoreAsync(scenes[random.Next(scenes.Length)].At(clock.Now()));

            var met = await MetNowAsync(server);
            Assert.Equal((await ReplayAsync(server, product, [clock.Now()])).Order(), met.Order());
            hits += met.Count;
        }

        Assert.InRange(hits, 40, 300);
    }

    private static async Task WatchAllAsync(Api server, string product)
    {
        foreach (var (index, rule) in Rules.Index())
        {
            var settings = JsonNode.Parse(rule);
            settings["product"] = product;
            await server.WatchAsync(settings: settings.ToJsonString(), places: WithArea, id: $"{index}");
        }
    }

    /// <summary>Where the rules are met in a run of frames, which are at these times.</summary>
    private static async Task<List<Met>> ReplayAsync(Api server, string product, List<DateTime> times)
    {
        var met = new List<Met>();
        foreach (var (index, rule) in Rules.Index())
        {
            var query = string.Concat(
                JsonNode.Parse(rule).AsObject().Select(each => $"&{each.Key}={Uri.EscapeDataString($"{each.Value}")}"));
            var answer = await server.PostAsync(
                $"v1/{product}/episodes?gapMinutes=0&from={times[0]:s}Z&to={times[^1]:s}Z{query}", WithArea);
            foreach (var place in answer["places"].AsArray())
            {
                foreach (var episode in place["episodes"].AsArray())
                {
                    var (start, end) = (Made.Time((string)episode["start"]), Made.Time((string)episode["end"]));
                    var frames = times.FindAll(time => time >= start && time <= end);
                    Assert.Equal(frames.Count, (int)episode["frames"]);
                    met.AddRange(frames.Select(time => (index, (string)place["id"], time)));
                }
            }
        }

        return met;
    }

    private async Task<List<Met>> MetNowAsync(Api server) =>
    [
        .. from watch in (await server.ReadAsync(""))["watches"].AsArray().Index()
           from hit in watch.Item["hit"].AsArray()
           where Made.Time((string)hit["time"]) == clock.Now()
           select (watch.Index, (string)hit["id"], clock.Now()),
    ];

    private byte[][] RandomScenes(string product, Random random)
    {
        // An hour's total averages six frames of a rate, so a rate must go higher to meet the rules as often.
        var most = product == "rainfall" ? 60 : 110;
        int Amount() => random.Next(10) switch { 0 => -1, < 5 => random.Next(3), _ => random.Next(most) };
        return [.. Enumerable.Range(0, 16).Select(_ => Rain(Product.Parse(product), clock.Now(), Amount(), Amount()))];
    }
}
