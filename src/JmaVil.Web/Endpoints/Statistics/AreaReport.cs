using System.Text.Json.Serialization;
using JmaVil.Core.Measures;
using JmaVil.Core.Places;
using JmaVil.Core.Places.Covers;
using JmaVil.Web.Http.Queries;

namespace JmaVil.Web.Endpoints.Statistics;

/// <summary>Statistics for each place, in the order asked.</summary>
/// <param name="Time">The frame's time; for a span, its last frame's.</param>
/// <param name="Unit">The unit of the values.</param>
/// <param name="Test">Whether a frame behind the answer is marked as a test product.</param>
/// <param name="Measure">What the values are: value for one frame, or such as max or total:24h.</param>
/// <param name="Areas">One for each place.</param>
/// <param name="RadiusKm">The radius that was added to each place.</param>
/// <param name="Estimated">True with between=motion, whose values include some that no frame saw. Otherwise absent.</param>
internal sealed record AreaReport(
    DateTime Time, string Unit, bool Test, string Measure, IReadOnlyList<AreaStatistics> Areas,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] double? RadiusKm = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] bool? Estimated = null) : Answer
{
    public static async Task<AreaReport> ReadAsync(
        GridReader grids, ResolvedSelection resolved, PlaceList list, double[] thresholds, HttpContext context)
    {
        var cancel = context.RequestAborted;

        // Covers are worked out each time that they are listed, since all of them together may be too large to keep.
        var covers = list.CoversIn(resolved.Product.Grid, cancel);
        var runs = covers.SelectMany(each => each.Cover.Runs);
        if (resolved.Measure.BytesToFold(runs) is var bytes and > 0)
        {
            await context.ReserveMemoryAsync(bytes);
        }

        using var values = await grids.OpenAsync(resolved, runs, cancel);
        var found = covers.Select(each => AreaStatistics.Of(values, each.Place, each.Cover, thresholds)).ToList();
        var peaks = await values.FindPeaksAsync([.. found.Select(each => each.Peak)], cancel);
        return new AreaReport(
            resolved.Entry.Time, resolved.Quantity.Unit, resolved.Entry.IsTest, resolved.Measure.Id,
            [.. found.Zip(peaks, (each, peak) => peak is null ? each.Area : each.Area with { PeakTime = peak.Value.Time })],
            list.Options.RadiusKm, resolved.Estimated);
    }

    /// <summary>A row for each place. Lengths have columns if any place has lines.</summary>
    public Spreadsheet ToCsv(ResolvedSelection resolved, PlaceList list, double[] thresholds)
    {
        var csv = new PlaceCsv(list);
        List<string> sizes = ["areaKm2"];
        if (Areas.Any(area => area.LengthKm is not null))
        {
            sizes.Add("lengthKm");
        }

        List<string> columns =
        [
            "id", "time", "unit", "test", "cover", "outside", "state", "cells", "missingCells", .. sizes,
            "mean", "max", "maxLat", "maxLon",
            .. thresholds.SelectMany(threshold => sizes.Select(size => $"{size}Above{threshold}")),
            "measure", "spanMinutes", "observedMinutes", "peakTime",
        ];
        if (resolved.Measure.IsEstimate)
        {
            columns.Add("estimated");
        }

        void Fill(CsvLine line, int row)
        {
            CsvLine Size(double areaKm2, double? lengthKm) => sizes.Count > 1 ? line.Add(areaKm2).Add(lengthKm) : line.Add(areaKm2);

            var area = Areas[row];
            csv.Start(line, row).Add(area.Id).Add(Time).Add(Unit).Add(Test).AddName<CoverRule>(area.Cover).Add(area.Outside).Add(area.State)
                .Add(area.Cells).Add(area.MissingCells);
            Size(area.AreaKm2, area.LengthKm).Add(area.Mean).Add(area.Max).Add(area.MaxLat).Add(area.MaxLon);
            foreach (var above in area.Above)
            {
                Size(above.AreaKm2, above.LengthKm);
            }

            line.Add(Measure).Add(area.SpanMinutes).Add(area.ObservedMinutes).Add(area.PeakTime);
            if (resolved.Measure.IsEstimate)
            {
                line.Add(true);
            }

            csv.End(line, row);
        }

        return new Spreadsheet(csv.Header(columns), Areas.Count, Fill) { FileName = $"{resolved.FileName}-stats.csv" };
    }
}
