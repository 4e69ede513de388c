using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text;
using System.Text.RegularExpressions;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Radar.Times;

namespace JmaVil.Benchmarks;

/// <summary>
/// A server with a heap of 512 MB under slow readers, slow uploads and the largest lists, with a feed and a watch, and with late frames
/// for a watch on 100,000 hit sites. It fails on any 500, lost frame or lost notice, and reports what a small <c>stats</c> takes meanwhile.
/// </summary>
internal sealed class SmallHeapSoak(Work work, ServerProcess server, TimeSpan length)
{
    private const int StoredFrames = 24, FedFrames = 40, SlowReaders = 16, SlowSenders = 8;

    private const int LargestWatchSites = 100_000;
    private const string LargestWatch = """{"product": "intensity-5min", "rule": "total:1h>=10 and total:3h>=30"}""";

    private static readonly TimeSpan ProbeInterval = TimeSpan.FromMilliseconds(10);

    private readonly ConcurrentDictionary<int, int> statuses = new();
    private readonly string smallStats = $"{work.Route}/stats?{work.Places()[500].Query}&radiusKm=10";

    public static async Task MeasureAsync(Work work, Report report, TimeSpan length)
    {
        using var scratch = new Scratch();
        using var receiver = new Receiver();
        using var server =
            await ServerProcess.StartAsync(scratch.Path, [$"--{Receiver.Allowed}"], ("DOTNET_GCHeapHardLimit", "0x20000000"));
        await work.StoreCopiesAsync(server, StoredFrames);
        await server.WatchAsync(receiver, """{"clearMinutes": 0}""");
        await server.WatchAsync(settings: LargestWatch, places: RuleJudging.RandomSites(LargestWatchSites), id: "largest");
        await new SmallHeapSoak(work, server, length).RunAsync(receiver, report);
    }

    private static double Percentile(List<double> times, double share) => times.Order().ElementAt((int)(share * (times.Count - 1)));

    private async Task RunAsync(Receiver receiver, Report report)
    {
        var (wide, sites) = (LargestLists.WideSites(), LargestLists.Sites());
        var others = OtherRequests(sites);
        for (var warming = Stopwatch.StartNew(); warming.Elapsed < TimeSpan.FromSeconds(3);)
        {
            await server.Http.GetByteArrayAsync(smallStats);
        }

        var atRest = await ProbeAsync(length / 6);
        var slow = StartSlowClients(wide);
        await Task.WhenAll(slow.Take(SlowReaders).Select(reader => reader.Status));
        var amongSlow = await ProbeAsync(length / 6);

        var loaded = ProbeAsync(length);
        await Task.WhenAll(
            loaded, FeedAsync(), FeedLateAsync(),
            AskAsync(loaded, ("points.csv", wide)), AskAsync(loaded, ("points.csv", wide)),
            AskAsync(loaded, ("episodes.csv?threshold=30", sites)), AskAsync(loaded, ("stats.csv?radiusKm=2", sites)),
            AskAsync(loaded, others));
        var stillSlow = slow.Count(client => !client.Ended.IsCompleted);
        slow.ForEach(client => client.Dispose());

        await server.AllDeliveredAsync();
        var frames = (await server.GetAsync("v1/vil/frames?limit=999"))["frames"].AsArray().Count;
        Assert.Equal(FedFrames + (work.Route == "v1/vil" ? StoredFrames : 0), frames);
        Assert.Equal(FedFrames, receiver.Posts.DistinctBy(post => post.Id).Count());
        var largest = await server.ReadAsync("largest");
        Assert.Equal((LargestWatchSites, null), (largest["hit"].AsArray().Count, (string?)largest["trouble"]));
        Assert.DoesNotMatch(@"http_response_status_code=""5", await server.Http.GetStringAsync("metrics"));

        report.Add(
            "Soak under a 512 MB heap", $"no 5xx; {FedFrames} of {FedFrames} frames stored and notices delivered",
            $"heavy requests by status: {string.Join(", ", statuses.Select(count => $"{count.Value} × {count.Key}"))}; " +
            $"{stillSlow} of {slow.Count} slow clients still served; " +
            $"{Regex.Count(server.Child.Output, "ran out of memory")} out of memory; " +
            $"peak {Work.MemoryOf(server).Peak:N0} MB resident");
        foreach (var (name, times) in new[] { ("among slow clients", amongSlow), ("in the whole soak", await loaded) })
        {
            report.Add(
                $"A small `stats` {name}: 99th percentile ÷ that at rest", Report.Short(Percentile(times, 0.99) / Percentile(atRest, 0.99)),
                $"{Percentile(times, 0.99):F2} ÷ {Percentile(atRest, 0.99):F2} ms; " +
                $"medians {Percentile(times, 0.5):F2} and {Percentile(atRest, 0.5):F2} ms");
        }
    }

