using System.Buffers.Binary;
using JmaVil.Core.Radar.Frames;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Advanced;
using SixLabors.ImageSharp.Formats.Jpeg;
using SixLabors.ImageSharp.Formats.Png;
using SixLabors.ImageSharp.PixelFormats;

namespace JmaVil.Core.Rendering.Tiles;

/// <summary>Draws a picture of any box with the same resampling as tiles. Boxes seldom repeat, so nothing is cached.</summary>
internal static class MapRenderer
{
    private static readonly JpegEncoder Jpeg = new() { Quality = 90, ColorType = JpegColorType.YCbCrRatio444 };

    // Filters only slow down a picture of flat colours.
    private static readonly SixLabors.ImageSharp.Formats.Png.PngEncoder Png =
        new() { FilterMethod = PngFilterMethod.None, CompressionLevel = PngCompressionLevel.Level3 };

    /// <param name="layers">From the bottom up.</param>
    /// <param name="view">The box and the size.</param>
    /// <param name="background">As 0xRRGGBBAA; 0 for none.</param>
    /// <param name="asJpeg">False for PNG.</param>
    public static byte[] Draw(IReadOnlyList<(ValueGrid Values, TileOptions Options)> layers, MapView view, uint background, bool asJpeg)
    {
        if (!asJpeg && layers is [var (values, options)])
        {
            var classes = options.Classify(values);
            using var sample = Take(classes, view, options);
            return PngEncoder.Encode(sample, Palette.Apply(sample, classes, options).Over(background));
        }

        using var image = new Image<Rgba32>(view.Width, view.Height, new Rgba32(BinaryPrimitives.ReverseEndianness(background)));
        foreach (var layer in layers)
        {
            Paint(image, layer.Options.Classify(layer.Values), view, layer.Options);
        }

        using var output = new MemoryStream();
        image.Save(output, asJpeg ? Jpeg : Png);
        return output.ToArray();
    }

    private static TileSample Take(ClassGrid classes, MapView view, TileOptions options)
    {
        var (columns, rows) = view.Divide(classes.Grid, options.Resampling);
        return TileSample.Take(classes.ReadHighest, columns, rows);
    }

    private static void Paint(Image<Rgba32> image, ClassGrid classes, MapView view, TileOptions options)
    {
        using var sample = Take(classes, view, options);
        var colors = Palette.Apply(sample, classes, options).Colors;
        Span<byte> indexes = stackalloc byte[view.Width + RowUpsampler.Padding];
        for (int band = 0, y = sample.Rows.Margin; band < sample.Rows.Bands.Length; band++)
        {
            sample.ExpandRow(band, indexes);
            for (var end = y + sample.Rows.Bands[band].Pixels; y < end; y++)
            {
                var row = image.DangerousGetPixelRowMemory(y).Span;
                for (var x = 0; x < row.Length; x++)
                {
                    var color = colors[indexes[x]];
                    if (color != 0)
                    {
                        var below = BinaryPrimitives.ReverseEndianness(row[x].Rgba);
                        row[x].Rgba = BinaryPrimitives.ReverseEndianness(Palette.Blend(color, below));
                    }
                }
            }
        }
    }
}
