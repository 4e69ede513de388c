using System.Runtime.CompilerServices;
using JmaVil.Core.Radar.Frames;

namespace JmaVil.Core.Measures.Rolling;

/// <summary>実効雨量: each step's rain × 0.5^(its age ÷ the half-life), where the newest step has age 0.</summary>
internal sealed class EffectiveRain(int slots, TimeSpan halfLife) : RollingMeasure
{
    private const int HalfLivesInSpan = 3;

    /// <summary>After so many half-lives, the heaviest rain is under a hundredth of <see cref="Tolerance"/>.</summary>
    private const int HalfLivesToFade = 48;

    /// <summary>In units of rain. It is far above the sums' rounding errors, so an exact half is rounded up on every path.</summary>
    private const double Tolerance = 1e-5;

    private readonly double[] sums = new double[slots];
    private readonly RollingTotal seen = new(slots, SeenSpanOf(halfLife));
    private readonly TimeSpan lookBack = LookBackOf(halfLife);
    private DateTime newestStep;

    /// <summary>The step whose period holds the span's start, and its minutes within the span.</summary>
    private (SlotValues? Step, double Minutes) edge;

    public override long Bytes => seen.Bytes + ((long)sizeof(double) * slots);

    public static RollingMeasureFactory Factory(TimeSpan halfLife) => new(
        slots => new EffectiveRain(slots, halfLife), LookBackOf(halfLife), Day, AddsRain: true, sizeof(double) + RainSums.BytesPerSlot,
        (days, slot) => UpperBounds.OfEffective(days, slot, halfLife, LookBackOf(halfLife)))
    {
        Meaning = $"effective {halfLife}",
        ShortestSpan = HalfLivesInSpan * halfLife,
        LongestSpan = SeenSpanOf(halfLife),
    };

    public override async Task MoveAsync(StepMove move)
    {
        var from = move.Time - lookBack;
        if (lookBack == LongestLookBack && move.Last > from)
        {
            move.Reader.KeepFor(lookBack + TimeSpan.FromHours(1));
            var period = TimeSpan.FromMinutes(move.Timeline.Product.PeriodMinutes);
            var leaving = move.StepsBetween(move.Last - lookBack, from + period)
                .FindAll(step => step.PeriodStart < from && step.Time <= move.Last);
            await foreach (var step in move.ReadAsync(leaving))
            {
                Add(step, keptShare: 1, stepShare: -ShareAfter(newestStep - step.Entry.Time));
            }
        }

        await foreach (var step in move.ReadAsync(move.NewStepsFrom(from)))
        {
            Add(step, keptShare: ShareAfter(step.Entry.Time - newestStep), stepShare: 1);
            newestStep = step.Entry.Time;
        }

        await seen.MoveAsync(move);
        await FindEdgeAsync(move, from);
    }

    public override RollingMeasure Copy()
    {
        var copy = new EffectiveRain(slots, halfLife) { newestStep = newestStep, edge = edge };
        sums.CopyTo(copy.sums, 0);
        seen.CopyTo(copy.seen);
        return copy;
    }

    /// <summary>The steps of a gap decay as any others do, so their weights are a geometric series.</summary>
    public override double RaisedAt(int slot, UnseenTime unseen, TimeSpan period)
    {
        var steps = 0.0;
        foreach (var (start, end) in unseen.Gaps)
        {
            var newestWeight = end < newestStep ? ShareAfter(newestStep - end) : 1;
            steps += newestWeight * (1 - ShareAfter(end - start)) / (1 - ShareAfter(period));
        }

        return SeenPartAt(slot) + (unseen.Rate * period.TotalHours * steps);
    }

    /// <summary>A slot with no rain left is missing if none of its span was seen.</summary>
    public override double UnroundedAt(int slot)
    {
        var units = sums[slot] + Tolerance;
        return units < Rain.UnitsPerHundredth / 2 && ObservedMinutesAt(slot) == 0 ? double.NaN : units / Rain.UnitsPerMm;
    }

    public override double SpanMinutesAt(int slot) => HalfLivesInSpan * halfLife.TotalMinutes;

    public override double ObservedMinutesAt(int slot) =>
        seen.ObservedMinutesAt(slot) + (edge.Step?.IsSeen(slot) == true ? edge.Minutes : 0);

    /// <summary>The newest step of <c>rainfall</c> may be up to a day old, and ages count from it.</summary>
    private static TimeSpan LookBackOf(TimeSpan halfLife) => AtMostLongest((HalfLivesToFade * halfLife) + Day);

    private static TimeSpan SeenSpanOf(TimeSpan halfLife) => AtMostLongest(HalfLivesInSpan * halfLife);

    private static TimeSpan AtMostLongest(TimeSpan time) => time < LongestLookBack ? time : LongestLookBack;

    private double ShareAfter(TimeSpan age) => Math.Pow(0.5, age / halfLife);

    /// <summary>Three half-lives need not be a whole number of steps. Without the step at its edge, no span would be wholly seen.</summary>
    private async Task FindEdgeAsync(StepMove move, DateTime oldest)
    {
        var start = move.Time - SeenSpanOf(halfLife);
        var period = TimeSpan.FromMinutes(move.Timeline.Product.PeriodMinutes);
        var straddling = move.StepsBetween(start - period, start + period)
            .FindAll(step => step.PeriodStart >= oldest && step.PeriodStart < start && step.Time > start && step.Time <= move.Time);
        edge = default;
        await foreach (var step in move.ReadAsync(straddling))
        {
            edge = (step, (step.Entry.Time - start).TotalMinutes);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(SlotValues step, double keptShare, double stepShare)
    {
        // Left to dwindle, a sum would become a denormal number, which is very slow to multiply.
        const double faded = 1e-12;
        for (var slot = 0; slot < sums.Length; slot++)
        {
            var sum = (sums[slot] * keptShare) + (step.RainAt(slot) * stepShare);
            sums[slot] = sum > faded ? sum : 0;
        }
    }
}
