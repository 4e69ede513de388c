using JmaVil.Core.Alerts.Watches;
using JmaVil.Core.Storage.Archives;

namespace JmaVil.Web.Endpoints.Watches;

/// <summary>
/// Posts or mails the outbox. Each watch has at most one post under way, and none waits for another's. Their outcomes are written
/// in batches, so that a thousand posts do not queue for the write lock ahead of an upload.
/// </summary>
internal sealed partial class NoticeDeliveryService : PollingService
{
    private static readonly TimeSpan FirstBackoff = TimeSpan.FromSeconds(4), MaxBackoff = TimeSpan.FromMinutes(15);
    private static readonly TimeSpan RetryPeriod = TimeSpan.FromDays(1);

    /// <summary>The time to record an attempt that ran until its timeout.</summary>
    private static readonly TimeSpan LeaseMargin = TimeSpan.FromSeconds(10);

    private readonly Dictionary<string, Task<DeliveryAttempt>> posts = [];
    private readonly Archive archive;
    private readonly NoticeSender sender;
    private readonly WatchMetrics metrics;
    private readonly TimeProvider clock;
    private readonly ILogger logger;
    private bool hasStarted;

    public NoticeDeliveryService(
        Archive archive, WatchEvaluator evaluator, NoticeSender sender, WatchMetrics metrics, TimeProvider clock,
        ILogger<NoticeDeliveryService> logger)
        : base(logger)
    {
        (this.archive, this.sender, this.metrics, this.clock, this.logger) = (archive, sender, metrics, clock, logger);
        evaluator.Noticed += _ => Wake();
    }

    private DateTime Now => clock.GetUtcNow().UtcDateTime;

    /// <summary>When a notice that has just failed is to be tried again. Null if it is given up.</summary>
    public static DateTime? NextTry(DateTime made, long earlierTries, DateTime now) => now - made >= RetryPeriod
        ? null
        : now.AddSeconds(Math.Min(FirstBackoff.TotalSeconds * Math.Pow(2, earlierTries), MaxBackoff.TotalSeconds));

    protected override async Task DoRoundAsync(CancellationToken cancel)
    {
        if (!hasStarted)
        {
            // Waiting notices are tried at once after a start, which often follows a repair of the network or the settings.
            if ((await archive.ListWaitingAsync(cancel)).Count > 0)
            {
                await archive.ResetBackoffAsync(cancel);
            }

            hasStarted = true;
        }

        var ended = await Task.WhenAll(posts.Values.Where(post => post.IsCompleted).Take(Outbox.Batch));
        if (ended.Length == 0 && !await archive.HasReadyAsync(Now, cancel))
        {
            metrics.Waiting = await archive.ListWaitingAsync(cancel);
            if (metrics.Waiting.Values.Any(watch => Now - watch.Oldest >= RetryPeriod))
            {
                metrics.CountAbandoned(await archive.AbandonGoneAsync(Now - RetryPeriod, cancel));
            }

            return;
        }

        var notices = await archive.RecordAndLeaseAsync(ended, clock, LeaseOf, cancel);
        foreach (var attempt in ended)
        {
            posts.Remove(attempt.Notice.Watch);
        }

        foreach (var pending in notices.Where(pending => !posts.ContainsKey(pending.Watch)))
        {
            posts[pending.Watch] = Task.Run(() => PostAsync(pending, cancel), cancel);
            posts[pending.Watch].ConfigureAwait(false).GetAwaiter().OnCompleted(Wake);
        }

        // Another round follows at once, since more than one batch may have ended or be ready.
        Wake();
    }

    /// <summary>Longer than an attempt can take. If a server dies, another takes over its notice after this time.</summary>
    private static TimeSpan LeaseOf(PendingNotice pending)
    {
        try
        {
            return NoticeSender.TimeoutFor(WatchJson.Read<WatchSettings>(pending.Settings)) + LeaseMargin;
        }
        catch (InvalidDataException)
        {
            // With damaged settings the attempt fails at once, and reports that.
            return LeaseMargin;
        }
    }

    private async Task<DeliveryAttempt> PostAsync(PendingNotice pending, CancellationToken cancel)
    {
        Delivery delivery;
        int? smaller = null;
        try
        {
            var settings = WatchJson.Read<WatchSettings>(pending.Settings);
            delivery = await sender.SendAsync(settings, pending.Body, pending.MostPlaces, cancel) with { CutTo = pending.MostPlaces };
            if (delivery.Status == StatusCodes.Status413PayloadTooLarge)
            {
                smaller = WebhookPayload.Smaller(pending.Body, settings, pending.MostPlaces);
            }
        }
        catch (Exception exception) when (!cancel.IsCancellationRequested)
        {
            // The exception's message is left out, since it may quote the URL.
            delivery = new Delivery(
                Notice: "", Now, Delivered: false, Status: null, $"The notice could not be sent ({exception.GetType().Name}).");
        }

        DateTime? nextTry = null;
        if (!delivery.Delivered)
        {
            nextTry = smaller is null ? NextTry(pending.Made, pending.Tries, Now) : Now;
        }

        var isGone = delivery.Status == StatusCodes.Status410Gone;
        var attempt = new DeliveryAttempt(
            pending, WatchJson.Write(delivery), nextTry, smaller ?? pending.MostPlaces, delivery.RetryAfter, isGone,
            Delivered: delivery.Delivered ? Now : null);
        Report(attempt, delivery);
        return attempt;
    }

    /// <summary>A notice that keeps failing is logged at its first try, and when its outcome changes.</summary>
    private void Report(DeliveryAttempt attempt, Delivery delivery)
    {
        metrics.Count(delivery);
        var outcome = attempt switch
        {
            _ when delivery.Delivered => null,
            { IsGone: true } => "nothing more is posted until the watch is PUT again",
            { NextTry: null } => "is given up",
            _ when attempt.MostPlaces != attempt.Notice.MostPlaces => "is cut to its strongest places",
            { Notice.Tries: 0 } => "will be tried for a day",
            _ => null,
        };
        if (outcome is not null)
        {
            LogFailed(logger, delivery.Notice, attempt.Notice.Watch, outcome, delivery.Error);
        }

        if (delivery is { Delivered: true, Refused: { } refused })
        {
            LogRefused(logger, delivery.Notice, attempt.Notice.Watch, refused.Count);
        }

        if (!delivery.Delivered && attempt.NextTry is null)
        {
            metrics.CountAbandoned(1);
        }
    }

    [LoggerMessage(LogLevel.Warning, "Notice {Notice} of the watch {Watch} was not delivered, and {Outcome}. {Reason}")]
    private static partial void LogFailed(ILogger logger, string notice, string watch, string outcome, string? reason);

    [LoggerMessage(LogLevel.Warning, "Notice {Notice} of the watch {Watch} was refused for {Count} of its recipients. See lastDelivery.")]
    private static partial void LogRefused(ILogger logger, string notice, string watch, int count);
}
