using System.Collections.Concurrent;
using JmaVil.Core.Grids;

namespace JmaVil.Core.Tiles;

/// <summary>Neighbouring pixels of one axis that all show the same range of cells.</summary>
internal readonly record struct Band(int FirstCell, int Cells, int Pixels);

/// <summary>
/// Maps one axis of a tile onto one axis of a grid. Web Mercator is separable: columns depend on x alone and rows on y alone.
/// The cells' places are projected once for each grid, so no tile needs trigonometry.
/// </summary>
internal sealed class TileAxis
{
    private static readonly ConcurrentDictionary<Grid, (TileAxis Columns, TileAxis Rows)> ByGrid = new();

    private readonly double[] edges;
    private readonly double[] centres;
    private readonly double worldStart;
    private readonly double worldLength;

    /// <summary>Takes the place of a point so many cells along the axis, and the world's extent in the same measure.</summary>
    private TileAxis(int cells, Func<double, double> place, double worldStart, double worldLength)
    {
        edges = [.. Enumerable.Range(0, cells + 1).Select(edge => place(edge))];
        centres = [.. Enumerable.Range(0, cells).Select(cell => place(cell + 0.5))];
        this.worldStart = worldStart;
        this.worldLength = worldLength;
    }

    // Columns are measured in cells, where every pixel edge is an exact double, so that a tie is a tie.
    public static (TileAxis Columns, TileAxis Rows) Of(Grid grid) => ByGrid.GetOrAdd(grid, static grid => (
        new TileAxis(grid.Columns, columns => columns, (-180 - grid.West) * grid.ColumnsPerDegree, 360 * grid.ColumnsPerDegree),
        new TileAxis(grid.Rows, rows => MercatorY(grid.LatitudeAt(rows)), worldStart: 0, worldLength: 1)));

    /// <summary>Divides a tile's pixels into bands. Pixels beyond the grid are in none.</summary>
    /// <returns>The bands, and the number of pixels before the first.</returns>
    public ReadOnlySpan<Band> Divide(int zoom, int tile, int size, Resampling resampling, Span<Band> bands, out int margin)
    {
        var pixelLength = worldLength / ((long)size << zoom);
        var tileStart = worldStart + ((long)tile * size * pixelLength);
        var nextCentre = Array.BinarySearch(centres, tileStart) is var found && found >= 0 ? found : ~found;
        var count = margin = 0;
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
                first = CellUnder(pixelEnd - (pixelLength / 2), near: first);
                cells = first >= 0 && first < centres.Length ? 1 : 0;
            }

            if (cells == 0)
            {
                margin += count == 0 ? 1 : 0;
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

        return bands[..count];
    }

    /// <summary>From 0 at the world's north edge to 1 at its south edge.</summary>
    private static double MercatorY(double latitude) => 0.5 - (Math.Asinh(Math.Tan(double.DegreesToRadians(latitude))) / Math.Tau);

    /// <summary>-1 before the grid, and the number of cells after it.</summary>
    private int CellUnder(double place, int near)
    {
        var cell = near - 1;
        while (cell + 1 < edges.Length && edges[cell + 1] <= place)
        {
            cell++;
        }

        return cell;
    }
}
