using System.Collections.Concurrent;
using CsCheck;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Rendering.Tiles;

namespace JmaVil.Tests.Core;

public class TileDrawingTests
{
    private const double HalfWorld = 20_037_508.342789244;

    private static readonly Frame[] Frames = [Scattered(Product.Vil), Scattered(Product.EchoTop)];
    private static readonly Frame Mosaic = Made.Decode(MadeMosaic.AroundTokyo("2020-01-01T00:00Z", seed: 3).Message);

    /// <summary>Each cell is asked for by itself, once.</summary>
    private static readonly ConcurrentDictionary<(Frame, int Row), byte[]> PlainRows = [];

    private static readonly Gen<MapView> Maps = Views(
        Gen.OneOf(Gen.Int[19_000, 49_000], Gen.OneOfConst(20_000, 48_000)).Select(lat => lat / 1000.0),
        Gen.OneOf(Gen.Int[117_000, 151_000], Gen.OneOfConst(118_000, 150_000)).Select(lon => lon / 1000.0), widest: 60);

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

        using var sample = TileSample.Take(frame.Classes, tile, resampling);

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

    [Fact]
    public void A_map_of_any_box_and_size_equals_a_plain_one()
    {
        var ofMosaic = Views(
            Gen.Int[35_300, 36_400].Select(lat => lat / 1000.0), Gen.Int[139_000, 140_500].Select(lon => lon / 1000.0), widest: 5);
        var maps = Gen.OneOf(Gen.Select(Gen.OneOfConst(Frames), Maps), Gen.Select(Gen.Const(Mosaic), ofMosaic));
        Gen.Select(maps, Gen.Enum<Resampling>()).Holds(240, given =>
        {
            var ((frame, view), resampling) = given;

            var png = DrawMap(frame, view, TileOptions.Parse(frame.Product, "levels", $"{resampling}".ToLowerInvariant()));

            Assert.True(PlainSample(frame, view, resampling).AsSpan().SequenceEqual(Pictures.Greys(png)));
        });
    }

    [Fact]
    public void A_map_of_any_width_holds_the_colour_of_each_pixels_value() =>
        Gen.Select(Maps, Gen.OneOfConst(1, 3, 8, 15, 100)).Holds(60, given => CheckColors(
            PlainSample(Frames[0], given.Item1, Resampling.Max), given.Item2, options => DrawMap(Frames[0], given.Item1, options)));

    [Fact]
    public void A_map_of_a_tiles_box_is_that_tile()
    {
        var overTokyo = Enumerable.Range(2, 15).Select(zoom => Pictures.Locate(35.7, 139.7, zoom).Tile.Split('/'))
            .Select(parts => (Mosaic, TileAddress.Parse(parts[0], parts[1], parts[2])));
        foreach (var (frame, tile) in Gen.Select(Gen.OneOfConst(Frames), Tiles).Cases(150).Concat(overTokyo))
        {
            foreach (var options in ((string[])["max", "nearest"]).Select(rule => TileOptions.Parse(frame.Product, "levels", rule)))
            {
                var side = 2 * HalfWorld / (1 << tile.Zoom);
                var (west, north) = ((tile.X * side) - HalfWorld, HalfWorld - (tile.Y * side));

                var map = DrawMap(frame, new MapView(true, west, north - side, west + side, north, tile.Size, tile.Size), options);

                Assert.True(TileRenderer.Draw(frame, tile, options, TileFormat.Png).AsSpan().SequenceEqual(map), $"{tile} {options.Key}");
            }
        }
    }

    private static void CheckColors(TileAddress tile, int classCount, TileFormat format) => CheckColors(
        PlainSample(Frames[0], tile, Resampling.Max), classCount, options => TileRenderer.Draw(Frames[0], tile, options, format));

    private static void CheckColors(byte[] levels, int classCount, Func<TileOptions, byte[]> draw)
    {
        var classes = Enumerable.Range(0, classCount)
            .Select(i => (From: i * 250 / classCount, Rgba: (uint)(0x10203080 + (i * 0x00010100) + (i % 2 * 0x7f)))).ToArray();
        var options = TileOptions.Parse(Product.Vil, colors: string.Join(',', classes.Select(each => $"{each.From}:{each.Rgba:x8}")));
        var colorOf = Enumerable.Range(0, 253)
            .Select(level => level < 2 ? 0 : classes.Last(each => each.From <= VilLevels.Table.ValueOf(level)).Rgba).ToArray();

        var colors = Pictures.Colors(draw(options));

        Assert.True(Array.ConvertAll(levels, level => colorOf[level]).AsSpan().SequenceEqual(colors));
    }

