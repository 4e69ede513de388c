using JmaVil.Core.Measures;
using JmaVil.Core.Places;
using JmaVil.Web.Http.Queries;
using JmaVil.Web.Http.Tables;
using Row = (int Place, JmaVil.Web.Endpoints.Points.ListedReading Reading);

namespace JmaVil.Web.Endpoints.Points;

/// <summary>A row for each position, with its reading.</summary>
internal static class PointTable
{
    public static Table Of(PlaceList list, ResolvedSelection resolved, IEnumerable<ListedReading> readings, bool withRadars)
    {
        var columns = new Columns<Row>();
        if (!PlaceTable.KeepsOwnColumns(list))
        {
            columns.Add("id", row => row.Reading.Id);
            columns.Add("lat", row => Degrees(list.Places[row.Place].Point?.Latitude));
            columns.Add("lon", row => Degrees(list.Places[row.Place].Point?.Longitude));
        }

        columns.Add("time", _ => resolved.Entry.Time);
        columns.Add("state", row => row.Reading.State);
        columns.Add("value", row => row.Reading.Value);
        if (resolved.Span is not null)
        {
            columns.Add("peakTime", row => row.Reading.PeakTime);
        }

        var fixedColumns = columns.Count;
        var (unit, measure) = (resolved.Quantity.Unit, resolved.Measure.Id);
        columns.Add("unit", _ => unit);
        columns.Add("test", _ => resolved.Entry.IsTest);
        columns.Add("measure", _ => measure);
        columns.Add("spanMinutes", row => row.Reading.SpanMinutes);
        columns.Add("observedMinutes", row => row.Reading.ObservedMinutes);
        if (resolved.Estimated is true)
        {
            columns.Add("estimated", _ => true);
            columns.Add("observedValue", row => row.Reading.ObservedValue);
        }

        if (withRadars)
        {
            RadarLookup.AddColumns(columns, row => row.Reading.Radar);
        }

        return PlaceTable.Of<Row>(list, $"{resolved.FileName}-points", columns, readings.Index(), row => row.Place, fixedColumns);
    }

    /// <summary>Keeps the digits that were given. A mesh's centre may have endless ones. Rounded up, it stays in its cell.</summary>
    private static FormattedNumber? Degrees(decimal? degrees) =>
        FormattedNumber.Of(degrees is { Scale: >= 20 } endless ? Math.Round(endless, 9, MidpointRounding.ToPositiveInfinity) : degrees);
}
