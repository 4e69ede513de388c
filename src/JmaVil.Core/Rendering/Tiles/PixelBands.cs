namespace JmaVil.Core.Rendering.Tiles;

/// <summary>Neighbouring pixels of one axis that all show the same range of cells.</summary>
internal readonly record struct Band(int FirstCell, int Cells, int Pixels);

/// <summary>One axis of a picture, divided into bands. It depends on no frame, so all tiles of a column or a row share one.</summary>
internal sealed class PixelBands
{
    private RowUpsampler? upsampler;
    private RowDownsampler? downsampler;

    public PixelBands(int pixels, int margin, Band[] bands)
    {
        Pixels = pixels;
        Margin = margin;
        Bands = bands;
        ExtendsBeyondGrid = bands.Sum(band => band.Pixels) < pixels;
        if (bands.Length > 0)
        {
            FirstCell = bands[0].FirstCell;
            Cells = bands[^1].FirstCell + bands[^1].Cells - FirstCell;
        }
    }

    public int Pixels { get; }

    /// <summary>The pixels before the first band. They, and those after the last, are beyond the grid.</summary>
    public int Margin { get; }

    public Band[] Bands { get; }

    public int FirstCell { get; }

    /// <summary>From the first band's first cell to the last band's last.</summary>
    public int Cells { get; }

    /// <summary>Whether any pixel is beyond the grid.</summary>
    public bool ExtendsBeyondGrid { get; }

    public RowUpsampler Upsampler => upsampler ??= new RowUpsampler(this);

    /// <summary>Needed only where a band has several cells, or cells lie between bands.</summary>
    public RowDownsampler Downsampler => downsampler ??= new RowDownsampler(Bands);
}
