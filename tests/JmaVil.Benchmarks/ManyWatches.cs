using JmaVil.Core.Demo;
using JmaVil.Core.Measures.Daily;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Storage.Catalog;
using Microsoft.Extensions.Time.Testing;

namespace JmaVil.Benchmarks;

/// <summary>2,000 watches of one site each, on continuous rain over 30 days: after a start, a late frame and a deletion.</summary>
internal sealed class ManyWatches
{
    private const int Sites = 2000, Frames = 30 * 144, Scenes = 36, Starts = 3, Rounds = 15;
    private const string Settings = """{"product": "intensity", "rule": "continuous:3h:2mm>=100", "clearMinutes": 30}""";

    private static readonly DateTime Start = Made.Time("2025-08-04T00:00Z");

    private readonly FakeTimeProvider clock = new(Start);
    private readonly byte[][] scenes;
    private readonly byte[] dry = Made.Frame($"{Start:s}Z", _ => { }, Product.Intensity);
    private int step;

    private ManyWatches()
    {
        var rain = new SyntheticRain(Start);
        scenes = [.. Enumerable.Range(0, Scenes).Select(scene => rain.MessageAt(Product.Intensity, TimeOf(scene)))];
    }

    public static Task MeasureAsync(Report report) => new ManyWatches().RunAsync(report);

    private static DateTime TimeOf(int step) => Start.AddMinutes(10 * step);

    private async Task RunAsync(Report report)
    {
        using Scratch many = new(), one = new();
        await FillAsync(many, one);

        List<double> firstOfMany = [], firstOfOne = [];
        for (var start = 0; start <= Starts; start++)
        {
            var frame = NextFrame();
            foreach (var (folder, times) in new[] { (many, firstOfMany), (one, firstOfOne) })
            {
                await using var started = await StartAsync(folder);
                times.Add(await RuleJudging.JudgeAsync(started, frame));
            }
        }

        await using var server = await StartAsync(many);
        List<double> inOrder = [], late = [], afterDeletion = [];
        for (var round = 0; round < Rounds + 5; round++)
        {
            var heldBack = NextFrame();
            await RuleJudging.JudgeAsync(server, NextFrame());
            late.Add(await RuleJudging.JudgeAsync(server, heldBack));
            inOrder.Add(await RuleJudging.JudgeAsync(server, NextFrame()));
            await DeleteExpiredAsync(server.Part<FrameCatalog>());
            afterDeletion.Add(await RuleJudging.JudgeAsync(server, NextFrame()));
        }

        static double Warm(List<double> times) => Report.Median(times.TakeLast(Rounds));
        report.AddRatio(
            "2,000 one-site `continuous` watches: the first frame after a start ÷ that of one watch with those sites",
            Report.Median(firstOfMany.Skip(1)), Report.Median(firstOfOne.Skip(1)), "ms");
        report.AddRatio("A frame that is 10 minutes late ÷ one in order", Warm(late), Warm(inOrder), "ms");
        report.AddRatio("A frame after a `KeepDays` deletion ÷ one without", Warm(afterDeletion), Warm(inOrder), "ms");
    }

    /// <summary>Makes two archives with the same frames and sites.</summary>
    private async Task FillAsync(Scratch many, Scratch one)
    {
        await using (var filling = await StartAsync(many))
        {
            foreach (var day in Enumerable.Range(1 - Frames, Frames).Chunk(144))
            {
                await filling.StoreAsync(day.Select(FrameAt));
            }

            await filling.Part<SummaryBacklog>().CatchUpAsync(mostDays: 31, CancellationToken.None);
        }

        File.Copy(many["archive.db"], one["archive.db"]);
        var sites = RuleJudging.RandomSites(Sites).Split('\n', StringSplitOptions.RemoveEmptyEntries);
        await using TestServer manyServer = await StartAsync(many), oneServer = await StartAsync(one);
        await oneServer.WatchAsync(settings: Settings, places: string.Join('\n', sites));
        foreach (var (index, site) in sites.Skip(1).Index())
        {
            await manyServer.WatchAsync(settings: Settings, places: $"{sites[0]}\n{site}", id: $"{index}");
        }
    }

    private Task<TestServer> StartAsync(Scratch folder) =>
        TestServer.StartAsync(clock, $"JmaVil:DataDirectory={folder.Path}", "JmaVil:BuildSummaries=false");

    /// <summary>What a server that keeps 30 days has deleted by the time the next frame comes.</summary>
    private async Task DeleteExpiredAsync(FrameCatalog catalog)
    {
        var expired = catalog[Product.Intensity].Between(DateTime.MinValue, TimeOf(step + 1 - Frames));
        await catalog.DeleteAsync(Product.Intensity, [.. expired.Select(frame => frame.Time)], CancellationToken.None);
    }

    private byte[] NextFrame()
    {
        clock.SetUtcNow(TimeOf(++step));
        return FrameAt(step);
    }

    /// <summary>In the past it rains for six hours a day, and from the start on all the time.</summary>
    private byte[] FrameAt(int at)
    {
        var ofDay = ((at % 144) + 144) % 144;
        return (at >= 0 || ofDay < Scenes ? scenes[ofDay % Scenes] : dry).At(TimeOf(at));
    }
}
