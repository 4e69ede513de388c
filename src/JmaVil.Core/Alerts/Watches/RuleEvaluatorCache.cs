using System.Runtime.CompilerServices;
using JmaVil.Core.Alerts.Rules;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Runtime.Caching;
using JmaVil.Core.Storage.Archives;
using JmaVil.Core.Storage.Catalog;

namespace JmaVil.Core.Alerts.Watches;

/// <summary>
/// Keeps each watch's evaluator from one frame to the next, so that a frame costs the same however far its rule looks back. Nothing
/// here is stored: after a restart, on another replica or past the memory limit, an evaluator starts again from the archive's frames.
/// Only one caller may use it at a time.
/// </summary>
internal sealed class RuleEvaluatorCache(Archive archive, FrameCatalog catalog, History history, MemoryBudget budget, TimeProvider clock)
{
    /// <summary>After this long unused, an evaluator's watch has probably been changed or deleted.</summary>
    private static readonly TimeSpan LongestIdle = TimeSpan.FromHours(3);

    /// <summary>After this long, an unreadable frame is tried again, since it may have been uploaded anew.</summary>
    private static readonly TimeSpan UnreadableRemembered = TimeSpan.FromHours(1);

    private readonly Dictionary<Key, (RuleEvaluator Evaluator, long Bytes, DateTime Used)> kept = [];
    private readonly Dictionary<(Product Product, DateTime Time), DateTime> unreadable = [];
    private readonly long mostBytes = budget.HeapBytes / 8;
    private long keptBytes;

    /// <summary>Raised for a frame that a rule needs and cannot read, with words for the operator.</summary>
    public event Action<string>? Skipped;

    private DateTime Now => clock.GetUtcNow().UtcDateTime;

    /// <summary>Whether a watch must read its rule's whole look-back before it can judge a frame.</summary>
    public bool IsCold(OpenWatch watch, FrameEntry entry) =>
        watch.Rule.LooksBack && (watch.IsLate(entry) || !kept.ContainsKey(Key.Of(watch)));

    /// <summary>Forgets what has had its time, and readies the catalog for a frame.</summary>
    public async Task PrepareAsync(FrameEntry entry, CancellationToken cancel)
    {
        var (product, now) = (entry.Product, Now);
        foreach (var (key, _) in kept.Where(each => now - each.Value.Used > LongestIdle).ToList())
        {
            Take(key);
        }

        foreach (var (frame, _) in unreadable.Where(each => now - each.Value > UnreadableRemembered).ToList())
        {
            unreadable.Remove(frame);
        }

        // Another server may have stored and judged earlier frames that this one's catalog has not heard of yet.
        var stored = await archive.ListRevisionsAsync(product.Id, since: entry.Time - (2 * DueFrames.Oldest), cancel);
        var unheardOf = stored.FindAll(frame => catalog[product].At(frame.Time)?.Revision != frame.Revision);
        await catalog.RefreshAsync(unheardOf.ConvertAll(frame => (product, frame.Time)));
    }

    /// <summary>
    /// A watch's readings at a frame. A late frame has a part in the measures of later times, so their readings follow, up to the last
    /// time that was judged. Each holds until the next is asked for. A frame that cannot be read has none, and counts as not seen.
    /// </summary>
    public async IAsyncEnumerable<PlaceReadings> ReadAsync(OpenWatch watch, Frame frame, [EnumeratorCancellation] CancellationToken cancel)
    {
        var (key, rule, product) = (Key.Of(watch), watch.Rule, frame.Entry.Product);
        using var reserved = budget.Folds.Open();
        var evaluator = Take(key) ?? await CreateAsync(watch, product, reserved, cancel);
        List<DateTime> times = [frame.Entry.Time];
        if (rule.LooksBack && watch.IsLate(frame.Entry))
        {
            times.AddRange(catalog[product].Between(frame.Entry.Time.AddTicks(1), watch.Row.Judged!.Value).Select(later => later.Time));
        }

        unreadable.Remove((product, frame.Entry.Time));
        foreach (var time in times)
        {
            var timeline = await MoveAsync(evaluator, time, frame, cancel);
            if (timeline.At(time) is { } entry)
            {
                yield return new PlaceReadings(watch, evaluator, timeline, entry);
            }
        }

        // An evaluator that does not look back has nothing to keep.
        if (rule.LooksBack)
        {
            Keep(key, evaluator);
        }
    }

