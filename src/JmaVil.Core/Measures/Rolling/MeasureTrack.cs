using JmaVil.Core.Radar.Frames;

namespace JmaVil.Core.Measures.Rolling;

/// <summary>
/// Keeps one measure right at whatever frame it is moved to. It goes on from where it was if it can. After a step back in time, or
/// a late, replaced or deleted frame in its span, it starts again from the archive. For <c>rainfall</c>, each minute's steps have a
/// running measure of their own.
/// </summary>
internal sealed class MeasureTrack(RollingMeasureFactory factory, SlotReader reader)
{
    private const int EveryMinute = -1;

    /// <summary>After a longer pause, a new start reads about as many frames as a move would.</summary>
    private readonly TimeSpan longestMove = new(Math.Min(factory.LookBack.Ticks, RollingMeasure.LongestLookBack.Ticks / 2));

    private readonly Dictionary<int, (RollingMeasure Measure, Timeline Timeline, DateTime Time)> byMinute = [];

    public long Bytes => byMinute.Values.Sum(each => each.Measure.Bytes);

    /// <returns>The measure at the frame's time, which holds until the next move.</returns>
    public async ValueTask<RollingMeasure> MoveToAsync(Timeline timeline, SlotValues frame, CancellationToken cancel)
    {
        var time = frame.Entry.Time;
        var hasMinutes = timeline.Product.PeriodsOverlap && factory.LookBack > TimeSpan.Zero;
        var minute = hasMinutes ? Steps.Of(timeline, time - factory.StepSpan, time).Minute : null;

        // The measure is put back only after its move has succeeded.
        var goesOn = byMinute.Remove(minute ?? EveryMinute, out var last)
            && last.Time <= time && time - last.Time <= longestMove && !HasChanged(last.Timeline, timeline, last.Time, minute);
        var measure = goesOn ? last.Measure : factory.Start(reader.Count);
        await measure.MoveAsync(new StepMove(timeline, minute, goesOn ? last.Time : DateTime.MinValue, frame, reader, cancel));
        byMinute[minute ?? EveryMinute] = (measure, timeline, time);
        return measure;
    }

    /// <summary>Whether two timelines differ in a frame that the measure had a use for at a time.</summary>
    private bool HasChanged(Timeline before, Timeline after, DateTime time, int? minute)
    {
        if (ReferenceEquals(before, after))
        {
            return false;
        }

        // Timelines share the days that have not changed, so only the others are compared frame by frame.
        List<Day> DaysOf(Timeline timeline) => [.. timeline.Between(time - factory.LookBack, time).Days];
        IEnumerable<string> RevisionsOf(IEnumerable<Day> days) => days.SelectMany(day => day.Frames)
            .Where(frame => !factory.AddsRain || minute is null || frame.Time.Minute == minute).Select(frame => frame.Revision);
        var (old, current) = (DaysOf(before), DaysOf(after));
        return !RevisionsOf(old.Except(current)).SequenceEqual(RevisionsOf(current.Except(old)));
    }
}
