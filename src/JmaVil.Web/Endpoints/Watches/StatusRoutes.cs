using System.Runtime.CompilerServices;
using System.Text.Json;
using JmaVil.Core.Alerts.Watches;
using JmaVil.Web.Http.Tables;

namespace JmaVil.Web.Endpoints.Watches;

/// <summary>The routes that a wall display polls.</summary>
internal static class StatusRoutes
{
    public const string Access = "A shared watch needs no write key.";

    /// <summary>A longer status is streamed.</summary>
    private const int MostPlacesKeptAsJson = 5000;

    /// <summary>The JSON that was last written for a status, which lives as long as the status does.</summary>
    private static readonly ConditionalWeakTable<IReadOnlyList<PlaceStatus>, WrittenJson> LastJson = [];

    public static void MapStatus(this RouteGroupBuilder watches)
    {
        watches.MapRead("/{id}/status", Get).Describe("getWatchStatus", "Get how each place of a watch stands, worst first", Access)
            .Produces<StatusReport>();
        watches.MapReadTable("/{id}/status", GetTable).WithMetadata(RequestZone.Tz)
            .Describe("getWatchStatusCsv", "Get how each place of a watch stands, as CSV", Access);
    }

    private static async Task<IResult> Get(WatchQuery watch, WatchReports reports, HttpContext context)
    {
        var report = await reports.ReadStatusAsync(watch.Id, context);
        if (report.Places.Count > MostPlacesKeptAsJson || context.Warnings() is not null)
        {
            return TypedResults.Ok(report);
        }

        var options = ApiJson.In(context.GetZone());
        if (!LastJson.TryGetValue(report.Places, out var json) || json.Options != options)
        {
            json = new WrittenJson(options, JsonSerializer.SerializeToUtf8Bytes(report, options));
            LastJson.AddOrUpdate(report.Places, json);
        }

        return new BytesResult(json.Bytes, "application/json; charset=utf-8");
    }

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
        foreach (var (index, measure) in report.Units.Keys.Index())
        {
            columns.Add(measure, place => place.Readings?.ValueAt(index));
        }

        foreach (var (index, measure) in report.Units.Keys.Index())
        {
            columns.Add($"unseenMinutes:{measure}", place => place.Readings?.UnseenMinutesAt(index));
        }

        columns.Add("lastSeen", place => place.LastSeen);
        columns.Add("belowMinutes", place => place.BelowMinutes);
        columns.Add("clearMinutes", place => place.ClearMinutes);
        columns.Add("held", place => place.Held);
        columns.Add("time", _ => report.Time);
        columns.Add("test", _ => report.Test);
        return new Table<PlaceStatus>($"{watch.Id}-status", columns, report.Places);
    }

    /// <summary>The options stand for the zone that the times were written in.</summary>
    private sealed record WrittenJson(JsonSerializerOptions Options, byte[] Bytes);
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
