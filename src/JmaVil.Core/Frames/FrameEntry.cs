using JmaVil.Core.Products;

namespace JmaVil.Core.Frames;

/// <summary>What the catalog knows of a frame without opening it. <c>Max</c> is null if every cell is missing.</summary>
internal sealed record FrameEntry(Product Product, DateTime Time, DateTime PeriodStart, string Revision, double? Max)
{
    /// <summary>No stored frame covers more, which bounds the search for the frame at an instant.</summary>
    public static readonly TimeSpan LongestPeriod = TimeSpan.FromDays(1);

    /// <summary>The frames of a swath, oldest first; null for a stored frame.</summary>
    public IReadOnlyList<FrameEntry>? Parts { get; init; }

    public override string ToString() => $"{Product} at {Instant.Format(Time)}";
}
