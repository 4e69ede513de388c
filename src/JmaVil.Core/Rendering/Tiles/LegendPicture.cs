using System.Buffers.Binary;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.PixelFormats;

namespace JmaVil.Core.Rendering.Tiles;

/// <summary>A style's legend: the unit, and under it each colour beside the value at which it starts, highest first.</summary>
internal sealed class LegendPicture(string unit, TileOptions options)
{
    private const int Margin = 6, Line = 18, Swatch = 24, Dot = 2;
    private const uint White = 0xffffffff, Ink = 0x222222ff;

    private readonly (uint? Color, string Text)[] lines = [.. LinesOf(unit, options)];

    public int Width => (3 * Margin) + Swatch + (lines.Max(line => line.Text.Length) * PixelFont.Advance * Dot);

    public int Height => (2 * Margin) + (lines.Length * Line);

    public byte[] ToPng()
    {
        using var image = new Image<Rgba32>(Width, Height);
        Fill(image, 0, 0, Width, Height, White);
        foreach (var (index, (color, text)) in lines.Index())
        {
            var (left, top) = (color is null ? Margin : (2 * Margin) + Swatch, Margin + (index * Line));
            Fill(image, Margin, top, Swatch, Line, Palette.Blend(color ?? 0, White));
            foreach (var (x, y) in PixelFont.DotsOf(text))
            {
                Fill(image, left + (x * Dot), top + (y * Dot) + (color is null ? -Dot : Dot), Dot, Dot, Ink);
            }
        }

        using var png = new MemoryStream();
        image.SaveAsPng(png);
        return png.ToArray();
    }

    private static IEnumerable<(uint? Color, string Text)> LinesOf(string unit, TileOptions options)
    {
        yield return (null, options.ShowsLevels ? "level" : unit);
        if (options.ShowsLevels)
        {
            foreach (var level in (int[])[250, 200, 150, 100, 50, 1])
            {
                yield return (Palette.Greys.Colors[level], $"{level}");
            }
        }

        foreach (var colorClass in options.Scale.Classes.Reverse())
        {
            yield return (colorClass.Rgba, $"{colorClass.From:0.######}");
        }

        if (options.ShadesMissing)
        {
            yield return (TileOptions.MissingShade, "no data");
        }
    }

    private static void Fill(Image<Rgba32> image, int left, int top, int width, int height, uint rgba)
    {
        for (var i = 0; i < width * height; i++)
        {
            image[left + (i % width), top + (i / width)] = new Rgba32(BinaryPrimitives.ReverseEndianness(rgba));
        }
    }
}
