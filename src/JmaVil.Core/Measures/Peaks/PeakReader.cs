using System.Collections;
using System.Runtime.CompilerServices;
using JmaVil.Core.Measures.Rolling;
using JmaVil.Core.Measures.Samples;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Storage.Catalog;

namespace JmaVil.Core.Measures.Peaks;

/// <summary>The highest that a measure was at a place, and the first frame at which it had that value as it is shown.</summary>
/// <param name="Unrounded">NaN if it was missing at every frame.</param>
/// <param name="Time">Of no meaning if it was.</param>
internal readonly record struct PeakValue(double Unrounded, DateTime Time)
{
    public static PeakValue None => new(double.NaN, default);

    public bool IsMissing => double.IsNaN(Unrounded);

    public double? Mm => IsMissing ? null : Rain.RoundMm(Unrounded);

    public DateTime? TimeOrNull => IsMissing ? null : Time;

    /// <summary>The peak after a later value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PeakValue Raise(double value, DateTime time)
    {
        if (value <= Unrounded || double.IsNaN(value))
        {
            return this;
        }

        return new PeakValue(value, Rain.RoundMm(value) == Rain.RoundMm(Unrounded) ? Time : time);
    }
}

/// <summary>
/// Finds the peaks of a sum of rain at some places, for each of some periods. It replays only the days on which the summaries leave
/// room for a place to beat its peak so far.
/// </summary>
/// <param name="history">Has the frames and summaries.</param>
/// <param name="cells">The places. A place's peak is that of its highest cell, or of its mean.</param>
/// <param name="measure">The sum.</param>
/// <param name="kind">Whether it is taken of each cell or of each place's mean.</param>
/// <param name="ends">The ends of the periods, in order. Each frame belongs to the first that does not end before it.</param>
internal sealed class PeakReader(History history, CellSet cells, RollingMeasureFactory measure, SlotKind kind, DateTime[] ends)
{
    public const int BytesPerPeak = 16;

    /// <summary>Bounds the memory of the outlines that are read ahead. It holds a year of them for 1,000 places.</summary>
    private const int BytesAhead = 4 << 20;

    /// <summary>For each period, the rain in mm of each place's wettest day among those read so far. Its peak is no lower.</summary>
    private readonly double[]?[] floors = new double[ends.Length][];

    private readonly PeakValue[][] peaks = Array.ConvertAll(ends, _ => Enumerable.Repeat(PeakValue.None, cells.PlaceCount).ToArray());

    /// <summary>About the most memory that it takes, beside its results.</summary>
    /// <exception cref="ProblemException">The places have too many cells.</exception>
    public static long MostBytes(Product product, CellSet cells, RollingMeasureFactory measure) =>
        RollingLimits.MostBytes(product, cells, [measure]) + BytesAhead + (sizeof(double) * (long)cells.PlaceCount)
        + DayPlanner.MostBytes(cells.PlaceCount, ReplayWindow.DaysKeptFor(measure.LookBack));

    /// <returns>For each period, each place's peak.</returns>
    public async Task<PeakValue[][]> ReadAsync(Timeline timeline, FrameRun run, CancellationToken cancel)
    {
        // Where every place is one cell, slots and places are the same, and neighbours are read together.
        var isOneCellEach = Enumerable.Range(0, cells.PlaceCount).All(place => cells.SlotsOf(place) == (place, place + 1));
        var planner = new DayPlanner(history, PieceLayout.Of(cells, isPooled: !isOneCellEach)) { ReadsRain = measure.IsLongSum };
        await foreach (var window in ReplayWindow.PlanAsync(
            days => ReadAheadAsync(planner.ReadAsync(days, cancel), run), timeline, run, [measure], FindCandidates, isShort: true))
        {
            var places = window.Places;
            var rolling = new RollingCells(history, cells.Only(places), [measure], kind, new ReadNeeds(PlacesOn: window.PlacesOn));
            var (needed, frames) = window.FramesIn(timeline);
            await foreach (var frame in rolling.ReplayAsync(needed, frames, cancel))
            {
                if (window.CandidatesAt(frame.Time) is { } candidates)
                {
                    Record(rolling, frame.Time, places, candidates);
                }
            }
        }

        return peaks;
    }

