using JmaVil.Core.Radar.Outages;
using JmaVil.Web.Http.Tables;

namespace JmaVil.Web.Endpoints.Radars;

/// <summary>A row for each gap, and then one for each outage, radar by radar.</summary>
internal static class OutageTable
{
    public static Table Of(string name, OutageReport report)
    {
        var columns = new Columns<Row>
        {
            { "type", row => row.Gap is null ? "outage" : "gap" },
            { "start", row => row.Gap?.Start ?? row.Outage?.Start },
            { "end", row => row.Gap?.End ?? row.Outage?.End },
            { "minutes", row => row.Gap?.Minutes },
            { "frames", row => row.Outage?.Frames },
            { "status", row => row.Outage?.Status },
            { "id", row => row.Radar?.Id },
            { "name", row => row.Radar?.Name },
            { "nameJa", row => row.Radar?.NameJa },
        };
        var gaps = report.Gaps.Select(gap => new Row(Gap: gap));
        var outages = report.Radars.SelectMany(radar => radar.Outages, (radar, outage) => new Row(Radar: radar, Outage: outage));
        return new Table<Row>(name, columns, gaps.Concat(outages));
    }

    private sealed record Row(ArchiveGap? Gap = null, RadarHistory? Radar = null, Outage? Outage = null);
}
