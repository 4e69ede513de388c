using System.Collections.Immutable;
using JmaVil.Core.Products;
using JmaVil.Core.Times;

namespace JmaVil.Core.Frames;

/// <summary>A product's frames in time order. It never changes, so a request reads it without a lock.</summary>
internal sealed class Timeline
{
    private static readonly Comparer<FrameEntry> ByTime = Comparer<FrameEntry>.Create((a, b) => a.Time.CompareTo(b.Time));

    private readonly Product product;
    private readonly ImmutableSortedSet<FrameEntry> entries;

    public Timeline(Product product, IEnumerable<FrameEntry> entries)
    {
        this.product = product;
        this.entries = entries.ToImmutableSortedSet(ByTime);
        Latest = this.entries.Max;
    }

    public int Count => entries.Count;

    public FrameEntry? Earliest => entries.Min;

    public FrameEntry? Latest { get; }

    public IEnumerable<FrameEntry> Entries => entries;

    /// <summary>The time since the newest frame's.</summary>
    public TimeSpan? AgeAt(TimeProvider clock) => clock.GetUtcNow().UtcDateTime - Latest?.Time;

    public FrameEntry? At(DateTime time) => entries.TryGetValue(Probe(time), out var entry) ? entry : null;

    /// <summary>The timeline with another entry, or none, at a time.</summary>
    public Timeline With(DateTime time, FrameEntry? entry)
    {
        var others = entries.Remove(Probe(time));
        return new Timeline(product, entry is null ? others : others.Add(entry));
    }

    /// <summary>The earliest frame with periodStart &lt; instant ≤ time.</summary>
    public FrameEntry? Covering(DateTime instant)
    {
        for (var index = FirstFrom(instant); index < Count && entries[index] is var entry; index++)
        {
            if (entry.PeriodStart < instant)
            {
                return entry;
            }

            if (entry.Time - instant >= FrameEntry.LongestPeriod)
            {
                break;
            }
        }

        return null;
    }

    /// <summary>The frames from one instant to another, both included, oldest first.</summary>
    public IEnumerable<FrameEntry> Between(DateTime from, DateTime to) => IndexesBetween(from, to).Select(index => entries[index]);

    public IEnumerable<FrameEntry> NewestBetween(DateTime from, DateTime to)
    {
        for (int index = FirstAfter(to) - 1, first = FirstFrom(from); index >= first; index--)
        {
            yield return entries[index];
        }
    }

    public int CountBetween(DateTime from, DateTime to) => Math.Max(FirstAfter(to) - FirstFrom(from), 0);

    /// <summary>The error for a request that found nothing, naming the frames on either side.</summary>
    public ProblemException NotFound(string asked, DateTime near)
    {
        var next = FirstFrom(near);
        var nearest = new[] { next - 1, next }.Where(index => index >= 0 && index < Count)
            .Select(index => Instant.Format(entries[index].Time));
        return new ProblemException(ProblemCode.FrameNotFound, Count == 0
            ? $"There are no {product} frames yet. Upload a file to /v1/ingest, or start the server with --import."
            : $"There is no {product} frame {asked}. Nearest: {string.Join(" and ", nearest)}.");
    }

    private IEnumerable<int> IndexesBetween(DateTime from, DateTime to) => Enumerable.Range(FirstFrom(from), CountBetween(from, to));

    private int FirstFrom(DateTime time) => entries.IndexOf(Probe(time)) is var index && index >= 0 ? index : ~index;

    private int FirstAfter(DateTime time) => entries.IndexOf(Probe(time)) is var index && index >= 0 ? index + 1 : ~index;

    private FrameEntry Probe(DateTime time) => new(product, time, time, "", null);
}
