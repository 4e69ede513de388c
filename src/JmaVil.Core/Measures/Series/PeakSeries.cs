using JmaVil.Core.Measures.Peaks;
using JmaVil.Core.Measures.Rolling;
using JmaVil.Core.Measures.Samples;
using JmaVil.Core.Measures.Totals;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Pieces;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Radar.Times;
using JmaVil.Core.Storage.Catalog;

namespace JmaVil.Core.Measures.Series;

/// <summary>The peak of a sum of rain in each period, such as annual maxima: of each place's highest cell, and of its mean.</summary>
/// <param name="history">Has the frames.</param>
/// <param name="totals">Counts the time that was seen.</param>
/// <param name="cells">The places.</param>
/// <param name="measure">The sum.</param>
internal sealed class PeakSeries(History history, TotalReader totals, CellSet cells, RollingMeasureFactory measure)
{
    /// <summary>What counting the time seen takes: a batch of packed frames, and the minutes of the pieces.</summary>
    private const long CountingBytes = 16 << 20;

    /// <exception cref="ProblemException">The places have too many cells.</exception>
    public long MostBytes(Product product, int periods) => PeakReader.MostBytes(product, cells, measure) + CountingBytes
        + ((long)AreaMeans.BytesPerCell * cells.Count) + (4L * PeakReader.BytesPerPeak * periods * cells.PlaceCount);

    /// <summary>A row for each of the span's periods that have frames.</summary>
    public async Task<List<SeriesRow>> ReadAsync(Steps span, List<Period> periods, CancellationToken cancel)
    {
        DateTime[] ends = [.. periods.Select(period => period.End)];
        Task<PeakValue[][]> ReadPeaksAsync(SlotKind kind) =>
            new PeakReader(history, cells, measure, kind, ends).ReadAsync(span.Timeline, span.Candidates, cancel);

        // The mean of one cell is that cell.
        var hasAreas = Enumerable.Range(0, cells.PlaceCount).Select(cells.SlotsOf).Any(slots => slots.End - slots.First > 1);
        var highest = await ReadPeaksAsync(SlotKind.Cell);
        var means = hasAreas ? await ReadPeaksAsync(SlotKind.Mean) : highest;

        var lattice = Lattice.Of(cells.Grid);
        var part = GridPart.Holding(lattice, Enumerable.Range(0, cells.RunCount).Select(cells.RunAt), lattice.Count)!;
        var rows = new List<SeriesRow>(periods.Count);
        foreach (var (index, period) in periods.Index())
        {
            var from = period.Start > span.From ? period.Start : span.From;
            var steps = Steps.Of(span.Timeline, from.Before(measure.ShortestSpan), period.End < span.To ? period.End : span.To);
            using var seen = await totals.SumAsync(span.Candidates[0], steps, part, withRain: false, cancel);
            var samples = new PlaceSample[cells.PlaceCount];
            var times = new (DateTime?, DateTime?)[cells.PlaceCount];
            for (var place = 0; place < samples.Length; place++)
            {
                var (ofCell, ofMean) = (highest[index][place], means[index][place]);
                samples[place] = new PlaceSample(
                    ofMean.Mm ?? double.NaN, ofCell.Mm ?? double.NaN, ObservedMinutesOf(seen, place), (float)steps.SpanMinutes);
                times[place] = (ofCell.TimeOrNull, ofMean.TimeOrNull);
            }

            rows.Add(new SeriesRow(period.End, samples, period.Start) { PeakTimes = times });
        }

        return rows;
    }

    private double ObservedMinutesOf(TotalGrid seen, int place)
    {
        var sum = new AreaSum();
        for (var (index, end) = cells.RunsOf(place); index < end; index++)
        {
            var run = cells.RunAt(index);
            sum.Add(cells.CellAreaOf(index) * run.Length, double.NaN, seen.MinutesOver(run).Observed / run.Length);
        }

        return sum.ToSample().ObservedMinutes;
    }
}
