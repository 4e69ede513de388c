using JmaVil.Core.Radar.Frames;

namespace JmaVil.Core.Measures.Rolling;

/// <summary>
/// Keeps one measure right at whatever frame it is moved to. It goes on from where it was if it can. After a step back in time, or
/// a late, replaced or deleted frame in its span, it starts again from its checkpoint, or else from the archive. For <c>rainfall</c>,
/// each minute's steps have a rolling measure of their own.
/// </summary>
internal sealed class MeasureTrack(RollingMeasureFactory factory, SlotReader reader)
{
    private const int EveryMinute = -1;

    /// <summary>A measure that looks back no further starts again as quickly as it would go on from a checkpoint.</summary>
    private static readonly TimeSpan ShortLookBack = TimeSpan.FromHours(2);

    /// <summary>After a longer pause, a new start reads about as many frames as a move would.</summary>
    private readonly TimeSpan longestMove = new(Math.Min(factory.LookBack.Ticks, RollingMeasure.LongestLookBack.Ticks / 2));

    private readonly Dictionary<int, State> byMinute = [];
    private readonly Dictionary<int, State> checkpoints = [];
    private TimeSpan? checkpointAge;

    public long Bytes => byMinute.Values.Concat(checkpoints.Values).Sum(each => each.Measure.Bytes);

    /// <summary>Has it keep a copy of the measure from before the times at which frames may still change.</summary>
    /// <param name="lateness">How late a frame may come. A checkpoint is not kept further back than is worth while.</param>
    public void KeepCheckpoints(TimeSpan lateness)
    {
        if (factory.LookBack > ShortLookBack)
        {
            var oldestUseful = new TimeSpan(Math.Max(factory.LookBack.Ticks / 4, ShortLookBack.Ticks / 2));
            checkpointAge = lateness < oldestUseful ? lateness : oldestUseful;
            reader.KeepLonger(2 * checkpointAge.Value);
        }
    }

    public void ForgetCheckpoints()
    {
        checkpointAge = null;
        checkpoints.Clear();
    }

    /// <summary>Whether a move to a time can use what it has. A minute of <c>rainfall</c> that is new must still be read.</summary>
    public bool IsWarm(Timeline timeline, DateTime time) =>
        factory.LookBack <= ShortLookBack || byMinute.Values.Concat(checkpoints.Values).Any(state => CanGoOn(state, timeline, time));

    /// <returns>The measure at the frame's time, which holds until the next move.</returns>
    public async ValueTask<RollingMeasure> MoveToAsync(Timeline timeline, SlotValues frame, CancellationToken cancel)
    {
        var time = frame.Entry.Time;
        var minute = factory.MinuteOfSteps(timeline, time);
        var move = new StepMove(timeline, minute, Last: DateTime.MinValue, frame, reader, cancel);

        // A state is put back only after its move has succeeded.
        var last = TakeUsable(byMinute, move);
        if (checkpointAge is { } age)
        {
            var checkpoint = TakeUsable(checkpoints, move) ?? last?.Copy();
            if (checkpoint is null || time - checkpoint.Time >= 2 * age)
            {
                checkpoint = await MoveAsync(checkpoint, move with { Time = time - age });
            }

            checkpoints[minute ?? EveryMinute] = checkpoint with { Timeline = timeline };
            last ??= checkpoint.Copy();
        }

        var moved = await MoveAsync(last, move);
        byMinute[minute ?? EveryMinute] = moved;
        return moved.Measure;
    }

    private State? TakeUsable(Dictionary<int, State> states, StepMove move) =>
        states.Remove(move.Minute ?? EveryMinute, out var state) && CanGoOn(state, move.Timeline, move.Time) ? state : null;

    private async ValueTask<State> MoveAsync(State? from, StepMove move)
    {
        var measure = from?.Measure ?? factory.Start(reader.Count);
        await measure.MoveAsync(from is null ? move : move with { Last = from.Time });
        return new State(measure, move.Timeline, move.Time, move.Minute);
    }

    private bool CanGoOn(State state, Timeline timeline, DateTime time) =>
        state.Time <= time && time - state.Time <= longestMove && !HasChanged(state, timeline);

    /// <summary>Whether a timeline differs from a state's own in a frame that the measure had a use for.</summary>
    private bool HasChanged(State state, Timeline after)
    {
        var before = state.Timeline;
        if (ReferenceEquals(before, after))
        {
            return false;
        }

        var from = state.Time - factory.LookBack;
        if (after.Earliest is { Time: var earliest } && before.NewestBetween(from, earliest.AddTicks(-1)).FirstOrDefault() is { } expired
            && state.Measure.IgnoresDeletionUpTo(expired.Time))
        {
            from = earliest;
        }

        // Timelines share the days that have not changed, so only the others are compared frame by frame.
        List<Day> DaysOf(Timeline timeline) => [.. timeline.Between(from, state.Time).Days];
        IEnumerable<string> RevisionsOf(IEnumerable<Day> days) => days.SelectMany(day => day.Frames)
            .Where(frame => !factory.AddsRain || state.Minute is null || frame.Time.Minute == state.Minute).Select(frame => frame.Revision);
        var (old, current) = (DaysOf(before), DaysOf(after));
        return !RevisionsOf(old.Except(current)).SequenceEqual(RevisionsOf(current.Except(old)));
    }

    /// <summary>A measure that has been moved to a time, over the frames of a timeline.</summary>
    private sealed record State(RollingMeasure Measure, Timeline Timeline, DateTime Time, int? Minute)
    {
        public State Copy() => this with { Measure = Measure.Copy() };
    }
}
