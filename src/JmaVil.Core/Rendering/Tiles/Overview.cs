using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Pieces;

namespace JmaVil.Core.Rendering.Tiles;

/// <summary>
/// A mosaic's highest level in each pixel of zoom 5, made when a wider tile is first asked for and kept as long as its cells are.
/// Each pixel of a wider tile is made of whole pixels of that zoom, so the tile is exactly as if drawn from the cells.
/// </summary>
internal sealed class Overview
{
    private const int Zoom = 5;

    private static readonly ConditionalWeakTable<ClassGrid, Overview> ByCells = [];
    private static readonly ConcurrentDictionary<Grid, Layout> ByGrid = new();

    private readonly Layout layout;
    private readonly byte[] levels;

    private Overview(ClassGrid cells)
    {
        layout = ByGrid.GetOrAdd(
            cells.Grid, static grid => new(TileAxis.Of(grid).Columns.Coarsen(Zoom), TileAxis.Of(grid).Rows.Coarsen(Zoom)));
        using var sample = TileSample.Take(cells.ReadHighest, layout.Columns.Pixels, layout.Rows.Pixels);
        levels = sample.PaddedValues.ToArray();
    }

    public (TileAxis Columns, TileAxis Rows) Axes => (layout.Columns.Axis, layout.Rows.Axis);

    /// <summary>Null if the tile is drawn from the cells.</summary>
    public static Overview? For(ClassGrid cells, TileAddress tile) =>
        (long)tile.Size << tile.Zoom <= TileAddress.StandardSize << Zoom && cells.Grid.CellCount > Grid.OneKilometre.CellCount
            ? ByCells.GetValue(cells, static cells => new Overview(cells))
            : null;

    public ReadOnlySpan<byte> ReadHighest(Window window, Span<byte> scratch)
    {
        var width = layout.Columns.Pixels.Bands.Length;
        return Maximum.OfRows(levels.AsSpan((window.FirstRow * width) + window.FirstColumn), width, window.Rows, scratch[..window.Columns]);
    }

    private sealed record Layout((PixelBands Pixels, TileAxis Axis) Columns, (PixelBands Pixels, TileAxis Axis) Rows);
}
