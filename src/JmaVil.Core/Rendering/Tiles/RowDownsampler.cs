using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using JmaVil.Core.Radar.Pieces;

namespace JmaVil.Core.Rendering.Tiles;

/// <summary>
/// Reduces a row of cells to the highest level in each band (max pooling), 16 bytes at a time. It first takes a sliding maximum, whose
/// window is as wide as the narrowest inner band. Inner bands differ in width by at most one cell, so two windows cover a band: one at
/// its start and one at its end. Two vector shuffles fetch those for a batch of bands, with masks that serve every row.
/// </summary>
internal sealed class RowDownsampler
{
    /// <summary>The spare bytes that both buffers need at their ends, since whole vectors are read and written.</summary>
    public const int Padding = 16;

    private readonly Band[] bands;
    private readonly int window;
    private readonly List<Batch> batches = [];

    /// <summary>For each cell, the last batch that starts at it or before; the first batch for those of the first band.</summary>
    private readonly ushort[] batchAt;

    /// <param name="bands">At least one.</param>
    public RowDownsampler(Band[] bands)
    {
        this.bands = bands;
        window = bands.Length > 2 ? bands[1..^1].Min(band => band.Cells) : 1;
        batchAt = new ushort[bands[^1].FirstCell + bands[^1].Cells - bands[0].FirstCell];
        Span<byte> firsts = stackalloc byte[Padding], lasts = stackalloc byte[Padding];
        for (int band = 1, count; band < bands.Length - 1; band += count)
        {
            var start = bands[band].FirstCell;
            for (count = 0; count < Padding && band + count < bands.Length - 1; count++)
            {
                var (first, cells, _) = bands[band + count];
                if (first + cells - window - start >= Padding)
                {
                    break;
                }

                (firsts[count], lasts[count]) = ((byte)(first - start), (byte)(first + cells - window - start));
            }

            var offset = start - bands[0].FirstCell;
            batchAt.AsSpan(offset..(bands[band + count].FirstCell - bands[0].FirstCell)).Fill((ushort)batches.Count);
            batches.Add(new Batch(Vector128.Create<byte>(firsts), Vector128.Create<byte>(lasts), offset, band));
        }

        batchAt.AsSpan(^bands[^1].Cells).Fill((ushort)Math.Max(batches.Count - 1, 0));
    }

    /// <param name="cells">The levels from the first band's first cell to the last band's last.</param>
    /// <param name="scratch">As long as they and the padding. It may start with the same memory.</param>
    /// <param name="values">A level for each band, and the padding.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Downsample(ReadOnlySpan<byte> cells, Span<byte> scratch, Span<byte> values)
    {
        var (west, east) = (cells[0], cells[^1]);
        var firstChange = cells.IndexOfAnyExcept(west);
        if (firstChange < 0)
        {
            values[..bands.Length].Fill(west);
            return;
        }

        // The first and the last band may be narrower than the rest.
        var outer = (Maximum.Of(cells[..bands[0].Cells]), Maximum.Of(cells[^bands[^1].Cells..]));
        if (batches.Count > 0)
        {
            // Most of a wide map is out of the radars' range. The uniform ends of the row are filled without being scanned.
            var (first, end) = (batchAt[firstChange - 1], batchAt[cells.LastIndexOfAnyExcept(east) + 1] + 1);
            var needed = CollectionsMarshal.AsSpan(batches)[first..end];
            var part = needed[0].Cell..Math.Min(needed[^1].Cell + Padding + window, cells.Length);
            cells[part].CopyTo(scratch[part]);
            TakeSlidingMaximum(scratch[part]);
            values[..needed[0].Band].Fill(west);
            Gather(needed, scratch, values);
            values[(end < batches.Count ? batches[end].Band : bands.Length)..bands.Length].Fill(east);
        }

        (values[0], values[bands.Length - 1]) = outer;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Gather(ReadOnlySpan<Batch> batches, ReadOnlySpan<byte> maxima, Span<byte> values)
    {
        foreach (ref readonly var batch in batches)
        {
            var near = Vector128.Create(maxima.Slice(batch.Cell, Padding));
            Vector128.Max(Vector128.ShuffleNative(near, batch.Firsts), Vector128.ShuffleNative(near, batch.Lasts))
                .CopyTo(values.Slice(batch.Band, Padding));
        }
    }

    private void TakeSlidingMaximum(Span<byte> cells)
    {
        for (int reach = 1, more; reach < window; reach += more)
        {
            more = Math.Min(reach, window - reach);
            Maximum.Raise(cells[..^more], cells[more..]);
        }
    }

    /// <summary>Consecutive bands from <c>Band</c> on, with the offsets from <c>Cell</c> of their first and last windows.</summary>
    private readonly record struct Batch(Vector128<byte> Firsts, Vector128<byte> Lasts, int Cell, int Band);
}
