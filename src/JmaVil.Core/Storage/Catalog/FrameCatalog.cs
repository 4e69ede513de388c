using System.Collections.Concurrent;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Storage.Archives;

namespace JmaVil.Core.Storage.Catalog;

/// <summary>
/// The archive's list of frames, held in memory so that choosing a frame never waits for the database. It is only ever updated by reading
/// the archive, one read at a time, so the two cannot drift apart.
/// </summary>
internal sealed class FrameCatalog(Archive archive) : IDisposable
{
    private readonly ConcurrentDictionary<Product, Timeline> timelines =
        new(Product.All.Select(product => KeyValuePair.Create(product, new Timeline(product, []))));

    private readonly SemaphoreSlim reading = new(1);

    /// <summary>Raised for each new or replaced frame, once it can be served.</summary>
    public event Action<FrameEntry>? Arrived;

    /// <summary>Raised once for all the frames that one update finds deleted.</summary>
    public event Action<IReadOnlyList<FrameEntry>>? Removed;

    public Timeline this[Product product] => timelines[product];

    /// <inheritdoc cref="Archive.DeleteAsync"/>
    public async Task<int> DeleteAsync(Product product, DateTime[] times, CancellationToken cancel)
    {
        var deleted = await archive.DeleteAsync(product, times, cancel);
        await RefreshAsync(Array.ConvertAll(times, time => (product, time)));
        return deleted;
    }

    /// <summary>Applies the changes that other servers make, until it is cancelled or the connection is lost.</summary>
    public Task FollowAsync(Action caughtUp, CancellationToken cancel) => archive.FollowAsync(async frames =>
    {
        if (frames is null)
        {
            await RefreshAsync();
        }
        else
        {
            await RefreshAsync(frames);
        }

        caughtUp();
    }, cancel);

    /// <summary>Reads the whole list again.</summary>
    public Task RefreshAsync() => OneAtATimeAsync(async () =>
    {
        var stored = (await archive.ListAsync(CancellationToken.None)).ToLookup(entry => entry.Product);
        foreach (var product in Product.All)
        {
            var before = this[product];
            var after = new Timeline(product, stored[product]);
            var times = after.Entries.Concat(before.Entries.Where(entry => after.At(entry.Time) is null)).Select(entry => entry.Time);
            Publish(product, after, times);
        }
    });

    public Task RefreshAsync(Product product, DateTime time) => RefreshAsync([(product, time)]);

    /// <summary>Reads the entries of some frames again.</summary>
    public Task RefreshAsync(IReadOnlyList<(Product Product, DateTime Time)> frames) => OneAtATimeAsync(async () =>
    {
        foreach (var times in frames.Distinct().GroupBy(frame => frame.Product, frame => frame.Time))
        {
            var stored = await archive.FindAsync(times.Key, times, CancellationToken.None);
            Publish(times.Key, this[times.Key].With(times, stored), times);
        }
    });

    public void Dispose() => reading.Dispose();

    private void Publish(Product product, Timeline after, IEnumerable<DateTime> timesToCompare)
    {
        var before = this[product];
        timelines[product] = after;
        if (Arrived is null && Removed is null)
        {
            return;
        }

        var removed = new List<FrameEntry>();
        foreach (var time in timesToCompare)
        {
            var old = before.At(time);
            var current = after.At(time);
            if (current is not null && current.Revision != old?.Revision)
            {
                Arrived?.Invoke(current);
            }
            else if (current is null && old is not null)
            {
                removed.Add(old);
            }
        }

        if (removed.Count > 0)
        {
            Removed?.Invoke(removed);
        }
    }

    private async Task OneAtATimeAsync(Func<Task> read)
    {
        await reading.WaitAsync();
        try
        {
            await read();
        }
        finally
        {
            reading.Release();
        }
    }
}
