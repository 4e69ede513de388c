using JmaVil.Core.Measures.Rolling;

namespace JmaVil.Core.Measures;

/// <summary>One frame's own value. Its grid is the stored frame, so there is nothing to fold.</summary>
internal sealed record FrameValue() : Measure("value"), IRollingMeasure
{
    public static FrameValue Instance { get; } = new();

    public RollingMeasureFactory Rolling => RollingValue.Factory;
}
