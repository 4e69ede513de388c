using JmaVil.Core.Measures.Rolling;
using JmaVil.Core.Measures.Samples;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Storage.Catalog;

namespace JmaVil.Core.Measures.Series;

/// <summary>Places frame by frame: the frames' own values, or a measure at the time of each.</summary>
internal static class FrameSeries
{
    public static async Task<List<SeriesRow>> ReadValuesAsync(
        History history, CellSet cells, Timeline timeline, FrameRun run, CancellationToken cancel)
    {
        var (rows, areaMeans, means) = (new List<SeriesRow>(run.Count), new AreaMeans(cells), new AreaMean[cells.PlaceCount]);
        await foreach (var (entry, levels, table) in new SampleReader(history, cells).ReadAsync(timeline, run, cancel))
        {
            areaMeans.Take(levels.Span, table, means);
            var minutes = Rain.MinutesOf(entry);
            rows.Add(new SeriesRow(entry.Time, Array.ConvertAll(
                means, each => new PlaceSample(each.Mean, table.ValueOf(each.Highest) ?? double.NaN, minutes * each.SeenShare))));
        }

        return rows;
    }

    public static async Task<List<SeriesRow>> ReadMeasureAsync(
        History history, CellSet cells, RollingMeasureFactory form, Timeline timeline, FrameRun run, CancellationToken cancel)
    {
        var (rows, running) = (new List<SeriesRow>(run.Count), new RollingCells(history, cells, [form]));
        await foreach (var entry in running.ReplayAsync(timeline, run, cancel))
        {
            var places = new PlaceSample[cells.PlaceCount];
            for (var place = 0; place < places.Length; place++)
            {
                places[place] = SampleOf(running.Measures[0], cells, place);
            }

            rows.Add(new SeriesRow(entry.Time, places));
        }

        return rows;
    }

    private static PlaceSample SampleOf(RollingMeasure measure, CellSet cells, int place)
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
}
