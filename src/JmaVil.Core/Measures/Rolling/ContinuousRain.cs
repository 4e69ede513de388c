using System.Runtime.CompilerServices;
using JmaVil.Core.Radar.Frames;

namespace JmaVil.Core.Measures.Rolling;

/// <summary>
/// 連続雨量: the rain of a spell, which starts with an hour of more than the weak amount and ends after a lull of whole hours.
/// Time that was not seen never ends a spell.
/// </summary>
internal sealed class ContinuousRain(int slots, int hours, double weakMm) : RollingMeasure
{
    private static readonly TimeSpan Hour = TimeSpan.FromHours(1);

    private readonly Spell[] spells = new Spell[slots];
    private readonly RainSums lastHour = new(slots);
    private readonly Queue<SlotValues> lastHourSteps = new();

    /// <summary>Counts what was seen for a slot with no spell, or with one that is shorter than the lull.</summary>
    private readonly RollingTotal seen = new(slots, hours * Hour);

    private readonly double leastStrong = LeastStrong(weakMm);
    private DateTime time;

    public override long Bytes => seen.Bytes + ((long)slots * (Unsafe.SizeOf<Spell>() + RainSums.BytesPerSlot));

    public static RollingMeasureFactory Factory(int hours, double weakMm) => new(
        slots => new ContinuousRain(slots, hours, weakMm), LongestLookBack, Day, AddsRain: true, BytesPerSlot: 64,
        (days, slot) => UpperBounds.OfContinuous(days, slot, hours, LeastStrong(weakMm)))
    {
        Meaning = $"continuous {hours} {weakMm}",
        ShortestSpan = hours * Hour,
    };

    public override async Task MoveAsync(StepMove move)
    {
        time = move.Time;
        var from = time - LongestLookBack;
        await foreach (var step in move.ReadAsync(move.NewStepsFrom(from)))
        {
            Take(step, from);
        }

        await seen.MoveAsync(move);
        if (SlotsWithSpellsBefore(from) is { } tooLong)
        {
            await TrimAsync(move, from, tooLong);
        }
    }

    public override RollingMeasure Copy()
    {
        var copy = new ContinuousRain(slots, hours, weakMm) { time = time };
        spells.CopyTo(copy.spells, 0);
        lastHour.CopyTo(copy.lastHour);
        seen.CopyTo(copy.seen);
        foreach (var step in lastHourSteps)
        {
            copy.lastHourSteps.Enqueue(step);
        }

        return copy;
    }

    /// <summary>Without its oldest frames, a spell that has ended can only have ended sooner, so those that are running stay.</summary>
    public override bool IgnoresDeletionUpTo(DateTime newestDeleted) =>
        newestDeleted <= time - (hours * Hour) && SlotsWithSpellsBefore(newestDeleted) is null;

    /// <summary>A slot with no spell is missing if none of its span was seen.</summary>
    public override double UnroundedAt(int slot)
    {
        if (spells[slot].IsOn)
        {
            return spells[slot].Rain / Rain.UnitsPerMm;
        }

        return seen.ObservedMinutesAt(slot) > 0 ? 0 : double.NaN;
    }

    public override double SpanMinutesAt(int slot) => IsLong(slot) ? (time - spells[slot].Start).TotalMinutes : seen.SpanMinutesAt(slot);

    public override double ObservedMinutesAt(int slot) => IsLong(slot) ? spells[slot].SeenMinutes : seen.ObservedMinutesAt(slot);

    /// <summary>The least rain, in units, that is rounded to more than the weak amount.</summary>
    private static double LeastStrong(double weakMm) => (Math.Floor((weakMm * 100) + 1e-9) + 0.5) * Rain.UnitsPerHundredth;

    /// <summary>The start of the hour that ends with a step, or of the look-back if that is later.</summary>
    private static DateTime HourStartOf(SlotValues step, DateTime from) => step.Entry.Time - Hour > from ? step.Entry.Time - Hour : from;

