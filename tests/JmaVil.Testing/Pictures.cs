using SixLabors.ImageSharp;
using SixLabors.ImageSharp.PixelFormats;

namespace JmaVil.Testing;

/// <summary>Reads tiles with ImageSharp, which shares no code with the server's PNG writer.</summary>
internal static class Pictures
{
    /// <summary>Each pixel as <c>rrggbbaa</c>, row by row, with 0 for any that is transparent.</summary>
    public static uint[] Colors(byte[] image) =>
        Array.ConvertAll(Pixels(image), p => p.A == 0 ? 0 : (uint)((p.R << 24) | (p.G << 16) | (p.B << 8) | p.A));

    public static byte[] Greys(byte[] image) => Array.ConvertAll(Pixels(image), pixel => pixel.R);

    /// <summary>The tile that holds a position, and the index of its pixel there.</summary>
    public static (string Tile, int Pixel) Locate(double lat, double lon, int zoom, int size = 256)
    {
        var world = (double)((long)size << zoom);
        var x = (long)((lon + 180) / 360 * world);
        var y = (long)((1 - (Math.Log(Math.Tan((Math.PI / 4) + (lat * Math.PI / 360))) / Math.PI)) / 2 * world);
        return ($"{zoom}/{x / size}/{y / size}", (int)((y % size * size) + (x % size)));
    }

    private static Rgba32[] Pixels(byte[] image)
    {
        using var decoded = Image.Load<Rgba32>(image);
        var pixels = new Rgba32[decoded.Width * decoded.Height];
        decoded.CopyPixelDataTo(pixels);
        return pixels;
    }
}
