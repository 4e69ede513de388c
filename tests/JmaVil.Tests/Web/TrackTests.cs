using System.Text.Json.Nodes;
using JmaVil.Core.Demo;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Radar.Times;
using JmaVil.Core.Storms.Tracks;

namespace JmaVil.Tests.Web;

/// <summary>Constructed storms near Tokyo, where a cell is 1.131 km wide and 0.925 km high. Each is known by its level.</summary>
public sealed class TrackTests : IAsyncLifetime
{
    private static readonly DateTime Start = Made.Time("2020-01-01T00:00Z");

    private TestServer server;

    public async ValueTask InitializeAsync() => server = await TestServer.StartAsync();

    public ValueTask DisposeAsync() => server.DisposeAsync();

    [Theory]
    [InlineData(0, 12, 81.4, 90)]
    [InlineData(-21, 0, 116.5, 0)]
    [InlineData(9, -7, 68.9, 224)]
    [InlineData(0, 0, 0, 0)]
    public async Task A_storm_that_outruns_its_own_width_is_one_track_with_its_speed_and_bearing(
        int down, int across, double speed, double bearing)
    {
        await StoreAsync([0, 1, 2], n => [new(down * (n - 1), across * (n - 1), 3, 3, 102)]);

        var track = Assert.Single(await TracksAsync());

        Assert.Equal(speed, (double)track["speedKmh"], tolerance: 0.5);
        Assert.Equal((bearing, 3), ((double)track["bearing"], track["steps"].AsArray().Count));
    }

    [Fact]
    public async Task A_track_is_a_line_through_centroids_and_a_single_step_is_a_point()
    {
        await StoreAsync([0, 1], n => n == 0 ? [new(0, 0, 3, 3, 102)] : [new(0, 4, 3, 3, 103), new(200, 0, 3, 3, 22)]);

        var answer = await server.GetAsync("v1/vil/tracks");

        Assert.Equal((2, true, "2020-01-01T00:00:00Z"), ((int)answer["frames"], (bool)answer["test"], (string)answer["from"]));
        answer["features"][0]["geometry"].Is("""{"type":"LineString","coordinates":[[139.78125,35.670833],[139.83125,35.670833]]}""");
        answer["features"][1]["geometry"].Is("""{"type":"Point","coordinates":[139.78125,34.004167]}""");
        var (line, point) = (answer["features"][0]["properties"], answer["features"][1]["properties"]);
        Assert.Equal((51.5, "2020-01-01T00:10:00Z"), ((double)line["max"], (string)line["maxTime"]));
        Assert.Equal((null, null), (point["speedKmh"], point["bearing"]));
    }

    [Fact]
    public async Task At_a_split_the_larger_part_goes_on_and_the_other_names_it_as_parent()
    {
        await StoreAsync(
            [0, 1, 2, 3], n => n < 2 ? [new(0, 6 * n, 8, 40, 102)] : [new(0, 6 * n, 8, 24, 102), new(0, (6 * n) + 30, 8, 10, 60)]);

        var tracks = await TracksAsync();

        Assert.Equal(["00:00-00:30", "00:20-00:30"], tracks.Select(Life));
        tracks[1]["parents"].Is($"""["{tracks[0]["id"]}"]""");
        Assert.Empty(tracks[0]["parents"].AsArray());
        Assert.All(tracks, track => Assert.Null(track["mergedInto"]));
    }

    [Fact]
    public async Task At_a_merge_the_smaller_ends_and_the_leap_of_the_centroid_is_not_taken_for_speed()
    {
        await StoreAsync([0, 1], n => [new(0, 0, 30, 30, 102), new(5, 34 - (4 * n), 4, 150, 60)]);

        var tracks = await TracksAsync();

        Assert.Equal(["00:00-00:10", "00:00-00:00"], tracks.Select(Life));
        Assert.Equal((string)tracks[0]["id"], (string)tracks[1]["mergedInto"]);
        Assert.InRange((double)tracks[0]["steps"][1]["lon"] - (double)tracks[0]["steps"][0]["lon"], 0.44, 0.46);
        Assert.InRange((double)tracks[0]["speedKmh"], 0, 15);
    }

