using CsCheck;
using JmaVil.Core.Frames;
using JmaVil.Core.Grids;
using JmaVil.Core.Products;
using JmaVil.Core.Tiles;

namespace JmaVil.Core.Tests;

public class TileDrawingTests
{
    private static readonly Frame[] Frames = [Scattered(Product.Vil), Scattered(Product.EchoTop)];

    /// <summary>Tiles at any zoom, in and around the grid, and often on its rim.</summary>
    private static readonly Gen<TileAddress> Tiles = Gen.Select(
        Gen.OneOf(Gen.Int[0, 11], Gen.Int[0, 22]),
        Gen.OneOf(Gen.Int[19_000, 49_000], Gen.OneOfConst(20_000, 36_000, 48_000)),
        Gen.OneOf(Gen.Int[117_000, 151_000], Gen.OneOfConst(118_000, 135_000, 150_000)),
        Gen.OneOfConst(256, 256, 512),
        (zoom, lat, lon, size) => Pictures.Locate(lat / 1000.0, lon / 1000.0, zoom).Tile.Split('/') is var parts
            ? TileAddress.Parse(parts[0], parts[1], parts[2]) with { Size = size }
            : default);

    [Fact]
    public void The_fast_sampler_equals_a_plain_one() => Gen.Select(Tiles, Gen.Int[0, 1], Gen.Enum<Resampling>()).Holds(200, given =>
    {
        var (tile, frame, resampling) = (given.Item1, Frames[given.Item2], given.Item3);

        using var sample = TileSample.Take(frame, tile, resampling);

        Assert.True(PlainSample(frame, tile, resampling).AsSpan().SequenceEqual(sample.ToPixels()));
    });

    [Fact]
    public void A_PNG_holds_the_colour_of_each_pixels_value_at_every_palette_size() =>
        Gen.Select(Tiles, Gen.OneOfConst(1, 2, 3, 4, 8, 15, 16, 100, 250))
            .Holds(150, given => CheckColors(given.Item1, given.Item2, TileFormat.Png));

    [Fact]
    public void A_WebP_is_lossless() =>
        Gen.Select(Tiles, Gen.OneOfConst(1, 3, 8, 100)).Holds(12, given => CheckColors(given.Item1, given.Item2, TileFormat.Webp));

    [Fact]
    public void A_levels_PNG_holds_each_pixels_level() => Tiles.Holds(60, tile =>
    {
        var png = TileRenderer.Draw(Frames[0], tile, TileOptions.Parse(Product.Vil, style: "levels"), TileFormat.Png);

        Assert.Equal((8, 0), (png[24], png[25]));
        Assert.True(PlainSample(Frames[0], tile, Resampling.Max).AsSpan().SequenceEqual(Pictures.Greys(png)));
    });

    private static void CheckColors(TileAddress tile, int classCount, TileFormat format)
    {
        var classes = Enumerable.Range(0, classCount)
            .Select(i => (From: i * 250 / classCount, Rgba: (uint)(0x10203080 + (i * 0x00010100) + (i % 2 * 0x7f)))).ToArray();
        var options = TileOptions.Parse(Product.Vil, colors: string.Join(',', classes.Select(each => $"{each.From}:{each.Rgba:x8}")));
        var colorOf = Enumerable.Range(0, 253)
            .Select(level => level < 2 ? 0 : classes.Last(each => each.From <= VilLevels.Table.ValueOf(level)).Rgba).ToArray();

        var colors = Pictures.Colors(TileRenderer.Draw(Frames[0], tile, options, format));

        Assert.True(Array.ConvertAll(PlainSample(Frames[0], tile, Resampling.Max), level => colorOf[level]).AsSpan().SequenceEqual(colors));
    }

    /// <summary>The rule as it is written, with each pixel's edges turned into degrees.</summary>
    private static byte[] PlainSample(Frame frame, TileAddress tile, Resampling resampling)
    {
        var (grid, world) = (frame.Grid, (double)((long)tile.Size << tile.Zoom));
        double ColumnAt(double x) => (((((long)tile.X * tile.Size) + x) * 360 / world) - 180 - 118) * grid.ColumnsPerDegree;
        double RowAt(double y) =>
            (48 - (Math.Atan(Math.Sinh(Math.PI * (1 - (2 * (((long)tile.Y * tile.Size) + y) / world)))) * 180 / Math.PI))
            * grid.RowsPerDegree;
        int[] CellsOf(Func<double, double> at, int pixel, int count)
        {
            var (from, to, under) = (at(pixel), at(pixel + 1), (int)Math.Floor(at(pixel + 0.5)));
            var inside = Enumerable.Range(0, count)
                .Where(cell => resampling == Resampling.Max && cell + 0.5 >= from && cell + 0.5 < to).ToArray();
            return inside.Length > 0 ? inside : under >= 0 && under < count ? [under] : [];
        }

        var columns = Enumerable.Range(0, tile.Size).Select(x => CellsOf(ColumnAt, x, grid.Columns)).ToArray();
        var pixels = new byte[tile.Size * tile.Size];
        for (var y = 0; y < tile.Size; y++)
        {
            foreach (var row in CellsOf(RowAt, y, grid.Rows))
            {
                for (var x = 0; x < tile.Size; x++)
                {
                    foreach (var column in columns[x])
                    {
                        pixels[(y * tile.Size) + x] = Math.Max(pixels[(y * tile.Size) + x], frame.LevelAt(new Cell(row, column)));
                    }
                }
            }
        }

        return pixels;
    }

    private static Frame Scattered(Product product)
    {
        var bytes = Made.Frame("2020-01-01T00:00Z", levels => levels.Scatter(seed: 1, longestRun: 200), product);
        return Made.Decode(bytes);
    }
}
