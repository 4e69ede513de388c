using JmaVil.Core.Radar.Products;
using JmaVil.Grib;

namespace JmaVil.Testing;

/// <summary>Messages of the 250 m product. A block is named by its row and column on the lattice of 84 × 64.</summary>
internal static class MadeMosaic
{
    /// <summary>The block that holds Tokyo Station.</summary>
    public const int TokyoRow = 36, TokyoColumn = 43;

    public static GribField Block(double row, double column, byte[] levels, string time, LevelTable? table = null)
    {
        var side = (int)Math.Sqrt(levels.Length);
        var geometry = new GridGeometry(48 - (row / 3), 118 + (column / 2), 1.0 / 3 / side, 1.0 / 2 / side);
        var header = new ProductDefinition
        {
            Template = 50011,
            Category = 1,
            Number = 203,
            ForecastTime = -5,
            Period = new StatisticalPeriod { End = Made.Time(time), Length = 5 },
        };
        return GribField.Pack(GridDefinition.Create(geometry, side, side), header, table ?? VilLevels.Table, levels);
    }

    public static byte[] Message(params IEnumerable<GribField> blocks) =>
        new GribMessage(0, new Identification { ReferenceTime = blocks.First().Product.Period.End, ProductionStatus = 1 }, blocks).Write();

    /// <summary>The 3 × 3 blocks around Tokyo, each at random absent, coarse or fine, and uniform or not.</summary>
    /// <returns>The message, and its 480 × 480 cells written out plainly.</returns>
    public static (byte[] Message, byte[] Cells) AroundTokyo(
        string time, int seed, LevelTable? table = null, Action<byte[]>? alter = null, bool isWhole = false)
    {
        var (random, blocks, cells) = (new Random(seed), new List<GribField>(), new byte[480 * 480]);
        foreach (var at in Enumerable.Range(0, 9).OrderBy(_ => random.Next()).Take(isWhole ? 9 : random.Next(6, 10)).ToList())
        {
            var side = random.Next(2) == 0 ? 40 : 160;
            var levels = new byte[side * side].Scatter(random.Next(), highest: random.Next(2, 120), longestRun: 400);
            if (random.Next(4) == 0)
            {
                Array.Fill(levels, levels[0]);
            }

            alter?.Invoke(levels);
            blocks.Add(Block(TokyoRow - 1 + (at / 3), TokyoColumn - 1 + (at % 3), levels, time, table));
            for (var i = 0; i < 160 * 160; i++)
            {
                cells[(((at / 3 * 160) + (i / 160)) * 480) + (at % 3 * 160) + (i % 160)] =
                    levels[(i / 160 * side / 160 * side) + (i % 160 * side / 160)];
            }
        }

        return (Message(blocks), cells);
    }

    /// <summary>Those 480 × 480 cells as nine fine blocks.</summary>
    public static byte[] InFull(string time, byte[] cells) => Message(Enumerable.Range(0, 9).Select(at => Block(
        TokyoRow - 1 + (at / 3), TokyoColumn - 1 + (at % 3),
        [.. Enumerable.Range(at / 3 * 160, 160).SelectMany(row => cells.Skip((row * 480) + (at % 3 * 160)).Take(160))], time)));
}