    [Fact]
    public async Task Storms_whose_paths_cross_each_keep_their_own()
    {
        await StoreAsync([0, 1, 2, 3, 4], n => [new(0, (12 * n) - 18, 5, 7, 102), new((12 * n) - 30, 0, 4, 4, 40)]);

        var tracks = await TracksAsync();

        Assert.Equal([90, 180], tracks.Select(track => (double)track["bearing"]));
        Assert.Equal([[35, 35, 35, 35, 35], [16, 16, 16, 16, 16]], tracks.Select(track => track["steps"].Each<int>("cells")));
    }

    [Theory]
    [InlineData(4, 8)]
    [InlineData(16, 4)]
    [InlineData(20, 6)]
    [InlineData(22, 8)]
    public async Task A_storm_that_stays_among_moving_ones_has_no_speed_and_no_travel(int side, int columnsPerFrame)
    {
        // The weak rain around it makes it match itself fairly well even at its neighbours' shift.
        Blob[] staying = [new(-6, -6, side + 12, side + 12, 10), new(-3, -3, side + 6, side + 6, 20), new(0, 0, side, side, 102)];
        Blob[] Moving(int n) =>
            [.. Enumerable.Range(0, 8).Select(k => new Blob(k < 4 ? -40 : 40, (30 * (k % 4)) - 60 + (columnsPerFrame * n), 9, 5 + k, 60))];
        await StoreAsync([0, 1, 2, 3], n => [.. staying, .. Moving(n)]);

        var tracks = await TracksAsync();

        Assert.Equal((9, "00:00-00:30", 0), (tracks.Length, Life(tracks[0]), (double)tracks[0]["travelKm"]));
        Assert.InRange((double)tracks[0]["speedKmh"], 0, 1);
        Assert.All(tracks[1..], track =>
        {
            Assert.Equal(6 * 1.131 * columnsPerFrame, (double)track["speedKmh"], tolerance: 1.0);
            Assert.Equal(3 * 1.131 * columnsPerFrame, (double)track["travelKm"], tolerance: 0.3);
        });
    }

    [Fact]
    [Slow]
    public async Task The_demos_storm_that_circles_over_Tokyo_does_not_take_on_the_45_km_h_of_the_rain_around_it()
    {
        await server.StoreAsync(Enumerable.Range(0, 15).Select(n => SyntheticWeather.MessageAt(Start.AddMinutes(10 * n))));

        var track = Assert.Single(await TracksAsync("bbox=139.76,35.67,139.78,35.69"), each => each["steps"].AsArray().Count == 15);

        Assert.InRange((double)track["speedKmh"], 0, 6);
        Assert.InRange((double)track["travelKm"], 0, 5);
    }

    [Fact]
    public async Task A_track_bridges_one_absent_frame_and_no_more()
    {
        await StoreAsync([0, 1, 3, 6, 7], n => [new(0, 10 * n, 4, 4, 102)]);

        var tracks = await TracksAsync();

        Assert.Equal(["00:00-00:30", "01:00-01:10"], tracks.Select(Life));
        Assert.All(tracks, track => Assert.Equal(67.9, (double)track["speedKmh"], tolerance: 0.5));
        var gaps = (await server.GetAsync("v1/vil/tracks"))["gaps"];
        Assert.Equal(["2020-01-01T00:10:00Z", "2020-01-01T00:30:00Z"], gaps.Each<string>("from"));
    }

    [Theory]
    [InlineData(10, -20, 100)]
    [InlineData(20, 35, 15)]
    public async Task A_track_bridges_one_frame_in_which_its_area_is_missing(int speed, int missingFrom, int missingColumns)
    {
        Blob[] Scene(int n) => [new(0, speed * n, 4, 4, 102), new(300, 5 * n, 4, 4, 60)];
        await StoreAsync([0, 1, 2, 3], n => n == 2 ? [.. Scene(n), new(-20, missingFrom, 40, missingColumns, Level.Missing)] : Scene(n));

        var (tracks, gaps) = (await TracksAsync(), (await server.GetAsync("v1/vil/tracks"))["gaps"]);

        Assert.Equal(["00:00-00:30", "00:00-00:30"], tracks.Select(Life));
        Assert.Equal([3, 4], tracks.Select(track => track["steps"].AsArray().Count));
        Assert.Equal(6.79 * speed, (double)tracks[0]["speedKmh"], tolerance: 0.5);
        Assert.All([gaps, tracks[0]["gaps"]], each => each.Is("""[{"from":"2020-01-01T00:10:00Z","to":"2020-01-01T00:20:00Z"}]"""));
        Assert.Empty(tracks[1]["gaps"].AsArray());
    }

