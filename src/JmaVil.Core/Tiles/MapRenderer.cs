using System.Buffers.Binary;
using System.Runtime.InteropServices;
using JmaVil.Core.Frames;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Formats.Jpeg;
using SixLabors.ImageSharp.PixelFormats;

namespace JmaVil.Core.Tiles;

/// <summary>Draws a picture of any box by the tiles' rule. Boxes seldom repeat, so nothing is kept.</summary>
internal static class MapRenderer
{
    private static readonly JpegEncoder Jpeg = new() { Quality = 90, ColorType = JpegColorType.YCbCrRatio444 };

    /// <param name="layers">From the bottom up.</param>
    /// <param name="view">The box and the size.</param>
    /// <param name="background">As 0xRRGGBBAA; 0 for none.</param>
    /// <param name="asJpeg">False for PNG.</param>
    public static byte[] Draw(IReadOnlyList<(Frame Frame, TileOptions Options)> layers, MapView view, uint background, bool asJpeg)
    {
        if (!asJpeg && layers is [var (frame, options)])
        {
            using var sample = Take(frame, view, options);
            return PngEncoder.Encode(sample, Palette.Apply(sample, frame.Table, options).Over(background));
        }

        var pixels = new uint[view.Width * view.Height];
        Array.Fill(pixels, background);
        foreach (var layer in layers)
        {
            Paint(pixels, layer.Frame, view, layer.Options);
        }

        BinaryPrimitives.ReverseEndianness(pixels, pixels);
        using var image = Image.LoadPixelData<Rgba32>(MemoryMarshal.AsBytes(pixels), view.Width, view.Height);
        using var output = new MemoryStream();
        image.Save(output, asJpeg ? Jpeg : new SixLabors.ImageSharp.Formats.Png.PngEncoder());
        return output.ToArray();
    }

    private static TileSample Take(Frame frame, MapView view, TileOptions options)
    {
        var (columns, rows) = view.Divide(frame.Grid, options.Resampling);
        return TileSample.Take(frame.ReadHighest, columns, rows);
    }

    private static void Paint(uint[] pixels, Frame frame, MapView view, TileOptions options)
    {
        using var sample = Take(frame, view, options);
        var colors = Palette.Apply(sample, frame.Table, options).Colors;
        var indexes = sample.ToPixels();
        for (var i = 0; i < pixels.Length; i++)
        {
            pixels[i] = Palette.Blend(colors[indexes[i]], pixels[i]);
        }
    }
}
