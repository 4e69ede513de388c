using System.Net;
using System.Text.Json.Nodes;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Outages;
using JmaVil.Core.Radar.Products;
using static JmaVil.Tests.Operations.FlaggedFrames;

namespace JmaVil.Tests.Operations;

public class OutageTests
{
    [Fact]
    [Slow]
    public async Task The_real_frame_of_2024_10_18_gives_Fukuis_outage_at_a_point_in_Fukui_city_too()
    {
        await using var server = await TestServer.WithFramesAsync(File.ReadAllBytes(Expected.FileWith("20241018000500")));

        var radars = (await server.GetAsync("v1/intensity-5min/outages"))["radars"].AsArray();
        var point = await server.GetAsync($"v1/intensity-5min/point?{FukuiCity}&radars=true");

        radars.Single(radar => (string)radar["id"] == "fukui").Is("""
            {"id": "fukui", "name": "Fukui", "nameJa": "福井", "frames": 1, "downFrames": 1,
             "outages": [{"start": "2024-10-18T00:05:00Z", "end": "2024-10-18T00:05:00Z", "frames": 1, "status": "noMessage"}]}
            """);
        Assert.Equal(("noEcho", "fukui", 5), ((string)point["state"], (string)point["nearestRadar"], (int)point["radarDownMinutes"]));
        Assert.Equal(20.5, (double)point["radarKm"], tolerance: 0.1);
    }

    [Fact]
    public async Task The_csv_has_a_row_for_each_gap_and_each_outage_and_a_gap_ends_an_outage()
    {
        await using var server = await TestServer.WithFramesAsync(
            At(0, AllUp), At(1, FukuiSilent), At(2, FukuiSilent), At(5, FukuiSilent), At(6, AllUp | (3UL << 18)), At(7, AllUp));

        var csv = await server.Http.GetStringAsync("v1/vil/outages.csv?to=2020-01-01T10:30&tz=JST");

        Assert.Equal(
            """
            type,start,end,minutes,frames,status,id,name,nameJa
            gap,2020-01-01T09:20:00+09:00,2020-01-01T09:40:00+09:00,20,,,,,
            gap,2020-01-01T10:10:00+09:00,2020-01-01T10:30:00+09:00,20,,,,,
            outage,2020-01-01T09:10:00+09:00,2020-01-01T09:20:00+09:00,,2,noMessage,fukui,Fukui,福井
            outage,2020-01-01T09:50:00+09:00,2020-01-01T09:50:00+09:00,,1,noMessage,fukui,Fukui,福井
            outage,2020-01-01T10:00:00+09:00,2020-01-01T10:00:00+09:00,,1,noOperation,fukui,Fukui,福井
            """,
            csv.ReplaceLineEndings("\n").TrimEnd());
    }

    [Fact]
    public async Task Every_route_of_places_takes_radars_and_says_null_where_it_does_not_know()
    {
        const string sites = "id,lat,lon\nfukui,36.0641,136.2196\ntokyo,35.68,139.77\nblank,,\n";
        const string span = "from=2020-01-01T00:00Z&to=2020-01-01T00:30Z&radars=true";
        await using var server = await TestServer.WithFramesAsync(
            At(0, FukuiSilent), At(1, FukuiSilent), At(2, AllUp), At(3, FukuiSilent), At(1, null, Product.Intensity));

        foreach (var (route, list) in new[] { ("points", "points"), ("stats", "areas"), ("episodes", "places") })
        {
            var places = (await server.PostAsync($"v1/vil/{route}?{span}", sites))[list];
            var table = await server.Http.PostAsync($"v1/vil/{route}.csv?{span}", new StringContent(sites));
            var csv = await table.Content.ReadAsStringAsync();
            var unknown = (await server.PostAsync($"v1/intensity/{route}?{span}", sites))[list][0].AsObject();
            var plain = (await server.PostAsync($"v1/vil/{route}?radars=false", sites))[list][0].AsObject();

            Assert.Equal(["fukui", "tokyo", null], places.Each<string>("nearestRadar"));
            Assert.Equal([20, 0, null], places.Each<int?>("radarDownMinutes"));
            Assert.Matches(@"(?s),nearestRadar,radarKm,radarDownMinutes,.*,fukui,20\.\d+,20,", csv);
            Assert.True(unknown.TryGetPropertyValue("radarDownMinutes", out var minutes) && minutes is null);
            Assert.DoesNotContain(plain, field => field.Key.Contains("radar", StringComparison.OrdinalIgnoreCase));
        }

        // The box's corners are nearer to other radars, and its middle is Fukui's site.
        var box = (await server.GetAsync("v1/vil/stats?bbox=135.1422,35.2375,137.1422,37.2375&radars=true"))["areas"][0];
        Assert.Equal(("fukui", 0, 10), ((string)box["nearestRadar"], (double)box["radarKm"], (int)box["radarDownMinutes"]));
        Assert.Empty((await server.GetAsync("v1/intensity/outages"))["radars"].AsArray());
        await server.Http.GetAsync($"v1/vil/point?{FukuiCity}&radars=yes").IsProblemAsync(400, "invalidParameter", "true or false");
    }

