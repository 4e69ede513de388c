using System.Collections.Concurrent;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Runtime.Caching;
using JmaVil.Core.Storage.Archives;
using JmaVil.Core.Storage.Catalog;

namespace JmaVil.Core.Alerts.Watches;

/// <summary>
/// The frames as watches see them: with those that other servers have just stored, and without those that cannot be read.
/// </summary>
internal sealed class WatchFrames(Archive archive, FrameCatalog catalog, FrameReader reader, TimeProvider clock)
{
    /// <summary>After this long, an unreadable frame is tried again, since it may have been mended.</summary>
    private static readonly TimeSpan UnreadableRemembered = TimeSpan.FromHours(1);

    private readonly ConcurrentDictionary<FrameEntry, DateTime> unreadable = new();

    /// <summary>Raised for a frame that a rule needs and cannot read, with words for the operator.</summary>
    public event Action<string>? Skipped;

    private DateTime Now => clock.GetUtcNow().UtcDateTime;

    /// <summary>Null if the frame has been deleted.</summary>
    public async Task<Lease<Frame>?> OpenAsync(DueFrame due, CancellationToken cancel)
    {
        // A frame can be due before this server's catalog has heard of it.
        var product = Product.Parse(due.Product);
        if (catalog[product].At(due.Time)?.Revision != due.Revision)
        {
            await catalog.RefreshAsync(product, due.Time);
        }

        var frame = await reader.OpenInPassingAsync(product, due.Time, cancel);
        if (frame is not null)
        {
            unreadable.TryRemove(frame.Value.Entry, out _);
        }

        return frame;
    }

    /// <summary>Makes sure that the catalog has every frame from a time on. Another server may have stored some a moment ago.</summary>
    public async Task SyncAsync(Product product, DateTime since, CancellationToken cancel)
    {
        var stored = await archive.ListRevisionsAsync(product.Id, since, cancel);
        var unheardOf = stored.FindAll(frame => catalog[product].At(frame.Time)?.Revision != frame.Revision);
        await catalog.RefreshAsync(unheardOf.ConvertAll(frame => (product, frame.Time)));
        foreach (var (frame, _) in unreadable.Where(each => Now - each.Value > UnreadableRemembered))
        {
            unreadable.TryRemove(frame, out _);
        }
    }

    /// <summary>The frames that some rules can use. One that adds no rain can use a frame whose rain cannot be added exactly.</summary>
    public Timeline TimelineFor(WatchRules rules)
    {
        var timeline = catalog[rules.Product];
        if (!rules.LooksBack || unreadable.IsEmpty)
        {
            return timeline;
        }

        var leftOut = unreadable.Keys.Where(frame => timeline.At(frame.Time) == frame).Select(frame => frame.Time).ToList();
        return leftOut.Count == 0 ? timeline : timeline.With(leftOut, entries: []);
    }

    /// <summary>Reads from the frames, again and again while they change or turn out to be unreadable. Those count as not seen.</summary>
    public async Task<T> ReadAsync<T>(WatchRules rules, Func<Timeline, Task<T>> read)
    {
        while (true)
        {
            var timeline = TimelineFor(rules);
            try
            {
                return await read(timeline);
            }
            catch (ProblemException problem) when (History.IsChange(problem))
            {
                // A frame was replaced or deleted meanwhile, and the catalog knows of it by now.
            }
            catch (ProblemException problem) when (rules.LooksBack && UnreadableFrameIn(problem, timeline) is { } frame)
            {
                if (unreadable.TryAdd(frame, Now))
                {
                    Skipped?.Invoke($"Watches on rules count a frame as not seen. {problem.Message}");
                }
            }
        }
    }

    /// <summary>The frame that a problem is about, if it is damaged or has values that cannot be added.</summary>
    private static FrameEntry? UnreadableFrameIn(ProblemException problem, Timeline timeline)
    {
        var isUnreadable = problem.Code is ProblemCode.ArchiveDamaged or ProblemCode.TablesDisagree;
        return isUnreadable && problem.Values?.GetValueOrDefault("time") is DateTime time ? timeline.At(time) : null;
    }
}
