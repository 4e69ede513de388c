using JmaVil.Core.Products;
using JmaVil.Core.Times;

namespace JmaVil.Core.Frames;

/// <summary>What the catalog knows of a frame without opening it. <c>Max</c> is null if every cell is missing.</summary>
internal sealed record FrameEntry(Product Product, DateTime Time, DateTime PeriodStart, string Revision, double? Max)
{
    /// <summary>No stored frame covers more, which bounds the search for the frame at an instant.</summary>
    public static readonly TimeSpan LongestPeriod = TimeSpan.FromDays(1);

    /// <summary>The frames of a swath, oldest first; null for a stored frame.</summary>
    public IReadOnlyList<FrameEntry>? Parts { get; init; }

    /// <summary>Whether the message, or any of a swath's, is marked as a test product.</summary>
    public bool IsTest { get; init; }

    public string FileName => Product.FileNameAt(Time);

    public override string ToString() => $"{Product} at {Instant.Format(Time)}";
}
