using System.Globalization;
using System.Text;

namespace JmaVil.Tests.Rules;

/// <summary>Typhoon Lan at 387 of JMA's gauges. The expected counts are from an independent pass over the gauges' record.</summary>
[Slow]
public class TyphoonRuleTests
{
    [Fact]
    public async Task Replays_of_operators_rules_and_the_series_of_24_hours_agree_with_the_gauges()
    {
        var rows = Encoding.UTF8.GetString(Expected.Unpacked(Needs.Data("rain/gauges.csv.gz")))
            .Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            .Skip(1).Select(line => line.Split(',')).ToList();
        var gauges = $"id,lat,lon\n{string.Join('\n', rows.Select(row => string.Join(',', row[..3])).Distinct())}";
        await using var server = await TestServer.StartAsync($"import={Needs.Data("rain/frames.tar.gz")}");
        (string Rule, int Episodes, int Gauges, int Frames)[] expected =
        [
            ("total:24h>=200", 53, 50, 784), ("continuous:3h:2mm>=150", 74, 74, 735), ("continuous:24h>=150", 115, 115, 4450),
            ("effective:1.5h>=50", 80, 63, 270), ("effective:24h>=150", 63, 58, 1229),
            ("total:1h>=60 or total:1h>=40 and total:24h>=150", 28, 24, 47),
        ];

        foreach (var each in expected)
        {
            var hit = (await server.PostAsync($"v1/rainfall/episodes?rule={each.Rule}", gauges))["places"].AsArray()
                .Select(place => place["episodes"].Each<int>("frames")).Where(episodes => episodes.Length > 0).ToList();
            Assert.Equal(each, (each.Rule, hit.Sum(episodes => episodes.Length), hit.Count, hit.Sum(episodes => episodes.Sum())));
        }

        await CheckPeaksAndDaysAsync(server, gauges);
        var series = await server.PostAsync("v1/rainfall/series?measure=total:24h&from=202308130000", gauges);
        var totals = (from place in series["places"].AsArray()
                      from sample in place["samples"].AsArray()
                      select KeyValuePair.Create(((string)place["id"], (string)sample["time"]), (double?)sample["max"])).ToDictionary();
        var published = rows.FindAll(row => row[5].Length > 0);
        Assert.Equal(25_542, published.Count);
        Assert.All(published, row => Assert.Equal(double.Parse(row[5], CultureInfo.InvariantCulture), totals[(row[0], row[3])]));
    }

    private static async Task CheckPeaksAndDaysAsync(TestServer server, string gauges)
    {
        (string Sum, double Highest, string Gauge, string Time, double OfAll)[] expected =
        [
            ("total:3h", 299, "33336", "2023-08-13T12:00:00Z", 17_372.5), ("total:24h", 605, "53321", "2023-08-15T05:00:00Z", 44_770),
            ("continuous:3h:2mm", 688.5, "53321", "2023-08-15T17:00:00Z", 38_842),
            ("effective:1.5h", 209.71, "33336", "2023-08-13T12:00:00Z", 13_880.12),
        ];
        foreach (var each in expected)
        {
            var points = (await server.PostAsync($"v1/rainfall/points?measure=peak:{each.Sum}&time=../..", gauges))["points"].AsArray();
            var top = points.MaxBy(point => (double)point["value"]);
            var ofAll = Math.Round(points.Each<double>("value").Sum(), 2);
            Assert.Equal(each, (each.Sum, (double)top["value"], (string)top["id"], (string)top["peakTime"], ofAll));
        }

        var japan = (await server.GetAsync("v1/rainfall/stats?bbox=118,20,150,48&measure=peak:total:3h&time=../.."))["areas"][0];
        Assert.Equal((299, "2023-08-13T12:00:00Z"), ((double)japan["max"], (string)japan["peakTime"]));

        var days = (await server.PostAsync("v1/rainfall/days?measure=total&threshold=100", gauges))["days"];
        Assert.Equal(["2023-08-13", "2023-08-14", "2023-08-15", "2023-08-16", "2023-08-17"], days.Each<string>("date"));
        Assert.Equal([2, 23, 107, 12, 7], days.Each<int>("places"));
        Assert.Equal([483, 298.5, 551, 266, 181.5], days.Each<double>("max"));
    }
}
