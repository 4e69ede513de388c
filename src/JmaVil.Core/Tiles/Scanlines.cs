using System.Numerics;

namespace JmaVil.Core.Tiles;

/// <summary>Lays a sample out as PNG scanlines: a filter byte of 0, then the pixels, the first in the highest bits.</summary>
internal static class Scanlines
{
    public static int StrideOf(int size, int depth) => 1 + (size * depth / 8);

    /// <summary>Each row band is spread and packed once, and copied for its other rows.</summary>
    public static void Write(in TileSample sample, int depth, Span<byte> lines)
    {
        var stride = StrideOf(sample.Size, depth);
        Span<byte> pixels = stackalloc byte[sample.Size];
        var spreader = new Spreader(sample, stackalloc byte[Spreader.ScratchLength(sample.Size)]);
        lines.Clear();
        for (int band = 0, y = sample.Top; band < sample.Rows.Length; y += sample.Rows[band++].Pixels)
        {
            if (!sample.Row(band).ContainsAnyExcept((byte)0))
            {
                continue;
            }

            spreader.Spread(sample.Row(band), pixels);
            for (int bits = depth, length = sample.Size; bits < 8; bits *= 2, length /= 2)
            {
                PackPairs(pixels, length, bits);
            }

            for (var row = y; row < y + sample.Rows[band].Pixels; row++)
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
