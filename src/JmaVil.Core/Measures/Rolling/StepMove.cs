using JmaVil.Core.Radar.Frames;

namespace JmaVil.Core.Measures.Rolling;

/// <summary>One move of a running measure, and the way to the frames that it needs.</summary>
/// <param name="Timeline">The product's frames.</param>
/// <param name="Minute">For <c>rainfall</c>, the minute past the hour at which the steps end.</param>
/// <param name="Last">The time that the measure was last moved to; the calendar's start if this is its first move.</param>
/// <param name="Frame">The frame whose time it moves to.</param>
/// <param name="Reader">Gives other frames' values.</param>
/// <param name="Cancel">Stops the work.</param>
internal sealed record StepMove(
    Timeline Timeline, int? Minute, DateTime Last, SlotValues Frame, SlotReader Reader, CancellationToken Cancel)
{
    /// <summary>The time that it moves to. Only a checkpoint is moved to one before the frame's.</summary>
    public DateTime Time { get; init; } = Frame.Entry.Time;

    /// <summary>The frames that have come since the last move, and are stamped after an instant.</summary>
    public List<FrameEntry> NewFramesAfter(DateTime instant) => FramesBetween(instant > Last ? instant : Last, Time);

    /// <summary>The steps that have come since the last move, and whose periods start at an instant or later.</summary>
    public List<FrameEntry> NewStepsFrom(DateTime from) => OnlySteps(NewFramesAfter(from), from);

    /// <summary>The steps whose periods lie between two instants.</summary>
    public List<FrameEntry> StepsBetween(DateTime from, DateTime to) => OnlySteps(FramesBetween(from, to), from);

    public IAsyncEnumerable<SlotValues> ReadAsync(List<FrameEntry> frames) =>
        frames is [] ? AsyncEnumerable.Empty<SlotValues>() : Reader.ReadAsync(Timeline, frames, Cancel);

    private List<FrameEntry> FramesBetween(DateTime after, DateTime to)
    {
        var run = Timeline.Between(after.AddTicks(1), to);
        var frames = new List<FrameEntry>(run.Count);
        for (var index = 0; index < run.Count; index++)
        {
            frames.Add(run[index]);
        }

        return frames;
    }

    private List<FrameEntry> OnlySteps(List<FrameEntry> frames, DateTime from) =>
        frames.FindAll(frame => frame.PeriodStart >= from && (Minute is null || frame.Time.Minute == Minute));
}
