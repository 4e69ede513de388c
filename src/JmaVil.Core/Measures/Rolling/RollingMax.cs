using System.Runtime.CompilerServices;

namespace JmaVil.Core.Measures.Rolling;

/// <summary>The highest value in the frames of a span of fixed length, without the frame stamped at its start.</summary>
internal sealed class RollingMax(int slots, TimeSpan duration) : RollingMeasure
{
    private readonly RollingTotal seen = new(slots, duration);
    private readonly DateTime[] lastSeen = new DateTime[slots];

    /// <summary>
    /// For each slot, the values above 0 that no later frame has reached, oldest and so highest first. A cell has at most one
    /// for each level.
    /// </summary>
    private readonly List<(double Value, DateTime Time)>?[] peaks = new List<(double, DateTime)>?[slots];
    private DateTime from;

    public override long Bytes => seen.Bytes + (16L * slots) + peaks.Sum(list => list is null ? 0 : 56 + (16L * list.Capacity));

    /// <summary>The memory allows for about eight peaks in every slot.</summary>
    public static RollingMeasureFactory Factory(TimeSpan duration) => new(
        slots => new RollingMax(slots, duration), duration, duration, AddsRain: false, BytesPerSlot: 208,
        (days, slot) => UpperBounds.OfMax(days, slot, duration))
    {
        Meaning = $"max {duration}",
    };

    public override async Task MoveAsync(StepMove move)
    {
        await seen.MoveAsync(move);
        from = move.Time - duration;
        await foreach (var frame in move.ReadAsync(move.NewFramesAfter(from)))
        {
            Take(frame);
        }
    }

    public override RollingMeasure Copy()
    {
        var copy = new RollingMax(slots, duration) { from = from };
        seen.CopyTo(copy.seen);
        lastSeen.CopyTo(copy.lastSeen, 0);
        for (var slot = 0; slot < peaks.Length; slot++)
        {
            copy.peaks[slot] = peaks[slot]?.ToList();
        }

        return copy;
    }

    public override double RaisedAt(int slot, UnseenTime unseen, TimeSpan period) => Math.Max(SeenPartAt(slot), unseen.Rate);

    public override double UnroundedAt(int slot) => lastSeen[slot] <= from ? double.NaN : peaks[slot]?[0].Value ?? 0;

    public override double Round(double value) => Numbers.Round(value);

    public override double SpanMinutesAt(int slot) => duration.TotalMinutes;

    public override double ObservedMinutesAt(int slot) => seen.ObservedMinutesAt(slot);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Take(SlotValues frame)
    {
        for (var slot = 0; slot < peaks.Length; slot++)
        {
            var value = frame.ValueAt(slot);
            if (!double.IsNaN(value))
            {
                lastSeen[slot] = frame.Entry.Time;
            }

            if (value > 0)
            {
                Append(peaks[slot] ??= [], value, frame.Entry.Time);
            }

            while (peaks[slot] is { } list && list[0].Time <= from)
            {
                list.RemoveAt(0);
                peaks[slot] = list.Count > 0 ? list : null;
            }
        }
    }

    private static void Append(List<(double Value, DateTime Time)> list, double value, DateTime time)
    {
        while (list.Count > 0 && list[^1].Value <= value)
        {
            list.RemoveAt(list.Count - 1);
        }

        list.Add((value, time));
    }
}
