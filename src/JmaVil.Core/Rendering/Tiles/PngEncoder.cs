using System.Buffers;
using System.Buffers.Binary;
using System.IO.Hashing;
using JmaVil.Core.Rendering.Deflate;

namespace JmaVil.Core.Rendering.Tiles;

/// <summary>Writes a tile as a palette or grey PNG (ISO/IEC 15948), straight from its indexes.</summary>
internal static class PngEncoder
{
    private const byte Greyscale = 0;
    private const byte IndexedColor = 3;

    /// <summary>Room for every chunk but the image data.</summary>
    private const int OtherChunksLength = 2048;

    public static byte[] Encode(in TileSample sample, Palette palette)
    {
        var stride = Scanlines.StrideOf(sample.Columns.Pixels, palette.Depth);
        var linesLength = stride * sample.Rows.Pixels;
        var paddedLength = linesLength + LineMatcher.Padding;
        var buffer = ArrayPool<byte>.Shared.Rent(paddedLength + OtherChunksLength + Zlib.MaxLength(linesLength));
        var png = buffer.AsSpan(paddedLength);

        Scanlines.Write(sample, palette.Depth, buffer.AsSpan(0, paddedLength));
        var length = WriteHeader(png, sample.Columns.Pixels, sample.Rows.Pixels, palette);
        length += FinishChunk(png[length..], "IDAT"u8, Zlib.Compress(buffer.AsSpan(0, paddedLength), stride, png[(length + 8)..]));
        length += FinishChunk(png[length..], "IEND"u8, 0);

        var image = png[..length].ToArray();
        ArrayPool<byte>.Shared.Return(buffer);
        return image;
    }

    private static int WriteHeader(Span<byte> png, int width, int height, Palette palette)
    {
        var isGrey = palette == Palette.Greys;
        ReadOnlySpan<byte> signature = [0x89, (byte)'P', (byte)'N', (byte)'G', 13, 10, 26, 10];
        signature.CopyTo(png);
        var length = signature.Length;
        length += WriteChunk(
            png[length..], "IHDR"u8,
            [
                0, 0, (byte)(width >> 8), (byte)width, 0, 0, (byte)(height >> 8), (byte)height,
                (byte)palette.Depth, isGrey ? Greyscale : IndexedColor, 0, 0, 0,
            ]);
        if (isGrey)
        {
            return length + WriteChunk(png[length..], "tRNS"u8, [0, 0]);
        }

        var colors = palette.Colors;
        Span<byte> rgb = stackalloc byte[(3 * colors.Length) + 1];
        Span<byte> alphas = stackalloc byte[colors.Length];
        for (var i = 0; i < colors.Length; i++)
        {
            BinaryPrimitives.WriteUInt32BigEndian(rgb[(3 * i)..], colors[i]);
            alphas[i] = (byte)colors[i];
        }

        length += WriteChunk(png[length..], "PLTE"u8, rgb[..^1]);

        // Entries past the end of tRNS are opaque.
        alphas = alphas.TrimEnd(byte.MaxValue);
        if (!alphas.IsEmpty)
        {
            length += WriteChunk(png[length..], "tRNS"u8, alphas);
        }

        return length;
    }

    private static int WriteChunk(Span<byte> chunk, ReadOnlySpan<byte> type, ReadOnlySpan<byte> data)
    {
        data.CopyTo(chunk[8..]);
        return FinishChunk(chunk, type, data.Length);
    }

    /// <summary>Puts the length, type and checksum around data that is already in place.</summary>
    /// <returns>The chunk's whole length.</returns>
    private static int FinishChunk(Span<byte> chunk, ReadOnlySpan<byte> type, int dataLength)
    {
        BinaryPrimitives.WriteInt32BigEndian(chunk, dataLength);
        type.CopyTo(chunk[4..]);
        BinaryPrimitives.WriteUInt32BigEndian(chunk[(8 + dataLength)..], Crc32.HashToUInt32(chunk.Slice(4, 4 + dataLength)));
        return 12 + dataLength;
    }
}
