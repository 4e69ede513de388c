using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;

namespace JmaVil.Core.Tiles;

/// <summary>Writes a tile as a palette or grey PNG (ISO/IEC 15948), straight from its indexes.</summary>
internal static class PngEncoder
{
    private const byte Greyscale = 0;
    private const byte IndexedColor = 3;

    public static byte[] Encode(in TileSample sample, Palette palette)
    {
        var isGrey = palette == Palette.Greys;
        var depth = palette.Colors.Length switch { <= 2 => 1, <= 4 => 2, <= 16 => 4, _ => 8 };

        using var png = new MemoryStream();
        png.Write([0x89, .. "PNG\r\n\x1a\n"u8]);
        ReadOnlySpan<byte> side = [0, 0, (byte)(sample.Size >> 8), (byte)sample.Size];
        WriteChunk(png, "IHDR"u8, [.. side, .. side, (byte)depth, isGrey ? Greyscale : IndexedColor, 0, 0, 0]);
        if (isGrey)
        {
            WriteChunk(png, "tRNS"u8, [0, 0]);
        }
        else
        {
            WritePalette(png, palette.Colors);
        }

        WriteChunk(png, "IDAT"u8, Compress(sample, depth));
        WriteChunk(png, "IEND"u8, []);
        return png.ToArray();
    }

    private static void WritePalette(MemoryStream png, uint[] colors)
    {
        Span<byte> rgb = stackalloc byte[(3 * colors.Length) + 1];
        Span<byte> alphas = stackalloc byte[colors.Length];
        for (var i = 0; i < colors.Length; i++)
        {
            BinaryPrimitives.WriteUInt32BigEndian(rgb[(3 * i)..], colors[i]);
            alphas[i] = (byte)colors[i];
        }

        WriteChunk(png, "PLTE"u8, rgb[..^1]);

        // Entries past the end of tRNS are opaque.
        WriteChunk(png, "tRNS"u8, alphas.TrimEnd(byte.MaxValue));
    }

    private static byte[] Compress(in TileSample sample, int depth)
    {
        // Each scanline starts with its filter type, here always 0.
        var stride = 1 + (sample.Size * depth / 8);
        var lines = new byte[stride * sample.Size];
        Span<byte> pixels = stackalloc byte[sample.Size];
        for (int band = 0, y = sample.Top; band < sample.Rows.Length; y += sample.Rows[band++].Pixels)
        {
            sample.Spread(band, pixels);
            var line = lines.AsSpan(y * stride, stride);
            for (var x = 0; x < pixels.Length; x++)
            {
                line[1 + (x * depth / 8)] |= (byte)(pixels[x] << (8 - depth - (x * depth % 8)));
            }

            for (var copy = 1; copy < sample.Rows[band].Pixels; copy++)
            {
                line.CopyTo(lines.AsSpan((y + copy) * stride));
            }
        }

        using var compressed = new MemoryStream();
        using (var zlib = new ZLibStream(compressed, CompressionLevel.Optimal))
        {
            zlib.Write(lines);
        }

        return compressed.ToArray();
    }

    private static void WriteChunk(MemoryStream png, ReadOnlySpan<byte> type, ReadOnlySpan<byte> data)
    {
        Span<byte> number = stackalloc byte[4];
        BinaryPrimitives.WriteInt32BigEndian(number, data.Length);
        png.Write(number);
        var start = (int)png.Length;
        png.Write(type);
        png.Write(data);
        BinaryPrimitives.WriteUInt32BigEndian(number, Crc32.HashToUInt32(png.GetBuffer().AsSpan(start..(int)png.Length)));
        png.Write(number);
    }
}
