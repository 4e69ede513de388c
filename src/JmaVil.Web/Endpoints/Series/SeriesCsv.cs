using JmaVil.Core.Measures.Series;
using JmaVil.Core.Places;
using JmaVil.Core.Radar.Products;
using JmaVil.Web.Http.Queries;

namespace JmaVil.Web.Endpoints.Series;

/// <summary>A series as CSV: a row for each sample of a position, or for each place and sample.</summary>
internal sealed class SeriesCsv(SeriesQuery query, SeriesReport report, string fileName)
{
    private bool IsByDay => query.Every == PeriodUnit.Day;

    private bool HasTotal => query.Every is not null && query.Product.IsRain;

    /// <summary>Its fields are numbers, times and fixed words, so it needs no byte-order mark.</summary>
    public Spreadsheet OfPosition()
    {
        var header = TimeColumns();
        header.AddRange(["state", "value"]);
        if (query.Every is null)
        {
            header.Add("level");
        }

        header.AddRange(SeenColumns(hasObserved: query is not { Every: null, Measure: null }));
        void Fill(CsvLine line, int row)
        {
            var sample = report.Samples![row];
            AddTimes(line, sample.Start, sample.Time).AddName<CellState>(sample.State).Add(sample.Value);
            if (query.Every is null)
            {
                line.Add(sample.Level);
            }

            AddSeen(line, sample.SpanMinutes, sample.ObservedMinutes, sample.TotalMm);
        }

        return new Spreadsheet(header, report.Samples!.Count, Fill, hasByteOrderMark: false) { FileName = fileName };
    }

    public Spreadsheet OfPlaces(PlaceList list, List<SeriesRow> rows)
    {
        var csv = new PlaceCsv(list);
        List<string> header = ["id", .. TimeColumns()];
        if (query.Every is null)
        {
            header.Add("mean");
        }

        header.AddRange(["max", .. SeenColumns(hasObserved: true), "cover", "outside", "state"]);
        void Fill(CsvLine line, int row)
        {
            var (index, time) = Math.DivRem(row, rows.Count);
            var (place, sample) = (report.Places![index], AreaSample.Of(rows[time], index, query));
            AddTimes(csv.Start(line, index).Add(place.Id), sample.Start, sample.Time);
            if (query.Every is null)
            {
                line.Add(sample.Mean);
            }

            AddSeen(line.Add(sample.Max), sample.SpanMinutes, sample.ObservedMinutes, sample.TotalMm);
            csv.End(line.AddName<CoverRule>(place.Cover).Add(place.Outside).Add(place.State), index);
        }

        return new Spreadsheet(csv.Header(header), report.Places!.Count * rows.Count, Fill) { FileName = fileName };
    }

    private List<string> TimeColumns() => query.Every switch
    {
        null => ["time"],
        PeriodUnit.Day => ["date", "start", "time"],
        _ => ["start", "time"],
    };

    private CsvLine AddTimes(CsvLine line, DateTime? start, DateTime time)
    {
        if (IsByDay)
        {
            line.Add($"{query.Zone.Show(start!.Value):yyyy-MM-dd}");
        }

        if (start is not null)
        {
            line.Add(start);
        }

        return line.Add(time);
    }

    private IEnumerable<string> SeenColumns(bool hasObserved)
    {
        (string Name, bool IsUsed)[] columns =
        [
            ("measure", query.Measure is not null), ("spanMinutes", query.Measure is not null), ("observedMinutes", hasObserved),
            ("totalMm", HasTotal), ("unit", true), ("test", true),
        ];
        return columns.Where(column => column.IsUsed).Select(column => column.Name);
    }

    private void AddSeen(CsvLine line, double? spanMinutes, double? observedMinutes, double? totalMm)
    {
        if (query.Measure is not null)
        {
            line.Add(report.Measure).Add(spanMinutes);
        }

        if (observedMinutes is not null)
        {
            line.Add(observedMinutes);
        }

        if (HasTotal)
        {
            line.Add(totalMm);
        }

        line.Add(report.Unit).Add(report.Test);
    }
}
