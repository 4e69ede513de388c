using System.Security.Cryptography;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Storage.Archives;

namespace JmaVil.Core.Alerts.Watches;

/// <summary>The notices that a watch writes at one moment.</summary>
internal sealed class NoticeDraft(WatchRow watch, WatchSettings settings, DateTime now)
{
    private readonly List<NoticeRow> rows = [];
    private long number = watch.LastNotice;

    public List<Notice> Notices { get; } = [];

    public bool IsDelayed(FrameEntry frame) => now - frame.Time > DueFrames.Timely;

    /// <summary>Adds a notice of what a frame did to some places.</summary>
    public void AddPlaces(string type, FrameEntry frame, List<NoticePlace> places, bool isLate = false)
    {
        var isTest = frame.IsTest || places.Exists(place => place.IsTest);
        Add(Create(type, frame.Time, isTest, places) with { Late = isLate, Delayed = IsDelayed(frame) });
    }

    /// <summary>Adds the notice that frames have stopped coming.</summary>
    public Notice AddFeedMissing() => Add(Create(Notice.Missing, now, isTest: false, places: []), since: watch.Fed);

    /// <summary>Adds the notice that frames are coming again. Its text names the time before the frame that was not judged.</summary>
    public void AddFeedResumed(FrameEntry frame) =>
        Add(Create(Notice.Resumed, frame.Time, frame.IsTest, places: []), since: watch.Judged < frame.PeriodStart ? watch.Judged : null);

    /// <summary>Adds a test of delivery.</summary>
    public Notice AddTest() => Add(Create(Notice.TestType, now, isTest: true, places: []));

    public WatchChange With(bool isStale, byte[] state) => new(watch with { IsStale = isStale, State = state, LastNotice = number }, rows);

    private Notice Create(string type, DateTime time, bool isTest, IReadOnlyList<NoticePlace> places)
    {
        // Numbers follow the clock, so that they go on rising when a watch is deleted and made again.
        number = Math.Max(number + 1, new DateTimeOffset(now).ToUnixTimeMilliseconds());
        var id = $"{number}-{RandomNumberGenerator.GetHexString(12, lowercase: true)}";
        var wholeSeconds = time.AddTicks(-(time.Ticks % TimeSpan.TicksPerSecond));
        var unit = WatchRules.Of(settings).Unit;
        return new Notice(id, type, watch.Id, watch.Product, wholeSeconds, unit, settings.Threshold, isTest, Text: "", places)
        {
            Measure = settings.Measure,
            Rule = settings.Rule,
            Stages = settings.Stages?.Select(stage => stage.Name).ToList(),
            Over = settings.OverMean ? "mean" : null,
            ThresholdProperty = settings.ThresholdProperty,
        };
    }

    private Notice Add(Notice notice, DateTime? since = null)
    {
        notice = notice with { Text = NoticeText.Of(notice, settings.Lang, since: since) };
        Notices.Add(notice);
        rows.Add(new NoticeRow(number, now, notice.ToJson(), IsWaiting: settings.Url is not null, notice.Time));
        return notice;
    }
}
