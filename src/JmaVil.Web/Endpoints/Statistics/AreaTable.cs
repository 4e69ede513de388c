using JmaVil.Core.Places;
using JmaVil.Web.Http.Queries;
using JmaVil.Web.Http.Tables;
using Row = (int Place, JmaVil.Web.Endpoints.Statistics.AreaStatistics Area);

namespace JmaVil.Web.Endpoints.Statistics;

/// <summary>A row for each place. Lengths have columns if any place has lines.</summary>
internal static class AreaTable
{
    public static Table Of(string name, AreaReport report, PlaceList list, double[] thresholds, bool withRadars)
    {
        var hasLines = report.Areas.Any(area => area.LengthKm is not null);
        var columns = new Columns<Row>
        {
            { "id", row => row.Area.Id },
            { "time", row => report.Time ?? row.Area.Time },
            { "unit", _ => report.Unit },
            { "test", row => row.Area.Test ?? report.Test },
            { "cover", row => row.Area.Cover },
            { "outside", row => row.Area.Outside },
            { "state", row => row.Area.State },
            { "cells", row => row.Area.Cells },
            { "missingCells", row => row.Area.MissingCells },
            { "areaKm2", row => row.Area.AreaKm2 },
        };
        if (hasLines)
        {
            columns.Add("lengthKm", row => row.Area.LengthKm);
        }

        columns.Add("mean", row => row.Area.Mean);
        columns.Add("max", row => row.Area.Max);
        columns.Add("maxLat", row => row.Area.MaxLat);
        columns.Add("maxLon", row => row.Area.MaxLon);
        foreach (var (index, threshold) in thresholds.Index())
        {
            columns.Add($"areaKm2Above{threshold}", row => row.Area.Above[index].AreaKm2);
            if (hasLines)
            {
                columns.Add($"lengthKmAbove{threshold}", row => row.Area.Above[index].LengthKm);
            }
        }

        columns.Add("measure", row => report.Measure ?? row.Area.Measure);
        columns.Add("spanMinutes", row => row.Area.SpanMinutes);
        columns.Add("observedMinutes", row => row.Area.ObservedMinutes);
        columns.Add("peakTime", row => row.Area.PeakTime);
        if (report.Estimated is true)
        {
            columns.Add("estimated", _ => true);
        }

        if (withRadars)
        {
            RadarLookup.AddColumns(columns, row => row.Area.Radar);
        }

        return PlaceTable.Of<Row>(list, name, columns, report.Areas.Index(), row => row.Place, problemOf: row => row.Area.Problem);
    }
}
