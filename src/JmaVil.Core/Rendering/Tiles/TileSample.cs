using System.Buffers;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;

namespace JmaVil.Core.Rendering.Tiles;

/// <summary>
/// The levels that a tile shows, one for each pair of a row band and a column band. Zoomed in, that is one level for each
/// cell instead of each pixel, which saves work in the palette and the encoder.
/// </summary>
internal readonly struct TileSample : IDisposable
{
    private readonly byte[] values;

    private TileSample(PixelBands columns, PixelBands rows)
    {
        Columns = columns;
        Rows = rows;
        values = ArrayPool<byte>.Shared.Rent((rows.Bands.Length * columns.Bands.Length) + Palette.Padding);
    }

    /// <summary>Gives the highest level in each column of a window, as <see cref="ClassGrid.ReadHighest"/> does.</summary>
    public delegate ReadOnlySpan<byte> Source(Window window, Span<byte> scratch);

    public PixelBands Columns { get; }

    public PixelBands Rows { get; }

    /// <summary>The levels by rows, then <see cref="Palette.Padding"/> bytes. A palette overwrites them with its indexes.</summary>
    public Span<byte> PaddedValues => values.AsSpan(0, (Rows.Bands.Length * Columns.Bands.Length) + Palette.Padding);

    public static TileSample Take(ClassGrid classes, TileAddress tile, Resampling resampling)
    {
        var overview = resampling == Resampling.Max ? Overview.For(classes, tile) : null;
        var (columns, rows) = overview?.Axes ?? TileAxis.Of(classes.Grid);
        return Take(
            overview is null ? classes.ReadHighest : overview.ReadHighest,
            columns.Divide(tile.Zoom, tile.X, tile.Size, resampling), rows.Divide(tile.Zoom, tile.Y, tile.Size, resampling));
    }

    public static TileSample Take(Source read, PixelBands columns, PixelBands rows)
    {
        var sample = new TileSample(columns, rows);
        Span<byte> scratch = stackalloc byte[columns.Cells + RowDownsampler.Padding];
        for (var index = 0; index < rows.Bands.Length && columns.Cells > 0; index++)
        {
            var band = rows.Bands[index];
            var cells = read(new Window(band.FirstCell, columns.FirstCell, band.Cells, columns.Cells), scratch);
            if (columns.Cells == columns.Bands.Length)
            {
                cells.CopyTo(sample.Row(index));
            }
            else
            {
                columns.Downsampler.Downsample(cells, scratch, sample.values.AsSpan(index * columns.Bands.Length));
            }
        }

        return sample;
    }

    public Span<byte> Row(int band) => values.AsSpan(band * Columns.Bands.Length, Columns.Bands.Length);

    /// <summary>Writes a byte for each pixel of a row band, and up to <see cref="RowUpsampler.Padding"/> bytes of padding.</summary>
    public void ExpandRow(int band, Span<byte> pixels)
    {
        if (Columns.Bands.Length == Columns.Pixels)
        {
            Row(band).CopyTo(pixels);
        }
        else
        {
            Columns.Upsampler.Upsample(values.AsSpan(band * Columns.Bands.Length), pixels);
        }
    }

    /// <summary>One byte a pixel, with 0 beyond the grid.</summary>
    public byte[] ToPixels()
    {
        var pixels = new byte[Columns.Pixels * Rows.Pixels];
        Span<byte> line = stackalloc byte[Columns.Pixels + RowUpsampler.Padding];
        for (int band = 0, y = Rows.Margin; band < Rows.Bands.Length; band++)
        {
            ExpandRow(band, line);
            for (var end = y + Rows.Bands[band].Pixels; y < end; y++)
            {
                line[..Columns.Pixels].CopyTo(pixels.AsSpan(y * Columns.Pixels));
            }
        }

        return pixels;
    }

    public void Dispose() => ArrayPool<byte>.Shared.Return(values);
}
