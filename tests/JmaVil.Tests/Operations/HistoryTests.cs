using System.Net;
using System.Text.Json.Nodes;
using JmaVil.Core.Measures.Daily;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Storage.Archives;

namespace JmaVil.Tests.Operations;

public class HistoryTests(Postgres postgres)
{
    private const string ByHand = "JmaVil:BuildSummaries=false";
    private const int Days = 3;

    /// <summary>A midnight in Japan.</summary>
    private static readonly DateTime Start = Made.Time("2020-06-01T00:00+09:00");

    [Theory]
    [Slow]
    [InlineData("SQLite", "echo-top", 1)]
    [InlineData("PostgreSQL", "echo-top", 2)]
    [InlineData("SQLite", "rainfall", 3)]
    [InlineData("PostgreSQL", "intensity-250m", 4)]
    public async Task Each_answer_equals_a_plain_pass_whatever_has_happened_to_frames_and_summaries(string kind, string id, int seed)
    {
        var (product, random) = (Product.Parse(id), new Random(seed));
        var (square, weathers) = Weathers.Of(product, random);
        var stored = new SortedDictionary<DateTime, Weather>();
        using var store = await Store.CreateAsync(kind, postgres);
        var server = await store.StartAsync(ByHand);
        async Task UploadAsync(IEnumerable<DateTime> times, Func<DateTime, Weather> choose) =>
            await server.StoreAsync(times.Select(time => (stored[time] = choose(time)).Message.At(time)));

        try
        {
            // The first day has no missing cells but in empty frames, and the others have all kinds.
            await UploadAsync(
                Enumerable.Range(0, (Days * 48) + 1).Where(_ => random.Next(12) > 0).Select(step => Start.AddMinutes(30 * step)),
                time => weathers[random.Next(time <= Start.AddDays(1) ? 4 : weathers.Length - 1)]);
            foreach (var daysToBuild in (int[])[0, 1, Days, 0, Days, Days])
            {
                await server.Part<SummaryBacklog>().CatchUpAsync(daysToBuild, default);
                Assert.True(daysToBuild < Days || await PackedAsync(server) >= 2);
                await CheckAsync(server, product, square, stored, Start, Start.AddDays(Days), random);
                await CheckAsync(server, product, square, stored, Start.AddMinutes(random.Next(1500)),
                    Start.AddMinutes(random.Next(2800, 4400)), random);

                // Late frames, a frame on another table at the end, replacements and deletions, and then a restart or none.
                var day = Start.AddDays(random.Next(Days));
                DateTime Any() => day.AddMinutes(10 * random.Next(1, 145));
                var late = new[] { Any(), Any(), day.AddDays(1) }.Take(1 + daysToBuild).Distinct();
                await UploadAsync(late, _ => weathers[random.Next(weathers.Length - 1)]);
                foreach (var time in stored.Keys.Where(time => time > day && time <= day.AddDays(1) && random.Next(25) == 0).ToList())
                {
                    stored.Remove(time);
                    Assert.Equal(
                        HttpStatusCode.NoContent, (await server.WriteAsync(HttpMethod.Delete, $"v1/{id}/frames/{time:s}Z")).StatusCode);
                }

                if (random.Next(3) == 0)
                {
                    await server.DisposeAsync();
                    server = await store.StartAsync(ByHand);
                }
            }

            await UploadAsync([Start.AddHours(30)], _ => weathers[^1]);
            await server.Part<SummaryBacklog>().CatchUpAsync(Days, default);
            await CheckAsync(server, product, square, stored, Start, Start.AddDays(Days), random);
        }
        finally
        {
            await server.DisposeAsync();
        }
    }

