namespace JmaVil.Core.Measures.Rolling;

/// <summary>The frame's own value.</summary>
internal sealed class RollingValue : RollingMeasure
{
    private SlotValues? frame;

    public static RollingMeasureFactory Factory { get; } = new(
        _ => new RollingValue(), TimeSpan.Zero, TimeSpan.Zero, AddsRain: false, BytesPerSlot: 0,
        (days, slot) => new MeasureBound(days[^1].MostValueAt(slot), days[^1].Start));

    public override long Bytes => 0;

    public override Task MoveAsync(StepMove move)
    {
        frame = move.Frame;
        return Task.CompletedTask;
    }

    public override double UnroundedAt(int slot) => frame!.ValueAt(slot);

    public override double Round(double value) => Numbers.Round(value);

    public override double SpanMinutesAt(int slot) => frame!.Minutes;

    public override double ObservedMinutesAt(int slot) => frame!.IsSeen(slot) ? frame.Minutes : 0;
}