    private static byte[] PlainSample(Frame frame, TileAddress tile, Resampling resampling)
    {
        var world = (double)((long)tile.Size << tile.Zoom);
        return PlainSample(
            frame, resampling, tile.Size, tile.Size, x => ((((long)tile.X * tile.Size) + x) * 360 / world) - 180,
            y => LatitudeOf(1 - (2 * (((long)tile.Y * tile.Size) + y) / world)));
    }

    private static byte[] PlainSample(Frame frame, MapView view, Resampling resampling)
    {
        double X(double x) => view.West + ((view.East - view.West) * x / view.Width);
        double Y(double y) => view.North - ((view.North - view.South) * y / view.Height);
        return PlainSample(
            frame, resampling, view.Width, view.Height, view.IsMercator ? x => X(x) / HalfWorld * 180 : X,
            view.IsMercator ? y => LatitudeOf(Y(y) / HalfWorld) : Y);
    }

    /// <summary>The rule as it is written, with each pixel's edges turned into degrees.</summary>
    private static byte[] PlainSample(
        Frame frame, Resampling resampling, int width, int height, Func<double, double> longitudeAt, Func<double, double> latitudeAt)
    {
        int[] CellsOf(Func<double, double> at, int pixel, int count)
        {
            var (from, to, under) = (at(pixel), at(pixel + 1), (int)Math.Floor(at(pixel + 0.5)));
            var inside = new List<int>();
            for (var cell = 0; resampling == Resampling.Max && cell < count; cell++)
            {
                if (cell + 0.5 >= from && cell + 0.5 < to)
                {
                    inside.Add(cell);
                }
            }

            return inside.Count > 0 ? [.. inside] : under >= 0 && under < count ? [under] : [];
        }

        var (grid, pixels) = (frame.Grid, new byte[width * height]);
        var columns = Enumerable.Range(0, width)
            .Select(x => CellsOf(at => (longitudeAt(at) - 118) * grid.ColumnsPerDegree, x, grid.Columns)).ToArray();
        for (var y = 0; y < height; y++)
        {
            foreach (var row in CellsOf(at => (48 - latitudeAt(at)) * grid.RowsPerDegree, y, grid.Rows))
            {
                var levels = PlainRows.GetOrAdd(
                    (frame, row), _ => [.. Enumerable.Range(0, grid.Columns).Select(column => frame.LevelAt(new Cell(row, column)))]);
                for (var x = 0; x < width; x++)
                {
                    foreach (var column in columns[x])
                    {
                        pixels[(y * width) + x] = Math.Max(pixels[(y * width) + x], levels[column]);
                    }
                }
            }
        }

        return pixels;
    }

    /// <summary>From a northing of -1 to 1.</summary>
    private static double LatitudeOf(double northing) => Math.Atan(Math.Sinh(Math.PI * northing)) * 180 / Math.PI;

    private static byte[] DrawMap(Frame frame, MapView view, TileOptions options) =>
        MapRenderer.Draw([(frame, options)], view, background: 0, asJpeg: false);

    /// <summary>Boxes of any shape around a place, from metres wide up to the degrees given, in either projection.</summary>
    private static Gen<MapView> Views(Gen<double> latitudes, Gen<double> longitudes, double widest)
    {
        var halves = Gen.OneOf(Gen.Int[0, 400], Gen.Int[0, 1200]).Select(step => widest / 2 / Math.Exp(step / 100.0));
        var sides = Gen.OneOf(Gen.Int[1, 40], Gen.Int[1, 700]);
        return Gen.Select(Gen.Bool, latitudes, longitudes, halves, halves, sides, sides, (inMetres, lat, lon, across, up, width, height) =>
        {
            // Off any tie, which the plain rule would settle by rounding.
            (double, double) Corner(int sign) => (lon + (sign * across) + 1.7e-7, lat + (sign * up) + 1.3e-7) is var (x, y) && inMetres
                ? (x / 180 * HalfWorld, Math.Asinh(Math.Tan(y * Math.PI / 180)) / Math.PI * HalfWorld)
                : (x, y);
            var ((west, south), (east, north)) = (Corner(-1), Corner(1));
            return new MapView(inMetres, west, south, east, north, width, height);
        });
    }

    private static Frame Scattered(Product product)
    {
        var bytes = Made.Frame("2020-01-01T00:00Z", levels => levels.Scatter(seed: 1, longestRun: 200), product);
        return Made.Decode(bytes);
    }
}
