using System.Net;
using JmaVil.Core.Radar.Products;

namespace JmaVil.Tests.Operations;

/// <summary>The series, replays and watches that need the most memory, on a server whose heap is capped at 512 MB.</summary>
[Slow]
public class SmallHeapRuleTests
{
    private const int FrameCount = 48;

    private static readonly DateTime Start = Made.Time("2020-06-01T00:00Z");

    [Fact]
    public async Task Each_is_answered_or_refused_and_none_runs_out_of_memory()
    {
        using var scratch = new Scratch();
        using var server = await StartAsync(scratch);
        var wet = Made.Frame($"{Start:s}Z", levels => levels.Paint(1000, 1000, rows: 1000, columns: 1000, 30), Product.Intensity);
        await server.StoreAsync(Enumerable.Range(0, FrameCount).Select(step => wet.At(Start.AddMinutes(10 * step))));
        var sites = $"lat,lon\n{string.Concat(Enumerable.Repeat("35.68,139.77\n", 10_000))}";
        var thinStrips = $"WKT\n{string.Concat(Enumerable.Repeat("\"POLYGON((135 22,135.01 22,135.01 47,135 47,135 22))\"\n", 800))}";
        const string last = "from=2020-06-01T07:40Z";
        (string Route, string? Body)[] questions =
        [
            ("episodes?gapMinutes=0&rule=total:1h>=0.1 and effective:1h>=0.1", sites),
            ($"episodes?measure=total:1h&threshold=1&{last}", thinStrips),
            ($"series?measure=continuous:3h&bbox=130,30,140,42&{last}", null),
            ("stats?measure=continuous:3h&bbox=118,35,150,36.7", null),
            ("stats?measure=continuous:3h&bbox=130,30,140,42", null),
        ];

        foreach (var (route, body) in questions)
        {
            var statuses = await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => AskAsync(server, $"v1/intensity/{route}", body)));

            HttpStatusCode[] expected = body == thinStrips
                ? [HttpStatusCode.UnprocessableEntity, HttpStatusCode.TooManyRequests]
                : [HttpStatusCode.OK, HttpStatusCode.TooManyRequests];
            Assert.All(statuses, status => Assert.True(expected.Contains(status), $"{route} gave {status}."));
            Assert.Contains(expected[0], statuses);
        }

        Assert.DoesNotContain("OutOfMemory", server.Child.Output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_watch_that_could_never_be_judged_is_refused_and_a_large_one_that_is_taken_is_judged()
    {
        const string highest = """{"product": "intensity", "measure": "max:3h", "threshold": 1}""";
        const string twoMillionCells = "WKT\n\"POLYGON((130 30,148 30,148 41,130 41,130 30))\"\n";
        const string halfAMillionCells = "WKT\n\"POLYGON((130 30,135 30,135 41,130 41,130 30))\"\n";
        using var scratch = new Scratch();
        using var server = await StartAsync(scratch);
        await server.WatchAsync(settings: """{"product": "intensity"}""", places: twoMillionCells, id: "plain");
        await server.WatchAsync(settings: highest, places: halfAMillionCells);

        await server.PutAsync("plain", highest).IsProblemAsync(422, "queryTooLarge", "MB of memory");
        await server.PutAsync("depots/places", twoMillionCells).IsProblemAsync(422, "queryTooLarge", "MB of memory");

        // Rain that weakens everywhere is the worst case, since each cell must remember every frame's value.
        await server.StoreAsync(Enumerable.Range(0, 10).Select(step => Made.Frame(
            $"{Watching.MinutesAgo(160 - (10 * step)):s}Z", levels => Array.Fill(levels, (byte)(40 - step)), Product.Intensity)));
        await server.StoreAsync(Made.Frame($"{Watching.MinutesAgo(0):s}Z", _ => { }, Product.Intensity));

        await Soon.TrueAsync(async () => (await server.NoticesAsync()).Each<string>("type").Contains("threshold.reached"));
        Assert.DoesNotContain("OutOfMemory", server.Child.Output, StringComparison.Ordinal);
    }

    private static Task<ServerProcess> StartAsync(Scratch scratch) =>
        ServerProcess.StartAsync(scratch.Path, ["--JmaVil:WarmUp=false"], ("DOTNET_GCHeapHardLimit", "0x20000000"));

    private static async Task<HttpStatusCode> AskAsync(Api server, string url, string? body)
    {
        using var request = new HttpRequestMessage(body is null ? HttpMethod.Get : HttpMethod.Post, url);
        request.Content = body is null ? null : new StringContent(body);
        using var response = await server.Http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);
        await response.Content.CopyToAsync(Stream.Null);
        return response.StatusCode;
    }
}
