using System.Text.Json.Nodes;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Radar.Times;
using JmaVil.Grib;

namespace JmaVil.Tests.Web;

/// <summary>Scores tracks on real storms whose true links are known. docs/develop/methods.md has the method.</summary>
[Slow]
public class TrackScoreTests(ITestOutputHelper output)
{
    private const int Rows = 3360, Columns = Made.Columns, Drift = 10, FewestCells = 6;

    /// <summary>Each lays the field down another way, and is its own inverse. The storms lie in the square that is transposed.</summary>
    private static readonly Dictionary<string, Func<Cell, Cell>> Turns = new()
    {
        ["as given"] = cell => cell,
        ["half turn"] = cell => new Cell(Rows - 1 - cell.Row, Columns - 1 - cell.Column),
        ["transposed"] = cell => cell.Row < Columns ? new Cell(cell.Column, cell.Row) : cell,
    };

    [Theory]
    [InlineData("as given")]
    [InlineData("half turn")]
    [InlineData("transposed")]
    public async Task Nine_in_ten_links_are_right_and_found_and_an_added_drift_shows_in_the_speed(string way)
    {
        var turn = Turns[way];
        var (observed, fast) = (await FollowAsync("observed", 0, way), await FollowAsync("fast", Drift, way));

        // The drift in km/h, where the middle storm lies.
        var (from, to) = (turn(new Cell(0, 0)), turn(new Cell(0, Drift)));
        var latitude = Median(fast.Select(track => (double)track["steps"][0]["lat"]));
        var east = 6 * (to.Column - from.Column) * 111.4 / 80 * Math.Cos(double.DegreesToRadians(latitude));
        var north = 6 * (from.Row - to.Row) * 111.0 / 120;
        double Along(JsonNode[] tracks) => Median(tracks.Where(track => track["bearing"] is not null).Select(track =>
            (double)track["speedKmh"] * Math.Cos(double.DegreesToRadians((double)track["bearing"]) - Math.Atan2(east, north))));
        output.WriteLine($"{way}: a drift of {double.Hypot(east, north):F1} km/h adds {Along(fast) - Along(observed):F1}");
        Assert.InRange((Along(fast) - Along(observed)) / double.Hypot(east, north), 0.9, 1.1);
    }

    [Fact]
    public async Task Each_storm_of_each_frame_is_a_step_of_exactly_one_track()
    {
        await using var server = await TestServer.StartAsync($"import={Needs.Data("tracks/observed")}");
        static string Facts(JsonNode storm) => $"{storm["maxLat"]} {storm["maxLon"]} {storm["max"]} {storm["cells"]} {storm["areaKm2"]}";

        var tracks = await TracksAsync(server);

        Assert.Distinct(tracks.Select(track => (string)track["id"]));
        Assert.Equal(tracks.Select(track => (double)track["max"]).OrderDescending(), tracks.Select(track => (double)track["max"]));
        var frames = tracks.SelectMany(track => track["steps"].AsArray()).GroupBy(step => (string)step["time"]).ToList();
        Assert.Equal(8, frames.Count);
        foreach (var steps in frames)
        {
            var storms = (await server.GetAsync($"v1/vil/storms?time={steps.Key}"))["features"].AsArray();
            Assert.Equal(storms.Select(storm => Facts(storm["properties"])).Order(), steps.Select(Facts).Order());
        }
    }

    private static double Median(IEnumerable<double> numbers) => numbers.Order().ToList() is var sorted ? sorted[sorted.Count / 2] : 0;

    private static async Task<JsonNode[]> TracksAsync(Api server) =>
        [.. (await server.GetAsync("v1/vil/tracks"))["features"].AsArray().Select(track => track["properties"])];

    private static byte[] Turned(GribMessage message, byte[] levels, Func<Cell, Cell> turn)
    {
        var turned = new byte[levels.Length];
        Array.Fill(turned, Level.NoEcho);
        for (var at = 0; levels.AsSpan(at).IndexOfAnyExceptInRange(Level.Missing, Level.NoEcho) is var gap and >= 0; at++)
        {
            at += gap;
            turned[Grid.OneKilometre.IndexOf(turn(new Cell(at / Columns, at % Columns)))] = levels[at];
        }

        return FrameWriter.Write(Product.Vil, message.Identification.ReferenceTime, message.Fields[0].Table, turned);
    }

    /// <summary>The cells of the storm around a cell, by a flood fill of those at 10 kg/m² or more.</summary>
    private static HashSet<Cell> StormAt(byte[] levels, Cell seed)
    {
        var (cells, edge) = (new HashSet<Cell> { seed }, new Queue<Cell>([seed]));
        while (edge.TryDequeue(out var cell))
        {
            Enumerable.Range(0, 9).Select(n => new Cell(cell.Row + (n / 3) - 1, cell.Column + (n % 3) - 1))
                .Where(next => next is { Row: >= 0 and < Rows, Column: >= 0 and < Columns })
                .Where(next => levels[Grid.OneKilometre.IndexOf(next)] >= 22 && cells.Add(next)).ToList().ForEach(edge.Enqueue);
        }

        return cells;
    }

    private async Task<JsonNode[]> FollowAsync(string run, int drift, string way)
    {
        var files = Enumerable.Range(0, 8).Select(n => File.ReadAllBytes(Needs.Data($"tracks/{run}/{n}.bin"))).ToList();
        var messages = files.ConvertAll(file => GribMessage.Parse(file));
        var levels = messages.ConvertAll(message => message.Fields[0].Decode());
        await using var server = await TestServer.WithFramesAsync(
            way == "as given" ? files : messages.Select((message, n) => Turned(message, levels[n], Turns[way])));
        var tracks = await TracksAsync(server);

        // The truth names a storm by its frame and its first cell in the observed run.
        int FrameOf(JsonNode step) => messages.FindIndex(each => Instant.Format(each.Identification.ReferenceTime) == (string)step["time"]);
        string NameOf(JsonNode step)
        {
            var peak = Turns[way](Grid.OneKilometre.CellAt(new Position((decimal)step["maxLat"], (decimal)step["maxLon"])).Value);
            var (row, column) = StormAt(levels[FrameOf(step)], peak).MinBy(Grid.OneKilometre.IndexOf);
            return $"{FrameOf(step)}[{row},{(column + Columns - (drift * FrameOf(step))) % Columns}]";
        }

        var truth = JsonNode.Parse(File.ReadAllText(Needs.Data("tracks/links.json"))).AsArray();
        var trueLinks = truth.SelectMany(row => row["from"].AsArray(), (row, from) =>
            ($"{(int)row["frame"] - 1}{from.ToJsonString()}", $"{row["frame"]}{row["storm"].ToJsonString()}")).ToHashSet();
        var stepsById = tracks.ToDictionary(track => (string)track["id"], track => track["steps"].AsArray());
        var links = (from track in tracks
                     from step in track["steps"].AsArray()
                     let line = step == track["steps"][0] ? (string)track["parents"].AsArray().FirstOrDefault() : (string)track["id"]
                     where line is not null
                     let before = stepsById[line].Single(each => FrameOf(each) == FrameOf(step) - 1)
                     where (int)step["cells"] >= FewestCells && (int)before["cells"] >= FewestCells
                     select (NameOf(before), NameOf(step))).ToList();

        double right = links.Count(trueLinks.Contains);
        var (precision, recall) = (right / links.Count, right / truth.Count(row => row["from"].AsArray().Count > 0));
        output.WriteLine($"{run}, {way}: precision {precision:F3}, recall {recall:F3}");
        Assert.All([precision, recall], score => Assert.InRange(score, 0.9, 1));
        return tracks;
    }
}