    [Fact]
    public async Task An_area_that_is_missing_twice_ends_the_track_and_is_told_as_a_gap()
    {
        await StoreAsync([0, 1, 2, 3, 4], n => n is 2 or 3 ? [new(-20, -20, 40, 100, Level.Missing)] : [new(0, 5 * n, 4, 4, 102)]);

        Assert.Equal(["00:00-00:10", "00:40-00:40"], (await TracksAsync()).Select(Life));
        (await server.GetAsync("v1/vil/tracks"))["gaps"].Is("""[{"from":"2020-01-01T00:10:00Z","to":"2020-01-01T00:30:00Z"}]""");
    }

    [Fact]
    public async Task A_storm_that_was_seen_to_end_beside_a_missing_area_is_not_bridged()
    {
        var outage = new Blob(8, -20, 40, 100, Level.Missing);
        await StoreAsync([0, 1, 2], n => n == 1 ? [outage] : [new(0, 5 * n, 4, 4, 102)]);

        Assert.Equal(["00:00-00:00", "00:20-00:20"], (await TracksAsync()).Select(Life));
        Assert.Empty((await server.GetAsync("v1/vil/tracks"))["gaps"].AsArray());
    }

    [Fact]
    [Slow]
    public async Task A_radar_that_is_down_once_leaves_one_track()
    {
        await server.StoreAsync(await File.ReadAllBytesAsync(Needs.Data("tracks/radar-down-once.tar.gz")));

        var track = Assert.Single(await TracksAsync());

        Assert.Equal(("06:00-07:00", 6), (Life(track), track["steps"].AsArray().Count));
        track["gaps"].Is("""[{"from":"2021-08-01T06:20:00Z","to":"2021-08-01T06:30:00Z"}]""");
    }

    [Fact]
    public async Task A_new_frame_costs_one_pair_and_keeps_the_ids_and_a_replaced_one_is_followed_afresh()
    {
        static Blob[] Moving(int n) => [new(0, 5 * n, 4, 4, 102)];
        await StoreAsync([0, 1, 2], Moving);
        var before = Assert.Single(await TracksAsync());

        await StoreAsync([3], Moving);
        var after = Assert.Single(await TracksAsync());
        Assert.Equal(((string)before["id"], "00:00-00:30", 3), ((string)after["id"], Life(after), server.Part<Tracker>().Pairs));

        await StoreAsync([2], _ => []);
        Assert.Equal(["00:00-00:10", "00:30-00:30"], (await TracksAsync()).Select(Life));
    }

    [Fact]
    public async Task The_span_the_box_the_threshold_and_the_area_select_tracks()
    {
        await StoreAsync([-18, -17, 0, 1], n => [new(0, 20 * n, 3, 3, 102), new(100, 0, 3, 3, 22), new(200, 0, 1, 1, 200)]);

        Assert.Equal(["21:10-21:10", "00:00-00:10"], (await TracksAsync("threshold=20")).Select(Life).OrderDescending());
        Assert.Equal(["21:00-21:10", "21:00-21:10"], (await TracksAsync("to=201912312110")).Select(Life));
        Assert.Equal(3, (await TracksAsync("from=202001010000&minAreaKm2=0")).Length);
        Assert.Equal(["00:00-00:10"], (await TracksAsync("bbox=140,35.6,141,36")).Select(Life));
    }

    [Fact]
    public async Task Times_are_read_and_written_in_the_zone_given()
    {
        await StoreAsync([-55, -54, 0, 1], _ => [new(0, 0, 3, 3, 102)]);

        var track = Assert.Single(await TracksAsync("from=2020/1/1&to=2020/1/1&tz=JST"));

        Assert.Equal(["2020-01-01T09:00:00+09:00", "2020-01-01T09:10:00+09:00"], track["steps"].Each<string>("time"));
        Assert.Equal(["23:50-00:00"], (await TracksAsync("time=2019-12-31&tz=JST")).Select(Life));
    }

