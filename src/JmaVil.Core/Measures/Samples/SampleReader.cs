using System.Runtime.CompilerServices;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Pieces;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Runtime.Caching;
using JmaVil.Core.Storage.Catalog;
using JmaVil.Core.Storage.Summaries;
using JmaVil.Grib;

namespace JmaVil.Core.Measures.Samples;

/// <summary>A frame's level in each slot.</summary>
/// <param name="Entry">The frame.</param>
/// <param name="Levels">By slot.</param>
/// <param name="Table">Their values.</param>
/// <param name="Peaks">For pooled slots, the grid's index of the first cell with each level; otherwise empty.</param>
internal readonly record struct CellSample(
    FrameEntry Entry, ReadOnlyMemory<byte> Levels, LevelTable Table, ReadOnlyMemory<int> Peaks = default)
{
    /// <summary>The value of a place that is one cell; null if that is missing, or the place has none.</summary>
    public double? ValueOf(CellSet cells, int place) =>
        cells.SlotsOf(place) is var (first, end) && first < end ? Table.ValueOf(Levels.Span[first]) : null;
}

/// <summary>What the caller of a <see cref="SampleReader"/> can do without.</summary>
/// <param name="Floors">For each slot, a value below which it needs to know only whether the slot was seen, and not its level.</param>
/// <param name="PlacesOn">Gives the places that it needs on the JST day of a time. Any other may read as missing on that day.</param>
internal sealed record ReadNeeds(double[]? Floors = null, Func<DateTime, IEnumerable<int>>? PlacesOn = null);

/// <summary>
/// Reads a set of cells from many frames, straight from the archive. It reads ahead on other threads, and passes over the cells
/// that a day's summary shows to have had no echo.
/// </summary>
/// <param name="history">Has the frames and summaries.</param>
/// <param name="cells">The cells.</param>
/// <param name="isPooled">
/// Whether to give each place's highest level, and not each cell's. Memory then does not grow with the cells.
/// </param>
internal sealed class SampleReader(History history, CellSet cells, bool isPooled = false)
{
    public const int BytesPerPooledSlot = sizeof(byte) + sizeof(int);

    private const int BatchBytes = 4 << 20;
    private const int BatchesAtOnce = 3;

    /// <summary>With fewer frames to read, a summary costs more than it saves.</summary>
    private const int FewestForSummary = 12;

    private static readonly LevelTable NoLevels = new(decimalScale: 0, []);

    private readonly Lazy<PieceLayout> layout = new(() => PieceLayout.Of(cells, isPooled));
    private readonly int slots = isPooled ? cells.PlaceCount : cells.Count;

    /// <summary>Lets a cell that was seen all through a JST day have the day's highest level in each of its frames.</summary>
    public bool DailyHighestIsEnough { get; init; }

    public ReadNeeds Needs { get; init; } = new();

    /// <summary>About the most memory that reading takes, with samples of so many bytes each.</summary>
    public static long MostBytes(long sampleBytes) => (BatchesAtOnce + 1) * Math.Min(Math.Max(BatchBytes, sampleBytes), 300 * sampleBytes);

    /// <summary>A sample of each frame, whose levels last until the next is asked for.</summary>
    /// <param name="timeline">The timeline that has the frames.</param>
    /// <param name="frames">Oldest first.</param>
    /// <param name="cancel">Stops the work.</param>
    public async IAsyncEnumerable<CellSample> ReadAsync(
        Timeline timeline, IEnumerable<FrameEntry> frames, [EnumeratorCancellation] CancellationToken cancel)
    {
        // The shared pool would keep an array of megabytes for each thread, so a batch's memory is reused here.
        var used = new Stack<Batch>();
        var batches = InBatches(frames).Select(some => new Batch(some, slots, isPooled, used.Count > 0 ? used.Pop() : null));
        await foreach (var batch in ReadAhead.SelectAsync(
            batches, BatchesAtOnce, (empty, stop) => FillAsync(empty, timeline, stop), cancel))
        {
            for (var index = 0; index < batch.Frames.Length; index++)
            {
                cancel.ThrowIfCancellationRequested();
                yield return new CellSample(batch.Frames[index], batch.LevelsOf(index), batch.Tables[index], batch.PeaksOf(index));
            }

            used.Push(batch);
        }
    }

    /// <summary>A batch lies within one JST day.</summary>
    private IEnumerable<FrameEntry[]> InBatches(IEnumerable<FrameEntry> frames)
    {
        var batch = new List<FrameEntry>();
        var most = Math.Max(BatchBytes / ((slots * (isPooled ? BytesPerPooledSlot : 1)) + 1), 1);
        foreach (var frame in frames)
        {
            if (batch.Count == most || (batch.Count > 0 && Day.EndOf(frame.Time) != Day.EndOf(batch[0].Time)))
            {
                yield return [.. batch];
                batch.Clear();
            }

            batch.Add(frame);
        }

        if (batch.Count > 0)
        {
            yield return [.. batch];
        }
    }

