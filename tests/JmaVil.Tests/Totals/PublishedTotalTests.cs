using System.Globalization;
using System.Text;

namespace JmaVil.Tests.Totals;

/// <summary>Typhoon Lan at 387 of JMA's gauges, with each hour's rain written as a frame.</summary>
[Slow]
public class PublishedTotalTests
{
    [Fact]
    public async Task The_total_of_24_hours_is_the_one_that_JMA_published_in_every_case()
    {
        var rows = Encoding.UTF8.GetString(Expected.Unpacked(Needs.Data("rain/gauges.csv.gz")))
            .Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            .Skip(1).Select(line => line.Split(',')).Where(row => row[5].Length > 0).ToList();
        await using var server = await TestServer.StartAsync($"import={Needs.Data("rain/frames.tar.gz")}");

        // In the order of time, each total is made from the one before.
        foreach (var hour in rows.GroupBy(row => row[3]).OrderBy(hour => hour.Key, StringComparer.Ordinal))
        {
            var gauges = $"id,lat,lon\n{string.Join('\n', hour.Select(row => string.Join(',', row[..3])))}";
            var points = (await server.PostAsync($"v1/rainfall/points?measure=total:24h&time={hour.Key}", gauges))["points"];
            Assert.Equal(hour.Select(row => double.Parse(row[5], CultureInfo.InvariantCulture)), points.Each<double>("value"));
            Assert.All(points.Each<double>("observedMinutes"), minutes => Assert.Equal(1440, minutes));
        }

        Assert.Equal(25_542, rows.Count);
    }
}
