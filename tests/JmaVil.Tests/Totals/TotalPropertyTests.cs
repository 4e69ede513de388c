using System.Net;
using System.Text.Json.Nodes;
using JmaVil.Core.Measures.Daily;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Storage.Archives;
using JmaVil.Tests.Operations;

namespace JmaVil.Tests.Totals;

public class TotalPropertyTests(Postgres postgres)
{
    private const string ByHand = "JmaVil:BuildSummaries=false";
    private const int Days = 3;

    /// <summary>A midnight in Japan.</summary>
    private static readonly DateTime Start = Made.Time("2020-06-01T00:00+09:00");

    [Theory]
    [Slow]
    [InlineData("SQLite", "rainfall", 1)]
    [InlineData("PostgreSQL", "rainfall", 2)]
    [InlineData("PostgreSQL", "intensity", 3)]
    [InlineData("SQLite", "intensity-5min", 4)]
    [InlineData("SQLite", "intensity-250m", 5)]
    public async Task Each_measure_equals_a_plain_pass_whatever_has_happened_to_frames_and_summaries(string kind, string id, int seed)
    {
        var (product, random) = (Product.Parse(id), new Random(seed));
        var (square, weathers) = Weathers.Of(product, random);
        var stored = new SortedDictionary<DateTime, Weather>();
        using var store = await Store.CreateAsync(kind, postgres);
        var server = await store.StartAsync(ByHand);

        // Only the last day has frames on another table, so that the others have a swath.
        Weather Choose(DateTime time) => weathers[random.Next(time > Start.AddDays(Days - 1) ? weathers.Length : weathers.Length - 1)];
        Task UploadAsync(IEnumerable<DateTime> times) =>
            server.StoreAsync(times.Select(time => (stored[time] = Choose(time)).Message.At(time)));

        try
        {
            await UploadAsync(
                Enumerable.Range(0, (Days * 72) + 1).Where(_ => random.Next(8) > 0).Select(step => Start.AddMinutes(20 * step)));
            foreach (var daysToBuild in (int[])[0, Days, 0, Days])
            {
                await server.Part<SummaryBacklog>().CatchUpAsync(daysToBuild, default);
                Assert.True(daysToBuild == 0 || await DaysWithTotalsAsync(server) == Days);
                var plain = new PlainHistory(product, square, [.. stored.Select(each => (each.Key, each.Value))]);
                await CheckAsync(new Questions(server, plain, random), random);

                // Late frames, replacements and deletions, and then a restart or none.
                var changed = Enumerable.Range(0, 6).Select(_ => Start.AddMinutes(10 * random.Next(1, Days * 144))).Distinct();
                await UploadAsync([.. changed]);
                foreach (var time in stored.Keys.Where(_ => random.Next(60) == 0).ToList())
                {
                    stored.Remove(time);
                    var deleted = await server.WriteAsync(HttpMethod.Delete, $"v1/{id}/frames/{time:s}Z");
                    Assert.Equal(HttpStatusCode.NoContent, deleted.StatusCode);
                }

                if (random.Next(3) == 0)
                {
                    await server.DisposeAsync();
                    server = await store.StartAsync(ByHand);
                }
            }
        }
        finally
        {
            await server.DisposeAsync();
        }
    }

    [Theory]
    [MemberData(nameof(Store.Kinds), MemberType = typeof(Store))]
    public async Task A_day_s_totals_are_kept_up_used_in_place_of_its_frames_and_mended(string kind)
    {
        using var store = await Store.CreateAsync(kind, postgres);
        await using var server = await store.StartAsync(ByHand);
        var frame = Made.Frame("2020-01-01T00:00Z", levels => Array.Fill(levels, (byte)141), Product.Intensity);
        Task StoreAsync(int first, int count) =>
            server.StoreAsync(Enumerable.Range(first, count).Select(step => frame.At(Start.AddMinutes(10 * step))));
        async Task<(double, double)> AskAsync()
        {
            var point = await server.GetAsync($"v1/intensity/point?{Made.Tokyo}&measure=total&time=2020-06-01&tz=JST");
            return ((double)point["value"], (double)point["observedMinutes"]);
        }

        await StoreAsync(first: 1, count: 54);
        await server.Part<SummaryBacklog>().CatchUpAsync(1, default);
        await StoreAsync(first: 55, count: 6);
        await server.Part<SummaryBacklog>().CatchUpAsync(1, default);

        await store.ExecuteAsync("UPDATE totals SET message = x'0102'", "UPDATE totals SET message = '\\x0102'");
        Assert.Equal((895, 600), await AskAsync());
        Assert.Single(server.Part<SummaryBacklog>().Pending);
        await server.Part<SummaryBacklog>().CatchUpAsync(1, default);

        // With the frames' own indexes spoilt, only the day's totals can give the answer.
        await store.ExecuteAsync("UPDATE messages SET row_index = x'00'", "UPDATE messages SET row_index = '\\x00'");
        Assert.Equal((895, 600), await AskAsync());
    }

