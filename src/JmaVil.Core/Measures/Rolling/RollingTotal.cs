using JmaVil.Core.Radar.Frames;

namespace JmaVil.Core.Measures.Rolling;

/// <summary>The rain of the steps in a span of fixed length. Other measures use it to count the minutes that were seen.</summary>
internal sealed class RollingTotal(int slots, TimeSpan duration) : RollingMeasure
{
    private readonly RainSums sums = new(slots);

    /// <summary>The steps in the span, by the start of their periods.</summary>
    private readonly PriorityQueue<FrameEntry, DateTime> steps = new();

    public override long Bytes => ((long)slots * RainSums.BytesPerSlot) + (16L * steps.Count);

    public static RollingMeasureFactory Factory(TimeSpan duration) => new(
        slots => new RollingTotal(slots, duration), duration, duration, AddsRain: true, RainSums.BytesPerSlot,
        (days, slot) => UpperBounds.OfTotal(days, slot, duration))
    {
        Meaning = $"total {duration}",
        HoldsADay = duration.TotalDays >= 1,
    };

    public override async Task MoveAsync(StepMove move)
    {
        // A step of rainfall may wait an hour for its minute's turn before it is taken out.
        move.Reader.KeepFor(duration + TimeSpan.FromHours(1));
        var from = move.Time - duration;
        var leaving = new List<FrameEntry>();
        while (steps.TryPeek(out _, out var start) && start < from)
        {
            leaving.Add(steps.Dequeue());
        }

        leaving.Sort((one, other) => one.Time.CompareTo(other.Time));
        await foreach (var step in move.ReadAsync(leaving))
        {
            sums.Subtract(step);
        }

        await foreach (var step in move.ReadAsync(move.NewStepsFrom(from)))
        {
            sums.Add(step);
            steps.Enqueue(step.Entry, step.Entry.PeriodStart);
        }
    }

    public override RollingMeasure Copy()
    {
        var copy = new RollingTotal(slots, duration);
        CopyTo(copy);
        return copy;
    }

    /// <summary>Gives a total that has taken no frame yet the state of this one.</summary>
    public void CopyTo(RollingTotal other)
    {
        sums.CopyTo(other.sums);
        other.steps.EnqueueRange(steps.UnorderedItems);
    }

    public override double UnroundedAt(int slot) => sums.Minutes[slot] == 0 ? double.NaN : sums.Rain[slot] / Rain.UnitsPerMm;

    public override double SpanMinutesAt(int slot) => duration.TotalMinutes;

    public override double ObservedMinutesAt(int slot) => sums.Minutes[slot];
}
