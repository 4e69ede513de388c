using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using JmaVil.Core.Frames;

namespace JmaVil.Core.Tiles;

/// <summary>
/// Takes the highest level in each band of a row of cells. With each cell raised to the highest of a stretch from it, two stretches
/// cover a band, since inner bands differ by a cell at most. So a few bands are two shuffles of a vector, the same for every row.
/// </summary>
internal sealed class Narrower
{
    /// <summary>The bytes of anything that must follow the scratch, and the most that may be written past the values.</summary>
    public const int Slack = 16;

    private readonly Band[] bands;
    private readonly int stretch;
    private readonly List<Step> steps = [];

    /// <summary>For at least one band.</summary>
    public Narrower(Band[] bands)
    {
        (this.bands, stretch) = (bands, bands.Length > 2 ? int.MaxValue : 1);
        for (var band = 1; band < bands.Length - 1; band++)
        {
            stretch = Math.Min(stretch, bands[band].Cells);
        }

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

            steps.Add(new Step(Vector128.Create<byte>(firsts), Vector128.Create<byte>(lasts), start - bands[0].FirstCell, band));
        }
    }

    /// <param name="cells">The levels from the first band's first cell to the last band's last.</param>
    /// <param name="scratch">As long as they and the slack. It may start with the same memory.</param>
    /// <param name="values">A level for each band, and the slack.</param>
    public void Narrow(ReadOnlySpan<byte> cells, Span<byte> scratch, Span<byte> values)
    {
        if (!cells.ContainsAnyExcept(cells[0]))
        {
            values[..bands.Length].Fill(cells[0]);
            return;
        }

        // The bands at the grid's rim may be narrower than the rest.
        var rims = (Maximum.Of(cells[..bands[0].Cells]), Maximum.Of(cells[^bands[^1].Cells..]));
        cells.CopyTo(scratch);
        for (int reach = 1, more; reach < stretch; reach += more)
        {
            more = Math.Min(reach, stretch - reach);
            Maximum.Raise(scratch[..(cells.Length - more)], scratch[more..]);
        }

        Gather(CollectionsMarshal.AsSpan(steps), scratch, values);
        (values[0], values[bands.Length - 1]) = rims;
    }

    private static void Gather(ReadOnlySpan<Step> steps, ReadOnlySpan<byte> stretches, Span<byte> values)
    {
        foreach (ref readonly var step in steps)
        {
            var near = Vector128.Create(stretches.Slice(step.Cell, Slack));
            Vector128.Max(Vector128.ShuffleNative(near, step.Firsts), Vector128.ShuffleNative(near, step.Lasts))
                .CopyTo(values.Slice(step.Band, Slack));
        }
    }

    /// <summary>From a band on, where each band's first and last stretch start, counted from a cell.</summary>
    private readonly record struct Step(Vector128<byte> Firsts, Vector128<byte> Lasts, int Cell, int Band);
}