    private static Task<long> DaysWithTotalsAsync(TestServer server) => server.Part<Archive>().ReadAsync(
        connection => connection.NumberAsync("SELECT count(*) FROM totals WHERE is_packed = 1"), default);

    private static async Task CheckAsync(Questions questions, Random random)
    {
        var (plain, end) = (questions.Plain, Start.AddDays(Days));
        var (from, to) = (Start.AddMinutes(10 * random.Next(150)), Start.AddMinutes(10 * random.Next(280, 440)));
        foreach (var span in new PlainSpan[] { new(plain, Start, end), new(plain, from, to) })
        {
            var query = $"from={span.From:s}Z&to={span.To:s}Z&measure=total";
            await questions.CheckPlacesAsync(query, span, span.Total);
            await questions.CheckMeanAsync(query, span);
            await questions.CheckGridAsync(query, span.Total);

            var threshold = span.Total(questions.Cells[random.Next(questions.Cells.Count)]) / Days ?? 1;
            await questions.CheckPlacesAsync(
                $"{query}&daysAbove={threshold:F2}", new PlainSpan(plain, span.From, span.To, IsOnTheHour: true),
                cell => span.DaysWithTotalAbove(cell, double.Parse($"{threshold:F2}", provider: null)));
        }

        // Each rolling total is made from an earlier one, and the first from those of the round before.
        foreach (var (time, _) in plain.Frames.Where(frame => frame.Time > Start.AddHours(40)).Take(5))
        {
            var day = new PlainSpan(plain, time.AddHours(-24), time);
            await questions.CheckPlacesAsync($"time={time:s}Z&measure=total:24h", day, day.Total);
            await questions.CheckGridAsync($"time={time:s}Z&measure=total:24h", day.Total);

            var hours = new PlainSpan(plain, time.AddHours(-3), time);
            await questions.CheckPlacesAsync($"time={time:s}Z&measure=max:3h", hours, hours.Highest);
        }
    }

    /// <summary>
    /// Asks about a box that lies across the edges of pieces. Places read their own pieces, and an extract the whole grid.
    /// </summary>
    private sealed class Questions
    {
        private readonly TestServer server;
        private readonly Product product;
        private readonly string box;
        private readonly string points;

        public Questions(TestServer server, PlainHistory plain, Random random)
        {
            (this.server, Plain, product) = (server, plain, plain.Product);
            var middle = product == Product.Intensity250M ? 160 : 13;
            var window = new Window(
                plain.Square.FirstRow + middle - random.Next(1, 6), plain.Square.FirstColumn + middle - random.Next(1, 6), 6, 6);
            Cells = [.. PlainHistory.CellsOf(window)];
            box = $"bbox={string.Join(',', product.Grid.EdgesOf(window))}";
            points = $"lat,lon\n{string.Join('\n', Cells.Select(product.Grid.CentreOf).Select(at => $"{at.Latitude},{at.Longitude}"))}";
        }

        public PlainHistory Plain { get; }

        public List<Cell> Cells { get; }

        public async Task CheckPlacesAsync(string query, PlainSpan span, Func<Cell, double?> valueOf)
        {
            var readings = (await server.PostAsync($"v1/{product}/points?{query}", points))["points"];
            Assert.Equal(Cells.Select(valueOf), readings.Each<double?>("value"));
            Assert.Equal(Cells.Select(span.ObservedMinutes), readings.Each<double>("observedMinutes"));
            Assert.All(readings.Each<double>("spanMinutes"), minutes => Assert.Equal(span.Minutes, minutes));
        }

        public async Task CheckGridAsync(string query, Func<Cell, double?> valueOf)
        {
            var values = (await server.GetAsync($"v1/{product}/extract?{box}&{query}"))["values"].AsArray();
            Assert.Equal(Cells.Select(valueOf), values.Select(value => (double?)value));
        }

        public async Task CheckMeanAsync(string query, PlainSpan span)
        {
            double AreaOf(Cell cell) => Grs80.CellAreasOf(product.Grid)[cell.Row];

            JsonNode area = (await server.GetAsync($"v1/{product}/stats?{box}&{query}"))["areas"][0];
            var seen = Cells.FindAll(cell => span.Total(cell) is not null);
            Assert.Equal(seen.Max(span.Total), (double?)area["max"]);
            Assert.Equal(seen.Sum(cell => (double)span.ExactTotal(cell) * AreaOf(cell)) / seen.Sum(AreaOf), (double)area["mean"], 0.0051);
            Assert.Equal(
                Cells.Sum(cell => span.ObservedMinutes(cell) * AreaOf(cell)) / Cells.Sum(AreaOf), (double)area["observedMinutes"], 0.001);
        }
    }
}
