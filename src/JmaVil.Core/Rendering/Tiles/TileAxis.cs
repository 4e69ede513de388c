using System.Collections.Concurrent;
using JmaVil.Core.Radar.Grids;

namespace JmaVil.Core.Rendering.Tiles;

/// <summary>
/// Maps one axis of a tile onto one axis of a grid. Web Mercator is separable: columns depend on x alone and rows on y alone.
/// The cells' coordinates are projected once for each grid, so no tile needs trigonometry.
/// </summary>
internal sealed class TileAxis
{
    private static readonly ConcurrentDictionary<Grid, (TileAxis Columns, TileAxis Rows)> ByGrid = new();
    private static readonly ConcurrentDictionary<Grid, TileAxis> InDegrees = new();

    private readonly double[] edges;
    private readonly double[] centres;
    private readonly double worldStart;
    private readonly double worldLength;

    /// <summary>A direct-mapped cache of the bands of recent tiles.</summary>
    private readonly CacheEntry?[] cache = new CacheEntry[2048];

    /// <summary><paramref name="project"/> projects a distance in cells onto the axis. The world's extent is in the same unit.</summary>
    private TileAxis(int cells, Func<double, double> project, double worldStart, double worldLength)
        : this(
            [.. Enumerable.Range(0, cells + 1).Select(edge => project(edge))],
            [.. Enumerable.Range(0, cells).Select(cell => project(cell + 0.5))], worldStart, worldLength)
    {
    }

    private TileAxis(double[] edges, double[] centres, double worldStart, double worldLength) =>
        (this.edges, this.centres, this.worldStart, this.worldLength) = (edges, centres, worldStart, worldLength);

    /// <summary>On an axis measured in cells, where a point on a cell's edge goes: 1 to the next cell, -1 to the one before.</summary>
    private int EdgeOwner { get; init; }

    // Columns are measured in cells, where every pixel edge is an exact double, so that ties are detected exactly.
    public static (TileAxis Columns, TileAxis Rows) Of(Grid grid) => ByGrid.GetOrAdd(grid, static grid => (
        new TileAxis(grid.Columns, columns => columns, (-180 - grid.West) * grid.ColumnsPerDegree, 360 * grid.ColumnsPerDegree)
        { EdgeOwner = 1 },
        new TileAxis(grid.Rows, rows => MercatorY(grid.LatitudeAt(rows)), worldStart: 0, worldLength: 1)));

    /// <summary>The rows of a map in degrees. It has no tiles.</summary>
    public static TileAxis RowsInDegrees(Grid grid) =>
        InDegrees.GetOrAdd(grid, static grid => new TileAxis(grid.Rows, rows => rows, worldStart: 0, worldLength: 0) { EdgeOwner = -1 });

    /// <summary>From 0 at the world's north edge to 1 at its south edge.</summary>
    public static double MercatorY(double latitude) => 0.5 - (Math.Asinh(Math.Tan(double.DegreesToRadians(latitude))) / Math.Tau);

    /// <summary>Divides any range. Clients round its ends, so a pixel within 2 mm or so of a cell's edge counts as on it.</summary>
    public PixelBands DivideBetween(double start, double end, int size, Resampling resampling)
    {
        var pixelLength = (end - start) / size;
        var tie = EdgeOwner == 0 ? 0 : Math.Min(1.3e-6, pixelLength / 1000);
        return Divide(start - tie, pixelLength, size, resampling, centreShift: tie + (EdgeOwner * tie));
    }

    /// <summary>Divides a tile's pixels into bands. Pixels beyond the grid are in none.</summary>
    public PixelBands Divide(int zoom, int tile, int size, Resampling resampling)
    {
        var key = (zoom, tile, size, resampling);
        ref var slot = ref cache[(uint)key.GetHashCode() % cache.Length];
        if (slot is { } known && known.Key == key)
        {
            return known.Bands;
        }

        var pixelLength = worldLength / ((long)size << zoom);
        var bands = Divide(worldStart + ((long)tile * size * pixelLength), pixelLength, size, resampling);
        slot = new CacheEntry(key, bands);
        return bands;
    }

    /// <summary>The whole axis in the pixels of a zoom, and the axis that has those pixels for its cells.</summary>
    public (PixelBands Pixels, TileAxis Axis) Coarsen(int zoom)
    {
        var size = TileAddress.StandardSize << zoom;
        var bands = Divide(worldStart, worldLength / size, size, Resampling.Max);
        return (bands, new TileAxis(
            [.. bands.Bands.Select(band => edges[band.FirstCell]), edges[^1]],
            [.. bands.Bands.Select(band => centres[band.FirstCell])], worldStart, worldLength));
    }

    private PixelBands Divide(double tileStart, double pixelLength, int size, Resampling resampling, double centreShift = 0)
    {
        var bands = new Band[Math.Min(size, (2 * centres.Length) + 1)];
        var found = Array.BinarySearch(centres, tileStart);
        var nextCentre = found >= 0 ? found : ~found;
        var (count, margin) = (0, 0);
        for (var pixel = 0; pixel < size; pixel++)
        {
            // The centres in the pixel, its first edge included.
            var (first, pixelEnd) = (nextCentre, tileStart + ((pixel + 1) * pixelLength));
            while (nextCentre < centres.Length && centres[nextCentre] < pixelEnd)
            {
                nextCentre++;
            }

            var cells = nextCentre - first;
            if (cells == 0 || resampling == Resampling.Nearest)
            {
                first = CellUnder(pixelEnd - (pixelLength / 2) + centreShift, near: first);
                cells = first >= 0 && first < centres.Length ? 1 : 0;
            }

            if (cells == 0)
            {
                if (count == 0)
                {
                    margin++;
                }
            }
            else if (count > 0 && bands[count - 1] is var last && last.FirstCell == first && last.Cells == cells)
            {
                bands[count - 1] = last with { Pixels = last.Pixels + 1 };
            }
            else
            {
                bands[count++] = new Band(first, cells, Pixels: 1);
            }
        }

        return new PixelBands(size, margin, bands[..count]);
    }

    /// <summary>The cell that holds a coordinate: -1 before the grid, and the number of cells after it.</summary>
    private int CellUnder(double coordinate, int near)
    {
        var cell = near - 1;
        while (cell + 1 < edges.Length && edges[cell + 1] <= coordinate)
        {
            cell++;
        }

        return cell;
    }

    private sealed record CacheEntry((int, int, int, Resampling) Key, PixelBands Bands);
}