    [Fact]
    public async Task A_running_measure_counts_only_the_places_own_span()
    {
        await using var server = await TestServer.WithFramesAsync(
            Enumerable.Range(0, 30).Select(step => At(step, FukuiSilent, Product.Intensity)));

        foreach (var (measure, minutes) in new[] { ("total:1h", 60), ("continuous:2h:1mm", 120), ("effective:1h", 180) })
        {
            var point = await server.GetAsync($"v1/intensity/point?{FukuiCity}&measure={measure}&radars=true");
            Assert.Equal((minutes, minutes), ((int)point["spanMinutes"], (int)point["radarDownMinutes"]));
        }
    }

    [Fact]
    public async Task A_cached_answer_expires_when_the_frame_that_covers_the_end_of_its_span_arrives()
    {
        const string url = $"v1/vil/point?{FukuiCity}&from=2020-01-01T00:00Z&to=2020-01-01T00:15Z&radars=true";
        await using var server = await TestServer.WithFramesAsync(At(1, AllUp));
        var first = await server.Http.GetAsync(url);

        await server.StoreAsync(At(2, FukuiSilent));

        var second = await server.AskAsync(HttpMethod.Get, url, $"If-None-Match: {first.Header("ETag")}");
        Assert.Equal(5, (int)(await second.JsonAsync(HttpStatusCode.OK))["radarDownMinutes"]);
    }

