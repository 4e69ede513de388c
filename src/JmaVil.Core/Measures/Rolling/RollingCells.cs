using System.Runtime.CompilerServices;
using JmaVil.Core.Measures.Samples;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Storage.Catalog;

namespace JmaVil.Core.Measures.Rolling;

/// <summary>
/// Some measures at some places, followed from frame to frame. Series, episodes and watches all take their measures from here.
/// A measure has a slot for each cell, or one for each place if it is taken of the places' means.
/// </summary>
internal sealed class RollingCells
{
    /// <summary>The most slots that may look back in time, counted once for each measure that does.</summary>
    public const int MaxSlots = 2_000_000;

    /// <summary>The most cells × frames that one question may read.</summary>
    public const long MaxCellFrames = 10_000_000_000;

    private readonly SlotReader reader;
    private readonly MeasureTrack[] tracks;
    private readonly RollingMeasure[] measures;
    private readonly TimeSpan lookBack;
    private readonly AreaMean[]? means;
    private readonly byte[] levels;

    public RollingCells(History history, CellSet cells, IReadOnlyList<RollingMeasureFactory> forms, bool overMean = false)
    {
        RequireAffordable(overMean ? cells.PlaceCount : cells.Count, forms);
        Cells = cells;
        reader = new SlotReader(history, cells, overMean, addsRain: forms.Any(form => form.AddsRain));
        tracks = [.. forms.Select(form => new MeasureTrack(form, reader))];
        measures = new RollingMeasure[forms.Count];
        lookBack = forms.Max(form => form.LookBack);
        means = overMean ? new AreaMean[cells.PlaceCount] : null;
        levels = new byte[cells.Count];
    }

    public CellSet Cells { get; }

    /// <summary>The measures at the frame that was last moved to, in the order of their forms.</summary>
    public ReadOnlySpan<RollingMeasure> Measures => measures;

    /// <summary>About the memory that it takes, beside its cells.</summary>
    public long Bytes =>
        reader.Bytes + (levels.LongLength * (means is null ? 1 : 1 + AreaMeans.BytesPerCell)) + tracks.Sum(track => track.Bytes);

    /// <summary>About the most memory that some measures take for so many slots, with the frames that are kept for them.</summary>
    public static long MostBytes(IReadOnlyList<RollingMeasureFactory> forms, Product product, int slots)
    {
        const int minutesOfRainfall = 6;
        RequireAffordable(slots, forms);
        var bytesPerSlot = forms.Sum(form => form.BytesPerSlot) * (product.PeriodsOverlap ? minutesOfRainfall : 1);
        var framesKept = forms.Max(form => form.LookBack).TotalMinutes / Math.Min(product.PeriodMinutes, 10);
        return ((long)bytesPerSlot * slots) + (long)Math.Min(SlotReader.MostBytes, framesKept * (slots + 4096));
    }

    public static void RequireAffordable(long slots, IEnumerable<RollingMeasureFactory> forms)
    {
        var lookingBack = forms.Count(form => form.LookBack > TimeSpan.Zero);
        if (slots * lookingBack > MaxSlots)
        {
            throw new ProblemException(ProblemCode.QueryTooLarge,
                $"{slots:N0} cells × {lookingBack} measures that look back are past the limit of {MaxSlots:N0}. " +
                "Send fewer or smaller places.");
        }
    }

    public static void RequireAffordable(CellSet cells, int frames)
    {
        if ((long)cells.Count * frames > MaxCellFrames)
        {
            throw new ProblemException(ProblemCode.QueryTooLarge,
                $"{cells.Count:N0} cells × {frames:N0} frames are past the limit of {MaxCellFrames:N0}. " +
                "Shorten the span, or send fewer or smaller places.");
        }
    }

    /// <summary>Refuses to follow cells through a run, if that and the look-back before it have too many frames.</summary>
    public static void RequireAffordable(CellSet cells, TimeSpan lookBack, Timeline timeline, FrameRun run) =>
        RequireAffordable(cells, run.Count == 0 ? 0 : timeline.CountBetween(run[0].Time - lookBack, run[^1].Time));

    /// <summary>Refuses to follow the cells through a span, if that and the look-back before it have too many frames.</summary>
    public void RequireAffordable(Timeline timeline, DateTime from, DateTime to) =>
        RequireAffordable(Cells, timeline.CountBetween(from - lookBack, to));

    /// <summary>Moves to any frame of a timeline. The next frame in time is the cheapest.</summary>
    /// <param name="timeline">The product's frames as they are now.</param>
    /// <param name="entry">One of them.</param>
    /// <param name="decoded">That frame, if the caller has it open.</param>
    /// <param name="cancel">Stops the work.</param>
    public async Task MoveToAsync(Timeline timeline, FrameEntry entry, Frame? decoded, CancellationToken cancel)
    {
        if (decoded?.Entry.Revision == entry.Revision)
        {
            Cells.Read(decoded, levels);
            await TakeAsync(timeline, new CellSample(entry, levels, decoded.Table), cancel);
            return;
        }

        await foreach (var sample in reader.ReadSamplesAsync(timeline, [entry], cancel))
        {
            await TakeAsync(timeline, sample, cancel);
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

    /// <summary>A place's slots in the measures.</summary>
    public (int First, int End) SlotsOf(int place) => means is null ? Cells.SlotsOf(place) : (place, place + 1);

    /// <summary>The cell of a measure's slot. For a place's mean, it is the cell with the frame's highest value.</summary>
    public Cell CellOf(int slot) => Cells.CellOf(means is null ? slot : means[slot].PeakSlot);

    /// <summary>Whether the frame saw any cell of a place.</summary>
    public bool IsSeen(int place)
    {
        var (first, end) = Cells.SlotsOf(place);
        return end == first + 1 ? levels[first] != Level.Missing : levels.AsSpan(first..end).ContainsAnyExcept(Level.Missing);
    }

    /// <summary>Whether the frame saw one cell of a place.</summary>
    public bool IsSeen(int place, Cell cell) => Cells.SlotOf(place, cell) is { } slot && levels[slot] != Level.Missing;

    private async ValueTask TakeAsync(Timeline timeline, CellSample sample, CancellationToken cancel)
    {
        sample.Levels.CopyTo(levels);
        var frame = reader.Add(sample, means);
        for (var index = 0; index < tracks.Length; index++)
        {
            measures[index] = await tracks[index].MoveToAsync(timeline, frame, cancel);
        }
    }
}
