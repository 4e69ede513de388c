using System.Collections.Concurrent;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Storage.Archives;

namespace JmaVil.Core.Alerts.Watches;

/// <summary>
/// Has watches judge what is due. Each product has its own queue, so none waits for another. Every server may try, and the archive takes
/// the first result.
/// </summary>
internal sealed class WatchEvaluator(Archive archive, DueWork work, StaleTimes staleTimes, TimeProvider clock) : IAsyncDisposable
{
    /// <summary>A reader waits for a round until it has run this long, and is then told that its watch is behind.</summary>
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(1);

    private readonly ConcurrentDictionary<string, RoundQueue> queues = new();
    private readonly ConcurrentDictionary<string, Dictionary<string, Exception>> failuresByProduct = new();
    private readonly CancellationTokenSource stopping = new();

    /// <summary>Raised for each notice that this server wrote, once it is durable. The notice comes without its places.</summary>
    public event Action<Notice>? Noticed;

    /// <summary>Raised for a damaged frame or watch, with words for the operator. The others are judged all the same.</summary>
    public event Action<string>? Skipped;

    /// <summary>The watches for which the last round failed, and why. Their frames stay due, and they hold up no other watch.</summary>
    public IEnumerable<KeyValuePair<string, Exception>> Failures => failuresByProduct.Values.SelectMany(failures => failures);

    public bool IsFailing(WatchRow watch) =>
        watch.HasWorkDue && failuresByProduct.TryGetValue(watch.Product, out var failures) && failures.ContainsKey(watch.Id);

    /// <summary>Completes once all that is now due for a product's watches is judged. The work goes on if nobody waits for it.</summary>
    public Task CatchUpAsync(string product) => QueueOf(product).Request();

    /// <summary>The same for all products.</summary>
    public async Task CatchUpAsync(CancellationToken cancel) =>
        await Task.WhenAll((await archive.ListDueProductsAsync(cancel)).Select(CatchUpAsync)).WaitAsync(cancel);

    /// <summary>Lets a quick round finish, so that a reader usually sees what the frames that it has uploaded did.</summary>
    public async Task WaitBrieflyAsync(string product, CancellationToken cancel)
    {
        var queue = QueueOf(product);
        var left = LongestWait - queue.RunningFor;
        try
        {
            await queue.Request().WaitAsync(left > TimeSpan.Zero ? left : TimeSpan.Zero, clock, cancel);
        }
        catch (TimeoutException)
        {
            // The watch's row shows what is still due.
        }
    }

    /// <summary>Has each watch that has gone its stale time without a frame say so, once.</summary>
    public async Task ReportStaleAsync(CancellationToken cancel)
    {
        var now = clock.GetUtcNow().UtcDateTime;
        var defaults = Product.All.Select(product => (product.Id, staleTimes.DefaultMinutesOf(product)));
        var unfed = await archive.ListStaleAsync(now, defaults, cancel);

        // A watch with frames due has been fed, and will say itself whether they came too late.
        foreach (var some in unfed.Where(watch => watch.DueCount == 0 || IsFailing(watch)).Chunk(Outbox.Batch))
        {
            await ReportStaleAsync(some, now, cancel);
        }
    }

    public async ValueTask DisposeAsync()
    {
        if (!stopping.IsCancellationRequested)
        {
            await stopping.CancelAsync();
            await Task.WhenAll(queues.Values.Select(queue => queue.DrainAsync()));
            stopping.Dispose();
        }
    }

    private RoundQueue QueueOf(string product) => queues.GetOrAdd(product, _ => new RoundQueue(() => RunRoundAsync(product), clock));

    private async Task RunRoundAsync(string product) => failuresByProduct[product] = await work.RunAsync(product, Publish, stopping.Token);

    private void Publish(Judgement judgement)
    {
        foreach (var notice in judgement.Notices)
        {
            Noticed?.Invoke(notice);
        }

        foreach (var words in judgement.Damage)
        {
            Skipped?.Invoke(words);
        }
    }

    private async Task ReportStaleAsync(WatchRow[] watches, DateTime now, CancellationToken cancel)
    {
        var notices = new Dictionary<WatchChange, Notice>();
        foreach (var watch in watches)
        {
            try
            {
                var draft = new NoticeDraft(watch, WatchSettings.Of(watch), now);
                var notice = draft.AddFeedMissing();
                notices[draft.With(isStale: true, watch.State)] = notice;
            }
            catch (InvalidDataException)
            {
                // A damaged watch can write nothing. It is reported when it is read, and with each frame.
            }
        }

        if (notices.Count > 0)
        {
            foreach (var change in await archive.SaveEachAsync(notices.Keys, cancel))
            {
                Noticed?.Invoke(notices[change]);
            }
        }
    }
}
