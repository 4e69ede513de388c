using System.ComponentModel;
using JmaVil.Core.Alerts.Watches;
using JmaVil.Core.Storage.Archives;
using JmaVil.Web.Http.Queries;
using JmaVil.Web.Http.Tables;

namespace JmaVil.Web.Endpoints.Watches;

/// <summary>A watch's log, as JSON and as a table.</summary>
internal static class LogRoutes
{
    private const string Contents =
        "An entry for each place in each notice, each test of delivery and each edit, in the order in which they were written. " +
        "`from` and `to` are compared with each entry's `time`. " + StatusRoutes.Access;

    public static void MapWatchLog(this RouteGroupBuilder watches)
    {
        watches.MapRead("/{id}/log", GetJson).Describe("getWatchLog", "Get a watch's log", Contents).Heavy();
        watches.MapReadTable("/{id}/log", GetTable).Describe("getWatchLogCsv", "Get a watch's log as CSV", Contents).Heavy();
    }

    private static async Task<Ok<WatchLogAnswer>> GetJson(
        WatchQuery watch, SpanQuery span, WatchReports reports, Archive archive, HttpContext context)
    {
        var log = await ReadAsync(watch.Id, span, reports, archive, context);
        return TypedResults.Ok(new WatchLogAnswer(log.Entries));
    }

    private static async Task<Table> GetTable(WatchQuery watch, SpanQuery span, WatchReports reports, Archive archive, HttpContext context)
    {
        var log = await ReadAsync(watch.Id, span, reports, archive, context);
        var columns = new Columns<LogEntry>
        {
            { "type", entry => entry.Type },
            { "time", entry => entry.Time },
            { "written", entry => entry.Written },
            { "delivered", entry => entry.Delivered },
            { "id", entry => entry.Id },
            { "name", entry => entry.Name },
            { "stage", entry => entry.Stage },
            { "previousStage", entry => entry.PreviousStage },
            { "max", entry => entry.Max },
            { "threshold", entry => entry.Threshold },
            { "unit", entry => entry.Unit },
            { "maxLat", entry => entry.MaxLat },
            { "maxLon", entry => entry.MaxLon },
            { "unseenMinutes", entry => entry.UnseenMinutes?.Values.DefaultIfEmpty().Max() },
            { "test", entry => entry.Test },
            { "late", entry => entry.Late },
            { "delayed", entry => entry.Delayed },
            { "notice", entry => entry.Notice },
            { "text", entry => entry.Text },
        };

        // An edit can change the measures, so there is a column for each that any entry has.
        foreach (var measure in log.Entries.SelectMany(entry => entry.Values?.Keys ?? []).Distinct())
        {
            columns.Add(measure, entry => entry.Values?.GetValueOrDefault(measure));
        }

        return new Table<LogEntry>($"{watch.Id}-log", columns, log.Entries);
    }

    private static async Task<WatchLog> ReadAsync(string id, SpanQuery span, WatchReports reports, Archive archive, HttpContext context)
    {
        await reports.CatchUpAsync(context.AdmittedWatch().Row, context);
        var log = await WatchLog.ReadAsync(archive, id, (span.From, span.To), context.ReserveMemoryAsync, context.RequestAborted);
        if (log.NoticesOfUnknownDelivery is var unknown and > 0)
        {
            context.Warn($"delivered is not known for {unknown:N0} of the notices, since versions before 1.3 did not record it.");
        }

        return log;
    }
}

/// <summary>A span of a watch's log.</summary>
/// <param name="Entries">Oldest first.</param>
[DisplayName("WatchLog")]
internal sealed record WatchLogAnswer(IEnumerable<LogEntry> Entries) : Answer;
