using System.Runtime.CompilerServices;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Pieces;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Storage.Catalog;
using JmaVil.Core.Storage.Summaries;
using JmaVil.Grib;

namespace JmaVil.Core.Measures.Samples;

/// <summary>A frame's level in each slot of a <see cref="CellSet"/>.</summary>
internal readonly record struct CellSample(FrameEntry Entry, ReadOnlyMemory<byte> Levels, LevelTable Table);

/// <summary>
/// Reads a set of cells from many frames, straight from the archive. It reads ahead on other threads, and passes over the cells
/// that a day's summary shows to have had no echo.
/// </summary>
internal sealed class SampleReader(History history, CellSet cells)
{
    private const int BatchBytes = 4 << 20;
    private const int BatchesAhead = 3;

    /// <summary>With fewer frames to read, a summary costs more than it saves.</summary>
    private const int FewestForSummary = 12;

    private static readonly LevelTable NoLevels = new(decimalScale: 0, []);

    private readonly Lazy<PieceLayout> layout = new(() => PieceLayout.Of(cells));

    /// <summary>Lets a cell that was seen all through a JST day have the day's highest level in each of its frames.</summary>
    public bool DailyHighestIsEnough { get; init; }

    /// <summary>About the most memory that reading so many cells takes, where that is more than a few megabytes.</summary>
    public static long MostBytes(long cells) => (BatchesAhead + 1) * Math.Min(Math.Max(BatchBytes, cells), 300 * cells);

    /// <summary>A sample of each frame, whose levels last until the next is asked for.</summary>
    /// <param name="timeline">The timeline that has the frames.</param>
    /// <param name="frames">Oldest first.</param>
    /// <param name="cancel">Stops the work.</param>
    public async IAsyncEnumerable<CellSample> ReadAsync(
        Timeline timeline, IEnumerable<FrameEntry> frames, [EnumeratorCancellation] CancellationToken cancel)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        using var batches = InBatches(frames).GetEnumerator();
        var reading = new Queue<Task<Batch>>();

        // The shared pool would keep an array of megabytes for each thread, so a batch's memory is reused here.
        byte[] spare = [];
        try
        {
            while (true)
            {
                while (reading.Count < BatchesAhead && batches.MoveNext())
                {
                    var empty = new Batch(batches.Current, cells.Count, spare);
                    spare = [];
                    reading.Enqueue(Task.Run(() => FillAsync(empty, timeline, stop.Token), stop.Token));
                }

                if (!reading.TryDequeue(out var next))
                {
                    yield break;
                }

                var batch = await next;
                for (var index = 0; index < batch.Frames.Length; index++)
                {
                    cancel.ThrowIfCancellationRequested();
                    yield return new CellSample(batch.Frames[index], batch.LevelsOf(index), batch.Tables[index]);
                }

                spare = batch.Levels;
            }
        }
        finally
        {
            await stop.CancelAsync();
            await Task.WhenAll(reading.Cast<Task>()).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    /// <summary>A batch lies within one JST day.</summary>
    private IEnumerable<FrameEntry[]> InBatches(IEnumerable<FrameEntry> frames)
    {
        var (batch, most) = (new List<FrameEntry>(), Math.Max(BatchBytes / (cells.Count + 1), 1));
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
        var (frames, unpacker) = (batch.Frames, new Unpacker(Lattice.Of(cells.Grid)));
        var plan = frames.Length >= FewestForSummary ? await PlanAsync(timeline, frames, unpacker, cancel) : null;
        for (var index = 0; index < frames.Length; index++)
        {
            var levels = batch.LevelsOf(index).Span;
            // Level 0 is missing.
            levels.Clear();
            batch.Tables[index] = plan?.Table ?? NoLevels;
            if (frames[index].Max is not null)
            {
                plan?.Highest.CopyTo(levels);
            }
        }

        var toRead = plan?.Unsettled ?? layout.Value;
        if (toRead.Pieces.Length > 0)
        {
            var next = 0;
            await history.ReadAsync(new Day(frames, isWhole: false), toRead.Pieces, floor: null, (_, set) =>
            {
                toRead.Gather(new PieceSet.Layer(set, 0), unpacker, batch.LevelsOf(next).Span);
                batch.Tables[next++] = set.Table;
                return true;
            }, cancel);
        }

        return batch;
    }

    /// <summary>Null if the day of the frames has no summary.</summary>
    private async Task<DayPlan?> PlanAsync(Timeline timeline, FrameEntry[] frames, Unpacker unpacker, CancellationToken cancel)
    {
        DayPlan Plan(Day day, Summary summary)
        {
            var (highest, gaps, isUnsettled) = (new byte[cells.Count], new byte[cells.Count], new bool[cells.Count]);
            layout.Value.Gather(summary.Highest, unpacker, highest);
            layout.Value.Gather(summary.Missing, unpacker, gaps);
            var isHighestEnough = DailyHighestIsEnough && frames.Length == day.Frames.Length;
            for (var slot = 0; slot < highest.Length; slot++)
            {
                var wasAlwaysSeen = Gaps.CountOf(gaps[slot], day) == day.EmptyFrames;
                var isSettled = highest[slot] == Level.Missing || (wasAlwaysSeen && (highest[slot] == Level.NoEcho || isHighestEnough));
                isUnsettled[slot] = !isSettled;
            }

            return new DayPlan(highest, summary.Table, layout.Value.Only(isUnsettled));
        }

        var end = Day.EndOf(frames[0].Time);
        var days = timeline.Between(end.AddDays(-1).AddTicks(1), end).Days;
        return (await history.LookAsync(days, layout.Value.Pieces, _ => Layers.Both, Plan, cancel).SingleAsync(cancel)).Found;
    }

    /// <summary>What a summary says: a slot that is not unsettled has its highest level in each frame that is not empty.</summary>
    private sealed record DayPlan(byte[] Highest, LevelTable Table, PieceLayout Unsettled);

    /// <summary>The levels of some frames, in the spare memory if that is large enough.</summary>
    private sealed class Batch(FrameEntry[] frames, int slots, byte[] spare)
    {
        public FrameEntry[] Frames => frames;

        public byte[] Levels { get; } = spare.Length >= frames.Length * slots ? spare : new byte[frames.Length * slots];

        public LevelTable[] Tables { get; } = new LevelTable[frames.Length];

        public Memory<byte> LevelsOf(int index) => Levels.AsMemory(index * slots, slots);
    }
}
