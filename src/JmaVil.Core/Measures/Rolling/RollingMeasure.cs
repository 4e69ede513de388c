using System.Runtime.CompilerServices;
using JmaVil.Core.Radar.Frames;

namespace JmaVil.Core.Measures.Rolling;

/// <summary>
/// A measure's value in each of some slots, as time goes on. A move costs the frames that enter and leave its span, however long
/// that span is.
/// </summary>
internal abstract class RollingMeasure
{
    /// <summary>More than rounding can add to a value.</summary>
    public const double MostRounding = 0.02;

    /// <summary>The furthest that continuous and effective rain look back.</summary>
    public static readonly TimeSpan LongestLookBack = TimeSpan.FromDays(30);

    /// <summary>The span whose steps are, for <c>rainfall</c>, at the minute that continuous and effective rain use.</summary>
    protected static readonly TimeSpan Day = TimeSpan.FromDays(1);

    /// <summary>About the memory that it takes.</summary>
    public abstract long Bytes { get; }

    /// <summary>Moves on to a later time. After a move that failed, the measure is of no more use.</summary>
    public abstract Task MoveAsync(StepMove move);

    /// <summary>A measure at the same time, which can be moved by itself.</summary>
    public abstract RollingMeasure Copy();

    /// <summary>Whether it is known to be as it would be without the frames up to a time, although it looks back at them.</summary>
    public virtual bool IgnoresDeletionUpTo(DateTime newestDeleted) => false;

    /// <summary>The value before it is rounded; NaN if it is missing.</summary>
    public abstract double UnroundedAt(int slot);

    /// <summary>Rounds a value, or a mean of values. An amount of rain is rounded to hundredths of a mm, halves up.</summary>
    public virtual double Round(double value) => Rain.RoundMm(value);

    /// <summary>The value as it is shown and compared; NaN if it is missing.</summary>
    public double ValueAt(int slot) => Round(UnroundedAt(slot));

    /// <summary>Whether the value is at or above a threshold. A missing one is not. Most are too far below it to need rounding.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Reaches(int slot, double threshold)
    {
        var value = UnroundedAt(slot);
        return value + MostRounding >= threshold && Round(value) >= threshold;
    }

    public abstract double SpanMinutesAt(int slot);

    public abstract double ObservedMinutesAt(int slot);

    /// <summary>To a tenth of a minute, as it is shown.</summary>
    public double UnseenMinutesAt(int slot) => Math.Round(SpanMinutesAt(slot) - ObservedMinutesAt(slot), 1);

    /// <summary>The value before it is rounded, had the unseen time been at its assumed rate. By default that rain is added.</summary>
    /// <param name="slot">The slot.</param>
    /// <param name="unseen">Its gaps, and their rate in mm an hour.</param>
    /// <param name="period">The length of a step.</param>
    public virtual double RaisedAt(int slot, UnseenTime unseen, TimeSpan period) =>
        SeenPartAt(slot) + (unseen.Rate * (SpanMinutesAt(slot) - ObservedMinutesAt(slot)) / 60);

    public MeasureReading ReadingAt(int slot) =>
        new(ValueAt(slot) is var value && double.IsNaN(value) ? null : value, SpanMinutesAt(slot), ObservedMinutesAt(slot));

    /// <summary>The value before it is rounded, or 0 if it is missing.</summary>
    protected double SeenPartAt(int slot) => UnroundedAt(slot) is var value && double.IsNaN(value) ? 0 : value;
}

/// <summary>A measure at one slot and time, and how much of its span was seen. The value is null if it is missing.</summary>
internal readonly record struct MeasureReading(double? Value, double SpanMinutes, double ObservedMinutes);
