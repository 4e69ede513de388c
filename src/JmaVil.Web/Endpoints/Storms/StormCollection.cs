using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Storms;

namespace JmaVil.Web.Endpoints.Storms;

/// <summary>A GeoJSON FeatureCollection of storms, strongest first.</summary>
/// <param name="Time">The frame's time; for a span, its last frame's.</param>
/// <param name="Unit">The unit of the values.</param>
/// <param name="Test">Whether a frame behind the answer is marked as a test product.</param>
/// <param name="Measure">What the values are: value for one frame, or such as max or total:24h.</param>
/// <param name="SpanMinutes">The length of the span. One frame's is its period.</param>
/// <param name="AbsentMinutes">The part of the span for which no frame is stored.</param>
/// <param name="Threshold">The lowest value in a storm.</param>
/// <param name="Features">The storms.</param>
/// <param name="Estimated">True with between=motion, whose values include some that no frame saw. Otherwise absent.</param>
internal sealed record StormCollection(
    DateTime Time, string Unit, bool Test, string Measure, double SpanMinutes, double AbsentMinutes, double Threshold,
    IEnumerable<StormFeature> Features,
    bool? Estimated = null) : GeoJsonAnswer;

/// <summary>A storm as a GeoJSON Feature. Its id is its place in the list, and does not follow it from frame to frame.</summary>
internal sealed record StormFeature(string Id, MultiPolygonGeometry Geometry, StormProperties Properties) : GeoJson("Feature")
{
    public static StormFeature Of(Storm storm, int index, Grid grid, Frame? echoTops)
    {
        var (lat, lon) = grid.CentreOf(storm.Peak);
        var top = echoTops is null ? null : EchoTops.HeightAt(echoTops, storm.Peak);
        return new StormFeature(
            $"{index}",
            MultiPolygonGeometry.Of(storm.Outline, grid),
            new StormProperties(
                storm.Max, lat, lon, storm.Cells, Numbers.Round(storm.AreaKm2), top,
                top > 0 ? Numbers.Round(storm.Max / top.Value) : null));
    }
}

/// <summary>A storm's strength and size.</summary>
/// <param name="Max">Its highest value.</param>
/// <param name="MaxLat">The latitude of its peak: the first cell with that value, from the north-west.</param>
/// <param name="MaxLon">The longitude of its peak.</param>
/// <param name="Cells">Its number of cells.</param>
/// <param name="AreaKm2">Its true area on GRS80.</param>
/// <param name="EchoTopKm">For VIL, the echo top at the peak, if a frame of the same time has it.</param>
/// <param name="VilDensity">VIL divided by echo top at the peak, in g/m³.</param>
internal sealed record StormProperties(
    double Max, double MaxLat, double MaxLon, int Cells, double AreaKm2,
    double? EchoTopKm = null, double? VilDensity = null);
