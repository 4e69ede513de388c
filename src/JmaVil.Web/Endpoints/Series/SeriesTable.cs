using JmaVil.Core.Measures.Series;
using JmaVil.Core.Places;
using JmaVil.Web.Http.Tables;

namespace JmaVil.Web.Endpoints.Series;

/// <summary>A series as a table: a row for each sample of a position, or for each place and sample.</summary>
internal sealed class SeriesTable(string name, SeriesQuery query, SeriesReport report)
{
    private bool HasTotal => query.Every is not null && query.Product.IsRain && !query.IsPeak;

    public Table OfPosition(IReadOnlyList<Sample> samples)
    {
        var columns = new Columns<Sample>();
        AddTimes(columns, sample => sample.Start, sample => sample.Time);
        columns.Add("state", sample => sample.State);
        columns.Add("value", sample => sample.Value);
        if (query.Every is null)
        {
            columns.Add("level", sample => sample.Level);
        }

        if (query.IsPeak)
        {
            columns.Add("peakTime", sample => sample.PeakTime);
        }

        AddMeasure(columns, sample => sample.SpanMinutes);
        if (query.Every is not null || query.Measure is not null)
        {
            columns.Add("observedMinutes", sample => sample.ObservedMinutes);
        }

        AddTotalAndUnit(columns, sample => sample.TotalMm);
        if (report.RadiusKm is not null)
        {
            columns.Add("radiusKm", _ => report.RadiusKm);
        }

        return new Table<Sample>(name, columns, samples) { IsAscii = true };
    }

    public Table OfPlaces(PlaceList list, IReadOnlyList<PlaceSeries> places)
    {
        var columns = new Columns<PlaceRow> { { "id", row => places[row.Place].Id } };
        AddTimes(columns, row => row.Sample.Start, row => row.Sample.Time);
        if (query.Every is null || query.IsPeak)
        {
            columns.Add("mean", row => row.Sample.Mean);
        }

        columns.Add("max", row => row.Sample.Max);
        if (query.IsPeak)
        {
            columns.Add("peakTime", row => row.Sample.PeakTime);
            columns.Add("meanPeakTime", row => row.Sample.MeanPeakTime);
        }

        AddMeasure(columns, row => row.Sample.SpanMinutes);
        columns.Add("observedMinutes", row => row.Sample.ObservedMinutes);
        AddTotalAndUnit(columns, row => row.Sample.TotalMm);
        columns.Add("cover", row => places[row.Place].Cover);
        columns.Add("outside", row => places[row.Place].Outside);
        columns.Add("state", row => places[row.Place].State);
        var rows = places.SelectMany((place, index) => place.Samples.Select(sample => new PlaceRow(index, sample)));
        return PlaceTable.Of(list, name, columns, rows, row => row.Place);
    }

    private void AddTimes<TRow>(Columns<TRow> columns, Func<TRow, DateTime?> start, Func<TRow, DateTime?> time)
    {
        if (query.Every == PeriodUnit.Day)
        {
            columns.Add("date", row => DateOnly.FromDateTime(query.Zone.Show(start(row)!.Value).DateTime));
        }

        if (query.Every is not null)
        {
            columns.Add("start", start);
        }

        columns.Add("time", time);
    }

    private void AddMeasure<TRow>(Columns<TRow> columns, Func<TRow, double?> spanMinutes)
    {
        if (query.Measure is not null)
        {
            columns.Add("measure", _ => report.Measure);
            columns.Add("spanMinutes", spanMinutes);
        }
    }

    private void AddTotalAndUnit<TRow>(Columns<TRow> columns, Func<TRow, double?> totalMm)
    {
        if (HasTotal)
        {
            columns.Add("totalMm", totalMm);
        }

        columns.Add("unit", _ => report.Unit);
        columns.Add("test", _ => report.Test);
    }

    private readonly record struct PlaceRow(int Place, AreaSample Sample);
}
