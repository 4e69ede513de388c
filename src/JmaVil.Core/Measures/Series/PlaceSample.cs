using JmaVil.Core.Radar.Times;

namespace JmaVil.Core.Measures.Series;

/// <summary>What a frame, a measure or a period says of one place. A value is NaN if none of the place's cells has one.</summary>
/// <param name="Mean">The mean by area, over the cells that have a value. For a period it is the mean of their rain.</param>
/// <param name="Max">The highest value.</param>
/// <param name="ObservedMinutes">The mean by area, over all cells.</param>
/// <param name="SpanMinutes">The length of a measure's span, as a mean by area.</param>
/// <param name="Level">The level of the highest value. A measure has none.</param>
internal readonly record struct PlaceSample(double Mean, double Max, double ObservedMinutes, float SpanMinutes = 0, byte Level = 0);

/// <summary>A sample of each place at one time, which is a frame's, or the end of a period that has a start.</summary>
internal sealed record SeriesRow(DateTime Time, PlaceSample[] Places, DateTime? Start = null)
{
    /// <summary>
    /// For a peak, when each place's <see cref="PlaceSample.Max"/> and <see cref="PlaceSample.Mean"/> were first reached.
    /// </summary>
    public (DateTime? OfMax, DateTime? OfMean)[]? PeakTimes { get; init; }

    /// <summary>About the memory of a row, with what an answer makes of it.</summary>
    public static long BytesFor(int places) => 200 + (32L * places);
}

/// <summary>The limits on a series of places.</summary>
internal static class SeriesLimits
{
    public const int MaxSamples = 5_000_000;

    private static readonly TimeSpan LongestByFrame = TimeSpan.FromDays(366);

    public static void RequireByFrame(DateTime from, DateTime to)
    {
        if (to - from > LongestByFrame)
        {
            throw new ProblemException(ProblemCode.QueryTooLarge,
                $"The span from {Instant.Format(from)} to {Instant.Format(to)} is over a year. " +
                "Ask for at most 366 days at a time, or for a series by the hour or day.");
        }
    }

    public static void RequireSamples(int places, int times)
    {
        if ((long)places * times > MaxSamples)
        {
            throw new ProblemException(ProblemCode.QueryTooLarge,
                $"{places:N0} places × {times:N0} times are past the limit of {MaxSamples:N0} samples. " +
                "Shorten the span, send fewer places, or ask for longer periods with every.");
        }
    }
}
