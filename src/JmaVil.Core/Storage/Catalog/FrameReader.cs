using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Radar.Times;
using JmaVil.Core.Runtime.Caching;
using JmaVil.Core.Storage.Archives;

namespace JmaVil.Core.Storage.Catalog;

/// <summary>Opens stored frames: from the grid cache, or else by decoding the archive's message.</summary>
internal sealed class FrameReader(FrameCatalog catalog, Archive archive, GridCache cache) : IDisposable
{
    // Each decoding holds a grid that the cache does not count yet.
    private readonly SemaphoreSlim decoders = new(Environment.ProcessorCount);
    private long decoded;

    public BoundedCache<string, Lease<ValueGrid>> Cache => cache.Entries;

    /// <summary>How many messages were decoded.</summary>
    public long Decoded => Interlocked.Read(ref decoded);

    /// <summary>Opens a frame, and keeps it in the cache.</summary>
    /// <exception cref="ProblemException">It is damaged, or has changed (see <see cref="History.IsChange"/>).</exception>
    public ValueTask<Lease<T>> OpenAsync<T>(FrameEntry entry, CancellationToken cancel)
        where T : ValueGrid => cache.GetAsync<T>(entry.Revision, abandoned => DecodeAsync(entry, cache.Add, abandoned), cancel);

    /// <summary>Opens the frame that is stored for an instant, or the latest, and keeps it in the cache.</summary>
    public Task<Lease<Frame>> OpenAsync(Product product, TimeRange time, CancellationToken cancel) =>
        History.AskAsync(async () => await OpenAsync<Frame>(catalog[product].Choose(time.At), cancel));

    /// <summary>Opens the frame of an exact time without adding it to the cache. Null if there is no such frame.</summary>
    public Task<Lease<Frame>?> OpenInPassingAsync(Product product, DateTime time, CancellationToken cancel) => History.AskAsync(async () =>
    {
        if (catalog[product].At(time) is not { } entry)
        {
            return null;
        }

        return cache.Peek<Frame>(entry.Revision) ?? await DecodeAsync(entry, frame => new Lease<Frame>(frame), cancel);
    });

    /// <inheritdoc cref="OpenAsync{T}(FrameEntry, CancellationToken)" path="/exception"/>
    public async Task<byte[]> ReadMessageAsync(FrameEntry entry, CancellationToken cancel)
    {
        if (await archive.ReadMessageAsync(entry, cancel) is { } message)
        {
            return message;
        }

        await catalog.RefreshAsync(entry.Product, entry.Time);
        throw History.Changed(entry);
    }

    /// <summary>The message that is stored for an exact time; null if there is none.</summary>
    public Task<byte[]?> ReadMessageAtAsync(Product product, DateTime time, CancellationToken cancel) =>
        History.AskAsync(async () => catalog[product].At(time) is { } entry ? await ReadMessageAsync(entry, cancel) : null);

    public void Dispose() => decoders.Dispose();

    /// <summary>
    /// The callback runs inside the semaphore. Otherwise many callers could wait for the cache at once, each holding a grid.
    /// </summary>
    private async Task<T> DecodeAsync<T>(FrameEntry entry, Func<Frame, T> wrap, CancellationToken cancel)
    {
        await decoders.WaitAsync(cancel);
        try
        {
            var message = await ReadMessageAsync(entry, cancel);
            Interlocked.Increment(ref decoded);
            return wrap(Frame.Decode(entry, message, cache.Pool));
        }
        finally
        {
            decoders.Release();
        }
    }
}