    [Fact]
    public async Task A_span_with_no_frame_or_of_over_48_hours_is_refused()
    {
        await server.Http.GetAsync("v1/vil/tracks").IsProblemAsync(404, "frameNotFound", "no vil frames yet");
        await StoreAsync([0, 288, 289], _ => []);

        Assert.Empty(await TracksAsync("from=202001010000&to=202001030000"));
        await server.Http.GetAsync("v1/vil/tracks?from=202001010000").IsProblemAsync(422, "queryTooLarge", "48 hours");
        await server.Http.GetAsync("v1/vil/tracks?from=202101010000").IsProblemAsync(404, "frameNotFound", "Nearest: 2020-01-03T00:10");
    }

    [Theory]
    [InlineData("echo-top", 10)]
    [InlineData("echo-top-1km", 5)]
    [InlineData("rainfall", 30)]
    public async Task Other_grids_and_steps_give_the_same_speed(string id, int minutes)
    {
        var product = Product.Parse(id);
        var grid = product.Grid;
        var (row, column) = grid.CellAt(new Position(35.68m, 139.77m)).Value;
        await server.StoreAsync(Enumerable.Range(0, 3).Select(n => Made.Frame(Instant.Format(Start.AddMinutes(n * minutes)), levels =>
        {
            // 0.75° of longitude an hour.
            var west = column + (n * minutes * grid.ColumnsPerDegree / 80);
            Enumerable.Range(row, 3).ToList().ForEach(each => levels.AsSpan(grid.IndexOf(new Cell(each, west)), 3).Fill(102));
        }, product)));

        var track = Assert.Single(await TracksAsync("", id));

        Assert.Equal(67.9, (double)track["speedKmh"], tolerance: 0.5);
    }

    [Fact]
    public async Task A_storm_is_followed_from_a_250_m_block_into_a_1_km_block()
    {
        // A square of 4 × 4 kilometre cells, six of them further east five minutes later.
        var (fine, coarse) = (new byte[160 * 160], new byte[40 * 40]);
        Enumerable.Range(80, 16).ToList().ForEach(row => fine.AsSpan((row * 160) + 144, 16).Fill(102));
        Enumerable.Range(20, 4).ToList().ForEach(row => coarse.AsSpan((row * 40) + 2, 4).Fill(102));
        byte[] Mosaic(string time, byte[] west, byte[] east) => MadeMosaic.Message(
            MadeMosaic.Block(MadeMosaic.TokyoRow, MadeMosaic.TokyoColumn, west, time),
            MadeMosaic.Block(MadeMosaic.TokyoRow, MadeMosaic.TokyoColumn + 1, east, time));
        await server.StoreAsync(
            Mosaic("2020-01-01T00:00Z", fine, new byte[coarse.Length]), Mosaic("2020-01-01T00:05Z", new byte[fine.Length], coarse));

        var track = Assert.Single(await TracksAsync("", "intensity-250m"));

        Assert.Equal([256, 256], track["steps"].Each<int>("cells"));
        Assert.Equal(81.3, (double)track["speedKmh"], tolerance: 0.5);
    }

    private static string Life(JsonNode track) => $"{((string)track["start"])[11..16]}-{((string)track["end"])[11..16]}";

    private Task StoreAsync(int[] steps, Func<int, Blob[]> scene) => server.StoreAsync(steps.Select(n => Made.Frame(
        Instant.Format(Start.AddMinutes(10 * n)),
        levels => Array.ForEach(scene(n), blob =>
            levels.Paint(Made.TokyoRow + blob.Down, Made.TokyoColumn + blob.Across, blob.Rows, blob.Columns, blob.Level)))));

    private async Task<JsonNode[]> TracksAsync(string query = "", string product = "vil") =>
        [.. (await server.GetAsync($"v1/{product}/tracks?{query}"))["features"].AsArray().Select(track => track["properties"])];

    private sealed record Blob(int Down, int Across, int Rows, int Columns, byte Level);
}
