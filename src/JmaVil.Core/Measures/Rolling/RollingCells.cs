using System.Runtime.CompilerServices;
using JmaVil.Core.Measures.Samples;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Storage.Catalog;

namespace JmaVil.Core.Measures.Rolling;

/// <summary>What a measure is taken of, which is what one of its slots stands for.</summary>
internal enum SlotKind
{
    /// <summary>Each cell of each place.</summary>
    Cell,

    /// <summary>Each place's mean by area in each frame.</summary>
    Mean,

    /// <summary>Each place's highest cell in each frame. It takes no memory for each cell, so places may be of any size.</summary>
    Highest,
}

/// <summary>
/// Some measures at some places, followed from frame to frame. Series, episodes and watches all take their measures from here.
/// </summary>
internal sealed class RollingCells
{
    private readonly SlotKind kind;
    private readonly SlotReader reader;
    private readonly MeasureTrack[] tracks;
    private readonly RollingMeasure[] measures;
    private readonly AreaMean[]? means;

    /// <summary>The current frame's level in each cell, or with <see cref="SlotKind.Highest"/> in each place.</summary>
    private readonly byte[] levels;

    /// <summary>With <see cref="SlotKind.Highest"/>, the grid's index of the cell that has each of those levels.</summary>
    private readonly int[] peaks;
    private Frame? decodedFrame;

    /// <param name="history">Has the frames.</param>
    /// <param name="cells">The places.</param>
    /// <param name="factories">The measures.</param>
    /// <param name="kind">What they are taken of.</param>
    /// <param name="needs">What need not be read. The values that rest on it may be wrong, but are never too high.</param>
    public RollingCells(
        History history, CellSet cells, IReadOnlyList<RollingMeasureFactory> factories, SlotKind kind = SlotKind.Cell,
        ReadNeeds? needs = null)
    {
        RollingLimits.RequireSlots(cells, factories, kind);
        Cells = cells;
        Factories = factories;
        this.kind = kind;
        var samples = new SampleReader(history, cells, isPooled: kind == SlotKind.Highest) { Needs = needs ?? new ReadNeeds() };
        reader = new SlotReader(samples, cells, kind, addsRain: factories.Any(factory => factory.AddsRain));
        tracks = [.. factories.Select(factory => new MeasureTrack(factory, reader))];
        measures = new RollingMeasure[factories.Count];
        means = kind == SlotKind.Mean ? new AreaMean[cells.PlaceCount] : null;
        levels = new byte[kind == SlotKind.Highest ? cells.PlaceCount : cells.Count];
        peaks = new int[kind == SlotKind.Highest ? cells.PlaceCount : 0];
    }

    public CellSet Cells { get; }

    public IReadOnlyList<RollingMeasureFactory> Factories { get; }

    public SlotKind Kind => kind;

    /// <summary>The measures at the frame that was last moved to, in the order of their factories.</summary>
    public ReadOnlySpan<RollingMeasure> Measures => measures;

    /// <summary>About the memory that it takes, beside its cells.</summary>
    public long Bytes => reader.Bytes + (levels.LongLength * (means is null ? 1 : 1 + AreaMeans.BytesPerCell))
        + (peaks.LongLength * sizeof(int)) + tracks.Sum(track => track.Bytes);

    /// <summary>Moves to any frame of a timeline. The next frame in time is the cheapest.</summary>
    /// <param name="timeline">The product's frames as they are now.</param>
    /// <param name="entry">One of them.</param>
    /// <param name="decoded">That frame, if the caller has it open. It must stay open while the measures are read.</param>
    /// <param name="cancel">Stops the work.</param>
    public async Task MoveToAsync(Timeline timeline, FrameEntry entry, Frame? decoded, CancellationToken cancel)
    {
        if (decoded?.Entry.Revision != entry.Revision)
        {
            await foreach (var sample in reader.ReadSamplesAsync(timeline, [entry], cancel))
            {
                await TakeAsync(timeline, sample, cancel);
            }
        }
        else if (kind == SlotKind.Highest)
        {
            Cells.ReadHighest(decoded, levels, peaks);
            await TakeAsync(timeline, new CellSample(entry, levels, decoded.Table, peaks), cancel);
            decodedFrame = decoded;
        }
        else
        {
            Cells.Read(decoded, levels);
            await TakeAsync(timeline, new CellSample(entry, levels, decoded.Table), cancel);
        }
    }

    /// <summary>Moves to each frame of a run in turn, and gives its entry once the measures are there.</summary>
    public async IAsyncEnumerable<FrameEntry> ReplayAsync(
        Timeline timeline, FrameRun run, [EnumeratorCancellation] CancellationToken cancel)
    {
        await foreach (var sample in reader.ReadSamplesAsync(timeline, run, cancel))
        {
            await TakeAsync(timeline, sample, cancel);
            yield return sample.Entry;
        }
    }

    /// <inheritdoc cref="SlotReader.ForgetFrames"/>
    public void ForgetFrames() => reader.ForgetFrames();

    /// <inheritdoc cref="MeasureTrack.KeepCheckpoints"/>
    public void KeepCheckpoints(TimeSpan lateness) => Array.ForEach(tracks, track => track.KeepCheckpoints(lateness));

    /// <summary>Frees the checkpoints, and keeps no more. A late frame then costs the whole look-back.</summary>
    public void ForgetCheckpoints() => Array.ForEach(tracks, track => track.ForgetCheckpoints());

    /// <summary>Whether it can move to a time without reading the longest look-back again.</summary>
    public bool IsWarm(Timeline timeline, DateTime time) =>
        tracks[Factories.Index().MaxBy(factory => factory.Item.LookBack).Index].IsWarm(timeline, time);

    /// <summary>A place's slots in the measures.</summary>
    public (int First, int End) SlotsOf(int place) => kind == SlotKind.Cell ? Cells.SlotsOf(place) : (place, place + 1);

    /// <summary>The cell of a measure's slot. For a slot that stands for a place, it is the cell with the frame's highest value.</summary>
    public Cell CellOf(int slot) => kind switch
    {
        SlotKind.Cell => Cells.CellOf(slot),
        SlotKind.Mean => Cells.CellOf(means![slot].PeakSlot),
        _ => new Cell(peaks[slot] / Cells.Grid.Columns, peaks[slot] % Cells.Grid.Columns),
    };

    /// <summary>Whether the frame saw any cell of a place.</summary>
    public bool IsSeen(int place)
    {
        var (first, end) = kind == SlotKind.Highest ? (place, place + 1) : Cells.SlotsOf(place);
        return end == first + 1 ? levels[first] != Level.Missing : levels.AsSpan(first..end).ContainsAnyExcept(Level.Missing);
    }

    /// <summary>Whether the frame is known to have seen one cell of a place. With pooled slots, only a decoded frame can tell.</summary>
    public bool IsSeen(int place, Cell cell)
    {
        if (kind == SlotKind.Highest)
        {
            return decodedFrame is not null && decodedFrame.LevelAt(cell) != Level.Missing;
        }

        return Cells.SlotOf(place, cell) is { } slot && levels[slot] != Level.Missing;
    }

    private async ValueTask TakeAsync(Timeline timeline, CellSample sample, CancellationToken cancel)
    {
        decodedFrame = null;
        sample.Levels.CopyTo(levels);
        sample.Peaks.CopyTo(peaks);
        var frame = reader.Add(sample, means);
        for (var index = 0; index < tracks.Length; index++)
        {
            measures[index] = await tracks[index].MoveToAsync(timeline, frame, cancel);
        }
    }
}
