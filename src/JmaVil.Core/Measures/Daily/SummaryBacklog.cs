using System.Collections.Concurrent;
using JmaVil.Core.Measures.Totals;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Pieces;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Runtime.Caching;
using JmaVil.Core.Storage.Archives;
using JmaVil.Core.Storage.Catalog;

namespace JmaVil.Core.Measures.Daily;

/// <summary>Knows which days lack their summaries or totals, and builds those, newest first, while this server has the turn.</summary>
internal sealed class SummaryBacklog
{
    /// <summary>After a server is killed, its turn lasts this long at most. If it runs out early, some work is merely done twice.</summary>
    private static readonly TimeSpan TurnLength = TimeSpan.FromSeconds(10);

    /// <summary>
    /// The share of the room of a day's frames that its summary and totals may take. The summary alone may take the first.
    /// </summary>
    private const double LargestShare = 0.10, LargestShareOfRain = 0.15;

    private readonly string holder = $"{Guid.NewGuid():N}";
    private readonly FrameCatalog catalog;
    private readonly Archive archive;
    private readonly DayTotalsBuilder totals;
    private readonly MemoryBudget memory;

    /// <summary>The revisions of days whose summaries were found damaged, and of days that have a damaged frame.</summary>
    private readonly ConcurrentDictionary<string, bool> damaged = new(), unreadable = new();

    private ConcurrentDictionary<(string Product, DateTime End), string> stored = new();

    public SummaryBacklog(FrameCatalog catalog, Archive archive, History history, TotalReader totalReader, MemoryBudget memory)
    {
        (this.catalog, this.archive, this.memory) = (catalog, archive, memory);
        totals = new DayTotalsBuilder(archive, totalReader);
        history.SummaryDamaged += day => damaged[day.Revision] = true;
    }

    /// <summary>Raised after each day, with the problem if its frames could not be read.</summary>
    public event Action<Day, ProblemException?>? Built;

    /// <summary>The days whose summaries are still to be built, as of the last look at the archive.</summary>
    public IEnumerable<Day> Pending => Days.Where(day => !unreadable.ContainsKey(day.Revision)
        && (stored.GetValueOrDefault((day.Product.Id, day.End)) != day.Revision || damaged.ContainsKey(day.Revision)));

    private IEnumerable<Day> Days => Product.All.SelectMany(product => catalog[product].Days).Where(day => day.MayHaveSummary);

    private IEnumerable<(string Product, DateTime End)> Orphans =>
        stored.Keys.Where(key => Product.Find(key.Product) is not null).Except(Days.Select(day => (day.Product.Id, day.End)));

    /// <summary>Builds what is pending, or as many days as it may, and deletes the summaries of days that are gone.</summary>
    /// <returns>Whether nothing is left to do.</returns>
    public async Task<bool> CatchUpAsync(int mostDays, CancellationToken cancel)
    {
        stored = new(await archive.ListSummariesAsync(cancel));
        if (!Pending.Any() && !Orphans.Any())
        {
            return true;
        }

        if (!await archive.TryTakeSummaryTurnAsync(holder, TurnLength, cancel))
        {
            return false;
        }

        foreach (var orphan in Orphans.ToList())
        {
            await archive.DeleteSummaryAsync(orphan.Product, orphan.End, cancel);
            stored.TryRemove(orphan, out _);
        }

        // The newest is chosen anew each time, so that today's is kept up during a long backlog.
        var builder = new SummaryBuilder(archive);
        for (var built = 0; built < mostDays && Pending.MaxBy(day => day.End) is { } day; built++)
        {
            if (!await archive.TryTakeSummaryTurnAsync(holder, TurnLength, cancel))
            {
                return false;
            }

            await BuildAsync(builder, day, cancel);
        }

        // The table is listed again, since it is emptied when it is found damaged.
        await archive.LeaveSummaryTurnAsync(holder, cancel);
        stored = new(await archive.ListSummariesAsync(cancel));
        return !Pending.Any();
    }

    private async Task BuildAsync(SummaryBuilder builder, Day day, CancellationToken cancel)
    {
        try
        {
            using var reserved = await memory.Folds.ReserveAsync(Lattice.Of(day.Product.Grid).IsMosaic ? 96 << 20 : 32 << 20, cancel);
            var frameBytes = await archive.SizeOfFramesAsync(day, cancel);
            var summary = await builder.BuildAsync(day, LargestShare * frameBytes, cancel);
            var summaryBytes = summary is var (index, codes) ? index.Length + codes.Length : 0;
            var room = ((day.Product.IsRain ? LargestShareOfRain : LargestShare) * frameBytes) - summaryBytes;
            await archive.StoreSummaryAsync(day, summary, await totals.BuildAsync(day, room, cancel), cancel);
            stored[(day.Product.Id, day.End)] = day.Revision;
            damaged.TryRemove(day.Revision, out _);
            Built?.Invoke(day, null);
        }
        catch (ProblemException problem) when (problem.Code == ProblemCode.ArchiveDamaged)
        {
            unreadable[day.Revision] = true;
            Built?.Invoke(day, problem);
        }
    }
}
