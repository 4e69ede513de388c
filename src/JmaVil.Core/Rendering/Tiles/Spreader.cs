using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace JmaVil.Core.Rendering.Tiles;

/// <summary>
/// Spreads a level for each band over a picture's width, with 0 beyond the grid. Sixteen pixels show at most sixteen neighbouring
/// bands, so they are one shuffle of a vector, and the shuffles are the same for every row.
/// </summary>
internal sealed class Spreader
{
    /// <summary>The pixels of one shuffle. Both the levels and the pixels need so many spare bytes at their ends.</summary>
    public const int Step = 16;

    /// <summary>A shuffle gives 0 for an index that is out of range.</summary>
    private const byte Beyond = byte.MaxValue;

    /// <summary>For each pixel, its band, counted from the first band of its step.</summary>
    private readonly byte[] picks;

    /// <summary>For each step, its first band.</summary>
    private readonly int[] firstBands;

    public Spreader(Division columns)
    {
        firstBands = new int[(columns.Pixels + Step - 1) / Step];
        picks = new byte[firstBands.Length * Step];
        Array.Fill(picks, Beyond);
        for (int band = 0, x = columns.Margin; band < columns.Bands.Length; band++)
        {
            for (var end = x + columns.Bands[band].Pixels; x < end; x++)
            {
                if (x % Step == 0)
                {
                    firstBands[x / Step] = band;
                }

                picks[x] = (byte)(band - firstBands[x / Step]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Spread(ReadOnlySpan<byte> levels, Span<byte> pixels)
    {
        var firsts = firstBands;
        var shuffles = MemoryMarshal.Cast<byte, Vector128<byte>>(picks)[..firsts.Length];
        var steps = MemoryMarshal.Cast<byte, Vector128<byte>>(pixels)[..firsts.Length];
        for (var step = 0; step < firsts.Length; step++)
        {
            steps[step] = Vector128.Shuffle(Vector128.Create(levels.Slice(firsts[step], Step)), shuffles[step]);
        }
    }
}
