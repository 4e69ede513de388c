using System.Runtime.CompilerServices;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Pieces;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Storage.Summaries;
using JmaVil.Grib;

namespace JmaVil.Core.Measures.Samples;

/// <summary>
/// What is known of one day in each slot of a <see cref="PieceLayout"/> before any frame is read. Each array is null if that part of
/// the day's summary or totals is absent, or was not asked for. The bounds then fall back on what the catalog knows.
/// </summary>
internal sealed class DayOutline(Day day)
{
    private double[]? valueOfLevel;
    private bool? isRegular;

    public Day Day => day;

    /// <summary>The day's 00:00.</summary>
    public DateTime Start { get; } = day.End.AddDays(-1);

    /// <summary>The values of the levels in all the day's frames.</summary>
    public LevelTable? Table { get; init; }

    /// <summary>Each slot's highest level.</summary>
    public byte[]? Highest { get; set; }

    /// <summary>For each of the layout's pieces, whether it may have a cell at the planner's floor or above.</summary>
    public bool[]? PiecesAtFloor { get; set; }

    /// <summary>Each slot's <see cref="Storage.Summaries.Gaps"/>.</summary>
    public byte[]? SlotGaps { get; set; }

    /// <summary>For pooled slots, whether all their cells were seen in every frame that has any data.</summary>
    public bool[]? WhollySeen { get; set; }

    /// <summary>For each slot, no less than the day's total in any of its cells, in the units of <see cref="Radar.Frames.Rain"/>.</summary>
    public uint[]? Rain { get; set; }

    /// <summary>Whether the frames have the product's period and its usual times, so that the steps of a sum never overlap.</summary>
    public bool IsRegular => isRegular ??= Array.TrueForAll(day.Frames, HasUsualPeriod);

    /// <summary>Whether every sum takes all of the day's frames. One of <c>rainfall</c> takes only those at one minute.</summary>
    public bool HasOnlySteps { get; } = !day.Product.PeriodsOverlap || day.Steps.Count() == day.Frames.Length;

    /// <summary>
    /// Whether <see cref="Rain"/> is exactly what a total of 24 hours is, in the slot's wettest cell, at a frame of the day.
    /// </summary>
    public bool HasExactRain =>
        Rain is not null && IsRegular && day.Frames[^1].Time == day.End && !day.Product.PeriodsOverlap
        && !Lattice.Of(day.Product.Grid).IsMosaic;

    /// <summary>The frames in which none of a slot's cells was seen; null if only the frames can tell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int? BlindFramesAt(int slot) => SlotGaps is null ? null : Gaps.CountOf(SlotGaps[slot], day);

    /// <summary>The same among some of the day's frames. The summary does not say in which of them a slot was blind.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int? BlindFramesAt(int slot, Day part)
    {
        var ofDay = BlindFramesAt(slot);
        if (ofDay == day.EmptyFrames)
        {
            return part.EmptyFrames;
        }

        if (ofDay == day.Frames.Length)
        {
            return part.Frames.Length;
        }

        return part.Frames.Length == day.Frames.Length ? ofDay : null;
    }

    /// <summary>Whether each of a slot's cells was seen in every frame that has any data.</summary>
    public bool IsWhollySeen(int slot) => WhollySeen?[slot] ?? BlindFramesAt(slot) == day.EmptyFrames;

    /// <summary>Whether each of a slot's cells was seen for all 24 hours.</summary>
    public bool IsSeenAllDay(int slot) =>
        IsRegular && day.EmptyFrames == 0 && day.Frames.Length * day.Product.PeriodMinutes == 1440 && HasOnlySteps && IsWhollySeen(slot);

    /// <summary>No frame has a higher value in the slot. It is 0 for one that was never seen.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double MostValueAt(int slot)
    {
        if (Highest is null)
        {
            return day.HasDamagedFrame ? double.PositiveInfinity : day.Max ?? 0;
        }

        valueOfLevel ??= Array.ConvertAll(Level.ValuesIn(Table!), static value => value ?? 0);
        return valueOfLevel[Highest[slot]];
    }

    /// <summary>The most rain in mm that a sum can take from the day in one of a slot's cells, or in their mean.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double MostRainAt(int slot)
    {
        if (!IsRegular)
        {
            return double.PositiveInfinity;
        }

        var atHighestRate = 24 * MostValueAt(slot);

        // A mean is taken over the cells that were seen. If those change from frame to frame, it can add up to more than any cell.
        var hasTotal = Rain is not null && HasOnlySteps && WhollySeen?[slot] != false;
        return hasTotal ? Math.Min(atHighestRate, (double)Rain![slot] / Radar.Frames.Rain.UnitsPerMm) : atHighestRate;
    }

    private static bool HasUsualPeriod(FrameEntry frame)
    {
        var period = frame.Product.PeriodMinutes * TimeSpan.TicksPerMinute;
        var spacing = frame.Product.PeriodsOverlap ? TimeSpan.TicksPerMinute : period;
        return (frame.Time - frame.PeriodStart).Ticks == period && frame.Time.Ticks % spacing == 0;
    }
}
