using System.Text.RegularExpressions;
using JmaVil.Core.Demo;
using JmaVil.Core.Frames;
using JmaVil.Core.Grids;
using JmaVil.Core.Tiles;
using JmaVil.Core.Times;
using JmaVil.Grib;

namespace JmaVil.Benchmarks;

/// <summary>The frame that is measured, and its tiles of zooms 5 to 10 that hold the centre of an echo cell.</summary>
internal sealed record Work(byte[] Message, GribField Field, Frame Frame, List<TileAddress> Tiles)
{
    public string Route => $"v1/{Frame.Product}";

    public static Work Load(string? path)
    {
        var bytes = path is null ? SyntheticWeather.MessageAt(Made.Time("2025-08-01T06:00Z")) : Expected.Unpacked(path);
        var (frame, message) = (Made.Decode(bytes), GribMessage.Parse(bytes));
        var tiles = from centre in EchoesIn(frame).Select(frame.Grid.CentreOf)
                    from zoom in Enumerable.Range(5, 6)
                    select Pictures.Locate(centre.Latitude, centre.Longitude, zoom).Tile;
        var addresses = tiles.Distinct().Order().Select(tile => tile.Split('/'))
            .Select(parts => TileAddress.Parse(parts[0], parts[1], parts[2]));
        return new Work(bytes, message.Fields[0], frame, [.. addresses]);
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

    private static IEnumerable<Cell> EchoesIn(Frame frame) =>
        from row in Enumerable.Range(0, frame.Grid.Rows)
        from cell in Enumerable.Range(0, frame.Grid.Columns).Select(column => new Cell(row, column))
        where frame.LevelAt(cell) >= Level.FirstEcho
        select cell;
}
