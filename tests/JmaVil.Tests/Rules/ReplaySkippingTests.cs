using JmaVil.Core.Alerts.Episodes;
using JmaVil.Core.Alerts.Rules;
using JmaVil.Core.Measures.Daily;
using JmaVil.Core.Measures.Samples;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Storage.Catalog;
using JmaVil.Tests.Operations;

namespace JmaVil.Tests.Rules;

/// <summary>Replays that pass over quiet days and places, held against those that have no summaries and so judge every frame.</summary>
[Slow]
public class ReplaySkippingTests
{
    private const int Days = 16;

    /// <summary>A midnight in Japan.</summary>
    private static readonly DateTime Start = Made.Time("2020-06-01T00:00+09:00");

    /// <summary>Steady rain of 4 or 12 mm an hour just meets these thresholds, so a bound that is too low loses hits.</summary>
    private static readonly string[] Queries =
    [
        "rule=total:1h>=12", "rule=total:24h>=96", "rule=total:36h>=144", "rule=effective:1h>=18.3", "rule=effective:20m>=4.5",
        "rule=value>=12 and continuous:3h>=50 or max:3h>=12 and total:6h>=60", "rule=value>=0 and total:3h>=12",
        "rule=continuous:3h:2mm>=200", "rule=continuous:24h>=96", "rule=continuous:2h:4mm>=280 and effective:6h>=50", "threshold=12",
        "thresholdProperty=limit&threshold=4", "rule=value>=4 and value>=12", "rule=continuous:3h:1mm>=20&over=mean", "threshold=0",
        "rule=total:2h>=2&over=mean", "measure=total:3h&thresholdProperty=limit&threshold=30",
    ];

    private static readonly string[] OtherQuestions =
    [
        "stats?measure=peak:total:3h", "stats?measure=peak:total:36h", "stats?measure=peak:continuous:3h:2mm",
        "stats?measure=peak:effective:6h", "series?every=day&measure=peak:total:24h",
        "series?every=month&measure=peak:total:24h", "series?every=day&measure=peak:continuous:2h:4mm", "days?measure=total&threshold=96",
        "days?threshold=12",
    ];

    [Theory]
    [InlineData("rainfall", 30, 1)]
    [InlineData("intensity", 10, 2)]
    public async Task A_replay_is_the_same_with_summaries_as_without(string id, int minutes, int seed)
    {
        var product = Product.Parse(id);
        await using var server = await TestServer.StartAsync("JmaVil:BuildSummaries=false");
        await server.StoreAsync(RandomFrames(product, minutes, new Random(seed)));
        string[] spans = ["", $"&from={Start.AddDays(4.3):s}Z&to={Start.AddDays(12.5):s}Z", "&from=2020-06-04&tz=JST"];
        var urls = (from query in Queries from span in spans select $"v1/{id}/episodes?gapMinutes=30&{query}{span}").ToList();
        var episodeUrls = urls.Count;
        urls.AddRange(OtherQuestions.Select(question => $"v1/{id}/{question}&from={Start.AddDays(1.3):s}Z"));
        var plain = new List<string>();
        foreach (var url in urls)
        {
            plain.Add((await server.PostAsync(url, RainAtSites.WithArea)).ToJsonString());
        }

        await server.Part<SummaryBacklog>().CatchUpAsync(Days, default);

        foreach (var (url, expected) in urls.Zip(plain))
        {
            Assert.Equal(expected, (await server.PostAsync(url, RainAtSites.WithArea)).ToJsonString());
        }

        Assert.All(
            plain.Take(episodeUrls).Chunk(spans.Length), answers => Assert.Contains("maxTime", answers[0], StringComparison.Ordinal));
        Assert.InRange(await CountQuietDaysAsync(server, product, "total:1h>=12"), 4, Days - 4);
        if (!product.PeriodsOverlap)
        {
            Assert.InRange(await CountQuietDaysAsync(server, product, "continuous:3h:2mm>=200"), 2, Days - 2);
        }
    }

    /// <summary>The days that are passed over for the western site.</summary>
    private static async Task<int> CountQuietDaysAsync(TestServer server, Product product, string rule)
    {
        var timeline = server.Part<FrameCatalog>()[product];
        var cells = CellSet.Of(product.Grid, [new Cell(Made.TokyoRow, Made.TokyoColumn)]);
        var options = RuleOptions.Of(product, rule, measure: null, threshold: null, over: null, thresholdProperty: null);
        var found = new PlaceHistories(placeCount: 1, TimeSpan.Zero, _ => default);
        var windows = await new RuleReplay(server.Part<History>(), options, cells, new PlaceThresholds(options.Rule), found)
            .PlanAsync(timeline, timeline.Between(Start, Start.AddDays(Days)), default).ToListAsync();
        return timeline.Days.Count(day => windows.TrueForAll(window => window.CandidatesAt(day.End) is null));
    }

    /// <summary>Each site's rain is steady for a day or two, apart from a few days with absent frames and missing cells.</summary>
    private static IEnumerable<byte[]> RandomFrames(Product product, int minutes, Random random)
    {
        var (scenes, east) = (new Dictionary<(int, int), byte[]>(), 0);
        int[] amounts = [0, 0, 1, 4, 4, 12];
        for (var day = 0; day < Days; day++)
        {
            var west = day % 5 == 2 ? 12 : amounts[random.Next(amounts.Length)];
            east = day % 2 == 1 ? east : amounts[random.Next(amounts.Length)];
            int OrMissing(int amount) => day % 4 == 3 && random.Next(10) == 0 ? -1 : amount;
            for (var minute = minutes; minute <= 1440; minute += minutes)
            {
                var key = (West: OrMissing(west), East: OrMissing(east));
                if (!scenes.TryGetValue(key, out var scene))
                {
                    scene = scenes[key] = RainAtSites.Rain(product, Start, key.West, key.East);
                }

                if (OrMissing(0) == 0)
                {
                    yield return scene.At(Start.AddDays(day).AddMinutes(minute));
                }
            }
        }
    }
}
