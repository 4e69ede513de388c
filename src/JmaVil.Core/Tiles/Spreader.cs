using System.Runtime.Intrinsics;

namespace JmaVil.Core.Tiles;

/// <summary>
/// Spreads a sample's rows over the tile's width, with 0 beyond the grid. Sixteen pixels show at most sixteen neighbouring
/// column bands, so they are one shuffle of a vector, and the shuffles are the same for every row.
/// </summary>
internal readonly ref struct Spreader
{
    private const int Step = 16;

    /// <summary>A shuffle gives 0 for an index that is out of range.</summary>
    private const byte Beyond = byte.MaxValue;

    /// <summary>For each pixel, its band, counted from the first band of its step.</summary>
    private readonly Span<byte> picks;

    /// <summary>For each step, how far its first band lies past that of the step before.</summary>
    private readonly Span<byte> advances;

    private readonly Span<byte> padded;

    public Spreader(in TileSample sample, Span<byte> scratch)
    {
        picks = scratch[..sample.Size];
        advances = scratch.Slice(sample.Size, sample.Size / Step);
        padded = scratch[(picks.Length + advances.Length)..];
        picks.Fill(Beyond);
        advances.Clear();
        for (int band = 0, first = 0, x = sample.Left; band < sample.Columns.Length; band++)
        {
            for (var end = x + sample.Columns[band].Pixels; x < end; x++)
            {
                if (x % Step == 0)
                {
                    (advances[x / Step], first) = ((byte)(band - first), band);
                }

                picks[x] = (byte)(band - first);
            }
        }
    }

    public static int ScratchLength(int size) => size + (size / Step) + size + Step;

    public void Spread(ReadOnlySpan<byte> row, Span<byte> pixels)
    {
        row.CopyTo(padded);
        for (int step = 0, first = 0; step < advances.Length; step++)
        {
            first += advances[step];
            var bands = Vector128.Create<byte>(padded.Slice(first, Step));
            Vector128.Shuffle(bands, Vector128.Create<byte>(picks.Slice(step * Step, Step))).CopyTo(pixels.Slice(step * Step, Step));
        }
    }
}
