using JmaVil.Core.Frames;

namespace JmaVil.Core.Tiles;

/// <summary>Neighbouring pixels of one axis that all show the same range of cells.</summary>
internal readonly record struct Band(int FirstCell, int Cells, int Pixels);

/// <summary>One axis of a picture, divided into bands. It depends on no frame, so all tiles of a column or a row share one.</summary>
internal sealed class Division
{
    private Spreader? spreader;

    public Division(int pixels, int margin, Band[] bands)
    {
        (Pixels, Margin, Bands) = (pixels, margin, bands);
        (FirstCell, Cells) = bands is [] ? (0, 0) : (bands[0].FirstCell, bands[^1].FirstCell + bands[^1].Cells - bands[0].FirstCell);
        PassesGrid = bands.Sum(band => band.Pixels) < pixels;
        NarrowestInner = bands.Length > 2 ? bands[1..^1].Min(band => band.Cells) : 1;
    }

    public int Pixels { get; }

    /// <summary>The pixels before the first band. They, and those after the last, are beyond the grid.</summary>
    public int Margin { get; }

    public Band[] Bands { get; }

    public int FirstCell { get; }

    /// <summary>From the first band's first cell to the last band's last.</summary>
    public int Cells { get; }

    /// <summary>Whether any pixel is beyond the grid.</summary>
    public bool PassesGrid { get; }

    public Spreader Spreader => spreader ??= new Spreader(this);

    private int NarrowestInner { get; }

    /// <summary>Takes the highest level in each band.</summary>
    /// <param name="cells">The levels of <see cref="Cells"/>.</param>
    /// <param name="scratch">As long as they, and may be the same memory.</param>
    /// <param name="values">A level for each band.</param>
    public void Narrow(ReadOnlySpan<byte> cells, Span<byte> scratch, Span<byte> values)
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

        // The bands at the grid's rim may be narrower than the rest.
        (values[0], values[^1]) = (Maximum.Of(cells[..Bands[0].Cells]), Maximum.Of(cells[^Bands[^1].Cells..]));

        // With each cell raised to the highest of a stretch from it, two stretches cover a band: inner ones differ by a cell at most.
        cells.CopyTo(scratch);
        for (int stretch = 1, step; stretch < NarrowestInner; stretch += step)
        {
            step = Math.Min(stretch, NarrowestInner - stretch);
            Maximum.Raise(scratch[..^step], scratch[step..]);
        }

        var (bands, first, narrowest) = (Bands, FirstCell, NarrowestInner);
        for (var index = 1; index < values.Length - 1; index++)
        {
            var start = bands[index].FirstCell - first;
            int one = scratch[start], other = scratch[start + bands[index].Cells - narrowest];

            // The higher of the two, without a branch that could not be foreseen.
            values[index] = (byte)(one - ((one - other) & ((one - other) >> 31)));
        }
    }
}
