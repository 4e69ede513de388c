using System.Security.Cryptography;
using JmaVil.Core.Storage.Archives;

namespace JmaVil.Core.Alerts.Watches;

/// <summary>The notices that a watch writes at one moment.</summary>
internal sealed class NoticeDraft(WatchRow watch, WatchSettings settings, DateTime now)
{
    private readonly List<NoticeRow> rows = [];
    private long number = watch.LastNotice;

    public List<Notice> Notices { get; } = [];

    public Notice Add(string type, DateTime time, bool isTest, IReadOnlyList<NoticePlace> places, bool isLate = false)
    {
        // Numbers follow the clock, so that they go on rising when a watch is deleted and made again.
        number = Math.Max(number + 1, new DateTimeOffset(now).ToUnixTimeMilliseconds());
        var id = $"{number}-{RandomNumberGenerator.GetHexString(12, lowercase: true)}";
        var wholeSeconds = time.AddTicks(-(time.Ticks % TimeSpan.TicksPerSecond));
        var unit = settings.ToUnit();
        var notice = new Notice(id, type, watch.Id, watch.Product, wholeSeconds, unit, settings.Threshold, isTest, Text: "", places)
        {
            Measure = settings.Measure,
            Rule = settings.Rule,
            Over = settings.OverMean ? "mean" : null,
            ThresholdProperty = settings.ThresholdProperty,
            Late = isLate,
        };
        notice = notice with { Text = NoticeText.Of(notice, settings.Lang, lastFed: watch.Fed) };
        Notices.Add(notice);
        rows.Add(new NoticeRow(number, now, notice.ToJson(), IsWaiting: settings.Url is not null));
        return notice;
    }

    public WatchChange With(bool isStale, byte[] state) => new(watch with { IsStale = isStale, State = state, LastNotice = number }, rows);
}
