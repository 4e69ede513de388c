using System.Diagnostics.Metrics;
using JmaVil.Core.Alerts.Watches;
using JmaVil.Web.Hosting.Metrics;

namespace JmaVil.Web.Endpoints.Watches;

/// <summary>The metrics of notices. They are open to all, so they name no watch.</summary>
internal sealed class WatchMetrics
{
    private long delivered, failed, abandoned;

    public WatchMetrics(IMeterFactory meters, WatchEvaluator evaluator, TimeProvider clock)
    {
        var meter = meters.Create(ServerMetrics.MeterName);

        // Each count is there from the start, since Prometheus sees no increase in one that first appears as 1.
        var written = Notice.Types.ToDictionary(type => type, _ => new long[1]);
        evaluator.Noticed += notice => Interlocked.Increment(ref written[notice.Type][0]);
        meter.CreateObservableCounter(
            "jmavil.notices", () => written.Select(each => Of(each.Value[0], "type", each.Key)), description: "Notices written.");
        meter.CreateObservableCounter(
            "jmavil.deliveries", () => new[] { Of(delivered, "outcome", "delivered"), Of(failed, "outcome", "failed") },
            description: "Tries to post a notice.");
        meter.CreateObservableCounter("jmavil.notices.abandoned", () => abandoned, description: "Notices given up after a day of tries.");
        meter.CreateObservableGauge(
            "jmavil.notices.waiting", () => Waiting.Values.Sum(watch => watch.Count), description: "Notices still to be delivered.");
        meter.CreateObservableGauge(
            "jmavil.notices.oldest_waiting",
            () => Waiting.Values.Select(watch => (long)(clock.GetUtcNow().UtcDateTime - watch.Oldest).TotalSeconds).Append(0).Max(), "s",
            "The age of the oldest notice that is still to be delivered.");
    }

    /// <summary>The outbox as it was last seen.</summary>
    public Dictionary<string, (long Count, DateTime Oldest)> Waiting { get; set; } = [];

    public void Count(Delivery delivery) => Interlocked.Increment(ref delivery.Delivered ? ref delivered : ref failed);

    public void CountAbandoned(int notices) => Interlocked.Add(ref abandoned, notices);

    private static Measurement<long> Of(long count, string label, string value) => new(count, KeyValuePair.Create(label, (object?)value));
}
