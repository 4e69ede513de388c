using System.Runtime.CompilerServices;
using JmaVil.Core.Measures.Samples;
using JmaVil.Core.Radar.Frames;

namespace JmaVil.Core.Measures.Rolling;

/// <summary>
/// The <see cref="UpperBound"/> of each rolling measure. A bound that is too low would lose hits, so each errs on the high side.
/// </summary>
internal static class UpperBounds
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static MeasureBound OfMax(IReadOnlyList<DayOutline> days, int slot, TimeSpan duration)
    {
        var since = days[^1].Start - duration;
        var most = 0.0;
        for (var index = days.Count - 1; index >= 0 && days[index].Day.End > since; index--)
        {
            most = Math.Max(most, days[index].MostValueAt(slot));
        }

        return new MeasureBound(most, since);
    }

    /// <summary>A total is no more than the rain of the days that it reaches into, nor than its length at their highest rate.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static MeasureBound OfTotal(IReadOnlyList<DayOutline> days, int slot, TimeSpan duration)
    {
        var (rate, since) = OfMax(days, slot, duration);
        var rain = 0.0;
        for (var index = days.Count - 1; index >= 0 && days[index].Day.End > since; index--)
        {
            rain += days[index].MostRainAt(slot);
        }

        return new MeasureBound(double.IsFinite(rain) ? Math.Min(rain, rate * duration.TotalHours) : rain, since);
    }

    /// <summary>Each day adds at most what steady rain at its highest rate would, decayed by the whole days since.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static MeasureBound OfEffective(IReadOnlyList<DayOutline> days, int slot, TimeSpan halfLife, TimeSpan lookBack)
    {
        var product = days[^1].Day.Product;
        var period = TimeSpan.FromMinutes(product.PeriodMinutes);

        // The weights of the steps are a geometric series.
        var steadyHours = period.TotalHours / (1 - Math.Pow(0.5, period / halfLife));

        // Ages count from the newest step, which for rainfall may be up to a day old.
        var agesFrom = product.PeriodsOverlap ? days[^1].Start.AddDays(-1) : days[^1].Start;
        var (rate, since) = OfMax(days, slot, lookBack);
        var sum = 0.0;
        for (var index = days.Count - 1; index >= 0 && days[index].Day.End > since; index--)
        {
            var rain = days[index].MostRainAt(slot);
            if (!double.IsFinite(rain))
            {
                return new MeasureBound(rain, since);
            }

            if (rain > 0)
            {
                var halfLives = Math.Max((agesFrom - days[index].Day.End) / halfLife, 0);
                sum += Math.Min(rain, steadyHours * days[index].MostValueAt(slot)) * Math.Pow(0.5, halfLives);
            }
        }

        return new MeasureBound(Math.Min(sum, steadyHours * rate), since);
    }

    /// <summary>A spell has no more than the rain since the last day that must have had a lull.</summary>
    /// <param name="days">As for <see cref="UpperBound"/>.</param>
    /// <param name="slot">Likewise.</param>
    /// <param name="lullHours">The length of a lull.</param>
    /// <param name="leastStrong">The least rain in an hour that is not weak, in the units of <see cref="Rain"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static MeasureBound OfContinuous(IReadOnlyList<DayOutline> days, int slot, int lullHours, double leastStrong)
    {
        // One unit less allows for the rounding of means.
        var strongMm = (leastStrong - 1) / Rain.UnitsPerMm;

        // A day with no lull has this many strong hours that do not overlap.
        var strongHours = 24 / lullHours;
        var since = days[^1].Start - RollingMeasure.LongestLookBack;
        var rain = days[^1].MostRainAt(slot);
        var hasOnlySteps = days[^1].HasOnlySteps;
        for (var index = days.Count - 2; index >= 0 && days[index].Day.End > since; index--)
        {
            var day = days[index];
            var ofDay = day.MostRainAt(slot);
            rain += ofDay;
            hasOnlySteps &= day.HasOnlySteps;
            var isTooDry = ofDay < strongHours * strongMm || (strongHours > 0 && day.MostValueAt(slot) < strongMm);
            if (isTooDry && hasOnlySteps && day.IsSeenAllDay(slot))
            {
                return new MeasureBound(rain, day.Start);
            }
        }

        return new MeasureBound(rain, since);
    }
}
