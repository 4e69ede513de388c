using JmaVil.Core.Alerts.Rules;
using JmaVil.Core.Places;
using JmaVil.Web.Http.Queries;

namespace JmaVil.Web.Endpoints.Episodes;

/// <summary>A row for each episode. Each also says what was not seen, so that an empty one is never taken for fair weather.</summary>
internal static class EpisodeCsv
{
    private static readonly string[] Columns =
    [
        "id", "start", "end", "frames", "max", "maxTime", "maxLat", "maxLon", "days", "blindFrames", "cover", "outside", "state",
        "unit", "threshold", "from", "to", "spanFrames", "absentMinutes", "test", "measure",
    ];

    /// <summary>With a rule or a measure, these follow, and then a column for each measure.</summary>
    private static readonly string[] RuleColumns = ["rule", "over", "spanMinutes", "observedMinutes"];

    public static Spreadsheet Of(EpisodeReport report, PlaceList list, RuleOptions options, string fileName)
    {
        var (csv, header) = (new PlaceCsv(list), Columns.ToList());
        var measures = options.Rule.Measures.Select(measure => measure.Id).ToList();
        if (!options.IsPlain)
        {
            header.AddRange([.. RuleColumns, .. measures]);
        }

        var rows = report.Places
            .SelectMany((place, index) => Enumerable.Range(0, Math.Max(place.Episodes.Count(), 1)).Select(number => (index, number)))
            .ToList();
        void Fill(CsvLine line, int row)
        {
            var (index, number) = rows[row];
            var place = report.Places[index];
            var episode = place.Episodes.ElementAtOrDefault(number);
            csv.Start(line, index).Add(place.Id).Add(episode?.Start).Add(episode?.End).Add(episode?.Frames).Add(episode?.Max)
                .Add(episode?.MaxTime).Add(episode?.MaxLat).Add(episode?.MaxLon).Add(place.Days).Add(place.BlindFrames)
                .AddName<CoverRule>(place.Cover).Add(place.Outside).Add(place.State).Add(report.Unit)
                .Add(place.Threshold ?? report.Threshold)
                .Add(report.From).Add(report.To).Add(report.Frames).Add(report.AbsentMinutes).Add(report.Test).Add(report.Measure);
            if (!options.IsPlain)
            {
                line.Add(report.Rule).Add(report.Over).Add(episode?.SpanMinutes).Add(episode?.ObservedMinutes);
                foreach (var measure in measures)
                {
                    line.Add(episode?.Values![measure]);
                }
            }

            csv.End(line, index);
        }

        return new Spreadsheet(csv.Header(header), rows.Count, Fill) { FileName = fileName };
    }
}
