using JmaVil.Core.Alerts.Watches;
using JmaVil.Web.Http.Tables;

namespace JmaVil.Web.Endpoints.Watches;

/// <summary>The routes that a wall display polls.</summary>
internal static class StatusRoutes
{
    public const string Access = "A shared watch needs no write key.";

    public static void MapStatus(this RouteGroupBuilder watches)
    {
        watches.MapRead("/{id}/status", Get).Describe("getWatchStatus", "Get how each place of a watch stands, worst first", Access);
        watches.MapReadTable("/{id}/status", GetTable).WithMetadata(RequestZone.Tz)
            .Describe("getWatchStatusCsv", "Get how each place of a watch stands, as CSV", Access);
    }

    private static async Task<Ok<StatusReport>> Get(WatchQuery watch, WatchReports reports, HttpContext context) =>
        TypedResults.Ok(await reports.ReadStatusAsync(watch.Id, context));

    private static async Task<Table> GetTable(WatchQuery watch, WatchReports reports, HttpContext context)
    {
        var report = await reports.ReadStatusAsync(watch.Id, context);
        var columns = new Columns<PlaceStatus>
        {
            { "id", place => place.Id },
            { "name", place => place.Name },
            { "lat", place => place.Lat },
            { "lon", place => place.Lon },
            { "state", place => place.State },
            { "stage", place => place.Stage },
            { "since", place => place.Since },
            { "nextStage", place => place.NextStage },
            { "ratio", place => place.Ratio },
        };
        foreach (var measure in report.Units.Keys)
        {
            columns.Add(measure, place => place.Values?[measure]);
        }

        foreach (var measure in report.Units.Keys)
        {
            columns.Add(
                $"unseenMinutes:{measure}", place => place.Values is null ? null : place.UnseenMinutes?.GetValueOrDefault(measure) ?? 0);
        }

        columns.Add("lastSeen", place => place.LastSeen);
        columns.Add("belowMinutes", place => place.BelowMinutes);
        columns.Add("clearMinutes", place => place.ClearMinutes);
        columns.Add("held", place => place.Held);
        columns.Add("time", _ => report.Time);
        columns.Add("test", _ => report.Test);
        return new Table<PlaceStatus>($"{watch.Id}-status", columns, report.Places);
    }
}

/// <summary>How each place of a watch stands at the newest stored frame.</summary>
/// <param name="Id">The watch's id.</param>
/// <param name="Product">The product's id.</param>
/// <param name="Time">The newest stored frame's time. Null if there is none.</param>
/// <param name="Test">Whether a frame behind the values is marked as a test product.</param>
/// <param name="Stale">Whether frames have stopped coming.</param>
/// <param name="Stages">The stages' names, weakest first. A watch without stages has one, named hit.</param>
/// <param name="Units">The unit of each measure.</param>
/// <param name="Places">Worst first: by stage, then those that are blind, then by ratio.</param>
internal sealed record StatusReport(
    string Id, string Product, DateTime? Time, bool Test, bool Stale, IReadOnlyList<string> Stages,
    IReadOnlyDictionary<string, string> Units, IReadOnlyList<PlaceStatus> Places) : Answer;