    [Fact]
    public void The_nearest_radar_and_its_distance_are_those_of_the_geodesics()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 500; trial++)
        {
            var latitude = 20 + (28 * random.NextDouble());
            var longitude = 118 + (32 * random.NextDouble());
            var distances = RadarSite.All.Take(20)
                .Select(radar => Grs80.Distance(latitude, radar.Latitude.Value, radar.Longitude.Value - longitude)).ToList();

            var (slot, km) = NearestSite.To(latitude, longitude);

            var tolerance = distances.Min() < 500 ? 0.003 : 0.2;
            Assert.Equal(distances.Min(), distances[slot], tolerance);
            Assert.Equal(distances.Min(), km, tolerance);
        }
    }

    /// <summary>The frames cross a JST midnight. Those of rainfall overlap, so one that is absent need not leave a gap.</summary>
    [Theory]
    [InlineData("vil", 10)]
    [InlineData("rainfall", 60)]
    public async Task Random_gaps_and_flags_equal_a_plain_pass_over_the_radars_of_each_frame(string id, int period)
    {
        var random = new Random(period);
        await using var server = await TestServer.WithFramesAsync(RandomFrames(random, Product.Parse(id)));
        var frames = new List<PlainFrame>();
        foreach (var time in (await server.GetAsync($"v1/{id}/frames"))["frames"].Each<string>("time").Reverse())
        {
            frames.Add(new PlainFrame(Made.Time(time), period, (await server.GetAsync($"v1/{id}/radars?time={time}"))["radars"].AsArray()));
        }

        for (var trial = 0; trial < 25; trial++)
        {
            var from = Frames.TimeOf(50).AddMinutes(random.Next(500));
            var to = from.AddMinutes(trial == 0 ? 0 : random.Next(600));
            var span = $"from={from:s}Z&to={to:s}Z";
            var minutes = Enumerable.Range(1, (int)(to - from).TotalMinutes).Select(minute => from.AddMinutes(minute)).ToList();
            var absent = minutes.FindAll(minute => !frames.Exists(frame => frame.Covers(minute)));
            var inSpan = frames.FindAll(frame => frame.Time >= from && frame.Time <= to);

            var report = await server.GetAsync($"v1/{id}/outages?{span}");
            var episodes = await server.GetAsync($"v1/{id}/episodes?{FukuiCity}&{span}&radars=true");

            Assert.Equal((inSpan.Count, absent.Count), ((int)report["frames"], (int)report["absentMinutes"]));
            Assert.Equal(absent.Count, (int)episodes["absentMinutes"]);
            Assert.Equal(absent, report["gaps"].AsArray().SelectMany(gap =>
                Enumerable.Range(1, (int)gap["minutes"]).Select(minute => Made.Time((string)gap["start"]).AddMinutes(minute))));
            Assert.Equal(
                absent.FindAll(minute => !absent.Contains(minute.AddMinutes(1))), report["gaps"].Each<string>("end").Select(Made.Time));
            CheckRadars(inSpan, report["radars"].AsArray());

            var counted = inSpan.Union(frames.Where(frame => frame.Covers(to)).Take(1)).Where(frame => frame.Radars.Count > 0).ToList();
            var down = minutes.Count(minute => counted.Exists(frame => frame.Covers(minute) && frame.DownStatus(slot: 9) is not null));
            Assert.Equal(counted.Count == 0 ? null : down, (int?)episodes["places"][0]["radarDownMinutes"]);
        }
    }

    private static IEnumerable<byte[]> RandomFrames(Random random, Product product)
    {
        var flags = AllUp;
        for (var step = 55; step < 135; step += random.Next(6) == 0 ? random.Next(2, 9) : 1)
        {
            // Slots past the last radar are set too, as they are in analysed rainfall.
            foreach (var slot in new[] { 9, random.Next(30), random.Next(30) }.Where(_ => random.Next(2) == 0))
            {
                flags = (flags & ~(3UL << (2 * slot))) | ((ulong)random.Next(4) << (2 * slot));
            }

            yield return At(step, random.Next(12) == 0 ? null : flags, product);
        }
    }

    private static void CheckRadars(List<PlainFrame> frames, JsonArray radars)
    {
        var known = frames.FindAll(frame => frame.Radars.Count > 0);
        Assert.Equal(known.FirstOrDefault()?.Radars.Each<string>("id") ?? [], radars.Each<string>("id"));
        foreach (var (slot, radar) in radars.Index())
        {
            var runs = new List<List<PlainFrame>>();
            foreach (var (before, frame) in frames.Prepend(null).Zip(frames).Where(pair => pair.Second.DownStatus(slot) is not null))
            {
                if (before?.DownStatus(slot) != frame.DownStatus(slot) || !frame.Covers(before.Time.AddMinutes(1)))
                {
                    runs.Add([]);
                }

                runs[^1].Add(frame);
            }

            Assert.Equal((known.Count, runs.Sum(run => run.Count)), ((int)radar["frames"], (int)radar["downFrames"]));
            Assert.Equal(
                runs.Select(run => $"{run[0].Time:s}Z {run[^1].Time:s}Z {run.Count} {run[0].DownStatus(slot)}"),
                radar["outages"].AsArray().Select(outage => $"{outage["start"]} {outage["end"]} {outage["frames"]} {outage["status"]}"));
        }
    }

    private sealed record PlainFrame(DateTime Time, int PeriodMinutes, JsonArray Radars)
    {
        public bool Covers(DateTime instant) => instant > Time.AddMinutes(-PeriodMinutes) && instant <= Time;

        public string DownStatus(int slot) =>
            Radars.Count > 0 && (string)Radars[slot]["status"] is ("noMessage" or "noOperation") and var status ? status : null;
    }
}
