using JmaVil.Core.Measures.Samples;
using JmaVil.Core.Radar.Frames;

namespace JmaVil.Core.Measures.Rolling;

/// <summary>Bounds a measure in one slot during the last of some days, from their outlines alone.</summary>
/// <param name="days">Oldest first, the days that have frames within the measure's look-back from the last one's start.</param>
/// <param name="slot">The slot in the outlines.</param>
internal delegate MeasureBound UpperBound(IReadOnlyList<DayOutline> days, int slot);

/// <summary>What the daily summaries say of a measure during one day.</summary>
/// <param name="Most">Before rounding, it is never higher that day.</param>
/// <param name="Since">No frame stamped at this time or earlier has a part in it that day.</param>
internal readonly record struct MeasureBound(double Most, DateTime Since);

/// <summary>Makes the <see cref="RollingMeasure"/> of one measure, and says what following it through time needs.</summary>
/// <param name="Start">Makes it for a number of slots, with no frame taken yet.</param>
/// <param name="LookBack">No older frame has a part in its value.</param>
/// <param name="StepSpan">For <c>rainfall</c>, its steps are at the minute that a total of this length would use.</param>
/// <param name="AddsRain">True if it adds up the rain of its steps, and false if it reads the values of all frames.</param>
/// <param name="BytesPerSlot">About the most memory that it takes for each slot.</param>
/// <param name="UpperBound">Lets a replay pass over the days on which it stays low.</param>
internal sealed record RollingMeasureFactory(
    Func<int, RollingMeasure> Start, TimeSpan LookBack, TimeSpan StepSpan, bool AddsRain, int BytesPerSlot, UpperBound UpperBound)
{
    /// <summary>Equal for measures that mean the same, however they were written: <c>total:1d</c> is <c>total:24h</c>.</summary>
    public required string Meaning { get; init; }

    /// <summary>Whether it is never less than the rain of the last 24 hours.</summary>
    public bool HoldsADay { get; init; }

    /// <summary>The shortest that its <see cref="MeasureReading.SpanMinutes"/> can be, which a place with no cell is given.</summary>
    public TimeSpan ShortestSpan { get; init; } = LookBack;

    /// <summary>The longest that it can be.</summary>
    public TimeSpan LongestSpan { get; init; } = LookBack;

    /// <summary>For <c>rainfall</c>, the minute past the hour at which its steps end at a time; otherwise null.</summary>
    public int? MinuteOfSteps(Timeline timeline, DateTime time) =>
        timeline.Product.PeriodsOverlap && LookBack > TimeSpan.Zero ? Steps.Of(timeline, time - StepSpan, time).Minute : null;

    /// <summary>
    /// Whether its bound needs the daily totals. A day's highest rate bounds an hour's rain closely, but a longer sum loosely.
    /// </summary>
    public bool IsLongSum => AddsRain && LookBack.TotalHours > 1;

    /// <summary>Whether a test product lies in the span of a value at a time. Answers and notices are then marked as tests.</summary>
    public bool IsTestAt(Timeline timeline, DateTime time) => MinutesSinceTest(timeline, time) < LongestSpan.TotalMinutes;

    /// <summary>The age of the newest test product within its longest span. It is infinite if there is none.</summary>
    public double MinutesSinceTest(Timeline timeline, DateTime time)
    {
        var day = timeline.Between(time - LongestSpan, time).Days.LastOrDefault(day => day.IsTest);
        return day is null ? double.PositiveInfinity : (time - day.Frames.Last(frame => frame.IsTest).Time).TotalMinutes;
    }
}