    /// <summary>The other kinds of heavy request, which one client makes in turn. Those with no body are GETs.</summary>
    private (string Route, byte[]? Body)[] OtherRequests(byte[] sites)
    {
        var workbook = MadeLists.Workbook(Encoding.ASCII.GetString(sites).TrimEnd().Split('\n').Select(row => row.Split(',')));
        var requests = new List<(string, byte[]?)> { ("footprint?measure=max:3h", null), ("points.csv", workbook) };
        if (work.Frame.Product.IsRain)
        {
            requests.Add(($"{Work.WholeMap}?measure=total:3h", null));
            requests.Add(("episodes.csv?rule=total:3h>=30 and continuous:3h>=30", sites));
        }

        requests.Add(("series.csv?every=hour", sites));
        requests.Add(($"{Work.WholeMap}?measure=max:2h&between=motion", null));
        return [.. requests];
    }

    /// <summary>The readers come first in the list.</summary>
    private List<SlowClient> StartSlowClients(byte[] wide)
    {
        var span = $"from={Instant.Stamp(work.TimeOf(StoredFrames - 1))}&to={Instant.Stamp(work.TimeOf(0))}";
        var bundle = Made.Tar([.. Enumerable.Range(0, 100).Select(index => ($"{index}", work.Message))]);
        return
        [
            .. Enumerable.Range(2, SlowReaders - 2)
                .Select(_ => SlowClient.Reading(server, $"{work.Route}/cube.nc?bbox=132,32,140,38&{span}")),
            SlowClient.Reading(server, $"{work.Route}/extract.csv?bbox=130,30,145,45"),
            SlowClient.Reading(server, $"{work.Route}/points.csv", wide),
            .. Enumerable.Range(0, SlowSenders / 2).Select(_ => SlowClient.Sending(server, "v1/ingest", bundle)),
            .. Enumerable.Range(0, SlowSenders / 2).Select(_ => SlowClient.Sending(server, $"{work.Route}/points.csv", wide)),
        ];
    }

    /// <summary>Asks at a steady rate, without waiting for answers, so that a pause of the server counts for as long as it lasts.</summary>
    private async Task<List<double>> ProbeAsync(TimeSpan time)
    {
        async Task<double> TimeAsync()
        {
            var began = Stopwatch.GetTimestamp();
            await server.Http.GetByteArrayAsync(smallStats);
            return Stopwatch.GetElapsedTime(began).TotalMilliseconds;
        }

        var asked = new List<Task<double>>();
        using var ticks = new PeriodicTimer(ProbeInterval);
        for (var elapsed = Stopwatch.StartNew(); elapsed.Elapsed < time && await ticks.WaitForNextTickAsync();)
        {
            asked.Add(TimeAsync());
        }

        return [.. await Task.WhenAll(asked)];
    }

    /// <summary>Each frame hits the watched site or clears it, and so gives one notice.</summary>
    private async Task FeedAsync()
    {
        var first = Watching.MinutesAgo(FedFrames);
        for (var index = 0; index < FedFrames; index++)
        {
            await server.StoreAsync(Watching.Scene(first.AddMinutes(index), index % 2 == 0 ? Watching.Strong : Watching.Dry));
            await Task.Delay(length / (FedFrames + 5));
        }
    }

    /// <summary>A downpour everywhere, of which the last two frames to come are 45 and 20 minutes late.</summary>
    private async Task FeedLateAsync()
    {
        var now = Watching.MinutesAgo(0);
        var downpour = Made.Frame($"{now:s}Z", levels => Array.Fill(levels, (byte)200), Product.Parse("intensity-5min"));
        int[][] uploads = [[70, 65, 60, 50], [40, 35, 30, 25], [15, 10, 5, 0], [45], [20]];
        foreach (var minutesAgo in uploads)
        {
            await server.StoreAsync(minutesAgo.Select(minutes => downpour.At(now.AddMinutes(-minutes))));
            await Task.Delay(length / (uploads.Length + 1));
        }
    }

    /// <summary>Makes the requests in turn until a task ends, and each of them at least once.</summary>
    private async Task AskAsync(Task until, params (string Route, byte[]? Body)[] requests)
    {
        for (var turn = 0; turn < requests.Length || !until.IsCompleted; turn++)
        {
            var (route, body) = requests[turn % requests.Length];
            using var request = new HttpRequestMessage(body is null ? HttpMethod.Get : HttpMethod.Post, $"{work.Route}/{route}");
            request.Content = body is null ? null : new ByteArrayContent(body);
            using var response = await server.Http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);
            await response.Content.CopyToAsync(Stream.Null);
            statuses.AddOrUpdate((int)response.StatusCode, 1, (_, count) => count + 1);
            await Task.Delay(response.Headers.RetryAfter?.Delta ?? TimeSpan.Zero);
        }
    }
}
