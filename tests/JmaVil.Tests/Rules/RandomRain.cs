using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Products;
using JmaVil.Grib;

namespace JmaVil.Tests.Rules;

/// <summary>Random rain on a few cells near Tokyo, in spells and lulls, with missing cells, absent frames and two level tables.</summary>
internal sealed class RandomRain
{
    private const int Rows = 2, Columns = 3, DryKinds = 4;

    private static readonly LevelTable[] Tables =
        [new(2, [0, 10, 25, 75, 150, 205, 333, 1250, 4050]), new(1, [0, 4, 10, 20, 30, 50, 120, 300, 800])];

    private readonly Random random;
    private readonly (byte[] Message, decimal?[] Values, LevelTable Table)[] kinds;
    private readonly SortedDictionary<DateTime, decimal?[]> stored = [];
    private readonly Dictionary<DateTime, LevelTable> tables = [];
    private bool isWet;

    public RandomRain(Product product, int seed)
    {
        (Product, random) = (product, new Random(seed));

        // The cells lie across two strips of the 1 km grid, and across four coarse cells of a mosaic's block.
        Window = product == Product.Intensity250M
            ? new Window((MadeMosaic.TokyoRow * 160) + 3, (MadeMosaic.TokyoColumn * 160) + 2, Rows, Columns)
            : new Window(1471, Made.TokyoColumn, Rows, Columns);
        kinds = [.. Enumerable.Range(0, 14).Select(Make)];
    }

    public Product Product { get; }

    public Window Window { get; }

    public List<DateTime> Times => [.. stored.Keys];

    public List<Cell> Cells =>
    [
        .. Enumerable.Range(0, Rows * Columns)
            .Select(at => new Cell(Window.FirstRow + (at / Columns), Window.FirstColumn + (at % Columns))),
    ];

    public string Box => $"bbox={string.Join(',', Product.Grid.EdgesOf(Window))}";

    /// <summary>Stores or replaces frames. The weather turns once in so many frames.</summary>
    public Task StoreAsync(Api server, IEnumerable<DateTime> times, int framesPerTurn) => server.StoreAsync(times.Select(time =>
    {
        isWet ^= random.Next(framesPerTurn) == 0;
        var kind = kinds[isWet ? random.Next(kinds.Length) : random.Next(DryKinds)];
        stored[time] = kind.Values;
        tables[time] = kind.Table;
        return kind.Message.At(time);
    }));

    public async Task DeleteAsync(Api server, DateTime time)
    {
        stored.Remove(time);
        (await server.WriteAsync(HttpMethod.Delete, $"v1/{Product}/frames/{time:s}Z")).EnsureSuccessStatusCode();
    }

    public bool HasTwoTables(DateTime after, DateTime to) =>
        stored.Keys.Where(time => time > after && time <= to).DistinctBy(time => tables[time]).Count() > 1;

    public List<PlainRain> PlainCells() =>
        [.. Cells.Select((_, at) => new PlainRain(Product, [.. stored.Select(frame => (frame.Key, frame.Value[at]))]))];

    public PlainRain PlainMean() => new(Product, [.. stored.Select(frame => (frame.Key, MeanOf(frame.Value)))]);

    /// <summary>The mean by area, over the cells that have a value.</summary>
    public decimal? MeanOf(IEnumerable<decimal?> values)
    {
        var seen = values.Zip(Cells, (value, cell) => (Value: value, Area: (decimal)Grs80.CellAreasOf(Product.Grid)[cell.Row]))
            .Where(cell => cell.Value is not null).ToList();
        return seen is [] ? null : seen.Sum(cell => cell.Value * cell.Area) / seen.Sum(cell => cell.Area);
    }

    /// <summary>The first kinds are dry, and one of those is all missing. The last cell never has rain.</summary>
    private (byte[] Message, decimal?[] Values, LevelTable Table) Make(int kind)
    {
        const string time = "2020-01-01T00:00Z";
        var (table, cells) = (Tables[kind % 7 == 6 ? 1 : 0], Cells);
        byte LevelOf(int at) => kind == 0 || (kind % 3 == 0 && at < 5 && random.Next(3) == 0) ? Level.Missing
            : kind < DryKinds || at == 5 ? Level.NoEcho
            : (byte)random.Next(1, random.Next(2) == 0 ? 5 : 10);
        var isMosaic = Product == Product.Intensity250M;
        var (side, step) = isMosaic && kind % 2 == 1 ? (40, 4) : (160, 1);
        int IndexOf(Cell cell) => isMosaic ? (cell.Row % 160 / step * side) + (cell.Column % 160 / step) : Product.Grid.IndexOf(cell);
        var levels = new byte[isMosaic ? side * side : Product.Grid.CellCount];
        foreach (var (at, cell) in cells.Index())
        {
            levels[IndexOf(cell)] = LevelOf(at);
        }

        var message = isMosaic
            ? MadeMosaic.Message(MadeMosaic.Block(MadeMosaic.TokyoRow, MadeMosaic.TokyoColumn, levels, time, table))
            : JmaVil.Core.Radar.Frames.FrameWriter.Write(Product, Made.Time(time), table, levels);
        return (message, [.. cells.Select(cell => (decimal?)table.ValueOf(levels[IndexOf(cell)]))], table);
    }

    /// <summary>Gives all later frames the first level table, so that their days can be summarised.</summary>
    public void KeepToOneTable() => (kinds[6], kinds[13]) = (kinds[5], kinds[12]);
}
