using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Runtime.Caching;

namespace JmaVil.Core.Rendering.Tiles;

/// <summary>Draws tiles, and keeps them in the tile cache.</summary>
internal sealed class TileRenderer(long cacheBytes) : IDisposable
{
    /// <summary>What the cache spends on an entry besides the image: most of an empty tile's cost.</summary>
    private const int EntryBytes = 480;

    public BoundedCache<TileKey, byte[]> Cache { get; } = new(cacheBytes);

    public static byte[] Draw(ValueGrid values, TileAddress tile, TileOptions options, TileFormat format)
    {
        var classes = options.Classify(values);
        using var sample = TileSample.Take(classes, tile, options.Resampling);
        var palette = Palette.Apply(sample, classes, options);
        return format == TileFormat.Png ? PngEncoder.Encode(sample, palette) : WebpEncoder.Encode(sample, palette);
    }

    public byte[]? Find(string revision, TileAddress tile, TileOptions options, TileFormat format) =>
        Cache.Find(new TileKey(revision, tile, options.Key, format));

    public byte[] DrawAndKeep(ValueGrid values, TileAddress tile, TileOptions options, TileFormat format)
    {
        var image = Draw(values, tile, options, format);
        Cache.Add(
            new TileKey(values.Entry.Revision, tile, options.Key, format), image, image.Length + EntryBytes + (2 * options.Key.Length));
        return image;
    }

    public void Dispose() => Cache.Dispose();
}

internal sealed record TileKey(string Revision, TileAddress Tile, string Options, TileFormat Format);
