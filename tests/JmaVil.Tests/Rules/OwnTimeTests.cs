using System.Net;
using System.Text.Json.Nodes;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Radar.Times;
using static JmaVil.Testing.Watching;

namespace JmaVil.Tests.Rules;

/// <summary>Lists in which each place has a time of its own.</summary>
public class OwnTimeTests
{
    /// <summary>A midnight in Japan.</summary>
    private static readonly DateTime Start = Made.Time("2020-06-01T00:00+09:00");

    [Theory]
    [Slow]
    [InlineData("intensity", 10, "points?|points?measure=total|points?measure=total:1h|stats?measure=effective:1.5h|stats?radiusKm=1")]
    [InlineData("intensity", 10, "points?measure=peak:total:1h|points?between=motion|points?radiusKm=1&radars=true|stats?daysAbove=3")]
    [InlineData("rainfall", 30, "points?|points?measure=total|stats?measure=total:3h")]
    public async Task Each_row_equals_that_place_asked_alone(string id, int minutes, string questions)
    {
        var rain = new RandomRain(Product.Parse(id), seed: 3);
        var random = new Random(questions.Length);
        await using var server = await TestServer.StartAsync();
        rain.KeepToOneTable();
        var frames = Enumerable.Range(-20, 40).Where(_ => random.Next(5) > 0).Select(step => Start.AddMinutes(step * minutes));
        await rain.StoreAsync(server, frames, framesPerTurn: 4);

        foreach (var question in questions.Split('|'))
        {
            var needsInstant =
                question.Contains("measure=total:", StringComparison.Ordinal) || question.Contains("effective", StringComparison.Ordinal);
            var takesBoth =
                !question.Contains("measure", StringComparison.Ordinal) && !question.Contains("between", StringComparison.Ordinal)
                && !question.Contains("daysAbove", StringComparison.Ordinal);
            string RandomTime() => needsInstant || (takesBoth && random.Next(2) == 0)
                ? $"{Start.AddMinutes(random.Next(-25 * minutes, 25 * minutes)):s}Z"
                : $"{Start.AddDays(random.Next(-1, 3)):yyyy-MM-dd}";
            var rows = Enumerable.Range(0, 16).Select(_ => rain.Product.Grid.CentreOf(rain.Cells[random.Next(rain.Cells.Count)]))
                .Select((at, row) => (Place: $"{row},{at.Latitude},{at.Longitude}", Time: RandomTime())).ToList();
            var url = $"v1/{id}/{question}&tz=JST";
            var member = question.StartsWith("points", StringComparison.Ordinal) ? "points" : "areas";

            var list = "id,lat,lon,when\n" + string.Join('\n', rows.Select(row => $"{row.Place},{row.Time}"));
            var together = await server.PostAsync($"{url}&timeProperty=when&nameProperty=id", list);

            Assert.Equal((null, null), (together["time"], together["measure"]));
            foreach (var (row, own) in rows.Zip(together[member].AsArray()))
            {
                var response =
                    await server.Http.PostAsync($"{url}&time={row.Time}&nameProperty=id", new StringContent($"id,lat,lon\n{row.Place}"));
                if (response.StatusCode == HttpStatusCode.NotFound)
                {
                    Assert.Equal((null, 0), ((double?)(own["value"] ?? own["max"]), (double)own["observedMinutes"]));
                    continue;
                }

                var alone = await response.JsonAsync(HttpStatusCode.OK);
                var expected = alone[member][0].DeepClone();
                foreach (var name in (string[])["time", "measure", "test"])
                {
                    expected[name] = alone[name].DeepClone();
                }

                own.Is(expected.ToJsonString());
            }
        }
    }

    [Fact]
    [Slow]
    public async Task The_claims_of_an_office_are_answered_for_their_own_dates()
    {
        await using var server = await TestServer.StartAsync($"import={Needs.Data("data/vil")}");
        async Task<JsonNode> AskAsync(string more)
        {
            var claims = new ByteArrayContent(File.ReadAllBytes(Needs.Data("cases/lists/claims.csv")));
            return (await (await server.Http.PostAsync($"v1/vil/points?timeProperty=事故日&tz=JST{more}", claims)).JsonAsync(
                HttpStatusCode.OK))["points"];
        }

        var (exact, widened) = (await AskAsync(""), await AskAsync("&window=1d"));

        Assert.Equal([89.5, null, 89.5, 68.5, null, null], exact.Each<double?>("value"));
        Assert.Equal(["echo", "missing", "echo", "echo", "noTime", "noTime"], exact.Each<string>("state"));
        Assert.Equal((1440, 0), ((int)exact[1]["spanMinutes"], (int)exact[1]["observedMinutes"]));
        Assert.Equal(89.5, (double)widened[1]["value"]);
    }

    [Theory]
    [InlineData("20240416")]
    [InlineData("令和6年4月16日")]
    [InlineData("令和６年４月１６日（火）")]
    [InlineData("R6.4.16")]
    [InlineData("r06/04/16")]
    [InlineData("2024.4.16")]
    [InlineData("2024/4/16(火)")]
    public void A_date_is_read_as_offices_write_it(string text)
    {
        var times = new TimeReader(Zone.Jst, () => Start);

        Assert.Equal(times.ReadRange("time", "2024-04-16"), ListedTime.Read(times, "when", text));
    }

