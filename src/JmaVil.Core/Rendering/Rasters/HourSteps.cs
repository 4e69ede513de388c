using JmaVil.Core.Measures.Series;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Times;
using JmaVil.Core.Storage.Catalog;

namespace JmaVil.Core.Rendering.Rasters;

/// <summary>
/// The steps of a cube that has one for each hour with frames: the hour's rain, or for other products its highest value. A second
/// variable says how much of the hour was seen.
/// </summary>
internal sealed class HourSteps : CubeSteps
{
    private readonly bool isRain;
    private readonly List<Period> hours;
    private readonly PeriodAggregator aggregator;
    private readonly CancellationToken cancel;

    /// <param name="history">Has the frames.</param>
    /// <param name="steps">The span.</param>
    /// <param name="hours">From <see cref="HoursOf"/>.</param>
    /// <param name="window">The cells.</param>
    /// <param name="cancel">Stops the work.</param>
    public HourSteps(History history, Steps steps, List<Period> hours, Window window, CancellationToken cancel)
        : base(window)
    {
        var product = steps.Timeline.Product;
        var cells = CellsOf(product.Grid, window);
        isRain = product.IsRain;
        this.hours = hours;
        this.cancel = cancel;
        aggregator = new PeriodAggregator(history, cells, steps, PeriodUnit.Hour, Zone.Utc);
        Periods = hours.ConvertAll(hour => (hour.Start, hour.End));
        Variables =
        [
            isRain
                ? new(Cube.NameOf(product), $"{product.Name}: the rain of an hour", "mm", "time: sum", "What was not seen adds nothing.")
                : new(Cube.NameOf(product), $"{product.Name}: the highest in an hour", product.Unit, "time: maximum"),
            new("observed_minutes", "minutes of the hour in which the cell was seen", "1", "time: sum"),
        ];
    }

    public override IReadOnlyList<(DateTime Start, DateTime End)> Periods { get; }

    public override IReadOnlyList<CubeVariable> Variables { get; }

    /// <summary>The frames that have a part in the values: the steps for rain, and all after the span's start for the highest.</summary>
    public static IEnumerable<FrameEntry> FramesOf(Steps steps) => steps.Timeline.Product.IsRain ? steps.Frames : steps.Candidates;

    public static List<Period> HoursOf(Steps steps) => PeriodAggregator.PeriodsOf(FramesOf(steps), PeriodUnit.Hour, Zone.Utc);

    public override async Task LoadAsync(int step) => await aggregator.ReadAsync(hours[step], cancel).SingleAsync(cancel);

    public override void ReadRow(int variable, int row, Span<float> values)
    {
        for (var column = 0; column < values.Length; column++)
        {
            var slot = (row * values.Length) + column;
            values[column] = variable == 0 ? (float)ValueAt(slot) : aggregator.SeenMinutesAt(slot);
        }
    }

    public override void Dispose()
    {
    }

    private double ValueAt(int slot) =>
        isRain ? Rain.RoundMm(aggregator.RainAt(slot)) : aggregator.HighestIn(slot, slot + 1).Value ?? double.NaN;
}
