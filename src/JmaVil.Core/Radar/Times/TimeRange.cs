namespace JmaVil.Core.Radar.Times;

/// <summary>What a <c>time</c> parameter asks for: the latest frame, the frame at an instant, or the span that ends at it.</summary>
internal readonly record struct TimeRange(DateTime? At, DateTime? SwathFrom = null)
{
    public static TimeRange Latest => default;

    public bool IsSpan => SwathFrom is not null;

    /// <summary>Whether it is an instant or a span with both its ends, and so means the same whatever frames there are.</summary>
    public bool IsClosed => At is not null && At != DateTime.MaxValue && SwathFrom != DateTime.MinValue;

    /// <summary>A span, either of whose ends may be open.</summary>
    public static TimeRange Between(DateTime? from, DateTime? to) => new(to ?? DateTime.MaxValue, from ?? DateTime.MinValue);
}