    [Theory]
    [InlineData("令和元年5月1日 9時30分", "2019-05-01T00:30Z")]
    [InlineData("H17.4.8 8:30", "2005-04-07T23:30Z")]
    [InlineData("2024-04-16 00:00:00", "2024-04-15T15:00Z")]
    public void A_date_with_a_time_of_day_is_an_instant(string text, string instant) =>
        Assert.Equal(new TimeRange(Made.Time(instant)), ListedTime.Read(new TimeReader(Zone.Jst, () => Start), "when", text));

    [Fact]
    public async Task A_table_gives_each_row_its_time_or_its_problem_and_takes_no_name_twice()
    {
        await using var server = await TestServer.WithFramesAsync(Scene(Start.AddHours(1), Strong));
        const string list = "lat,lon,time\n35.681,139.767,2020/6/1\n35.681,139.767,2020/6/2\n35.681,139.767,4/5/2020\n35.681,139.767,\n";

        var response = await server.Http.PostAsync("v1/vil/points.csv?timeProperty=time&tz=JST", new StringContent(list));

        var lines = (await response.Content.ReadAsStringAsync()).TrimStart('\uFEFF').TrimEnd('\n').Split('\n');
        Assert.Equal("lat,lon,time,time_2,state,value,peakTime,unit,test,measure,spanMinutes,observedMinutes,name,problem", lines[0]);
        Assert.Contains(
            "2020-06-01T01:00:00+09:00,echo,68.5,2020-06-01T01:00:00+09:00,kg/m2,true,max,1440,10,", lines[1], StringComparison.Ordinal);
        Assert.Contains("2020-06-03T00:00:00+09:00,missing,,,kg/m2,false,max,1440,0,", lines[2], StringComparison.Ordinal);
        Assert.Matches(",noTime,.*the day or the month first", lines[3]);
        Assert.Matches(",noTime,.*is blank", lines[4]);
    }

    [Fact]
    public async Task An_instant_with_no_frame_is_unseen_for_the_period_of_one()
    {
        await using var server = await TestServer.WithFramesAsync(Scene(Start.AddHours(1), Strong));

        var answer = await server.PostAsync("v1/vil/points?timeProperty=time&tz=JST", "lat,lon,time\n35.681,139.767,2020/6/2 8:30\n");

        var point = answer["points"][0];
        Assert.Equal(("missing", 10, 0), ((string)point["state"], (int)point["spanMinutes"], (int)point["observedMinutes"]));
    }

    [Fact]
    public async Task Totals_whose_spans_cut_through_frames_are_warned_of()
    {
        var rain = new RandomRain(Product.Rainfall, seed: 3);
        await using var server = await TestServer.StartAsync();
        await rain.StoreAsync(server, [Start, Start.AddHours(1), Start.AddHours(2)], framesPerTurn: 4);
        const string list = "name,lat,lon,when\nwhole,35.68,139.77,2020-06-01 00:30\ncut,35.68,139.77,2020-06-01 01:17\n";

        var answer = await server.PostAsync("v1/rainfall/points?timeProperty=when&window=30m&measure=total&tz=JST", list);

        Assert.Matches(
            "^For 1 of the 2 places, .* 'cut', .* from 2020-06-01T01:00:00.09:00 to 2020-06-01T02:00:00.09:00",
            (string)Assert.Single(answer["warnings"].AsArray()));
    }

    [Fact]
    public async Task What_cannot_be_meant_is_refused_and_midnights_are_warned_of()
    {
        await using var server = await TestServer.WithFramesAsync(Scene(Start, Strong));
        const string list = "lat,lon,when,note\n35.681,139.767,2020/6/1 0:00,hail\n35.681,139.767,2020/6/2 0:00,\n";
        (string Query, string Word)[] refused =
        [
            ("timeProperty=when", "Add tz=JST"), ("timeProperty=when&tz=JST&time=latest", "either it or time"),
            ("timeProperty=when&tz=JST&to=2020-06-01", "either it or to"), ("window=1d", "timeProperty is missing"),
            ("timeProperty=when&tz=JST&window=day", "no duration"), ("timeProperty=date&tz=JST", "'date'"),
            ("timeProperty=note&tz=JST", "1 of the 1 times"), ("timeProperty=when&tz=JST&measure=daysAbove", "unknown"),
            ("timeProperty=when&tz=JST&window=1h&measure=max:3h", "a span was given"),
            ("timeProperty=when&tz=JST&daysAbove=30", "add window"),
        ];

        foreach (var (query, word) in refused)
        {
            await server.Http.PostAsync($"v1/vil/stats?{query}", new StringContent(list)).IsProblemAsync(400, "invalidParameter", word);
        }

        var answer = await server.PostAsync("v1/vil/stats?timeProperty=when&tz=JST", list);
        Assert.Contains("at 0:00", (string)Assert.Single(answer["warnings"].AsArray()), StringComparison.Ordinal);
        Assert.Equal([68.5, null], answer["areas"].Each<double?>("max"));
    }
}
