using JmaVil.Core.Measures.Rolling;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Storage.Catalog;

namespace JmaVil.Core.Alerts.Watches;

/// <summary>
/// The rolling measures of some watches that have the same, over their joined places. So each frame is read once for all of them.
/// Watches with the same list of places share its slots.
/// </summary>
internal sealed class SharedMeasures
{
    private readonly History history;
    private readonly RollingCells rolling;

    /// <summary>Where each list starts among the joined places, by its hash. A watch with no places has the empty string.</summary>
    private readonly Dictionary<string, int> firstPlaces = [];
    private MovedTo? current;

    /// <param name="history">Has the frames.</param>
    /// <param name="watches">At least one, all with the same <see cref="WatchRules.MeasuresKey"/>.</param>
    /// <param name="room">The memory that it may keep. It has checkpoints only if they fit too.</param>
    public SharedMeasures(History history, List<OpenWatch> watches, long room)
    {
        this.history = history;
        Rules = watches[0].Rules;
        var lists = new List<WatchedCells>();
        var places = 0;
        foreach (var watch in watches.Where(watch => firstPlaces.TryAdd(watch.Row.Places ?? "", places)))
        {
            lists.Add(watch.Cells);
            places += watch.Cells.Count;
        }

        var cells = WatchedCells.Join(Rules.Product.Grid, lists);
        MostBytes = RollingLimits.MostBytes(Rules.Product, cells, Rules.Followed, Rules.SlotKind);
        rolling = new RollingCells(history, cells, Rules.Followed, Rules.SlotKind);
        if (2 * RollingLimits.StateBytes(Rules.Product, cells, Rules.Followed, Rules.SlotKind) <= room)
        {
            rolling.KeepCheckpoints(TimeSpan.FromMinutes(watches.Max(watch => watch.Settings.CatchUpMinutes)));
        }
    }

    /// <summary>Those of one of the watches, for the product and the measures that all have.</summary>
    public WatchRules Rules { get; }

    /// <summary>The hashes of the lists of places that it has.</summary>
    public IEnumerable<string> PlaceLists => firstPlaces.Keys;

    /// <summary>About the most memory that it takes while it reads its look-back.</summary>
    public long MostBytes { get; }

    /// <inheritdoc cref="RollingCells.Bytes"/>
    public long Bytes => rolling.Bytes;

    /// <inheritdoc cref="RollingCells.IsWarm"/>
    public bool IsWarm(Timeline timeline, DateTime time) => rolling.IsWarm(timeline, time);

    /// <returns>False if the timeline has no frame at that time.</returns>
    public async Task<bool> TryMoveToAsync(Timeline timeline, DateTime time, Frame? decoded, CancellationToken cancel)
    {
        current = null;
        if (timeline.At(time) is not { } entry)
        {
            return false;
        }

        await rolling.MoveToAsync(timeline, entry, decoded, cancel);
        current = new MovedTo(
            entry, new RaisedValues(history, rolling, timeline, time),
            [.. Rules.Followed.Select(measure => measure.MinutesSinceTest(timeline, time))]);
        return true;
    }

    /// <summary>One watch's places at the frame that was last moved to. The readings hold until the next move.</summary>
    public WatchReadings ReadingsOf(OpenWatch watch) =>
        new(watch, rolling, firstPlaces[watch.Row.Places ?? ""], current!.Entry, current.Raised, current.MinutesSinceTest);

    /// <inheritdoc cref="RaisedValues.ReadAsync"/>
    public Task<Dictionary<int, double[]>> RaiseAsync(IEnumerable<int> slots, CancellationToken cancel) =>
        current!.Raised.ReadAsync(Rules.LooksBack ? slots : [], cancel);

    /// <inheritdoc cref="RollingCells.ForgetFrames"/>
    public void ForgetFrames() => rolling.ForgetFrames();

    /// <inheritdoc cref="RollingCells.ForgetCheckpoints"/>
    public void ForgetCheckpoints() => rolling.ForgetCheckpoints();

    private sealed record MovedTo(FrameEntry Entry, RaisedValues Raised, double[] MinutesSinceTest);
}
