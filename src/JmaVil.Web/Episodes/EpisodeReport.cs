using System.Text.Json.Serialization;
using JmaVil.Core.Episodes;
using JmaVil.Core.Grids;
using JmaVil.Core.Places;

namespace JmaVil.Web.Episodes;

/// <summary>When each place was hit, and what was not seen.</summary>
/// <param name="Unit">The unit of the values.</param>
/// <param name="Threshold">The value at which a place is hit.</param>
/// <param name="From">The span's start.</param>
/// <param name="To">The span's end.</param>
/// <param name="Frames">The stored frames in the span.</param>
/// <param name="AbsentMinutes">The time in the span that no frame's period covers.</param>
/// <param name="Test">Whether a frame behind the answer is marked as a test product.</param>
/// <param name="Places">One for each place, in the order asked.</param>
internal sealed record EpisodeReport(
    string Unit, double Threshold, DateTime From, DateTime To, int Frames, double AbsentMinutes, bool Test,
    IReadOnlyList<PlaceEpisodes> Places) : Answer
{
    private static readonly string[] Header =
    [
        "id", "start", "end", "frames", "max", "maxTime", "maxLat", "maxLon", "days", "blindFrames", "cover", "outside", "state",
        "unit", "threshold", "from", "to", "spanFrames", "absentMinutes", "test",
    ];

    /// <summary>Each row also says what was not seen, so that an empty one is never taken for proof of fair weather.</summary>
    public Spreadsheet ToCsv()
    {
        var rows =
            Places.SelectMany(place => Enumerable.Range(0, Math.Max(place.Episodes.Count, 1)).Select(number => (place, number))).ToList();
        return new Spreadsheet(Header, rows.Count, (line, row) =>
        {
            var (place, number) = rows[row];
            var episode = place.Episodes.ElementAtOrDefault(number);
            line.Add(place.Id).Add(episode?.Start).Add(episode?.End).Add(episode?.Frames).Add(episode?.Max).Add(episode?.MaxTime)
                .Add(episode?.MaxLat).Add(episode?.MaxLon).Add(place.Days).Add(place.BlindFrames).AddName<CoverRule>(place.Cover)
                .Add(place.Outside).Add(place.State).Add(Unit).Add(Threshold).Add(From).Add(To).Add(Frames).Add(AbsentMinutes).Add(Test);
        });
    }
}

/// <summary>When one place was hit.</summary>
/// <param name="Id">The named property, else the place's own id, else its index.</param>
/// <param name="Cover">The rule that gave its cells.</param>
/// <param name="Outside">Whether it has no cell on the grid.</param>
/// <param name="BlindFrames">The frames in which all of its cells were missing.</param>
/// <param name="Days">The JST days with a hit.</param>
/// <param name="Episodes">Oldest first.</param>
/// <param name="State">Only for a row or feature with no position: noPosition.</param>
internal sealed record PlaceEpisodes(
    string Id, CoverRule Cover, bool Outside, int BlindFrames, int Days, IReadOnlyList<HitEpisode> Episodes,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? State = null)
{
    public static PlaceEpisodes Of(Place place, CoverRule cover, bool isOutside, PlaceHistory history, Grid grid) => new(
        place.Id, cover, isOutside, history.BlindFrames, history.Days,
        [.. history.Episodes.Select(episode => HitEpisode.Of(episode, grid))],
        place.HasPosition ? null : "noPosition");
}

/// <summary>Hits that follow one another closely.</summary>
/// <param name="Start">The time of the first hit.</param>
/// <param name="End">The time of the last.</param>
/// <param name="Frames">The number of hits.</param>
/// <param name="Max">The highest value.</param>
/// <param name="MaxTime">The first frame with it.</param>
/// <param name="MaxLat">The latitude of the first cell with it in that frame, from the north-west.</param>
/// <param name="MaxLon">The longitude of that cell.</param>
internal sealed record HitEpisode(DateTime Start, DateTime End, int Frames, double Max, DateTime MaxTime, double MaxLat, double MaxLon)
{
    public static HitEpisode Of(Episode episode, Grid grid)
    {
        var (lat, lon) = grid.CentreOf(episode.Peak);
        return new HitEpisode(episode.Start, episode.End, episode.Frames, episode.Max, episode.MaxTime, lat, lon);
    }
}
