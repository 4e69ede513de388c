using JmaVil.Core.Measures.Series;
using JmaVil.Core.Places;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Products;

namespace JmaVil.Web.Endpoints.Series;

/// <summary>Oldest first, a sample for each stored frame, or for each period that has frames.</summary>
/// <param name="Unit">The unit of the values.</param>
/// <param name="Test">Whether a frame behind the answer is marked as a test product.</param>
/// <param name="Samples">Present exactly when the query has lat and lon, or mesh.</param>
/// <param name="Places">Present otherwise, as for a bbox.</param>
/// <param name="Measure">The measure that was asked for, if any.</param>
/// <param name="RadiusKm">The radius that was added to each place, if any.</param>
internal sealed record SeriesReport(
    string Unit, bool Test,
    IReadOnlyList<Sample>? Samples = null, IReadOnlyList<PlaceSeries>? Places = null, string? Measure = null,
    double? RadiusKm = null) : Answer;

/// <summary>The series of a body of places, which always has `places` and never `samples`.</summary>
/// <param name="Unit">The unit of the values.</param>
/// <param name="Test">Whether a frame behind the answer is marked as a test product.</param>
/// <param name="Places">Each place, in the order asked.</param>
/// <param name="Measure">The measure that was asked for, if any.</param>
/// <param name="RadiusKm">The radius that was added to each place, if any.</param>
/// <remarks>It describes, for the API document, a <see cref="SeriesReport"/> that answers a POST.</remarks>
internal sealed record PlaceSeriesReport(
    string Unit, bool Test, IReadOnlyList<PlaceSeries> Places, string? Measure = null, double? RadiusKm = null) : Answer;

/// <summary>What one frame or a measure says at the position, or the highest that a period's frames say.</summary>
/// <param name="Time">The frame's time, or the period's end.</param>
/// <param name="State">Whether there is an echo, none, no data, or no grid.</param>
/// <param name="Value">Null if nothing was seen.</param>
/// <param name="Level">The value's level. A measure has none.</param>
/// <param name="Start">The period's start.</param>
/// <param name="SpanMinutes">The length of the measure's span.</param>
/// <param name="ObservedMinutes">How much of the period, or of that span, was seen.</param>
/// <param name="TotalMm">For a period of rain, the amount that fell in those minutes. Absent if there were none.</param>
/// <param name="PeakTime">For a peak, the first frame with that value.</param>
internal sealed record Sample(
    DateTime Time, CellState State, double? Value, int? Level,
    DateTime? Start = null, double? SpanMinutes = null, double? ObservedMinutes = null, double? TotalMm = null, DateTime? PeakTime = null)
{
    /// <summary>The sample of a row that has only the position.</summary>
    public static Sample Of(SeriesRow row, SeriesQuery query, bool isOutside, bool isOneCell)
    {
        var (cell, level) = (AreaSample.Of(row, place: 0, query), row.Places[0].Level);
        var hasLevel = query.Measure is null && !isOutside;
        var state = (isOutside, cell.Max, hasLevel) switch
        {
            (true, _, _) => CellState.Outside,
            (_, null, _) => CellState.Missing,
            (_, _, true) => Core.Radar.Products.Level.StateOf(level),
            (_, > 0, _) => CellState.Echo,
            _ => CellState.NoEcho,
        };
        if (query is { Measure: null, Every: null })
        {
            return new Sample(row.Time, state, cell.Max, hasLevel ? level : null);
        }

        // One cell's totals are not rounded to hundredths, so that its periods add up.
        var totalMm = isOneCell && cell.TotalMm is not null ? Numbers.Round(row.Places[0].Mean) : cell.TotalMm;
        return new Sample(
            row.Time, state, cell.Max, hasLevel ? level : null, row.Start, cell.SpanMinutes, cell.ObservedMinutes, totalMm, cell.PeakTime);
    }
}

/// <summary>One place through time.</summary>
/// <param name="Id">The named property, else the place's own id, else its index.</param>
/// <param name="Name">What people call it.</param>
/// <param name="Cover">The rule that gave its cells.</param>
/// <param name="Outside">Whether it has no cell on the grid.</param>
/// <param name="Samples">Oldest first. Every place has the same times.</param>
/// <param name="State">Only for a row or feature with no position: noPosition.</param>
/// <param name="Problem">Why its position could not be read.</param>
internal sealed record PlaceSeries(
    string Id, string Name, CoverRule Cover, bool Outside, IEnumerable<AreaSample> Samples,
    string? State = null, string? Problem = null);

/// <summary>What one frame, a measure or a period says of a place.</summary>
/// <param name="Time">The frame's time, or the period's end.</param>
/// <param name="Mean">
/// The mean by area, over the cells that have a value. Null if none has, and for a period with no measure. For a peak, the highest that the
/// measure of the mean was.
/// </param>
/// <param name="Max">The highest value. Null if nothing was seen.</param>
/// <param name="ObservedMinutes">How much of the frame's period, the measure's span or the period was seen, as a mean by area.</param>
/// <param name="Start">The period's start.</param>
/// <param name="SpanMinutes">The length of the measure's span, as a mean by area.</param>
/// <param name="TotalMm">For a period of rain, the mean by area of the cells' totals. Absent if nothing was seen.</param>
/// <param name="PeakTime">For a peak, the first frame with `max`.</param>
/// <param name="MeanPeakTime">For a peak, the first frame with `mean`.</param>
internal sealed record AreaSample(
    DateTime Time, double? Mean, double? Max, double ObservedMinutes,
    DateTime? Start = null, double? SpanMinutes = null, double? TotalMm = null, DateTime? PeakTime = null, DateTime? MeanPeakTime = null)
{
    public static AreaSample Of(SeriesRow row, int place, SeriesQuery query)
    {
        static double? Shown(double value) => double.IsNaN(value) ? null : Numbers.Round(value);
        var sample = row.Places[place];
        var (max, observed) = (Shown(sample.Max), Numbers.Round(sample.ObservedMinutes));
        if (row.PeakTimes?[place] is var (ofMax, ofMean))
        {
            return new AreaSample(
                row.Time, Shown(sample.Mean), max, observed, row.Start, Shown(sample.SpanMinutes), PeakTime: ofMax, MeanPeakTime: ofMean);
        }

        if (query.Every is null)
        {
            var spanMinutes = query.Measure is null ? null : Shown(sample.SpanMinutes);
            return new AreaSample(row.Time, Shown(sample.Mean), max, observed, SpanMinutes: spanMinutes);
        }

        var totalMm = query.Product.IsRain ? Shown(Rain.RoundMm(sample.Mean)) : null;
        return new AreaSample(row.Time, Mean: null, max, observed, row.Start, TotalMm: totalMm);
    }
}
