using JmaVil.Core.Measures;
using JmaVil.Core.Places;
using JmaVil.Core.Places.Covers;
using JmaVil.Web.Http.Queries;

namespace JmaVil.Web.Endpoints.Statistics;

/// <summary>Statistics for each place, in the order asked.</summary>
/// <param name="Time">The frame's time; for a span, its last frame's. Null with `timeProperty`.</param>
/// <param name="Unit">The unit of the values.</param>
/// <param name="Test">Whether a frame behind the answer is marked as a test product.</param>
/// <param name="Measure">What the values are: value for one frame, or such as max or total:24h. Null with `timeProperty`.</param>
/// <param name="Areas">One for each place.</param>
/// <param name="RadiusKm">The radius that was added to each place.</param>
/// <param name="Estimated">True with between=motion, whose values include some that no frame saw. Otherwise absent.</param>
internal sealed record AreaReport(
    DateTime? Time, string Unit, bool Test, string? Measure, IReadOnlyList<AreaStatistics> Areas,
    double? RadiusKm = null, bool? Estimated = null) : Answer
{
    public static async Task<AreaReport> ReadAsync(
        GridReader grids, ResolvedSelection resolved, PlaceList list, double[] thresholds, HttpContext context) => new(
        resolved.Entry.Time, resolved.Quantity.Unit, resolved.Entry.IsTest, resolved.Measure.Id,
        [.. await ReadAreasAsync(grids, resolved, list, thresholds, context, isOneOfMany: false)], list.Options.RadiusKm,
        resolved.Estimated);

    /// <summary>Each place for its own time.</summary>
    public static async Task<AreaReport> ReadAsync(
        GridReader grids, OwnTimes times, PlaceList list, double[] thresholds, HttpContext context)
    {
        var areas = await times.ReadAsync<AreaStatistics>(
            (resolved, some) =>
                ReadAreasAsync(grids, resolved, some, thresholds, context, isOneOfMany: true), (area, time) => area.With(time));
        return new AreaReport(Time: null, times.Quantity.Unit, times.IsTest, Measure: null, areas, list.Options.RadiusKm, times.Estimated);
    }

    private static async Task<IEnumerable<AreaStatistics>> ReadAreasAsync(
        GridReader grids, ResolvedSelection resolved, PlaceList list, double[] thresholds, HttpContext context, bool isOneOfMany)
    {
        var cancel = context.RequestAborted;
        var radars = await RadarLookup.ReadAsync(context, resolved, cancel);

        // Covers are worked out each time that they are listed, since all of them together may be too large to keep.
        var covers = list.CoversIn(resolved.Product.Grid, cancel);
        using var values = await grids.OpenCoversAsync(resolved, covers.Select(each => each.Cover), context, isOneOfMany);
        var found = covers.Select(each => AreaStatistics.Of(values, each.Place, each.Cover, thresholds, radars)).ToList();
        var peaks = await values.FindPeakTimesAsync([.. found.Select(each => each.Peak)], cancel);
        return found.Zip(peaks, (each, peak) => peak is null ? each.Area : each.Area with { PeakTime = peak.Value.Time });
    }
}