    private bool IsLong(int slot) => spells[slot].IsOn && time - spells[slot].Start > hours * Hour;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Take(SlotValues step, DateTime from)
    {
        var hourStart = HourStartOf(step, from);
        lastHour.Add(step);
        lastHourSteps.Enqueue(step);
        while (lastHourSteps.TryPeek(out var oldest) && oldest.Entry.PeriodStart < hourStart)
        {
            lastHour.Subtract(lastHourSteps.Dequeue());
        }

        // The first weak hour has already lasted 60 minutes when it is found to be weak.
        var mostWeakMinutes = 60 * (hours - 1);
        var hourRain = lastHour.Rain;
        for (var slot = 0; slot < spells.Length; slot++)
        {
            ref var spell = ref spells[slot];
            var isStrong = hourRain[slot] >= leastStrong;
            if ((!spell.IsOn && !isStrong) || !step.IsSeen(slot))
            {
                continue;
            }

            if (!spell.IsOn)
            {
                spell = new Spell { Start = hourStart, Rain = hourRain[slot], SeenMinutes = lastHour.Minutes[slot] };
                continue;
            }

            spell.Rain += step.RainAt(slot);
            spell.SeenMinutes += step.Minutes;
            spell.WeakMinutes = isStrong ? 0 : spell.WeakMinutes + step.Minutes;
            if (spell.WeakMinutes > mostWeakMinutes)
            {
                spell = default;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private List<int>? SlotsWithSpellsBefore(DateTime from)
    {
        List<int>? found = null;
        for (var slot = 0; slot < spells.Length; slot++)
        {
            if (spells[slot].IsOn && spells[slot].Start < from)
            {
                (found ??= []).Add(slot);
            }
        }

        return found;
    }

    /// <summary>
    /// Cuts spells that began before the look-back to what a pass from its start would find. That pass starts a spell at its first strong
    /// hour, and from there on agrees with this one. So the steps up to that hour are taken out, and the hour is put back.
    /// </summary>
    private async Task TrimAsync(StepMove move, DateTime from, List<int> pending)
    {
        move.Reader.KeepFor(LongestLookBack + (2 * Hour));
        var hourSteps = new List<SlotValues>();
        var oldest = pending.Min(slot => spells[slot].Start);
        for (var (done, until) = (oldest, from + Hour); pending.Count > 0 && done < time; (done, until) = (until, until + (2 * Hour)))
        {
            var steps = move.StepsBetween(done - Hour, until < time ? until : time).FindAll(step => step.Time > done);
            await foreach (var step in move.ReadAsync(steps))
            {
                var hourStart = HourStartOf(step, from);
                hourSteps.Add(step);
                hourSteps.RemoveAll(each => each.Entry.PeriodStart < hourStart);
                pending.RemoveAll(slot => TryRestart(slot, step, hourSteps, hourStart));
            }
        }

        foreach (var slot in pending)
        {
            spells[slot] = default;
        }
    }

    /// <summary>Takes a step out of a slot's spell. If the step ends a strong hour, the spell starts with that hour.</summary>
    private bool TryRestart(int slot, SlotValues step, List<SlotValues> hourSteps, DateTime hourStart)
    {
        ref var spell = ref spells[slot];
        if (!step.IsSeen(slot) || step.Entry.PeriodStart < spell.Start)
        {
            return false;
        }

        spell.Rain -= step.RainAt(slot);
        spell.SeenMinutes -= step.Minutes;
        var hourRain = hourSteps.Sum(each => each.RainAt(slot));
        if (hourRain < leastStrong)
        {
            return false;
        }

        spell.Start = hourStart;
        spell.Rain += hourRain;
        spell.SeenMinutes += hourSteps.Sum(each => each.IsSeen(slot) ? each.Minutes : 0);
        return true;
    }

    /// <summary>The steps from a start on. The default is no spell.</summary>
    private struct Spell
    {
        public DateTime Start;
        public double Rain;
        public int SeenMinutes;
        public int WeakMinutes;

        public readonly bool IsOn => Start != default;
    }
}