    /// <summary>The time of the frame that a problem is about, if it is damaged or has values that cannot be added.</summary>
    private static DateTime? UnreadableTimeIn(ProblemException problem) =>
        problem.Code is ProblemCode.ArchiveDamaged or ProblemCode.TablesDisagree
            ? problem.Values?.GetValueOrDefault("time") as DateTime?
            : null;

    /// <summary>An evaluator that may need more memory than is set aside here takes its turn with swaths.</summary>
    private async Task<RuleEvaluator> CreateAsync(
        OpenWatch watch, Product product, ByteLimiter.Reservation reserved, CancellationToken cancel)
    {
        var (rule, cells, overMean) = (watch.Rule, watch.Cells.ToCellSet(product.Grid), watch.Settings.OverMean);
        var bytes = RuleEvaluator.MostBytes(rule, product, cells, overMean);
        if (bytes > mostBytes)
        {
            await reserved.ResizeAsync(bytes, cancel);
        }

        return new RuleEvaluator(rule, cells, history, overMean, new PlaceThresholds(rule, _ => watch.Cells.Thresholds));
    }

    /// <returns>The frames that the evaluator has used. If none of them has the time, it was not moved.</returns>
    private async Task<Timeline> MoveAsync(RuleEvaluator evaluator, DateTime time, Frame decoded, CancellationToken cancel)
    {
        var product = decoded.Entry.Product;
        while (true)
        {
            var timeline = ReadableFramesOf(product);
            try
            {
                if (timeline.At(time) is { } entry)
                {
                    await evaluator.MoveToAsync(timeline, entry, decoded.Entry.Time == time ? decoded : null, cancel);
                }

                return timeline;
            }
            catch (ProblemException problem) when (History.IsChange(problem))
            {
                // A frame was replaced or deleted meanwhile, and the catalog knows of it by now.
            }
            catch (ProblemException problem) when (UnreadableTimeIn(problem) is { } bad && !unreadable.ContainsKey((product, bad)))
            {
                unreadable[(product, bad)] = Now;
                Skipped?.Invoke($"Watches on rules count a frame as not seen. {problem.Message}");
            }
        }
    }

    private Timeline ReadableFramesOf(Product product)
    {
        var timeline = catalog[product];
        foreach (var (_, time) in unreadable.Keys.Where(frame => frame.Product == product))
        {
            timeline = timeline.With([time], entries: []);
        }

        return timeline;
    }

    private RuleEvaluator? Take(Key key)
    {
        kept.Remove(key, out var taken);
        keptBytes -= taken.Bytes;
        return taken.Evaluator;
    }

    /// <summary>
    /// Each frame uses all evaluators of its product in turn, so dropping the least recently used would drop each just before its
    /// use. Those that are kept stay, and one that finds no room is not kept. Their sums matter more than their copies of frames.
    /// </summary>
    private void Keep(Key key, RuleEvaluator evaluator)
    {
        if (keptBytes + evaluator.Bytes > mostBytes / 4)
        {
            evaluator.ForgetFrames();
        }

        var bytes = evaluator.Bytes;
        if (keptBytes + bytes <= mostBytes)
        {
            kept[key] = (evaluator, bytes, Now);
            keptBytes += bytes;
        }
    }

    /// <summary>All that an evaluator depends on, so watches that differ only in their delivery share one.</summary>
    private readonly record struct Key(string Product, string? Places, string Rule, bool OverMean)
    {
        public static Key Of(OpenWatch watch) => new(watch.Row.Product, watch.Row.Places, $"{watch.Rule}", watch.Settings.OverMean);
    }
}
