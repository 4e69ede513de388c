namespace JmaVil.Core.Rendering.Tiles;

/// <summary>A Web Mercator tile, and its width in pixels.</summary>
internal readonly record struct TileAddress(int Zoom, int X, int Y, int Size = TileAddress.StandardSize)
{
    public const int MaxZoom = 22;
    public const int StandardSize = 256;

    public static TileAddress Parse(string z, string x, string y)
    {
        var zoom = Numbers.ParseInteger("z", z, 0, MaxZoom);
        var last = (1 << zoom) - 1;
        return new TileAddress(zoom, Numbers.ParseInteger("x", x, 0, last), Numbers.ParseInteger("y", y, 0, last));
    }
}

internal enum TileFormat
{
    Png,
    Webp,
}
