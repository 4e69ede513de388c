using System.Net;
using Microsoft.Extensions.Time.Testing;

namespace JmaVil.Tests.Operations;

/// <summary>What holds of an archive in either database.</summary>
public class ArchiveTests(Postgres postgres)
{
    public static TheoryData<string> Kinds => Store.Kinds;

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task Frames_are_stored_replaced_and_deleted_and_survive_a_restart(string kind)
    {
        using var store = await Store.CreateAsync(kind, postgres);
        await using (var first = await store.StartAsync())
        {
            Assert.Equal(HttpStatusCode.Created, (await first.UploadAsync([.. Frames.At(0), .. Frames.At(1), .. Frames.At(2)])).StatusCode);
            Assert.Equal(HttpStatusCode.OK, (await first.UploadAsync(Frames.At(0))).StatusCode);
            await first.UploadAsync(Made.Vil("2020-01-01T00:10Z", 7)).IsProblemAsync(409, "frameConflict");
            await first.StoreAsync(Made.Vil("2020-01-01T00:10Z", 7), Made.Frame("2020-01-01T00:30Z", levels => Array.Clear(levels)));
            await first.WriteAsync(HttpMethod.Delete, $"v1/vil/frames/{Frames.StampOf(2)}");
        }

        await using var second = await store.StartAsync();

        await Frames.CheckAsync(second, 0);
        Assert.Equal(new double?[] { null, 2.75, 49.25 }, (await second.GetAsync("v1/vil/frames"))["frames"].Each<double?>("max"));
        foreach (var place in Enumerable.Range(0, 40).Select(i => $"lat={33 + (i * 0.21):F2}&lon={120 + (i * 0.7):F2}").Append(Made.Tokyo))
        {
            foreach (var sample in (await second.GetAsync($"v1/vil/series?{place}"))["samples"].AsArray())
            {
                Assert.Equal(
                    (double?)(await second.GetAsync($"v1/vil/point?{place}&time={sample["time"]}"))["value"], (double?)sample["value"]);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task What_one_server_writes_shows_on_another_and_in_its_event_stream(string kind)
    {
        using var store = await Store.CreateAsync(kind, postgres);
        await using TestServer one = await store.StartAsync(), other = await store.StartAsync();
        using var events = await EventStream.OpenAsync(other);

        foreach (var level in new byte[] { 10, 20 })
        {
            await one.StoreAsync(Made.Vil("2020-01-01T00:00Z", level));
            Assert.Equal(("frame 2020-01-01T00:00:00Z", level), (await events.NextNameAsync(), await other.TokyoLevelAsync()));
        }

        await one.WriteAsync(HttpMethod.Delete, "v1/vil/frames/202001010000");
        Assert.Equal(("delete 2020-01-01T00:00:00Z", null), (await events.NextNameAsync(), await other.TokyoLevelAsync()));
    }

    [Theory]
    [Slow]
    [MemberData(nameof(Kinds))]
    public async Task Frames_replaced_under_read_load_never_give_an_answer_mixed_from_two_revisions(string kind)
    {
        using var store = await Store.CreateAsync(kind, postgres);
        await using TestServer writer = await store.StartAsync("JmaVil:Cache:GridMegabytes=16"),
            other = await store.StartAsync("JmaVil:Cache:GridMegabytes=16");
        var versions = Enumerable.Range(2, 40)
            .Select(level => Made.Frame("2020-01-01T00:00Z", levels => levels.AsSpan().Fill((byte)level))).ToArray();
        var levelOf = versions.Index().ToDictionary(version => Expected.Sha256(version.Item)[..16], version => version.Index + 2);
        await writer.StoreAsync(versions[0]);
        await Soon.TrueAsync(async () => await other.TokyoLevelAsync() == 2);
        var seen = new System.Collections.Concurrent.ConcurrentDictionary<int, bool>();

        var replacing = Task.Run(async () =>
        {
            // However slow the readers are, they see the first revision and a later one.
            await Soon.TrueAsync(() => !seen.IsEmpty);
            foreach (var version in versions.Concat(versions))
            {
                await writer.StoreAsync(version);
                await Task.Delay(15);
            }

            await Soon.TrueAsync(() => seen.Count > 1);
        });
        await Task.WhenAll(Enumerable.Range(0, 6).Select(async reader =>
        {
            var route = reader < 4
                ? $"v1/vil/tiles/latest/5/28/1{reader / 2 + 2}.png?style=levels"
                : "v1/vil/extract.csv?bbox=130,30,130.02,40";
            while (!replacing.IsCompleted)
            {
                var answer = (await (reader % 2 == 0 ? writer : other).Http.GetAsync(route)).EnsureSuccessStatusCode();
                var levels = reader < 4
                    ? Pictures.Greys(await answer.Content.ReadAsByteArrayAsync()).Where(grey => grey > 0).Select(grey => (int)grey)
                    : (await answer.Content.ReadAsStringAsync()).Split('\n')[1..^1].Select(line => Convert.ToInt32(line.Split(',')[3], 10));
                var level = levelOf[answer.Header("ETag")[1..17]];
                Assert.Equal([level], levels.Distinct());
                seen[level] = true;
            }
        }).Append(replacing));
    }

    [Theory]
    [Slow]
    [MemberData(nameof(Kinds))]
    public async Task A_point_over_a_span_chooses_again_while_one_of_its_frames_is_being_replaced(string kind)
    {
        using var store = await Store.CreateAsync(kind, postgres);
        await using var server = await store.StartAsync();
        await server.StoreAsync(Enumerable.Range(0, 6).Select(step => Made.Vil("2020-01-01T00:00Z", 2).At(Frames.TimeOf(step))));
        var versions = Enumerable.Range(10, 8).Select(level => Made.Vil("2020-01-01T00:20Z", (byte)level)).ToArray();
        await server.StoreAsync(versions[0]);

        var replacing = Task.Run(async () =>
        {
            for (var round = 1; round <= 80; round++)
            {
                await server.StoreAsync(versions[round % versions.Length]);
            }
        });
        await Task.WhenAll(Enumerable.Range(0, 4).Select(async reader =>
        {
            const string span = "from=202001010000&to=202001010050";
            while (!replacing.IsCompleted)
            {
                var point = reader % 2 == 0
                    ? await server.GetAsync($"v1/vil/point?{Made.Tokyo}&{span}")
                    : (await server.PostAsync($"v1/vil/points?{span}", "lat,lon\n35.681236,139.767125"))["points"][0];
                Assert.InRange((int)point["level"], 10, 17);
                Assert.Equal("2020-01-01T00:20:00Z", (string)point["peakTime"]);
            }
        }).Append(replacing));
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task A_damaged_frame_gives_a_clear_error_harms_no_other_and_is_mended_by_its_upload(string kind)
    {
        using var store = await Store.CreateAsync(kind, postgres);
        await using var server = await store.StartAsync();
        await server.StoreAsync(Frames.At(0), Frames.At(1), Frames.At(2));
        const string second = "WHERE frame_id = (SELECT id FROM frames ORDER BY time LIMIT 1 OFFSET 1)";

        await store.ExecuteAsync(
            $"UPDATE messages SET message = zeroblob(length(message)) {second}",
            $"UPDATE messages SET message = substring(message FROM 2) {second}");

        await server.Http.GetAsync($"v1/vil/point?{Made.Tokyo}&time={Frames.StampOf(1)}")
            .IsProblemAsync(503, "archiveDamaged", "00:10:00Z", "again");
        await server.Http.GetAsync($"v1/vil/series?{Made.Tokyo}").IsProblemAsync(503, "archiveDamaged", "00:10:00Z");
        await Frames.CheckAsync(server, 0, 2);
        await server.UploadAsync(Frames.At(1));
        await Frames.CheckAsync(server, 0, 1, 2);
    }

    [Theory]
    [InlineData("SQLite", "UPDATE frames SET revision = CAST(x'ff' AS TEXT) || substr(revision, 2) WHERE id = 3")]
    [InlineData("SQLite", "UPDATE frames SET revision = '0123456789abcdef' WHERE id = 3")]
    [InlineData("SQLite", "UPDATE frames SET period_start = period_start + (1 << 40) WHERE id = 3")]
    [InlineData("SQLite", "UPDATE frames SET max_value = 'text' WHERE id = 3")]
    [InlineData("SQLite", "DELETE FROM messages WHERE frame_id = 3")]
    [SlowData("PostgreSQL", "UPDATE frames SET max_value = 'NaN' WHERE id = 3")]
    [SlowData("PostgreSQL", "DELETE FROM messages WHERE frame_id = 3")]
    public async Task A_damaged_row_stops_no_start_harms_no_other_frame_and_is_mended_by_its_upload(string kind, string damage)
    {
        using var store = await Store.CreateAsync(kind, postgres);
        await using (var filling = await store.StartAsync())
        {
            await filling.StoreAsync(Frames.At(0), Frames.At(1), Frames.At(2));
        }

        await store.ExecuteAsync(damage, damage);
        await using var server = await store.StartAsync();

        await server.Http.GetAsync($"v1/vil/point?{Made.Tokyo}").IsProblemAsync(503, "archiveDamaged", "00:20:00Z");
        if (damage.StartsWith("DELETE", StringComparison.Ordinal))
        {
            await server.Http.GetAsync($"v1/vil/series?{Made.Tokyo}").IsProblemAsync(503, "archiveDamaged", "00:20:00Z");
        }

        Assert.Equal(3, (await server.GetAsync("v1/vil/frames"))["frames"].AsArray().Count);
        await Frames.CheckAsync(server, 0, 1);
        await server.UploadAsync(Frames.At(2));
        await Frames.CheckAsync(server, 0, 1, 2);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task Frames_past_keeping_are_deleted_and_refused_and_their_space_is_reused(string kind)
    {
        using var store = await Store.CreateAsync(kind, postgres);
        var clock = new FakeTimeProvider(Frames.TimeOf(30));
        long SizeOnDisk() => new FileInfo(store.Scratch["archive.db"]).Length;
        Task<TestServer> StartAsync() => TestServer.StartAsync(clock, store.Setting, "JmaVil:KeepDays=1");
        await using (var first = await StartAsync())
        {
            await first.StoreAsync(Enumerable.Range(0, 30).Select(Frames.At));
        }

        var sizeBefore = kind == "SQLite" ? SizeOnDisk() : 0;
        await using (var second = await StartAsync())
        {
            clock.SetUtcNow(Frames.TimeOf(144 + 28));
            await Soon.TrueAsync(async () => (await second.GetAsync("v1/vil/frames"))["frames"].AsArray().Count == 2);
            await second.UploadAsync(Frames.At(27)).IsProblemAsync(422, "expiredFrame", "JmaVil:KeepDays");
            await second.StoreAsync(Enumerable.Range(144, 28).Select(Frames.At));
            await Frames.CheckAsync(second, 28, 29, 171);
        }

        // PostgreSQL frees the space in its own time, by autovacuum.
        Assert.True(kind != "SQLite" || SizeOnDisk() < sizeBefore * 1.1, "The file grew.");
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task A_watched_file_is_remembered_across_a_restart(string kind)
    {
        using var store = await Store.CreateAsync(kind, postgres);
        var watch = $"JmaVil:WatchDirectory={Path.GetDirectoryName(store.Scratch.Write("in/a.bin", Made.Vil("2020-01-01T00:00Z", 10)))}";
        async Task SeeFileThroughAsync(TestServer server, byte level)
        {
            store.Scratch.Write($"in/{level}.bin", Made.Vil($"2020-01-01T00:{level}Z", level));
            await Soon.TrueAsync(async () => await server.TokyoLevelAsync() == level);
        }

        await using (var first = await store.StartAsync(watch))
        {
            await Soon.TrueAsync(async () => await first.TokyoLevelAsync() == 10);
            await SeeFileThroughAsync(first, 20);
            await first.WriteAsync(HttpMethod.Delete, "v1/vil/frames/202001010000");
        }

        await using var second = await store.StartAsync(watch);
        await SeeFileThroughAsync(second, 30);

        Assert.Null(await second.TokyoLevelAsync("202001010000"));
    }

    [Theory]
    [Slow]
    [MemberData(nameof(Kinds))]
    public async Task Killed_during_uploads_again_and_again_it_keeps_each_acknowledged_frame_and_shows_no_half_one(string kind)
    {
        using var store = await Store.CreateAsync(kind, postgres);
        var (acknowledged, next, random) = (new System.Collections.Concurrent.ConcurrentBag<int>(), -1, new Random(9));
        for (var round = 0; round < 6; round++)
        {
            using var server = await store.StartProcessAsync();
            var uploaders = Enumerable.Range(0, 3).Select(_ => Record.ExceptionAsync(async () =>
            {
                while (Interlocked.Increment(ref next) is var index and < 5000)
                {
                    Assert.Equal(HttpStatusCode.Created, (await server.UploadAsync(Frames.At(index))).StatusCode);
                    acknowledged.Add(index);
                }
            }).AsTask()).ToArray();
            var goal = acknowledged.Count + random.Next(1, 10);
            await Soon.TrueAsync(() => acknowledged.Count >= goal);
            server.Child.Kill();
            Assert.All(await Task.WhenAll(uploaders), fault => Assert.IsType<HttpRequestException>(fault));
        }

        await using var last = await store.StartAsync();
        var listed = (await last.GetAsync("v1/vil/frames?limit=10000"))["frames"].Each<string>("time")
            .Select(time => (int)(Made.Time(time) - Frames.TimeOf(0)).TotalMinutes / 10).ToList();
        await Frames.CheckAsync(last, acknowledged.Union(listed));
        Assert.Equal(listed.Count, (await last.GetAsync($"v1/vil/series?{Made.Tokyo}&from=202001010000"))["samples"].AsArray().Count);
    }
}
