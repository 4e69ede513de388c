using JmaVil.Core.Caching;
using JmaVil.Core.Frames;

namespace JmaVil.Core.Tiles;

/// <summary>Draws tiles, and keeps them in the tile cache.</summary>
internal sealed class TileRenderer(long cacheBytes) : IDisposable
{
    /// <summary>What the cache spends on an entry besides the image: most of an empty tile's cost.</summary>
    private const int EntryBytes = 480;

    public BoundedCache<TileKey, byte[]> Cache { get; } = new(cacheBytes);

    public static byte[] Draw(Frame frame, TileAddress tile, TileOptions options, TileFormat format)
    {
        using var sample = TileSample.Take(frame, tile, options.Resampling);
        var palette = Palette.Apply(sample, frame.Table, options);
        return format == TileFormat.Png ? PngEncoder.Encode(sample, palette) : WebpEncoder.Encode(sample, palette);
    }

    public byte[]? Find(string revision, TileAddress tile, TileOptions options, TileFormat format) =>
        Cache.Find(new TileKey(revision, tile, options.Key, format));

    public byte[] DrawAndKeep(Frame frame, TileAddress tile, TileOptions options, TileFormat format)
    {
        var image = Draw(frame, tile, options, format);
        Cache.Add(
            new TileKey(frame.Entry.Revision, tile, options.Key, format), image, image.Length + EntryBytes + (2 * options.Key.Length));
        return image;
    }

    public void Dispose() => Cache.Dispose();
}

internal sealed record TileKey(string Revision, TileAddress Tile, string Options, TileFormat Format);
