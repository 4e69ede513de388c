using System.Net;
using JmaVil.Core.Alerts.Watches;
using Microsoft.Extensions.Time.Testing;
using static JmaVil.Testing.Watching;

namespace JmaVil.Tests.Web;

/// <summary>A watch loses no hit and repeats none, however frames and lists arrive. The clock stands at 01:00.</summary>
public sealed class LateFrameTests : IAsyncLifetime
{
    private readonly FakeTimeProvider clock = new(Made.Time("2020-01-01T01:00Z"));
    private TestServer server;

    public async ValueTask InitializeAsync() => server = await TestServer.StartAsync(clock, "JmaVil:BuildSummaries=false");

    public ValueTask DisposeAsync() => server.DisposeAsync();

    [Theory]
    [InlineData(0)]
    [InlineData(300)]
    public async Task A_tar_with_its_newest_frame_first_is_judged_oldest_first_even_if_it_is_stored_in_several_batches(int otherMembers)
    {
        await server.WatchAsync();
        var notes = Enumerable.Range(0, otherMembers).Select(n => ($"{n}.txt", "A note"u8.ToArray()));

        await server.UploadAsync(Made.Tar([("c", At(50, Dry)), .. notes, ("b", At(40, Strong)), ("a", At(30, Dry))]));

        Assert.Equal(["00:40 reached west", "00:50 cleared west"], await ToldAsync());
    }

    [Fact]
    public async Task Files_that_are_copied_together_into_the_watched_folder_are_judged_oldest_first()
    {
        using var scratch = new Scratch();
        Directory.CreateDirectory(scratch["in"]);
        await using var fed = await TestServer.StartAsync($"JmaVil:WatchDirectory={scratch["in"]}");
        await fed.WatchAsync();
        var start = MinutesAgo(30);
        byte[][] frames = [Scene(start, Dry), Scene(start.AddMinutes(10), Strong), Scene(start.AddMinutes(20), Dry)];

        foreach (var (index, frame) in frames.Index())
        {
            scratch.Write($"in/{index}.bin", frame);
        }

        await Soon.TrueAsync(async () => (await fed.ToldAsync()).Length > 0 && await fed.TokyoLevelAsync() == Dry);
        Assert.Equal(["reached west", "cleared west"], (await fed.ToldAsync()).Select(told => told[6..]));
    }

    [Fact]
    public async Task A_late_frame_only_announces_places_that_are_clear_and_they_clear_from_the_last_judged_frame()
    {
        await server.WatchAsync(settings: """{"clearMinutes": 20}""");
        await SendAsync(At(30, Dry, Strong), At(40, Dry, Strong), At(20, Strong, Strong), At(10, Missing, Dry));
        var watch = await server.ReadAsync();
        await SendAsync(At(50, Dry, Strong), At(60, Dry, Strong));

        Assert.Equal(["00:30 reached east", "00:20 reached west late", "01:00 cleared west"], await ToldAsync());
        Assert.Equal(("2020-01-01T00:40:00Z", 2, 0), ((string)watch["lastFrame"], watch["hit"].AsArray().Count, (int)watch["blind"]));
        Assert.StartsWith("[Test] [Late data] depots:", (string)(await server.NoticesAsync())[1]["text"], StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_corrected_frame_announces_a_new_hit_but_none_that_was_announced_and_clears_nothing()
    {
        await server.WatchAsync();

        await SendAsync(At(10, Strong), At(20, Dry), At(30, Strong), At(40, Dry));
        await SendAsync(At(10, 141), At(30, 141, Strong), At(30, Dry), At(50, Dry), At(30, Strong, Strong));

        Assert.Equal(
            [
                "00:10 reached west", "00:20 cleared west", "00:30 reached west", "00:40 cleared west", "00:30 reached east late",
                "00:50 cleared east",
            ],
            await ToldAsync());
    }

    [Fact]
    public async Task A_correction_that_hits_a_place_which_was_clearing_starts_its_count_again()
    {
        await server.WatchAsync(settings: """{"clearMinutes": 20}""");

        await SendAsync(At(10, Strong), At(20, Dry), At(20, Strong), At(30, Dry), At(40, Dry));

        Assert.Equal(["00:10 reached west", "00:40 cleared west"], await ToldAsync());
    }

    [Fact]
    public async Task A_place_without_an_id_keeps_its_state_when_rows_are_inserted_even_in_its_own_cell()
    {
        const string west = "35.681236,139.767125\n", beside = "35.6813,139.7672\n", east = "35.681236,139.892125\n";
        await server.WatchAsync(places: $"lat,lon\n{west}");
        await SendAsync(At(10, Strong));

        await server.PutAsync("depots/places", $"lat,lon\n{east}{beside}{west}");
        await SendAsync(At(20, Strong), At(30, Dry));

        Assert.Equal(["00:10 reached 0", "00:20 reached 1", "00:30 cleared 1,2"], await ToldAsync());
    }

    [Fact]
    public async Task Notices_call_a_place_by_its_name()
    {
        await server.WatchAsync(places: "名称,緯度,経度\n本社,35.681236,139.767125\n倉庫,33.59,130.42");

        await SendAsync(At(10, Strong));

        var notice = (await server.NoticesAsync())[0];
        Assert.Equal(("0", "本社"), ((string)notice["places"][0]["id"], (string)notice["places"][0]["name"]));
        Assert.EndsWith(": 本社 (68.5)", (string)notice["text"], StringComparison.Ordinal);
        Assert.Equal(["本社"], (await server.ReadAsync())["hit"].Each<string>("name"));
    }

    [Theory]
    [InlineData(null, 90, 30)]
    [InlineData(45, 45, 45)]
    public async Task A_watch_is_stale_after_its_own_time_or_the_servers_or_its_products(int? setting, int rainfall, int vil)
    {
        var own = Clock();
        await using var other = await TestServer.StartAsync(own, $"JmaVil:StaleMinutes={setting}");
        await other.WatchAsync(id: "a", settings: """{"product": "rainfall"}""");
        await other.WatchAsync(id: "b");
        await other.WatchAsync(id: "c", settings: """{"staleMinutes": 5}""");
        int[] expected = [rainfall, vil, 5];

        Assert.Equal(expected, (await other.ReadAsync(""))["watches"].Each<int>("staleMinutes"));
        foreach (var minutes in (int[])[4, 5, 29, 30, 44, 45, 89, 90])
        {
            own.SetUtcNow(Clock().GetUtcNow().AddMinutes(minutes));
            await other.Part<WatchEvaluator>().ReportStaleAsync(default);
            Assert.Equal(expected.Select(limit => minutes >= limit), (await other.ReadAsync(""))["watches"].Each<bool>("stale"));
        }
    }

    private static byte[] At(int minute, byte west, byte east = Dry) => Scene(Clock().Now().AddMinutes(minute), west, east);

    /// <summary>Each frame is judged before the next is sent.</summary>
    private async Task SendAsync(params byte[][] frames)
    {
        foreach (var frame in frames)
        {
            Assert.True((await server.UploadAsync(frame, "?replace=true")).StatusCode is HttpStatusCode.OK or HttpStatusCode.Created);
            await server.ReadAsync();
        }
    }

    private async Task<IEnumerable<string>> ToldAsync() =>
        (await server.NoticesAsync()).AsArray().Select(notice => InShort(notice) + ((bool?)notice["late"] == true ? " late" : ""));
}
