namespace JmaVil.Core.Measures.Rolling;

/// <summary>The frame's own value.</summary>
internal sealed class RollingValue : RollingMeasure
{
    private SlotValues? frame;

    public static RollingMeasureFactory Factory { get; } = new(
        _ => new RollingValue(), TimeSpan.Zero, TimeSpan.Zero, AddsRain: false, BytesPerSlot: 0,
        (days, slot) => new MeasureBound(days[^1].MostValueAt(slot), days[^1].Start))
    {
        Meaning = "value",
    };

    public override long Bytes => 0;

    public override Task MoveAsync(StepMove move)
    {
        frame = move.Frame;
        return Task.CompletedTask;
    }

    public override RollingMeasure Copy() => new RollingValue { frame = frame };

    /// <summary>A frame that did not see the slot never counts towards clearing, so there is nothing to raise.</summary>
    public override double RaisedAt(int slot, UnseenTime unseen, TimeSpan period) => UnroundedAt(slot);

    public override double UnroundedAt(int slot) => frame!.ValueAt(slot);

    public override double Round(double value) => Numbers.Round(value);

    public override double SpanMinutesAt(int slot) => frame!.Minutes;

    public override double ObservedMinutesAt(int slot) => frame!.IsSeen(slot) ? frame.Minutes : 0;
}
