using JmaVil.Core.Measures.Daily;
using JmaVil.Core.Radar.Products;
using static JmaVil.Testing.Watching;
using static JmaVil.Tests.Operations.RainAtSites;

namespace JmaVil.Tests.Rules;

/// <summary>The days on which places were hit.</summary>
public class DayTests
{
    private const string Portfolio = """
        id,lat,lon,value
        west,35.681236,139.767125,"1,200,000"
        same cell,35.681,139.767,0.5
        east,35.681236,139.892125,
        abroad,10,100,7
        nowhere,,,7
        """;

    /// <summary>A midnight in Japan.</summary>
    private static readonly DateTime Start = Made.Time("2020-06-01T00:00+09:00");

    [Fact]
    public async Task Each_day_gives_its_places_their_sum_and_its_area_and_the_answer_what_was_not_seen()
    {
        // The days have two hours of frames each, which is enough for a summary: a storm, a dry day, a blind one, and a wider storm.
        (byte West, byte East)[] days = [(Strong, Dry), (Dry, Weak), (Missing, Missing), (Strong, Strong + 1)];
        await using var server = await TestServer.StartAsync("JmaVil:BuildSummaries=false");
        await server.StoreAsync(days.SelectMany(
            (levels, day) =>
                Enumerable.Range(1, 12).Select(step => Scene(Start.AddDays(day).AddMinutes(10 * step), levels.West, levels.East))));

        foreach (var daysToBuild in (int[])[0, 4])
        {
            await server.Part<SummaryBacklog>().CatchUpAsync(daysToBuild, default);
            (await server.PostAsync("v1/vil/days?sumProperty=value&tz=JST", Portfolio)).Is("""
                {"from": "2020-06-01T00:00:00+09:00", "to": "2020-06-04T02:00:00+09:00", "unit": "kg/m2", "measure": "max", "threshold": 10,
                 "absentMinutes": 3960, "test": true, "unchecked": 2, "blindDays": 1, "days": [
                  {"date": "2020-06-01", "places": 2, "sum": 1200000.5, "areaKm2": 1.046281, "max": 68.5, "maxLat": 35.679167,
                   "maxLon": 139.76875, "absentMinutes": 1320},
                  {"date": "2020-06-04", "places": 3, "sum": 1200000.5, "areaKm2": 2.092563, "max": 69.5, "maxLat": 35.679167,
                   "maxLon": 139.89375, "absentMinutes": 0}]}
                """);
        }

        var japan = await server.GetAsync("v1/vil/days?threshold=5");
        Assert.Equal(["2020-06-01", "2020-06-02", "2020-06-04"], japan["days"].Each<string>("date"));
        Assert.Equal((0, 1), ((int)japan["blindDays"], (int)japan["days"][2]["places"]));
    }

    [Fact]
    public async Task The_frame_at_from_is_left_out_and_a_table_with_no_day_still_says_what_was_absent()
    {
        await using var server = await TestServer.WithFramesAsync(Scene(Start, Strong), Scene(Start.AddMinutes(10), Dry));

        var csv = await server.Http.GetStringAsync($"v1/vil/days.csv?{Made.Tokyo}&from={Start:s}Z&to={Start.AddHours(1):s}Z");

        Assert.EndsWith("\n,0,,,,,,kg/m2,max,10,2020-05-31T15:00:00Z,2020-05-31T16:00:00Z,50,0,0,,true\n", csv, StringComparison.Ordinal);
        Assert.Equal("2020-05-31", (string)(await server.GetAsync($"v1/vil/days?{Made.Tokyo}"))["days"][0]["date"]);
    }

    [Fact]
    public async Task Bad_questions_name_their_cause()
    {
        await using var server = await TestServer.WithFramesAsync(Rain(Product.Rainfall, Start, 1, 1));
        Task<HttpResponseMessage> PostAsync(string query, string body) =>
            server.Http.PostAsync($"v1/rainfall/days?{query}", new StringContent(body));

        await PostAsync("measure=total", Portfolio).IsProblemAsync(400, "invalidParameter", "threshold is missing");
        await PostAsync("measure=total:3h&threshold=1", Portfolio).IsProblemAsync(400, "invalidParameter", "max or total");
        await PostAsync("sumProperty=worth", Portfolio).IsProblemAsync(400, "invalidParameter", "'worth'");
        await PostAsync("sumProperty=value", Portfolio.Replace("0.5", "\"1,2\"", StringComparison.Ordinal))
            .IsProblemAsync(400, "invalidParameter", "Row 2", "same cell", "'1,2'");
        await server.Http.GetAsync("v1/rainfall/days?sumProperty=value").IsProblemAsync(400, "invalidParameter", "POST the list");
    }

    [Fact]
    public async Task An_episode_that_the_span_cuts_says_that_it_started_earlier()
    {
        await using var server = await TestServer.WithFramesAsync(
            Scene(Start.AddDays(-3), Dry, Strong), Scene(Start, Strong), Scene(Start.AddMinutes(60), Strong, Strong),
            Scene(Start.AddHours(5), Strong));
        async Task<string> AskAsync(int gapMinutes)
        {
            var answer = await server.PostAsync($"v1/vil/episodes?from={Start.AddMinutes(1):s}Z&gapMinutes={gapMinutes}", Sites);
            return string.Join(
                ' ', answer["places"].AsArray().Select(place => string.Join(',', place["episodes"].Each<bool>("startedEarlier"))));
        }

        Assert.Equal("False,False False", await AskAsync(59));
        Assert.Equal("True,False False", await AskAsync(60));
        Assert.Equal("True True", await AskAsync((3 * 1440) + 60));
        var csv = await server.Http.GetStringAsync($"v1/vil/episodes.csv?{Made.Tokyo}&from={Start.AddMinutes(1):s}Z");
        Assert.Equal(["startedEarlier", "true", ""], csv.TrimEnd('\n').Split('\n').Select(line => line.Split(',')[^1]));
    }
}
