using JmaVil.Core.Places;
using JmaVil.Web.Http.Queries;
using JmaVil.Web.Http.Tables;
using Row = (int Place, JmaVil.Web.Endpoints.Points.ListedReading Reading);

namespace JmaVil.Web.Endpoints.Points;

/// <summary>A row for each position, with its reading.</summary>
internal static class PointTable
{
    public static Table Of(string name, PlaceList list, PointReadings readings, bool hasSpans, bool withRadars)
    {
        var columns = new Columns<Row>();
        if (!PlaceTable.KeepsOwnColumns(list))
        {
            columns.Add("id", row => row.Reading.Id);
            columns.Add("lat", row => Degrees(list.Places[row.Place].Point?.Latitude));
            columns.Add("lon", row => Degrees(list.Places[row.Place].Point?.Longitude));
        }

        columns.Add("time", row => readings.Time ?? row.Reading.Time);
        columns.Add("state", row => row.Reading.State);
        columns.Add("value", row => row.Reading.Value);
        if (hasSpans)
        {
            columns.Add("peakTime", row => row.Reading.PeakTime);
        }

        // A list with a column of times often has one named time, so then every added column gives way.
        var fixedColumns = readings.Time is null ? 0 : columns.Count;
        columns.Add("unit", _ => readings.Unit);
        columns.Add("test", row => row.Reading.Test ?? readings.Test);
        columns.Add("measure", row => readings.Measure ?? row.Reading.Measure);
        columns.Add("spanMinutes", row => row.Reading.SpanMinutes);
        columns.Add("observedMinutes", row => row.Reading.ObservedMinutes);
        if (readings.Estimated is true)
        {
            columns.Add("estimated", _ => true);
            columns.Add("observedValue", row => row.Reading.ObservedValue);
        }

        if (withRadars)
        {
            RadarLookup.AddColumns(columns, row => row.Reading.Radar);
        }

        return PlaceTable.Of<Row>(list, name, columns, readings.Points.Index(), row => row.Place, fixedColumns, row => row.Reading.Problem);
    }

    /// <summary>Keeps the digits that were given. A mesh's centre may have endless ones. Rounded up, it stays in its cell.</summary>
    private static FormattedNumber? Degrees(decimal? degrees) =>
        FormattedNumber.Of(degrees is { Scale: >= 20 } endless ? Math.Round(endless, 9, MidpointRounding.ToPositiveInfinity) : degrees);
}