    private static void RaiseFloors(double[] floors, uint[] rain)
    {
        for (var place = 0; place < floors.Length; place++)
        {
            floors[place] = Math.Max(floors[place], (double)rain[place] / Rain.UnitsPerMm);
        }
    }

    private static bool MayHaveBeenSeen(IReadOnlyList<DayOutline> days, int place)
    {
        for (var index = days.Count - 1; index >= 0; index--)
        {
            if (days[index].BlindFramesAt(place) != days[index].Day.Frames.Length)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// Holds outlines back while it raises the floors by later ones, so that a wet day rules out drier ones before it too.
    /// </summary>
    private async IAsyncEnumerable<DayOutline> ReadAheadAsync(IAsyncEnumerable<DayOutline> outlines, FrameRun run)
    {
        var hasFloors = measure.HoldsADay && kind == SlotKind.Cell;
        var daysAhead = hasFloors ? Math.Min(BytesAhead / ((DayPlanner.BytesPerSlotAndDay * (long)cells.PlaceCount) + 1), 366) : 0;
        var held = new Queue<DayOutline>();
        await foreach (var outline in outlines)
        {
            if (hasFloors && outline.HasExactRain && outline.Day.End >= run[0].Time && outline.Day.End <= run[^1].Time)
            {
                RaiseFloors(floors[PeriodOf(outline.Day.End)] ??= new double[cells.PlaceCount], outline.Rain!);
            }

            held.Enqueue(outline);
            if (held.Count > daysAhead)
            {
                yield return held.Dequeue();
            }
        }

        foreach (var outline in held)
        {
            yield return outline;
        }
    }

    private int PeriodOf(DateTime time) =>
        Array.BinarySearch(ends, time) is var found && found >= 0 ? found : Math.Min(~found, ends.Length - 1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private BitArray FindCandidates(IReadOnlyList<DayOutline> days)
    {
        var frames = days[^1].Day.Frames;
        var (first, last) = (PeriodOf(frames[0].Time), PeriodOf(frames[^1].Time));
        var candidates = new BitArray(cells.PlaceCount);
        for (var place = 0; place < candidates.Length; place++)
        {
            // The lowest is NaN if one of the day's periods has no value yet.
            var lowest = double.PositiveInfinity;
            for (var period = first; period <= last; period++)
            {
                lowest = Math.Min(lowest, ValueToBeat(period, place));
            }

            // A bound may fall short of a sum by the error of its arithmetic, but a dry one is exact.
            candidates[place] = double.IsNaN(lowest)
                ? MayHaveBeenSeen(days, place)
                : measure.UpperBound(days, place).Most is var most and > 0 && most + 1e-6 > lowest;
        }

        return candidates;
    }

    /// <summary>A value a little below the floor may be shown as the peak is, and would then give the peak its time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double ValueToBeat(int period, int place)
    {
        const double roundingMm = 0.02;
        var (peak, floor) = (peaks[period][place].Unrounded, (floors[period]?[place] ?? 0) - roundingMm);
        return floor > 0 && (double.IsNaN(peak) || floor > peak) ? floor : peak;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Record(RollingCells rolling, DateTime time, int[] places, BitArray candidates)
    {
        var period = peaks[PeriodOf(time)];
        var values = rolling.Measures[0];
        for (var index = 0; index < places.Length; index++)
        {
            if (!candidates[places[index]])
            {
                continue;
            }

            ref var peak = ref period[places[index]];
            for (var (slot, end) = rolling.SlotsOf(index); slot < end; slot++)
            {
                peak = peak.Raise(values.UnroundedAt(slot), time);
            }
        }
    }
}
