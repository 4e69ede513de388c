using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Pieces;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Runtime.Caching;

namespace JmaVil.Core.Storage.Catalog;

/// <summary>
/// Keeps decoded frames, and the grids made from them, by revision. Each is loaded once, however many are waiting for it.
/// </summary>
internal sealed class GridCache(FrameCatalog catalog, long limit) : IDisposable
{
    private readonly SingleFlight<Lease<ValueGrid>> loads = new();

    /// <summary>The cache holds a lease on each grid. Each product's newest frame is evicted last.</summary>
    public BoundedCache<string, Lease<ValueGrid>> Entries { get; } = new(
        limit, onEvicted: lease => lease.Dispose(),
        priorityKeys: () => Product.All.Select(product => catalog[product].Latest?.Revision).OfType<string>());

    /// <summary>Recycles the memory of evicted frames.</summary>
    public GridPool Pool { get; } = new();

    /// <summary>Finds a grid without counting a hit or a miss.</summary>
    public Lease<T>? Peek<T>(string revision)
        where T : ValueGrid => Entries.Peek(revision)?.TryShareAs<T>();

    /// <summary>Finds a grid, or else waits for <paramref name="load"/> to make it and pass it through <see cref="Add"/>.</summary>
    public async ValueTask<Lease<T>> GetAsync<T>(
        string revision, Func<CancellationToken, Task<Lease<ValueGrid>>> load, CancellationToken cancel)
        where T : ValueGrid
    {
        // A grid may be dropped between its loading and its use, and is then loaded again.
        while (true)
        {
            cancel.ThrowIfCancellationRequested();
            var cached = Entries.Find(revision) ?? await JoinLoadAsync(revision, load, cancel);
            if (cached.TryShareAs<T>() is { } lease)
            {
                return lease;
            }
        }
    }

    /// <returns>The cache's own lease.</returns>
    public Lease<ValueGrid> Add(ValueGrid grid)
    {
        var lease = new Lease<ValueGrid>(grid);
        Entries.Add(grid.Entry.Revision, lease, grid.Bytes);
        return lease;
    }

    public void Dispose() => Entries.Dispose();

    /// <summary>Another load may have ended since the caller looked in the cache, so it looks again.</summary>
    private Task<Lease<ValueGrid>> JoinLoadAsync(
        string revision, Func<CancellationToken, Task<Lease<ValueGrid>>> load, CancellationToken cancel) =>
        loads.JoinAsync(revision, async abandoned => Entries.Peek(revision) ?? await load(abandoned), cancel);
}