    private async Task<Batch> FillAsync(Batch batch, Timeline timeline, CancellationToken cancel)
    {
        var frames = batch.Frames;
        var plan = await PlanAsync(timeline, frames, cancel);
        for (var index = 0; index < frames.Length; index++)
        {
            var levels = batch.LevelsOf(index).Span;
            if (frames[index].Max is not null && plan.Known is not null)
            {
                plan.Known.CopyTo(levels);
            }
            else
            {
                levels.Clear();
            }

            batch.PeaksOf(index).Span.Fill(int.MaxValue);
            batch.Tables[index] = plan.Table;
        }

        if (plan.ToRead.Pieces.Length == 0)
        {
            return batch;
        }

        var unpacker = new Unpacker(plan.ToRead.Lattice);
        var next = 0;
        await history.ReadAsync(new Day(frames, isWhole: false), plan.ToRead.Pieces, plan.Table.ValueOf(plan.Floor), (frame, set) =>
        {
            while (frames[next].Time != frame.Time)
            {
                next++;
            }

            plan.ToRead.Gather(new PieceSet.Layer(set, 0), unpacker, batch.LevelsOf(next).Span, batch.PeaksOf(next).Span, plan.Floor);

            // A frame's own table ends at its highest level, which a known level may lie above.
            batch.Tables[next] = plan.Known is null ? set.Table : plan.Table;
            return true;
        }, cancel);
        return batch;
    }

    private async Task<ReadPlan> PlanAsync(Timeline timeline, FrameEntry[] frames, CancellationToken cancel)
    {
        var needed = LayoutOn(frames[0].Time);
        if (frames.Length >= FewestForSummary && needed.Pieces.Length > 0)
        {
            var planner = new DayPlanner(history, needed) { Floor = Needs.Floors?.Min() ?? 0 };
            var outline = await planner.ReadAsync(timeline.WholeDays(frames[0].Time, frames[0].Time).Days[0], cancel);
            if (outline.SlotGaps is not null)
            {
                return PlanFrom(outline, needed, isHighestEnough: DailyHighestIsEnough && frames.Length == outline.Day.Frames.Length);
            }
        }

        return new ReadPlan(Known: null, NoLevels, needed, Floor: Level.Missing);
    }

    private PieceLayout LayoutOn(DateTime time)
    {
        if (Needs.PlacesOn is null)
        {
            return layout.Value;
        }

        var isNeeded = new bool[slots];
        foreach (var place in Needs.PlacesOn(time))
        {
            var (first, end) = isPooled ? (place, place + 1) : cells.SlotsOf(place);
            isNeeded.AsSpan(first..end).Fill(true);
        }

        return isNeeded.Contains(false) ? layout.Value.Only(isNeeded) : layout.Value;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ReadPlan PlanFrom(DayOutline outline, PieceLayout needed, bool isHighestEnough)
    {
        // Without the highest levels, nothing reached the floor anywhere. All that is left to tell is which slots were seen.
        var known = outline.Highest ?? Array.ConvertAll(outline.SlotGaps!, gaps => gaps == Gaps.NeverSeen ? Level.Missing : Level.NoEcho);
        var table = outline.Table!;
        var isWanted = new bool[slots];
        var floor = (int)byte.MaxValue;
        for (var slot = 0; slot < slots; slot++)
        {
            if (known[slot] == Level.Missing)
            {
                continue;
            }

            if (outline.BlindFramesAt(slot) != outline.Day.EmptyFrames)
            {
                // Only the frames can tell when it was seen, so none of them can be passed over.
                isWanted[slot] = true;
                known[slot] = Level.Missing;
                floor = Level.Missing;
                continue;
            }

            var ownFloor = Needs.Floors is { } floors ? Level.FirstAtOrAbove(table, floors[slot]) : Level.FirstEcho;
            if (known[slot] >= ownFloor && !isHighestEnough)
            {
                isWanted[slot] = true;
                known[slot] = Level.NoEcho;
                floor = Math.Min(floor, ownFloor);
            }
        }

        return new ReadPlan(known, table, needed.Only(isWanted, floor == Level.Missing ? null : outline.PiecesAtFloor), floor);
    }

    /// <summary>What to read of a day's frames.</summary>
    /// <param name="Known">Each slot's level in every frame that is not empty, unless another is read. Null if nothing is known.</param>
    /// <param name="Table">The values of those levels.</param>
    /// <param name="ToRead">The slots that are still to be read.</param>
    /// <param name="Floor">Frames and pieces that do not reach this level can be passed over.</param>
    private sealed record ReadPlan(byte[]? Known, LevelTable Table, PieceLayout ToRead, int Floor);

    /// <summary>The samples of some frames, in the memory of a used batch if that is large enough.</summary>
    private sealed class Batch(FrameEntry[] frames, int slots, bool isPooled, Batch? used)
    {
        private readonly byte[] levels = Reuse(used?.levels, frames.Length * slots);
        private readonly int[] peaks = Reuse(used?.peaks, isPooled ? frames.Length * slots : 0);

        public FrameEntry[] Frames => frames;

        public LevelTable[] Tables { get; } = new LevelTable[frames.Length];

        public Memory<byte> LevelsOf(int index) => levels.AsMemory(index * slots, slots);

        public Memory<int> PeaksOf(int index) => isPooled ? peaks.AsMemory(index * slots, slots) : default;

        private static T[] Reuse<T>(T[]? array, int length) => array?.Length >= length ? array : new T[length];
    }
}
