using JmaVil.Core.Frames;
using JmaVil.Core.Places;
using JmaVil.Core.Statistics;

namespace JmaVil.Web.Statistics;

/// <summary>Statistics for each area, in the order asked.</summary>
internal sealed record AreaReport(DateTime Time, string Unit, IReadOnlyList<AreaStatistics> Areas)
{
    public static AreaReport Of(Frame frame, IEnumerable<(string Id, Area Area)> areas, double[] thresholds, CancellationToken cancel) =>
        new(frame.Entry.Time, frame.Product.Unit, [.. areas.Select(each =>
        {
            cancel.ThrowIfCancellationRequested();
            var tally = new Tally(frame, each.Area.CellsIn(frame.Grid));
            (double? Lat, double? Lon) peak = tally.Peak is { } cell ? frame.Grid.CentreOf(cell) : (null, null);
            return new AreaStatistics(
                each.Id, tally.Cells, tally.MissingCells, Numbers.Round(tally.AreaKm2), tally.Mean is { } mean ? Numbers.Round(mean) : null,
                tally.Max, peak.Lat, peak.Lon,
                Array.ConvertAll(thresholds, threshold => new AreaAbove(threshold, Numbers.Round(tally.AreaAtOrAbove(threshold)))));
        })]);
}

/// <summary>What a frame says of an area.</summary>
/// <param name="Id">The named property, else the feature's id, else its index.</param>
/// <param name="Cells">The cells that count, missing ones too.</param>
/// <param name="MissingCells">Those of them with no data.</param>
/// <param name="AreaKm2">Their true area on GRS80, missing ones too.</param>
/// <param name="Mean">Weighted by area, over the cells that are not missing; null if there are none.</param>
/// <param name="Max">The highest value.</param>
/// <param name="MaxLat">The latitude of the first cell with it, from the north-west.</param>
/// <param name="MaxLon">The longitude of that cell.</param>
/// <param name="Above">The area at or above each threshold.</param>
internal sealed record AreaStatistics(
    string Id, int Cells, int MissingCells, double AreaKm2, double? Mean, double? Max, double? MaxLat, double? MaxLon,
    IReadOnlyList<AreaAbove> Above);

/// <summary>The area at or above a threshold.</summary>
internal sealed record AreaAbove(double Threshold, double AreaKm2);
