using System.Text.Json.Serialization;
using JmaVil.Core.Measures;
using JmaVil.Core.Places;
using JmaVil.Core.Places.Covers;
using JmaVil.Core.Places.Statistics;
using JmaVil.Core.Radar.Grids;
using JmaVil.Web.Http.Queries;

namespace JmaVil.Web.Endpoints.Statistics;

/// <summary>What a frame, or a measure over a span, says of a place.</summary>
/// <param name="Id">The named property, else the place's own id, else its index.</param>
/// <param name="Name">What people call it.</param>
/// <param name="Cover">The rule that gave its cells.</param>
/// <param name="Outside">Whether it has no cell on the grid.</param>
/// <param name="Cells">The cells that count, missing ones too.</param>
/// <param name="MissingCells">Those of them with no data.</param>
/// <param name="AreaKm2">Their true area on GRS80, missing ones too. Under the exact cover, only the share covered counts.</param>
/// <param name="Mean">Weighted by area, over the cells that are not missing; null if there are none.</param>
/// <param name="Max">The highest value.</param>
/// <param name="MaxLat">The latitude of the first cell with it, from the north-west.</param>
/// <param name="MaxLon">The longitude of that cell.</param>
/// <param name="Above">The area at or above each threshold.</param>
/// <param name="SpanMinutes">The length of the span. One frame's is its period.</param>
/// <param name="ObservedMinutes">How much of it the cells were seen for: the mean by area, with those never seen as 0.</param>
/// <param name="LengthKm">The whole length of its lines, if it has any.</param>
/// <param name="State">Only for a row or feature with no position or no time: noPosition or noTime.</param>
/// <param name="Problem">Why its position or its time could not be read.</param>
/// <param name="PeakTime">For a swath, the first frame in which the cell at maxLat and maxLon had the highest value.</param>
internal sealed record AreaStatistics(
    string Id, string Name, CoverRule Cover, bool Outside, int Cells, int MissingCells, double AreaKm2, double? Mean, double? Max,
    double? MaxLat, double? MaxLon, IReadOnlyList<AreaAbove> Above, double SpanMinutes, double ObservedMinutes,
    double? LengthKm = null, string? State = null, string? Problem = null, DateTime? PeakTime = null) : IHasRadar
{
    [JsonIgnore]
    public PlaceRadar? Radar { get; init; }

    /// <summary>
    /// With `timeProperty`, its frame's time; for a span, its last frame's. With no frame stored, the end of what was asked.
    /// </summary>
    public DateTime? Time { get; init; }

    /// <summary>With `timeProperty`, what its value is.</summary>
    public string? Measure { get; init; }

    /// <summary>With `timeProperty`, whether a frame behind its value is marked as a test product.</summary>
    public bool? Test { get; init; }

    public AreaStatistics With(OwnTime own)
    {
        var area = this with { Time = own.Time, Measure = own.Measure, Test = own.Resolved.Entry.IsTest };
        return own.Problem is null || State is not null ? area : area with { State = "noTime", Problem = own.Problem };
    }

    public static (AreaStatistics Area, Cell? Peak) Of(
        PlaceValues values, Place place, Cover cover, double[] thresholds, RadarLookup? radars)
    {
        static double? Round(double? computed) => computed is { } known ? Numbers.Round(known) : null;

        var (tally, seen) = (Tally.Of(values.Grid, cover, thresholds), values.SeenOver(cover.Runs, cover.Shares));
        (double? Lat, double? Lon) peak = tally.Peak is { } cell ? values.Resolved.Product.Grid.CentreOf(cell) : (null, null);
        var above = Array.ConvertAll(thresholds, threshold =>
        {
            var (areaKm2, lengthKm) = tally.AtOrAbove(threshold);
            return new AreaAbove(threshold, Numbers.Round(areaKm2), Round(lengthKm));
        });
        var area = new AreaStatistics(
            place.Id, place.Name, cover.Rule, cover.IsOutside, tally.Cells, tally.MissingCells, Numbers.Round(tally.AreaKm2), tally.Mean,
            tally.Max, peak.Lat, peak.Lon, above, seen.SpanMinutes, seen.ObservedMinutes, Round(cover.Line?.LengthKm),
            place.HasPosition ? null : "noPosition", place.Problem)
        {
            Radar = radars?.For(place, seen.SpanMinutes),
        };
        return (area, tally.Peak);
    }
}

/// <summary>The area at or above a threshold, and for a place with lines their length there.</summary>
internal sealed record AreaAbove(
    double Threshold, double AreaKm2, double? LengthKm = null);
