using JmaVil.Core.Measures;
using JmaVil.Core.Storms.Footprints;

namespace JmaVil.Web.Endpoints.Footprints;

/// <summary>A GeoJSON FeatureCollection of bands, lowest first.</summary>
/// <param name="Time">The frame's time; for a span, its last frame's.</param>
/// <param name="Unit">The unit of the values.</param>
/// <param name="Test">Whether a frame behind the answer is marked as a test product.</param>
/// <param name="Measure">What the values are: value for one frame, or such as max or total:24h.</param>
/// <param name="SpanMinutes">The length of the span. One frame's is its period.</param>
/// <param name="AbsentMinutes">The part of the span for which no frame is stored.</param>
/// <param name="MissingCells">The cells that were never seen, and so are in no band.</param>
/// <param name="Features">One for each band that has cells.</param>
/// <param name="Estimated">True with between=motion, whose values include some that no frame saw. Otherwise absent.</param>
internal sealed record BandCollection(
    DateTime Time, string Unit, bool Test, string Measure, double SpanMinutes, double AbsentMinutes, int MissingCells,
    IEnumerable<BandFeature> Features, bool? Estimated = null) : GeoJsonAnswer
{
    /// <summary>Each band is outlined as the serializer comes to it, so only one outline is in memory at a time.</summary>
    public static BandCollection Of(ResolvedSelection resolved, Footprint footprint) => new(
        resolved.Entry.Time, resolved.Quantity.Unit, resolved.Entry.IsTest, resolved.Measure.Id, resolved.SpanMinutes,
        resolved.CountAbsentMinutes(), footprint.MissingCells,
        footprint.FindBands().Select(band => BandFeature.Of(band, resolved)), resolved.Estimated);
}

/// <summary>A band as a GeoJSON Feature.</summary>
internal sealed record BandFeature(BandProperties Properties, MultiPolygonGeometry Geometry) : GeoJson("Feature")
{
    public static BandFeature Of(Band band, ResolvedSelection resolved)
    {
        var classes = resolved.Quantity.Scale.Classes;
        var color = classes.LastOrDefault(each => each.From <= band.Min, classes[0]);
        var (cells, areaKm2) = band.Size();
        return new BandFeature(
            new BandProperties(
                band.Min, band.Max, resolved.Quantity.Unit, resolved.Measure.Id, resolved.From, resolved.To, cells,
                Numbers.Round(areaKm2), $"#{color.Rgba >> 8:x6}", resolved.Estimated),
            MultiPolygonGeometry.Of(band.TraceOutline(), band.Grid));
    }
}

/// <summary>What a band holds. A GIS keeps only these of a file, so each band has them all.</summary>
/// <param name="Min">Its threshold, which it includes.</param>
/// <param name="Max">The next threshold, which it does not include; null for the top band.</param>
/// <param name="Unit">The unit of those.</param>
/// <param name="Measure">What the values are: value for one frame, or such as max or total:24h.</param>
/// <param name="From">The start of the span. One frame's span is its period.</param>
/// <param name="To">The end of the span.</param>
/// <param name="Cells">Its number of cells.</param>
/// <param name="AreaKm2">Its true area on GRS80.</param>
/// <param name="Fill">The legend's colour for its threshold, as #rrggbb.</param>
/// <param name="Estimated">True with between=motion, whose values include some that no frame saw. Otherwise absent.</param>
internal sealed record BandProperties(
    double Min, double? Max, string Unit, string Measure, DateTime From, DateTime To, int Cells, double AreaKm2, string Fill,
    bool? Estimated = null);
