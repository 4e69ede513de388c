using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace JmaVil.Core.Rendering.Tiles;

/// <summary>Lays a sample out as PNG scanlines: a filter byte of 0, then the pixels, the first in the highest bits.</summary>
internal static class Scanlines
{
    public static int StrideOf(int width, int depth) => 1 + (((width * depth) + 7) / 8);

    /// <summary>Each row band is spread and packed once, and copied for its other rows.</summary>
    public static void Write(in TileSample sample, int depth, Span<byte> lines)
    {
        var width = sample.Columns.Pixels;
        var stride = StrideOf(width, depth);
        var bands = sample.Rows.Bands;
        Span<byte> pixels = stackalloc byte[width + (2 * Vector<byte>.Count)];
        var y = sample.Rows.Margin;
        lines[..(y * stride)].Clear();
        for (var band = 0; band < bands.Length; band++)
        {
            var rows = lines.Slice(y * stride, bands[band].Pixels * stride);
            y += bands[band].Pixels;
            if (!sample.Row(band).ContainsAnyExcept((byte)0))
            {
                rows.Clear();
                continue;
            }

            sample.ExpandRow(band, pixels);
            for (int bits = depth, length = width; bits < 8; bits *= 2, length = (length + 1) / 2)
            {
                PackPairs(pixels, length, bits);
            }

            for (; !rows.IsEmpty; rows = rows[stride..])
            {
                rows[0] = 0;
                pixels[..(stride - 1)].CopyTo(rows[1..]);
            }
        }

        lines[(y * stride)..].Clear();
    }

    /// <summary>Packs each pair of bytes into one, in place. Each byte holds its value in its lowest <paramref name="bits"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void PackPairs(Span<byte> bytes, int length, int bits)
    {
        var pairs = MemoryMarshal.Cast<byte, Vector<ushort>>(bytes[..(length + (2 * Vector<byte>.Count) - 1)]);
        var packed = MemoryMarshal.Cast<byte, Vector<byte>>(bytes)[..(pairs.Length / 2)];
        for (var at = 0; at < packed.Length; at++)
        {
            var (first, second) = (pairs[2 * at], pairs[(2 * at) + 1]);
            packed[at] = Vector.Narrow((first << bits) | (first >>> 8), (second << bits) | (second >>> 8));
        }
    }
}
