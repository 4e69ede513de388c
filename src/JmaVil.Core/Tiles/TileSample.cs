using System.Buffers;
using JmaVil.Core.Frames;
using JmaVil.Core.Grids;

namespace JmaVil.Core.Tiles;

/// <summary>
/// The levels that a tile shows, one for each crossing of a row band and a column band. Zoomed in, that is one for each
/// cell and not for each pixel, so all later steps have little to do.
/// </summary>
internal readonly ref struct TileSample : IDisposable
{
    private readonly Band[] bands;
    private readonly byte[] values;

    private TileSample(Grid grid, TileAddress tile, Resampling resampling)
    {
        var (columnAxis, rowAxis) = TileAxis.Of(grid);
        Size = tile.Size;
        bands = ArrayPool<Band>.Shared.Rent(2 * Size);
        Columns = columnAxis.Divide(tile.Zoom, tile.X, Size, resampling, bands.AsSpan(0, Size), out var left);
        Rows = rowAxis.Divide(tile.Zoom, tile.Y, Size, resampling, bands.AsSpan(Size, Size), out var top);
        (Left, Top) = (left, top);
        values = ArrayPool<byte>.Shared.Rent(Rows.Length * Columns.Length);
    }

    public int Size { get; }

    /// <summary>The pixels west of the grid.</summary>
    public int Left { get; }

    /// <summary>The pixels north of the grid.</summary>
    public int Top { get; }

    public ReadOnlySpan<Band> Columns { get; }

    public ReadOnlySpan<Band> Rows { get; }

    /// <summary>Levels, row band by row band, until a palette turns them into its indexes.</summary>
    public Span<byte> Values => values.AsSpan(0, Rows.Length * Columns.Length);

    public static TileSample Take(Frame frame, TileAddress tile, Resampling resampling)
    {
        var sample = new TileSample(frame.Grid, tile, resampling);
        if (sample.Values.IsEmpty)
        {
            return sample;
        }

        var west = sample.Columns[0].FirstCell;
        Span<byte> highest = stackalloc byte[sample.Columns[^1].FirstCell + sample.Columns[^1].Cells - west];
        for (var index = 0; index < sample.Rows.Length; index++)
        {
            var band = sample.Rows[index];
            var cells = frame.ReadHighest(new Window(band.FirstCell, west, band.Cells, highest.Length), highest);
            Narrow(cells, sample.Columns, sample.Row(index));
        }

        return sample;
    }

    public Span<byte> Row(int band) => values.AsSpan(band * Columns.Length, Columns.Length);

    /// <summary>One byte a pixel, with 0 beyond the grid.</summary>
    public byte[] ToPixels()
    {
        var pixels = new byte[Size * Size];
        var spreader = new Spreader(this, stackalloc byte[Spreader.ScratchLength(Size)]);
        for (int band = 0, y = Top; band < Rows.Length; band++)
        {
            for (var end = y + Rows[band].Pixels; y < end; y++)
            {
                spreader.Spread(Row(band), pixels.AsSpan(y * Size, Size));
            }
        }

        return pixels;
    }

    public void Dispose()
    {
        ArrayPool<Band>.Shared.Return(bands);
        ArrayPool<byte>.Shared.Return(values);
    }

    /// <summary>Takes the highest level in each column band.</summary>
    private static void Narrow(ReadOnlySpan<byte> cells, ReadOnlySpan<Band> columns, Span<byte> values)
    {
        if (cells.Length == values.Length)
        {
            cells.CopyTo(values);
            return;
        }

        if (!cells.ContainsAnyExcept(cells[0]))
        {
            values.Fill(cells[0]);
            return;
        }

        var west = columns[0].FirstCell;
        for (var column = 0; column < values.Length; column++)
        {
            byte highest = 0;
            foreach (var level in cells.Slice(columns[column].FirstCell - west, columns[column].Cells))
            {
                highest = Math.Max(highest, level);
            }

            values[column] = highest;
        }
    }
}
