using JmaVil.Core.Alerts.Rules;
using JmaVil.Core.Places;
using JmaVil.Web.Http.Queries;
using JmaVil.Web.Http.Tables;

namespace JmaVil.Web.Endpoints.Episodes;

/// <summary>A row for each episode. Each also says what was not seen, so that an empty one is never taken for fair weather.</summary>
internal static class EpisodeTable
{
    public static Table Of(string name, EpisodeReport report, PlaceList list, RuleOptions options, bool withRadars)
    {
        var columns = new Columns<Row>
        {
            { "id", row => row.Place.Id },
            { "start", row => row.Episode?.Start },
            { "end", row => row.Episode?.End },
            { "frames", row => row.Episode?.Frames },
            { "max", row => row.Episode?.Max },
            { "maxTime", row => row.Episode?.MaxTime },
            { "maxLat", row => row.Episode?.MaxLat },
            { "maxLon", row => row.Episode?.MaxLon },
            { "days", row => row.Place.Days },
            { "blindFrames", row => row.Place.BlindFrames },
            { "cover", row => row.Place.Cover },
            { "outside", row => row.Place.Outside },
            { "state", row => row.Place.State },
            { "unit", _ => report.Unit },
            { "threshold", row => row.Place.Threshold ?? report.Threshold },
            { "from", _ => report.From },
            { "to", _ => report.To },
            { "spanFrames", _ => report.Frames },
            { "absentMinutes", _ => report.AbsentMinutes },
            { "test", _ => report.Test },
            { "measure", _ => report.Measure },
        };
        if (!options.IsPlain)
        {
            columns.Add("rule", _ => report.Rule);
            columns.Add("over", _ => report.Over);
            columns.Add("spanMinutes", row => row.Episode?.SpanMinutes);
            columns.Add("observedMinutes", row => row.Episode?.ObservedMinutes);
            foreach (var measure in options.Rule.Measures.Select(measure => measure.Id))
            {
                columns.Add(measure, row => row.Episode?.Values![measure]);
            }
        }

        if (withRadars)
        {
            RadarLookup.AddColumns(columns, row => row.Place.Radar);
        }

        var rows = report.Places
            .SelectMany((place, index) => place.Episodes.DefaultIfEmpty().Select(episode => new Row(index, place, episode)));
        var last = new Columns<Row>();
        if (report.Places.Any(place => place.Episodes.FirstOrDefault()?.StartedEarlier is true))
        {
            last.Add("startedEarlier", row => row.Episode?.StartedEarlier);
        }

        return PlaceTable.Of(list, name, columns, rows, row => row.Index, last: last);
    }

    /// <summary>A place that has no episode has one row with none.</summary>
    private sealed record Row(int Index, PlaceEpisodes Place, HitEpisode? Episode);
}
