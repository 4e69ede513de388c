using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace JmaVil.Core.Rendering.Tiles;

/// <summary>
/// Expands a row from one level for each band to one for each pixel, with 0 beyond the grid. Sixteen pixels show at most sixteen
/// neighbouring bands, so one vector shuffle produces them. The shuffle masks are computed once and serve every row.
/// </summary>
internal sealed class RowUpsampler
{
    /// <summary>The spare bytes that the input and the output need at their ends, since whole vectors are read and written.</summary>
    public const int Padding = VectorBytes;

    private const int VectorBytes = 16;

    /// <summary>A shuffle gives 0 for an index that is out of range.</summary>
    private const byte OutOfRange = byte.MaxValue;

    /// <summary>For each pixel, its band, counted from the first band of its vector.</summary>
    private readonly byte[] masks;

    /// <summary>For each vector of pixels, its first band.</summary>
    private readonly int[] firstBands;

    public RowUpsampler(PixelBands columns)
    {
        firstBands = new int[(columns.Pixels + VectorBytes - 1) / VectorBytes];
        masks = new byte[firstBands.Length * VectorBytes];
        Array.Fill(masks, OutOfRange);
        for (int band = 0, x = columns.Margin; band < columns.Bands.Length; band++)
        {
            for (var end = x + columns.Bands[band].Pixels; x < end; x++)
            {
                if (x % VectorBytes == 0)
                {
                    firstBands[x / VectorBytes] = band;
                }

                masks[x] = (byte)(band - firstBands[x / VectorBytes]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Upsample(ReadOnlySpan<byte> levels, Span<byte> pixels)
    {
        var firsts = firstBands;
        var shuffles = MemoryMarshal.Cast<byte, Vector128<byte>>(masks)[..firsts.Length];
        var vectors = MemoryMarshal.Cast<byte, Vector128<byte>>(pixels)[..firsts.Length];
        for (var index = 0; index < firsts.Length; index++)
        {
            vectors[index] = Vector128.Shuffle(Vector128.Create(levels.Slice(firsts[index], VectorBytes)), shuffles[index]);
        }
    }
}
