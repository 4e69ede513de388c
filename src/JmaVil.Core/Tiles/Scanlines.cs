using System.Numerics;

namespace JmaVil.Core.Tiles;

/// <summary>Lays a sample out as PNG scanlines: a filter byte of 0, then the pixels, the first in the highest bits.</summary>
internal static class Scanlines
{
    public static int StrideOf(int width, int depth) => 1 + (((width * depth) + 7) / 8);

    /// <summary>Each row band is spread and packed once, and copied for its other rows.</summary>
    public static void Write(in TileSample sample, int depth, Span<byte> lines)
    {
        var (width, stride, bands) = (sample.Columns.Pixels, StrideOf(sample.Columns.Pixels, depth), sample.Rows.Bands);
        Span<byte> pixels = stackalloc byte[width + (2 * Vector<byte>.Count)];
        lines.Clear();
        for (int band = 0, y = sample.Rows.Margin; band < bands.Length; y += bands[band++].Pixels)
        {
            if (!sample.Row(band).ContainsAnyExcept((byte)0))
            {
                continue;
            }

            sample.Spread(band, pixels);
            for (int bits = depth, length = width; bits < 8; bits *= 2, length = (length + 1) / 2)
            {
                PackPairs(pixels, length, bits);
            }

            for (var row = y; row < y + bands[band].Pixels; row++)
            {
                pixels[..(stride - 1)].CopyTo(lines[((row * stride) + 1)..]);
            }
        }
    }

    /// <summary>Joins each two bytes, of so many bits, into one, in place.</summary>
    private static void PackPairs(Span<byte> bytes, int length, int bits)
    {
        for (var at = 0; at < length; at += 2 * Vector<byte>.Count)
        {
            var first = Vector.AsVectorUInt16(new Vector<byte>(bytes[at..]));
            var second = Vector.AsVectorUInt16(new Vector<byte>(bytes[(at + Vector<byte>.Count)..]));
            Vector.Narrow((first << bits) | (first >>> 8), (second << bits) | (second >>> 8)).CopyTo(bytes[(at / 2)..]);
        }
    }
}
