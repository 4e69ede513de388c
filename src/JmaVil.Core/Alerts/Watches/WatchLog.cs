using JmaVil.Core.Radar.Times;
using JmaVil.Core.Storage.Archives;

namespace JmaVil.Core.Alerts.Watches;

/// <summary>A span of a watch's log. It holds the stored JSON, and parses one notice at a time as its entries are enumerated.</summary>
internal sealed class WatchLog
{
    /// <summary>A parsed notice takes up to this many times the bytes of its JSON.</summary>
    private const int ParsedSizeFactor = 6;

    private readonly List<NoticeRow> notices;
    private readonly List<EventRow> events;

    private WatchLog(List<NoticeRow> notices, List<EventRow> events) => (this.notices, this.events) = (notices, events);

    /// <summary>The notices that left the outbox before format 4, which did not record whether or when they were delivered.</summary>
    public int NoticesOfUnknownDelivery => notices.Count(row => row is { Time: null, Delivered: null, IsWaiting: false });

    /// <summary>In the order in which they were written.</summary>
    public IEnumerable<LogEntry> Entries
    {
        get
        {
            var edits = events.Select(row => (Order: (row.AfterNotice, IsEvent: true), Entries: EntriesOf(row)));
            var noticed = notices.Select(row => (Order: (row.Number, IsEvent: false), Entries: EntriesOf(row)));
            return edits.Concat(noticed).OrderBy(each => each.Order).SelectMany(each => each.Entries);
        }
    }

    /// <summary>Reads the entries whose <c>time</c> lies in a span, both ends included.</summary>
    /// <param name="archive">The archive.</param>
    /// <param name="watch">The watch's id.</param>
    /// <param name="span">Either end may be null.</param>
    /// <param name="reserve">Reserves the memory that the log will take, or refuses it.</param>
    /// <param name="cancel">Stops the reading.</param>
    public static async Task<WatchLog> ReadAsync(
        Archive archive, string watch, (DateTime? From, DateTime? To) span, Func<long, ValueTask> reserve, CancellationToken cancel)
    {
        var (from, to) = (span.From ?? DateTime.MinValue, span.To ?? DateTime.MaxValue);
        var (total, largest) = await archive.MeasureLogAsync(watch, from, to, cancel);
        await reserve(total + (ParsedSizeFactor * largest));

        var (notices, events) = await archive.ReadLogAsync(watch, from, to, cancel);
        bool IsOutside(DateTime time) => time < from || time > to;
        notices.RemoveAll(row => IsOutside(row.Time ?? Instant.Parse("time", Notice.TextIn(row.Body, "time"u8), Zone.Utc).First));
        events.RemoveAll(row => IsOutside(row.Made));
        return new WatchLog(notices, events);
    }

    private static IEnumerable<LogEntry> EntriesOf(EventRow row)
    {
        var logged = WatchEvent.Read(row.Body);
        yield return new LogEntry(logged.Type, row.Made, row.Made, logged.Delivered, Stage: null, PreviousStage: null)
        {
            Notice = logged.Notice,
            Test = logged.Type == Notice.TestType,
            Text = logged.Text,
            Changes = logged.Changes,
            Dropped = logged.Dropped,
        };
    }

    private static IEnumerable<LogEntry> EntriesOf(NoticeRow row)
    {
        var notice = Notice.Read(row.Body);
        var entry = new LogEntry(notice.Type, notice.Time, row.Made, row.Delivered, Stage: null, PreviousStage: null)
        {
            Notice = notice.Id,
            Test = notice.Test,
            Late = notice.Late,
            Delayed = notice.Delayed,
        };
        if (notice.Places.Count == 0)
        {
            yield return entry with { Text = notice.Text };
        }

        foreach (var place in notice.Places)
        {
            yield return entry with
            {
                Id = place.Id,
                Name = place.Name ?? place.Id,
                Stage = place.Stage,
                PreviousStage = place.PreviousStage,
                Max = place.Max,
                Unit = notice.Unit,
                MaxLat = place.MaxLat,
                MaxLon = place.MaxLon,
                Threshold = notice.Stages is null ? place.Threshold ?? notice.Threshold : null,
                Values = place.Values,
                UnseenMinutes = place.UnseenMinutes,
            };
        }
    }
}
