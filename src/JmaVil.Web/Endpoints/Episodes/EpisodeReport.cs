using System.Text.Json.Serialization;
using JmaVil.Core.Alerts.Episodes;
using JmaVil.Core.Alerts.Rules;
using JmaVil.Core.Places;
using JmaVil.Core.Radar.Grids;

namespace JmaVil.Web.Endpoints.Episodes;

/// <summary>When each place was hit, and what was not seen.</summary>
/// <param name="Unit">The unit of the values.</param>
/// <param name="Threshold">What hits a place; for a rule, its first condition's. Null if only the places have theirs.</param>
/// <param name="From">The span's start.</param>
/// <param name="To">The span's end.</param>
/// <param name="Frames">The stored frames in the span.</param>
/// <param name="AbsentMinutes">The time in the span that no frame's period covers.</param>
/// <param name="Test">Whether a frame behind the answer is marked as a test product.</param>
/// <param name="Places">One for each place, in the order asked.</param>
/// <param name="Measure">What the threshold and each episode's max are of. A frame's own is `value`.</param>
/// <param name="Rule">The rule as it was understood. Absent for a plain threshold, and with `thresholdProperty`.</param>
/// <param name="Over">`mean` if the measures are of each place's mean; otherwise absent.</param>
/// <param name="RadiusKm">The radius that was added to each place, if any.</param>
internal sealed record EpisodeReport(
    string Unit, double? Threshold, DateTime From, DateTime To, int Frames, double AbsentMinutes, bool Test,
    IReadOnlyList<PlaceEpisodes> Places, string Measure,
    string? Rule = null, string? Over = null, double? RadiusKm = null) : Answer;

/// <summary>When one place was hit.</summary>
/// <param name="Id">The named property, else the place's own id, else its index.</param>
/// <param name="Name">What people call it.</param>
/// <param name="Cover">The rule that gave its cells.</param>
/// <param name="Outside">Whether it has no cell on the grid.</param>
/// <param name="BlindFrames">The frames in which all of its cells were missing.</param>
/// <param name="Days">The JST days with a hit.</param>
/// <param name="Episodes">Oldest first.</param>
/// <param name="State">Only for a row or feature with no position: noPosition.</param>
/// <param name="Problem">Why its position could not be read.</param>
/// <param name="Threshold">Where the first threshold is a column, the place's own.</param>
internal sealed record PlaceEpisodes(
    string Id, string Name, CoverRule Cover, bool Outside, int BlindFrames, int Days, IEnumerable<HitEpisode> Episodes,
    string? State = null, string? Problem = null, double? Threshold = null) : IHasRadar
{
    [JsonIgnore]
    public PlaceRadar? Radar { get; init; }
}

/// <summary>Hits that follow one another closely.</summary>
/// <param name="Start">The time of the first hit.</param>
/// <param name="End">The time of the last.</param>
/// <param name="Frames">The number of hits.</param>
/// <param name="Max">The highest value in those hits. Null only if a rule was met while its first measure was missing.</param>
/// <param name="MaxTime">The first frame with it.</param>
/// <param name="MaxLat">The latitude of the first cell with it, from the north-west. For a mean, of that frame's highest cell.</param>
/// <param name="MaxLon">The longitude of that cell.</param>
/// <param name="Values">For a rule or a measure, each measure's value at that cell and time.</param>
/// <param name="SpanMinutes">The length of the first measure's span then.</param>
/// <param name="ObservedMinutes">How much of that span was seen.</param>
/// <param name="StartedEarlier">True if the place was also hit before the span, within `gapMinutes` of the start. Otherwise absent.</param>
internal sealed record HitEpisode(
    DateTime Start, DateTime End, int Frames, double? Max, DateTime MaxTime, double MaxLat, double MaxLon,
    IReadOnlyDictionary<string, double?>? Values = null, double? SpanMinutes = null, double? ObservedMinutes = null,
    bool? StartedEarlier = null)
{
    public static HitEpisode Of(Episode episode, Rule rule, Grid grid, bool startedEarlier)
    {
        var (time, max, cell, readings) = episode.Peak;
        var (lat, lon) = grid.CentreOf(cell);
        var values = readings?.Index().ToDictionary(each => rule.Measures[each.Index].Id, each => each.Item.Value);
        return new HitEpisode(
            episode.Start, episode.End, episode.Frames, max, time, lat, lon, values,
            readings?[0].SpanMinutes, readings?[0].ObservedMinutes, startedEarlier ? true : null);
    }
}
