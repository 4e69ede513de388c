using JmaVil.Core.Measures.Samples;
using JmaVil.Core.Measures.Series;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Radar.Times;
using JmaVil.Core.Storage.Catalog;

namespace JmaVil.Core.Rendering.Rasters;

/// <summary>
/// The steps of a cube that has one for each hour with frames: the hour's rain, or for other products its highest value. A second
/// variable says how much of the hour was seen.
/// </summary>
internal sealed class HourSteps : CubeSteps
{
    private const int BytesPerCell = sizeof(double) + sizeof(short);

    private readonly Timeline timeline;
    private readonly List<IGrouping<Period, FrameEntry>> hours;
    private readonly SampleReader reader;
    private readonly CancellationToken cancel;

    /// <summary>Whole units of rain, or the highest value.</summary>
    private readonly double[] values;
    private readonly short[] seenMinutes;

    public HourSteps(History history, Steps steps, Window window, CancellationToken cancel)
        : base(window)
    {
        var product = steps.Timeline.Product;
        (timeline, this.cancel) = (steps.Timeline, cancel);
        hours = [.. steps.Frames.GroupBy(HourOf)];
        reader = new SampleReader(history, new CellSet(product.Grid, [0, window.Rows], [.. CellRun.Filling(window)]));
        (values, seenMinutes) = (new double[window.CellCount], new short[window.CellCount]);
        Periods = hours.ConvertAll(hour => (hour.Key.Start, hour.Key.End));
        Variables =
        [
            product.IsRain
                ? new(Cube.NameOf(product), $"{product.Name}: the rain of an hour", "mm", "time: sum", "What was not seen adds nothing.")
                : new(Cube.NameOf(product), $"{product.Name}: the highest in an hour", product.Unit, "time: maximum"),
            new("observed_minutes", "minutes of the hour in which the cell was seen", "1", "time: sum"),
        ];
    }

    public override IReadOnlyList<(DateTime Start, DateTime End)> Periods { get; }

    public override IReadOnlyList<CubeVariable> Variables { get; }

    public static long MostBytes(Window window) => ((long)BytesPerCell * window.CellCount) + SampleReader.MostBytes(window.CellCount);

    public static int CountOf(IEnumerable<FrameEntry> frames) => frames.DistinctBy(HourOf).Count();

    public override async Task LoadAsync(int step)
    {
        Array.Clear(values);
        Array.Clear(seenMinutes);
        await foreach (var sample in reader.ReadAsync(timeline, hours[step], cancel))
        {
            Add(sample);
        }
    }

    public override void ReadRow(int variable, int row, Span<float> values)
    {
        for (var column = 0; column < values.Length; column++)
        {
            var slot = (row * values.Length) + column;
            values[column] = variable == 0 ? ValueAt(slot) : seenMinutes[slot];
        }
    }

    public override void Dispose()
    {
    }

    private static Period HourOf(FrameEntry frame) => Period.Of(frame.Time, PeriodUnit.Hour, Zone.Utc);

    private float ValueAt(int slot)
    {
        if (seenMinutes[slot] == 0)
        {
            return float.NaN;
        }

        return (float)(timeline.Product.IsRain ? Rain.ToMm((long)values[slot]) : values[slot]);
    }

    private void Add(CellSample sample)
    {
        var isRain = timeline.Product.IsRain;
        Span<long> rainOfLevel = stackalloc long[256];
        if (isRain)
        {
            Rain.UnitsByLevel(sample.Entry, sample.Table, rainOfLevel);
        }

        var (valueOfLevel, minutes) = (Level.ValuesIn(sample.Table), (short)Rain.MinutesOf(sample.Entry));
        var levels = sample.Levels.Span;
        for (var slot = 0; slot < levels.Length; slot++)
        {
            if (valueOfLevel[levels[slot]] is { } value)
            {
                values[slot] = isRain ? values[slot] + rainOfLevel[levels[slot]] : Math.Max(values[slot], value);
                seenMinutes[slot] += minutes;
            }
        }
    }
}
