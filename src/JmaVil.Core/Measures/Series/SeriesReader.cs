using System.Runtime.CompilerServices;
using JmaVil.Core.Measures.Rolling;
using JmaVil.Core.Measures.Samples;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Times;
using JmaVil.Core.Storage.Catalog;

namespace JmaVil.Core.Measures.Series;

/// <summary>Reads places through time: the frames' own values, a measure at each frame, or periods. It decodes no whole grid.</summary>
internal sealed class SeriesReader(History history, CellSet cells)
{
    private static readonly TimeSpan UsualSpan = TimeSpan.FromDays(1);

    /// <summary>
    /// A series ends by default with the latest frame, and starts a day before its end. Null if there is no frame to end with.
    /// </summary>
    public static (DateTime From, DateTime To)? SpanOf(Timeline timeline, DateTime? from, DateTime? to) =>
        (to ?? timeline.Latest?.Time) is { } end
            ? (from ?? end.Before(UsualSpan), end)
            : null;

    /// <summary>Each cell's level in each frame.</summary>
    public Task<List<CellSample>> ReadCellsAsync(Timeline timeline, FrameRun run, CancellationToken cancel) =>
        new SampleReader(history, cells).ReadAsync(timeline, run, cancel)
            .Select(sample => sample with { Levels = sample.Levels.ToArray() }).ToListAsync(cancel).AsTask();

    /// <summary>Each place's mean and highest value in each frame.</summary>
    public async Task<List<SeriesRow>> ReadValuesAsync(Timeline timeline, FrameRun run, CancellationToken cancel)
    {
        var rows = new List<SeriesRow>(run.Count);
        var areaMeans = new AreaMeans(cells);
        var means = new AreaMean[cells.PlaceCount];
        await foreach (var (entry, levels, table, _) in new SampleReader(history, cells).ReadAsync(timeline, run, cancel))
        {
            areaMeans.Take(levels.Span, table, means);
            var minutes = Rain.MinutesOf(entry);
            rows.Add(new SeriesRow(entry.Time, Array.ConvertAll(means, each => new PlaceSample(
                each.Mean, table.ValueOf(each.Highest) ?? double.NaN, minutes * each.SeenShare, Level: each.Highest))));
        }

        return rows;
    }

    public async Task<List<SeriesRow>> ReadMeasureAsync(
        RollingMeasureFactory measure, Timeline timeline, FrameRun run, CancellationToken cancel)
    {
        var rows = new List<SeriesRow>(run.Count);
        var rolling = new RollingCells(history, cells, [measure]);
        await foreach (var entry in rolling.ReplayAsync(timeline, run, cancel))
        {
            var places = new PlaceSample[cells.PlaceCount];
            for (var place = 0; place < places.Length; place++)
            {
                places[place] = SampleOf(rolling.Measures[0], place);
            }

            rows.Add(new SeriesRow(entry.Time, places));
        }

        return rows;
    }

    /// <summary>A row for each period that has frames.</summary>
    public async Task<List<SeriesRow>> ReadPeriodsAsync(Steps steps, PeriodUnit unit, Zone zone, CancellationToken cancel)
    {
        var rows = new List<SeriesRow>();
        var aggregator = new PeriodAggregator(history, cells, steps, unit, zone);
        await foreach (var period in aggregator.ReadAsync(only: null, cancel))
        {
            var places = new PlaceSample[cells.PlaceCount];
            for (var place = 0; place < places.Length; place++)
            {
                places[place] = SampleOf(aggregator, place);
            }

            rows.Add(new SeriesRow(period.End, places, period.Start));
        }

        return rows;
    }

    private PlaceSample SampleOf(RollingMeasure measure, int place)
    {
        var sum = new AreaSum();
        for (var (run, endRun) = cells.RunsOf(place); run < endRun; run++)
        {
            var cellArea = cells.CellAreaOf(run);
            for (var (slot, end) = cells.SlotsOfRun(run); slot < end; slot++)
            {
                sum.Add(cellArea, measure.UnroundedAt(slot), measure.ObservedMinutesAt(slot), measure.SpanMinutesAt(slot));
            }
        }

        var sample = sum.ToSample();
        return sample with { Mean = measure.Round(sample.Mean), Max = measure.Round(sample.Max) };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private PlaceSample SampleOf(PeriodAggregator period, int place)
    {
        var sum = new AreaSum();
        for (var (run, endRun) = cells.RunsOf(place); run < endRun; run++)
        {
            var cellArea = cells.CellAreaOf(run);
            for (var (slot, end) = cells.SlotsOfRun(run); slot < end; slot++)
            {
                sum.Add(cellArea, period.RainAt(slot), period.SeenMinutesAt(slot));
            }
        }

        var (firstSlot, endSlot) = cells.SlotsOf(place);
        var highest = period.HighestIn(firstSlot, endSlot);
        return sum.ToSample() with { Max = highest.Value ?? double.NaN, Level = (byte)highest.Level!.Value };
    }
}
