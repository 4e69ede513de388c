using System.Text.RegularExpressions;
using JmaVil.Core.Demo;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Radar.Times;
using JmaVil.Core.Rendering.Tiles;
using JmaVil.Grib;

namespace JmaVil.Benchmarks;

/// <summary>The frame that is measured, and its tiles from zoom 5 on that hold the centre of an echo cell.</summary>
internal sealed record Work(byte[] Message, GribField Field, Frame Frame, List<TileAddress> Tiles)
{
    /// <summary>The one tile of zoom 0, which needs every cell of the grid.</summary>
    public const string WholeMap = "tiles/latest/0/0/0.png";

    public string Route => $"v1/{Frame.Product}";

    public static Work Load(string? path, int lastZoom = 10)
    {
        var bytes = path is null ? SyntheticWeather.MessageAt(Made.Time("2025-08-01T06:00Z")) : Expected.Unpacked(path);
        var frame = Made.Decode(bytes);
        var finest = EchoesIn(frame).Select(frame.Grid.CentreOf)
            .Select(centre => Pictures.Locate(centre.Latitude, centre.Longitude, lastZoom).Tile).Distinct()
            .Select(tile => tile.Split('/')).Select(parts => TileAddress.Parse(parts[0], parts[1], parts[2]));
        var tiles = from tile in finest
                    from zoom in Enumerable.Range(5, lastZoom - 4)
                    select new TileAddress(zoom, tile.X >> (lastZoom - zoom), tile.Y >> (lastZoom - zoom));
        return new Work(bytes, GribMessage.Parse(bytes).Fields[0], frame, [.. tiles.Distinct().OrderBy(PathOf, StringComparer.Ordinal)]);
    }

    public static string PathOf(TileAddress tile) => $"{tile.Zoom}/{tile.X}/{tile.Y}.png";

    /// <summary>The server's peak and present resident memory, in MB.</summary>
    public static (double Peak, double Now) MemoryOf(ServerProcess server)
    {
        var status = File.ReadAllText($"/proc/{server.Child.Id}/status");
        double Read(string name) =>
            long.Parse(Regex.Match(status, $@"{name}:\s+(\d+) kB").Groups[1].ValueSpan, provider: null) * 1024 / 1e6;
        return (Read("VmHWM"), Read("VmRSS"));
    }

    public static async Task SummariesBuiltAsync(Api server)
    {
        while (!Regex.IsMatch(await server.Http.GetStringAsync("metrics"), @"(?m)^jmavil_summaries_pending(\{.*\})? 0\b"))
        {
            await Task.Delay(500);
        }
    }

    /// <summary>The time of the frame's copy so many steps of ten minutes before it.</summary>
    public DateTime TimeOf(int stepsBack) => Frame.Entry.Time.AddMinutes(-10 * stepsBack);

    public string TileRoute(int stepsBack = 0) => $"{Route}/tiles/{Instant.Stamp(TimeOf(stepsBack))}";

    /// <summary>The centres of a thousand cells with an echo, as queries, and their levels.</summary>
    public List<(string Query, byte Level)> Places()
    {
        var echoes = EchoesIn(Frame).ToList();
        return [.. from step in Enumerable.Range(0, 1000)
                   let cell = echoes[(int)((long)step * echoes.Count / 1000)]
                   let centre = Frame.Grid.CentreOf(cell)
                   select ($"lat={centre.Latitude}&lon={centre.Longitude}", Frame.LevelAt(cell))];
    }

    /// <summary>Uploads copies of the frame, oldest first, in bodies well within the limit.</summary>
    public async Task StoreCopiesAsync(Api server, int count)
    {
        foreach (var batch in Enumerable.Range(0, count).Reverse().Chunk(Math.Max(20_000_000 / Message.Length, 1)))
        {
            await server.StoreAsync(batch.Select(stepsBack => Message.At(TimeOf(stepsBack))));
        }
    }

    /// <summary>Asks for a tile from each of the copies, 16 at a time.</summary>
    public Task FetchTileOfEachAsync(Api server, int count) =>
        Parallel.ForAsync(0, count, new ParallelOptions { MaxDegreeOfParallelism = 16 }, async (stepsBack, cancel) => Assert.NotEmpty(
            await server.Http.GetByteArrayAsync($"{TileRoute(stepsBack)}/{PathOf(Tiles[stepsBack % Tiles.Count])}", cancel)));

    private static IEnumerable<Cell> EchoesIn(Frame frame) =>
        from row in Enumerable.Range(0, frame.Grid.Rows)
        from each in frame.Read(frame.Grid.Whole.RunOf(row), new byte[frame.Grid.Columns]).ToArray().Index()
            .Where(each => each.Item >= Level.FirstEcho)
        select new Cell(row, each.Index);
}