    [Theory]
    [MemberData(nameof(Store.Kinds), MemberType = typeof(Store))]
    public async Task Summaries_are_built_unasked_kept_up_mended_and_dropped_with_their_frames(string kind)
    {
        using var store = await Store.CreateAsync(kind, postgres);
        await using var server = await store.StartAsync();
        var (dry, storm) = (Small(Level.NoEcho), Small(141));
        async Task<JsonNode> AskAsync() => (await server.GetAsync($"v1/echo-top/episodes?{Made.Tokyo}"))["places"][0];
        Task SettledAsync(int packed) =>
            Soon.TrueAsync(async () => !server.Part<SummaryBacklog>().Pending.Any() && await PackedAsync(server) == packed);

        await server.StoreAsync(Enumerable.Range(1, 40).Select(step => dry.At(Start.AddMinutes(10 * step))));
        await SettledAsync(packed: 1);
        await server.StoreAsync(storm.At(Start.AddHours(12)));
        await SettledAsync(packed: 1);

        // With the frames' own indexes spoilt, only a summary that took in the last frame can give this.
        await store.ExecuteAsync("UPDATE messages SET row_index = x'00'", "UPDATE messages SET row_index = '\\x00'");
        Assert.Equal(0, (int)(await server.GetAsync($"v1/echo-top/episodes?{Made.Tokyo}&threshold=90"))["places"][0]["days"]);
        Assert.Equal(89.5, (double)(await server.GetAsync($"v1/echo-top/series?{Made.Tokyo}&every=day"))["samples"][0]["value"]);
        await server.StoreAsync(
            Enumerable.Range(1, 40).Select(step => dry.At(Start.AddMinutes(10 * step))).Append(storm.At(Start.AddHours(12))));

        await store.ExecuteAsync("UPDATE summaries SET message = x'0102'", "UPDATE summaries SET message = '\\x0102'");
        Assert.Equal(89.5, (double)(await AskAsync())["episodes"][0]["max"]);
        await Soon.TrueAsync(async () => await NumberAsync(server, "SELECT count(*) FROM summaries WHERE length(message) > 2") == 1);

        foreach (var step in Enumerable.Range(1, 40))
        {
            await server.WriteAsync(HttpMethod.Delete, $"v1/echo-top/frames/{Start.AddMinutes(10 * step):s}Z");
        }

        await SettledAsync(packed: 0);
        Assert.Equal(1, (int)(await AskAsync())["days"]);
    }

    [Fact]
    [Slow]
    public async Task One_replica_builds_at_a_time_and_the_turn_of_a_killed_one_runs_out()
    {
        using var store = await Store.CreateAsync("PostgreSQL", postgres);
        await using var server = await store.StartAsync(ByHand);
        var (summaries, dry) = (server.Part<SummaryBacklog>(), Small(Level.NoEcho));
        await server.StoreAsync(Enumerable.Range(1, 96).Select(step => dry.At(Start.AddMinutes(30 * step))));
        Assert.True(await server.Part<Archive>().TryTakeSummaryTurnAsync("another", TimeSpan.FromSeconds(60), default));

        Assert.False(await summaries.CatchUpAsync(2, default));
        Assert.Equal(2, summaries.Pending.Count());

        await store.ExecuteAsync("", "UPDATE summary_turn SET until = until - 62");
        Assert.False(await summaries.CatchUpAsync(1, default));
        Assert.Equal(Start.AddDays(1), Assert.Single(summaries.Pending).End);
    }

    private static byte[] Small(byte level) => Made.Frame("2020-01-01T00:00Z", levels => Array.Fill(levels, level), Product.EchoTop);

    private static Task<long> PackedAsync(TestServer server) => NumberAsync(server, "SELECT count(*) FROM summaries WHERE is_packed = 1");

    private static Task<long> NumberAsync(TestServer server, string sql) =>
        server.Part<Archive>().ReadAsync(connection => connection.NumberAsync(sql), default);

