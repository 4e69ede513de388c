using System.Buffers.Binary;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Formats.Webp;
using SixLabors.ImageSharp.PixelFormats;

namespace JmaVil.Core.Rendering.Tiles;

/// <summary>Writes a tile as lossless WebP.</summary>
internal static class WebpEncoder
{
    private static readonly SixLabors.ImageSharp.Formats.Webp.WebpEncoder Lossless =
        new() { FileFormat = WebpFileFormatType.Lossless, Method = WebpEncodingMethod.Fastest, Quality = 25 };

    public static byte[] Encode(in TileSample sample, Palette palette)
    {
        var colors = Array.ConvertAll(palette.Colors, rgba => new Rgba32(BinaryPrimitives.ReverseEndianness(rgba)));
        using var image = Image.LoadPixelData(
            Array.ConvertAll(sample.ToPixels(), index => colors[index]), sample.Columns.Pixels, sample.Rows.Pixels);
        using var webp = new MemoryStream();
        image.Save(webp, Lossless);
        return webp.ToArray();
    }
}
