using JmaVil.Core.Measures.Rolling;
using JmaVil.Core.Measures.Samples;
using JmaVil.Core.Measures.Series;
using JmaVil.Core.Measures.Totals;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Storage.Catalog;
using JmaVil.Web.Http.Queries;

namespace JmaVil.Web.Endpoints.Series;

/// <summary>Answers one request for a series.</summary>
internal sealed class SeriesQuestion(SeriesQuery query, HttpContext context)
{
    private readonly FrameCatalog catalog = context.RequestServices.GetRequiredService<FrameCatalog>();
    private readonly History history = context.RequestServices.GetRequiredService<History>();
    private readonly CancellationToken cancel = context.RequestAborted;
    private readonly GrowingMemory memory = new(context);

    /// <summary>The span that was read; null until then, or if there is no frame to end it with.</summary>
    public (DateTime From, DateTime To)? Span { get; private set; }

    /// <summary>The rows that were read.</summary>
    public List<SeriesRow> Rows { get; private set; } = [];

    public async Task<SeriesReport> AnswerAsync(SeriesPlaces places)
    {
        var list = places.List;
        var covers = await list.HoldCoversAsync(query.Product.Grid, CellSet.BytesPerRun, context);
        var cells = CellSet.Of(query.Product.Grid, covers);
        CellSet.RequireAffordable(cells.Count);
        Rows = await History.AskAsync(() => ReadRowsAsync(cells));

        var report = new SeriesReport(query.Unit, IsTest(), Measure: query.MeasureId, RadiusKm: list.Options.RadiusKm);
        if (places.IsPosition)
        {
            var isOneCell = list.Options.RadiusKm is null;
            return report with { Samples = Rows.ConvertAll(row => Sample.Of(row, query, covers[0].IsOutside, isOneCell)) };
        }

        var series = list.Places.Select((place, index) => new PlaceSeries(
            place.Id, place.Name, covers[index].Rule, covers[index].IsOutside, SamplesOf(index),
            place.HasPosition ? null : "noPosition", place.Problem));
        return report with { Places = [.. series] };
    }

    /// <summary>The samples are made only as they are written, since there may be millions.</summary>
    private IEnumerable<AreaSample> SamplesOf(int place)
    {
        foreach (var row in Rows)
        {
            yield return AreaSample.Of(row, place, query);
        }
    }

    private async Task<List<SeriesRow>> ReadRowsAsync(CellSet cells)
    {
        var timeline = catalog[query.Product];
        Span = SeriesReader.SpanOf(timeline, query.Span.From, query.Span.To);
        if (Span is not var (from, to))
        {
            return [];
        }

        var reader = new SeriesReader(history, cells);
        if (query.Every is { } unit)
        {
            var steps = Steps.OnTheHour(timeline, from, to);
            RollingLimits.RequireCellFrames(cells, steps.Candidates.Count);
            var periods = PeriodAggregator.PeriodsOf(steps.Candidates.RequireWithinLimit(), unit, query.Zone);
            if (query.Measure is { } sum)
            {
                return await ReadPeaksAsync(cells, sum.Rolling, steps, periods);
            }

            await ReserveAsync(cells, periods.Count, PeriodAggregator.MostBytes(cells.Count));
            return await reader.ReadPeriodsAsync(steps, unit, query.Zone, cancel);
        }

        SeriesLimits.RequireByFrame(from, to);
        var run = timeline.Between(from, to);
        RollingLimits.RequireCellFrames(cells, query.Measure?.Rolling.LookBack ?? TimeSpan.Zero, timeline, run);
        if (query.Measure?.Rolling is { } measure)
        {
            await ReserveAsync(cells, run.Count, RollingLimits.MostBytes(query.Product, cells, [measure]));
            return await reader.ReadMeasureAsync(measure, timeline, run, cancel);
        }

        await ReserveAsync(cells, run.Count, SampleReader.MostBytes(cells.Count) + ((long)AreaMeans.BytesPerCell * cells.Count));
        return await reader.ReadValuesAsync(timeline, run, cancel);
    }

    private async Task<List<SeriesRow>> ReadPeaksAsync(CellSet cells, RollingMeasureFactory measure, Steps steps, List<Period> periods)
    {
        var series = new PeakSeries(history, context.RequestServices.GetRequiredService<TotalReader>(), cells, measure);
        RollingLimits.RequireCellFrames(cells, measure.LookBack, steps.Timeline, steps.Candidates);
        await ReserveAsync(cells, periods.Count, series.MostBytes(query.Product, periods.Count));
        return await series.ReadAsync(steps, periods, cancel);
    }

    private async Task ReserveAsync(CellSet cells, int times, long workingBytes)
    {
        SeriesLimits.RequireSamples(cells.PlaceCount, times);
        await memory.GrowToAsync((SeriesRow.BytesFor(cells.PlaceCount) * times) + workingBytes);
    }

    private bool IsTest()
    {
        var timeline = catalog[query.Product];
        return Span is var (from, to) && timeline.Between(from, to) is { Count: > 0 } run
            && (run.IsTest || query.Measure?.Rolling.IsTestAt(timeline, run[0].Time) == true);
    }
}
