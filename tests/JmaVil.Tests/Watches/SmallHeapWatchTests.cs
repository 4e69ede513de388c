using System.Net;
using JmaVil.Core.Radar.Products;

namespace JmaVil.Tests.Watches;

/// <summary>The largest watches, on a server whose heap is capped at 512 MB.</summary>
[Slow]
public sealed class SmallHeapWatchTests : IDisposable
{
    private const int Sites = 100_000;

    private readonly Scratch scratch = new();
    private readonly DateTime now = Watching.MinutesAgo(0);
    private readonly byte[] downpour = Made.Frame("2020-01-01T00:00Z", levels => Array.Fill(levels, (byte)200), Product.Intensity);

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("""{"product": "intensity", "rule": "total:1h>=10 and total:3h>=30"}""")]
    [InlineData("""
        {"product": "intensity", "stages": [{"name": "a", "rule": "total:1h>=1"}, {"name": "b", "rule": "total:1h>=2 and total:3h>=2"},
          {"name": "c", "rule": "total:3h>=3"}, {"name": "d", "rule": "total:1h>=4 and total:3h>=4"}, {"name": "e", "rule": "total:3h>=5"}]}
        """)]
    public async Task With_100_000_sites_hit_a_frame_that_is_40_minutes_late_is_judged(string settings)
    {
        using var server = await StartAsync();
        await server.StoreAsync(FramesOf(Enumerable.Range(7, 12)));
        await server.WatchAsync(settings: settings, places: SitesOf(Sites));

        await server.StoreAsync(FramesOf([5, 3, 2, 1, 0]));
        await CaughtUpAsync(server);
        await server.StoreAsync(FramesOf([4]));
        await CaughtUpAsync(server);

        var watch = await server.ReadAsync();
        Assert.Equal((Sites, null), (watch["hit"].AsArray().Count, (string?)watch["trouble"]));
        Assert.DoesNotMatch("OutOfMemory|out of memory", server.Child.Output);
    }

    [Theory]
    [InlineData(5, 16)]
    [InlineData(2, 9)]
    [InlineData(1, 8)]
    public async Task The_longest_list_that_a_staged_watch_takes_is_judged(int stageCount, int measureCount)
    {
        var stages = Enumerable.Range(0, measureCount).GroupBy(measure => measure % stageCount, measure => $"total:{measure + 1}h>=1")
            .Select(stage => $$"""{"name": "{{stage.Key}}", "rule": "{{string.Join(" and ", stage)}}"}""");
        using var server = await StartAsync();
        await server.WatchAsync(settings: $$"""{"product": "intensity", "stages": [{{string.Join(',', stages)}}]}""");

        var sites = Sites;
        while (server.PutAsync("depots/places", SitesOf(sites)) is var put && (await put).StatusCode != HttpStatusCode.OK)
        {
            await put.IsProblemAsync(422, "queryTooLarge", "MB of memory");
            sites = sites * 6 / 7;
        }

        await server.StoreAsync(FramesOf([1, 0]));
        await CaughtUpAsync(server);

        var status = await server.ReadAsync("depots/status");
        Assert.InRange(sites, 20_000, Sites);
        Assert.Equal(sites, status["places"].Each<string>("stage").Count(stage => stage == $"{stageCount - 1}"));
        Assert.DoesNotMatch("OutOfMemory|out of memory", server.Child.Output);
    }

    [Fact]
    public async Task Of_two_watches_that_do_not_fit_in_memory_together_one_says_so_in_its_answer_the_log_and_a_metric()
    {
        const string settings = """{"product": "intensity", "rule": "continuous:3h:2mm>=1"}""";
        using var server = await StartAsync();
        await server.WatchAsync(settings: settings, places: "WKT\n\"POLYGON((130 30,137 30,137 41,130 41,130 30))\"\n", id: "a");
        await server.WatchAsync(settings: settings, places: "WKT\n\"POLYGON((138 30,145 30,145 41,138 41,138 30))\"\n", id: "b");

        await server.StoreAsync(FramesOf([1, 0]));

        var list = await server.ReadAsync("");
        Assert.All(list["watches"].AsArray(), watch => Assert.Single(watch["hit"].AsArray()));
        Assert.Equal([null, "tooLarge"], list["watches"].Each<string>("trouble").Order());
        Assert.Contains("no room to keep the sums", (string)list["warnings"][0], StringComparison.Ordinal);
        await Soon.TrueAsync(async () => await server.TroubledAsync("tooLarge") == 1);
        await Soon.TrueAsync(() => server.Child.Output.Contains("no room to keep the sums", StringComparison.Ordinal));
    }

    private static string SitesOf(int count) => "id,lat,lon\n" + string.Concat(
        Enumerable.Range(0, count).Select(site => $"{site},{31 + (site / 400 * 0.04):F3},{130 + (site % 400 * 0.03):F3}\n"));

    /// <summary>The notices after the last possible one are a small answer that still says whether the watch is behind.</summary>
    private static async Task CaughtUpAsync(Api server) => await server.ReadAsync("depots/notices?after=999999999999999-000000000000");

    private IEnumerable<byte[]> FramesOf(IEnumerable<int> periodsAgo) => periodsAgo.Select(ago => downpour.At(now.AddMinutes(-10 * ago)));

    private Task<ServerProcess> StartAsync() => ServerProcess.StartAsync(
        scratch.Path, ["--JmaVil:WarmUp=false", "--JmaVil:BuildSummaries=false"], ("DOTNET_GCHeapHardLimit", "0x20000000"));
}