    private static async Task CheckAsync(
        TestServer server, Product product, Window square, SortedDictionary<DateTime, Weather> stored, DateTime from, DateTime to,
        Random random)
    {
        var plain = new PlainHistory(
            product, square, [.. stored.Where(each => each.Key >= from && each.Key <= to).Select(each => (each.Key, each.Value))]);
        var (span, threshold, gap) = ($"from={from:s}Z&to={to:s}Z", random.Next(4) == 0 ? 0 : random.Next(5, 50), random.Next(30, 200));

        // Most lie across the edges of pieces.
        var middle = product == Product.Intensity250M ? 160 : 13;
        Window Place(int side) =>
            new(square.FirstRow + middle - random.Next(side + 2), square.FirstColumn + middle - random.Next(side + 2), side, side);
        Window[] places = [Place(1), Place(1), Place(2), Place(2), Place(3), Place(9)];
        var polygons = places.Select(product.Grid.EdgesOf).Select(edges => $$"""
            {"type": "Feature", "geometry": {"type": "Polygon", "coordinates":
              [[[{{edges[0]}}, {{edges[1]}}], [{{edges[2]}}, {{edges[1]}}], [{{edges[2]}}, {{edges[3]}}], [{{edges[0]}}, {{edges[3]}}]]]} }
            """);
        var report = await server.PostAsync(
            $"v1/{product}/episodes?{span}&threshold={threshold}&gapMinutes={gap}&cover=centre",
            $$"""{"type": "FeatureCollection", "features": [{{string.Join(',', polygons)}}]}""");
        Assert.Equal(
            (plain.Frames.Count, plain.AbsentMinutes(from, to, stored.Keys)), ((int)report["frames"], (double)report["absentMinutes"]));
        foreach (var (place, answer) in places.Zip(report["places"].AsArray()))
        {
            var expected = plain.Episodes(place, threshold, gap, earlier: stored.Where(each => each.Key < from));
            Assert.All(expected.AsObject(), member => answer[member.Key].Is(member.Value.ToJsonString()));
        }

        var cell = new Cell(places[0].FirstRow, places[0].FirstColumn);
        var position = $"lat={product.Grid.CentreOf(cell).Latitude}&lon={product.Grid.CentreOf(cell).Longitude}";
        foreach (var (every, hours, zone) in new[] { ("hour", 1, 9), ("day", 24, 9), ("day&tz=UTC", 24, 0) })
        {
            var samples = (await server.GetAsync($"v1/{product}/series?{position}&{span}&every={every}"))["samples"].AsArray();
            Assert.Equal(
                plain.Periods(cell, from, hours, zone),
                samples.Select(sample => (Made.Time((string)sample["start"]), (double?)sample["value"], (double)sample["observedMinutes"],
                    (double?)sample["totalMm"] is { } total ? Math.Round(total, 5) : (double?)null)));
        }

        var (box, cells) =
            ($"v1/{product}/extract?bbox={string.Join(',', product.Grid.EdgesOf(places[^1]))}&{span}", PlainHistory.CellsOf(places[^1]));
        async Task<IEnumerable<double?>> ValuesAsync(string route) =>
            (await server.GetAsync(route))["values"].AsArray().Select(value => (double?)value);
        Assert.Equal(cells.Select(each => plain.DaysAbove(each, threshold)), await ValuesAsync($"{box}&daysAbove={threshold}"));
        if (plain.Frames.Find(frame => frame.Weather.Table != VilLevels.Table) is { Weather: not null } odd)
        {
            await server.Http.GetAsync(box).IsProblemAsync(422, "tablesDisagree", $"{odd.Time:s}Z");
            return;
        }

        Assert.Equal(cells.Select(plain.Highest), await ValuesAsync(box));
        var positions = cells.Select(product.Grid.CentreOf)
            .Select(centre => $$"""{"lat": {{centre.Latitude}}, "lon": {{centre.Longitude}}}""");
        var points = await server.PostAsync($"v1/{product}/points?{span}", $"[{string.Join(',', positions)}]");
        Assert.Equal(
            cells.Select(each => $"{plain.PeakTime(each):s}"), points["points"].Each<string>("peakTime").Select(time => time?[..^1] ?? ""));
    }
}
