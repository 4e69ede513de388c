using Microsoft.Playwright;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.PixelFormats;

namespace JmaVil.Tests.Browser;

/// <summary>Reads what a user would see, from screenshots. Colours are <c>rrggbbaa</c>.</summary>
internal static class Screen
{
    /// <summary>Where a place is on a map that fills the window, at a zoom of 256-pixel tiles.</summary>
    public static (int X, int Y) PixelOf(this IPage page, double lat, double lon, (double Lat, double Lon) centre, int zoom)
    {
        static double Northing(double lat) => Math.Asinh(Math.Tan(double.DegreesToRadians(lat)));
        var pixelsPerRadian = (256 << zoom) / Math.Tau;
        return (
            (int)((page.ViewportSize.Width / 2.0) + (double.DegreesToRadians(lon - centre.Lon) * pixelsPerRadian)),
            (int)((page.ViewportSize.Height / 2.0) - ((Northing(lat) - Northing(centre.Lat)) * pixelsPerRadian)));
    }

    public static async Task<uint> ColorAsync(this IPage page, (int X, int Y) pixel) =>
        Pictures.Colors(await page.ScreenshotAsync(new()
        {
            // Four CSS pixels are one at the lowest density. Playwright would otherwise restyle the page to hide the caret.
            Clip = new() { X = pixel.X, Y = pixel.Y, Width = 4, Height = 4 },
            Caret = ScreenshotCaret.Initial,
        }))[0];

    /// <summary>Waits for a colour. Blending rounds, so each channel may be off by two.</summary>
    public static async Task HasColorAsync(this IPage page, (int X, int Y) pixel, uint color)
    {
        var seen = 0u;
        try
        {
            await Soon.TrueAsync(
                async () => BitConverter.GetBytes(seen = await page.ColorAsync(pixel))
                    .Zip(BitConverter.GetBytes(color), (a, b) => Math.Abs(a - b)).Max() <= 2,
                leastPauseMs: Chromium.FrameMs);
        }
        catch (Xunit.Sdk.TrueException)
        {
            Assert.Fail($"Pixel {pixel} is {seen:x8}, not {color:x8}.");
        }
    }

    public static byte[] PlainTile(uint color)
    {
        using var image = new Image<Rgba32>(256, 256, Color.ParseHex($"{color:x8}"));
        using var png = new MemoryStream();
        image.SaveAsPng(png);
        return png.ToArray();
    }
}
