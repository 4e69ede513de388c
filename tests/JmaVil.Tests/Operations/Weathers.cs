using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Products;
using JmaVil.Grib;

namespace JmaVil.Tests.Operations;

/// <summary>A few random frames, from which property tests fill an archive.</summary>
internal static class Weathers
{
    /// <summary>An empty frame, three with no missing cell in the square, six with some, and last one with another table.</summary>
    public static (Window Square, Weather[] Weathers) Of(Product product, Random random)
    {
        const string time = "2020-01-01T00:00Z";
        var isMosaic = product == Product.Intensity250M;
        var square = isMosaic
            ? new Window((MadeMosaic.TokyoRow - 1) * 160, (MadeMosaic.TokyoColumn - 1) * 160, 480, 480) : new Window(403, 500, 40, 40);
        Weather Make(int number)
        {
            var table = number == 10 ? new LevelTable(0, [.. Enumerable.Range(0, 252).Select(level => (ushort)level)]) : VilLevels.Table;
            void Shape(byte[] levels) => Array.ConvertAll(
                levels, level => (byte)(number == 0 ? 0 : number < 4 && level < 30 * number ? 1 : level)).CopyTo(levels, 0);
            if (isMosaic)
            {
                var (message, cells) = MadeMosaic.AroundTokyo(time, random.Next(), table, Shape, isWhole: number < 4);
                return new Weather(message, cells, table);
            }

            var patch = new byte[square.CellCount].Scatter(random.Next(), highest: random.Next(20, 120), longestRun: 300);
            Shape(patch);
            return new Weather(Made.Frame(time, levels =>
            {
                Array.Clear(levels);
                foreach (var (i, cell) in PlainHistory.CellsOf(square).Index())
                {
                    levels[product.Grid.IndexOf(cell)] = patch[i];
                }
            }, product, table), patch, table);
        }

        return (square, [.. Enumerable.Range(0, 11).Select(Make)]);
    }
}
