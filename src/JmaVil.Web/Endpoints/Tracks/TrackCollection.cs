using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Storms.Tracks;

namespace JmaVil.Web.Endpoints.Tracks;

/// <summary>A GeoJSON FeatureCollection of tracks, strongest first.</summary>
/// <param name="Unit">The unit of the values.</param>
/// <param name="Threshold">The lowest value in a storm.</param>
/// <param name="MinAreaKm2">Smaller storms were left out.</param>
/// <param name="From">The time of the first frame in the span.</param>
/// <param name="To">The time of the last.</param>
/// <param name="Frames">How many frames were followed.</param>
/// <param name="Gaps">The times between them that no frame covers, or when the area of one of the tracks was missing.</param>
/// <param name="Test">Whether any of them is marked as a test product.</param>
/// <param name="Features">The tracks.</param>
internal sealed record TrackCollection(
    string Unit, double Threshold, double MinAreaKm2, DateTime From, DateTime To, int Frames, IEnumerable<TrackGap> Gaps, bool Test,
    IEnumerable<TrackFeature> Features) : GeoJsonAnswer
{
    public static TrackCollection Of(FrameEntry[] frames, StormRule rule, List<Track> tracks)
    {
        var product = frames[0].Product;
        var absent = frames.Zip(frames.Skip(1), (one, next) => (From: one.Time, To: next.PeriodStart)).Where(gap => gap.From < gap.To);
        var gaps = TrackGap.Join(absent.Concat(tracks.SelectMany(track => track.Gaps)));
        return new TrackCollection(
            product.Unit, rule.Threshold, rule.MinAreaKm2, frames[0].Time, frames[^1].Time, frames.Length, gaps,
            frames.Any(frame => frame.IsTest), tracks.Select(track => TrackFeature.Of(track, product.Grid)));
    }
}

/// <summary>A time that was not observed, because frames are absent or an area is missing in them.</summary>
internal sealed record TrackGap(DateTime From, DateTime To)
{
    /// <summary>Puts times in order, and joins those that meet.</summary>
    public static List<TrackGap> Join(IEnumerable<(DateTime From, DateTime To)> times)
    {
        var gaps = new List<TrackGap>();
        foreach (var (from, to) in times.Order())
        {
            if (gaps.Count == 0 || gaps[^1].To < from)
            {
                gaps.Add(new TrackGap(from, to));
            }
            else if (gaps[^1].To < to)
            {
                gaps[^1] = gaps[^1] with { To = to };
            }
        }

        return gaps;
    }
}

/// <summary>A track as a GeoJSON Feature.</summary>
internal sealed record TrackFeature(string Id, TrackGeometry Geometry, TrackProperties Properties) : GeoJson("Feature")
{
    public static TrackFeature Of(Track track, Grid grid)
    {
        var steps = track.Steps.ConvertAll(step => TrackStep.Of(step, grid));
        var geometry = steps is [var only]
            ? new TrackGeometry("Point", [only.Lon, only.Lat])
            : new TrackGeometry("LineString", [.. steps.Select(step => new[] { step.Lon, step.Lat })]);
        var (strongest, velocity) = (track.Strongest, track.Velocity);
        return new TrackFeature(track.Id, geometry, new TrackProperties(
            track.Id, steps[0].Time, steps[^1].Time, strongest.Max, strongest.Time,
            velocity is null ? null : Math.Round(velocity.Value.Speed, 1),
            velocity is null ? null : Math.Round(velocity.Value.Bearing) % 360,
            track.Parents.Select(parent => parent.Id), track.MergedInto?.Id, steps, TrackGap.Join(track.Gaps),
            Math.Round(track.TravelKm, 1)));
    }
}

/// <summary>A GeoJSON LineString through the storm's centroids, or a Point if the track has one step.</summary>
internal sealed record TrackGeometry(string Type, IReadOnlyList<object> Coordinates) : GeoJson(Type);

/// <summary>A storm's life.</summary>
/// <param name="Id">Made from its first step in the span, so with <c>from</c> fixed it stays as frames arrive.</param>
/// <param name="Start">The time of its first step.</param>
/// <param name="End">The time of its last step.</param>
/// <param name="Max">Its highest value.</param>
/// <param name="MaxTime">The time of the first step with that value.</param>
/// <param name="SpeedKmh">How fast its echoes moved, on average. They can run through a storm that stays. Null for one step.</param>
/// <param name="Bearing">Where it moved to, in degrees clockwise from north. Null for one step.</param>
/// <param name="Parents">The tracks that it split from, the one that gave it most first.</param>
/// <param name="MergedInto">The track that took it in after its last step, if one did.</param>
/// <param name="Steps">The storm in each frame, oldest first.</param>
/// <param name="Gaps">The times when its area was missing in the frames. One that follows its last step may hide how it went on.</param>
/// <param name="TravelKm">The straight distance from its first centroid to its last. It is small for a storm that stays.</param>
internal sealed record TrackProperties(
    string Id, DateTime Start, DateTime End, double Max, DateTime MaxTime, double? SpeedKmh, double? Bearing, IEnumerable<string> Parents,
    string? MergedInto, IReadOnlyList<TrackStep> Steps, IReadOnlyList<TrackGap> Gaps, double TravelKm);

/// <summary>A storm in one frame: its centroid, and its peak and size as <c>storms</c> gives them.</summary>
internal sealed record TrackStep(DateTime Time, double Lat, double Lon, double Max, double MaxLat, double MaxLon, int Cells, double AreaKm2)
{
    public static TrackStep Of(Step step, Grid grid)
    {
        var (maxLat, maxLon) = grid.CentreOf(step.Peak);
        return new TrackStep(
            step.Time, Numbers.Round(step.Latitude), Numbers.Round(step.Longitude), step.Max, maxLat, maxLon, step.Cells,
            Numbers.Round(step.AreaKm2));
    }
}
