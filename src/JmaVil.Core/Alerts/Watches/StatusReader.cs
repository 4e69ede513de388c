using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Runtime.Caching;
using JmaVil.Core.Storage.Archives;
using JmaVil.Core.Storage.Catalog;

namespace JmaVil.Core.Alerts.Watches;

/// <summary>Works out a watch's status, and keeps it until the watch or its product's frames change.</summary>
internal sealed class StatusReader(
    WatchStore store, SharedMeasuresCache measures, WatchFrames frames, FrameCatalog catalog, MemoryBudget budget)
    : IDisposable
{
    /// <summary>About the memory of a place's status, and of each of its values.</summary>
    private const int BytesPerPlace = 240, BytesPerValue = 16;

    private readonly BoundedCache<string, Entry> cache = new(budget.HeapBytes / 10);
    private readonly SingleFlight<Entry?> running = new();

    /// <summary>Null if the watch has been deleted since its row was read.</summary>
    public async Task<(WatchRules Rules, WatchStatus Status)?> ReadAsync(WatchRow watch, CancellationToken cancel)
    {
        var entry = cache.Find(watch.Id);
        if (entry is null || entry.Revision != watch.Revision || entry.Timeline != catalog[entry.Rules.Product])
        {
            entry = await running.JoinAsync($"{watch.Id} {watch.Revision}", abandoned => EvaluateAsync(watch, abandoned), cancel);
        }

        return entry is null ? null : (entry.Rules, entry.Status);
    }

    public void Dispose() => cache.Dispose();

    private async Task<Entry?> EvaluateAsync(WatchRow row, CancellationToken cancel)
    {
        if (await store.OpenAsync(row, cancel) is not { } watch)
        {
            return null;
        }

        var stored = catalog[watch.Rules.Product];
        using var lease = await measures.RentForStatusAsync(watch, frames.TimelineFor(watch.Rules), cancel);

        // A move that is broken off spoils the measures, which other watches may share. Those of a watch that is behind are its own.
        var stopMove = watch.Row.HasWorkDue ? cancel : CancellationToken.None;
        var hasFrame = await frames.ReadAsync(watch.Rules, async timeline =>
            timeline.Latest is { } newest && await lease.Measures.TryMoveToAsync(timeline, newest.Time, decoded: null, stopMove));
        var status = WatchStatus.Of(watch, hasFrame ? lease.Measures.ReadingsOf(watch) : null);
        lease.Keep();

        var entry = new Entry(watch.Row.Revision, stored, watch.Rules, status);
        cache.Remove(row.Id);
        cache.Add(row.Id, entry, (watch.Cells.Count + 1L) * (BytesPerPlace + (BytesPerValue * watch.Rules.Measures.Count)));
        return entry;
    }

    private sealed record Entry(long Revision, Timeline Timeline, WatchRules Rules, WatchStatus Status);
}
