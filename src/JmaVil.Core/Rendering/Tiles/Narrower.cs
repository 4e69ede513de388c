using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using JmaVil.Core.Radar.Pieces;

namespace JmaVil.Core.Rendering.Tiles;

/// <summary>
/// Takes the highest level in each band of a row of cells, 16 bytes at a time. First each cell becomes the maximum of a stretch: the
/// cells from it on, as many as the narrowest inner band has. Inner bands differ in width by a cell at most, so a band's maximum is that
/// of two stretches, one at its start and one at its end. Two shuffles of a vector fetch those for several bands, and the shuffles are
/// the same for every row.
/// </summary>
internal sealed class Narrower
{
    /// <summary>The spare bytes that both buffers need at their ends, since whole vectors are read and written.</summary>
    public const int Slack = 16;

    private readonly Band[] bands;
    private readonly int stretch;
    private readonly List<Step> steps = [];

    /// <summary>For each cell, the last step that starts at it or before; the first step for those of the first band.</summary>
    private readonly ushort[] stepAt;

    /// <param name="bands">At least one.</param>
    public Narrower(Band[] bands)
    {
        this.bands = bands;
        stretch = bands.Length > 2 ? bands[1..^1].Min(band => band.Cells) : 1;
        stepAt = new ushort[bands[^1].FirstCell + bands[^1].Cells - bands[0].FirstCell];
        Span<byte> firsts = stackalloc byte[Slack], lasts = stackalloc byte[Slack];
        for (int band = 1, count; band < bands.Length - 1; band += count)
        {
            var start = bands[band].FirstCell;
            for (count = 0; count < Slack && band + count < bands.Length - 1; count++)
            {
                var (first, cells, _) = bands[band + count];
                if (first + cells - stretch - start >= Slack)
                {
                    break;
                }

                (firsts[count], lasts[count]) = ((byte)(first - start), (byte)(first + cells - stretch - start));
            }

            stepAt.AsSpan((start - bands[0].FirstCell)..(bands[band + count].FirstCell - bands[0].FirstCell)).Fill((ushort)steps.Count);
            steps.Add(new Step(Vector128.Create<byte>(firsts), Vector128.Create<byte>(lasts), start - bands[0].FirstCell, band));
        }

        stepAt.AsSpan(^bands[^1].Cells).Fill((ushort)Math.Max(steps.Count - 1, 0));
    }

    /// <param name="cells">The levels from the first band's first cell to the last band's last.</param>
    /// <param name="scratch">As long as they and the slack. It may start with the same memory.</param>
    /// <param name="values">A level for each band, and the slack.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Narrow(ReadOnlySpan<byte> cells, Span<byte> scratch, Span<byte> values)
    {
        var (west, east) = (cells[0], cells[^1]);
        var firstChange = cells.IndexOfAnyExcept(west);
        if (firstChange < 0)
        {
            values[..bands.Length].Fill(west);
            return;
        }

        // The bands at the grid's rim may be narrower than the rest.
        var rims = (Maximum.Of(cells[..bands[0].Cells]), Maximum.Of(cells[^bands[^1].Cells..]));
        if (steps.Count > 0)
        {
            // Beyond the radars' reach a row is all one level, and that is most of a wide map.
            var (first, end) = (stepAt[firstChange - 1], stepAt[cells.LastIndexOfAnyExcept(east) + 1] + 1);
            var needed = CollectionsMarshal.AsSpan(steps)[first..end];
            var part = needed[0].Cell..Math.Min(needed[^1].Cell + Slack + stretch, cells.Length);
            cells[part].CopyTo(scratch[part]);
            Stretch(scratch[part]);
            values[..needed[0].Band].Fill(west);
            Gather(needed, scratch, values);
            values[(end < steps.Count ? steps[end].Band : bands.Length)..bands.Length].Fill(east);
        }

        (values[0], values[bands.Length - 1]) = rims;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Gather(ReadOnlySpan<Step> steps, ReadOnlySpan<byte> stretches, Span<byte> values)
    {
        foreach (ref readonly var step in steps)
        {
            var near = Vector128.Create(stretches.Slice(step.Cell, Slack));
            Vector128.Max(Vector128.ShuffleNative(near, step.Firsts), Vector128.ShuffleNative(near, step.Lasts))
                .CopyTo(values.Slice(step.Band, Slack));
        }
    }

    private void Stretch(Span<byte> cells)
    {
        for (int reach = 1, more; reach < stretch; reach += more)
        {
            more = Math.Min(reach, stretch - reach);
            Maximum.Raise(cells[..^more], cells[more..]);
        }
    }

    /// <summary>From a band on, where each band's first and last stretch start, counted from a cell.</summary>
    private readonly record struct Step(Vector128<byte> Firsts, Vector128<byte> Lasts, int Cell, int Band);
}
