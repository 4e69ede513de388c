using System.Runtime.CompilerServices;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Radar.Times;

namespace JmaVil.Core.Radar.Frames;

/// <summary>
/// A product's frames in time order. It never changes, so a request reads it without a lock. It is kept by days, so that the
/// timeline with one frame more shares all days but one.
/// </summary>
internal sealed class Timeline
{
    private readonly Product product;
    private readonly Day[] days;

    /// <summary>How many frames there are before each day, and in all.</summary>
    private readonly int[] starts;

    public Timeline(Product product, IEnumerable<FrameEntry> entries)
        : this(product, [.. ByDay(entries)])
    {
    }

    private Timeline(Product product, Day[] days)
    {
        (this.product, this.days, starts) = (product, days, new int[days.Length + 1]);
        for (var day = 0; day < days.Length; day++)
        {
            starts[day + 1] = starts[day] + days[day].Frames.Length;
        }

        (Earliest, Latest) = days is [] ? (null, null) : (days[0].Frames[0], days[^1].Frames[^1]);
    }

    public Product Product => product;

    public int Count => starts[^1];

    public FrameEntry? Earliest { get; }

    public FrameEntry? Latest { get; }

    public IEnumerable<FrameEntry> Entries => days.SelectMany(day => day.Frames);

    public IReadOnlyList<Day> Days => days;

    public FrameEntry this[int index]
    {
        get
        {
            var day = DayOf(index);
            return days[day].Frames[index - starts[day]];
        }
    }

    /// <summary>The time since the newest frame's.</summary>
    public TimeSpan? AgeAt(TimeProvider clock) => clock.GetUtcNow().UtcDateTime - Latest?.Time;

    public FrameEntry? At(DateTime time) => FirstFrom(time) is var index && index < Count && this[index].Time == time ? this[index] : null;

    /// <summary>The timeline in which each of some times has the given entry, or no frame if none is given for it.</summary>
    public Timeline With(IEnumerable<DateTime> times, IEnumerable<FrameEntry> entries)
    {
        var changedTimes = times.ToHashSet();
        var changedDays = changedTimes.Select(Day.EndOf).ToHashSet();
        var keptFrames = days.Where(day => changedDays.Contains(day.End))
            .SelectMany(day => day.Frames).Where(frame => !changedTimes.Contains(frame.Time));
        var keptDays = days.Where(day => !changedDays.Contains(day.End));
        return new Timeline(product, [.. keptDays.Concat(ByDay(keptFrames.Concat(entries))).OrderBy(day => day.End)]);
    }

    /// <summary>The earliest frame with periodStart &lt; instant ≤ time.</summary>
    public FrameEntry? Covering(DateTime instant)
    {
        for (var index = FirstFrom(instant); index < Count && this[index] is var entry; index++)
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

    /// <summary>The frame whose period holds an instant, or with none the latest.</summary>
    /// <exception cref="ProblemException">There is no such frame.</exception>
    public FrameEntry Choose(DateTime? at) => at is { } instant
        ? Covering(instant) ?? throw NotFound($"for {Instant.Format(instant)}", instant)
        : Latest ?? throw NotFound("at all", DateTime.MaxValue);

    /// <summary>The frames from one instant to another, both included, oldest first.</summary>
    public FrameRun Between(DateTime from, DateTime to) => new(this, FirstFrom(from), CountBetween(from, to));

    /// <summary>The timeline of just the JST days that two instants reach into, each of them whole.</summary>
    public Timeline WholeDays(DateTime from, DateTime to) =>
        new(product, days[FirstDayFrom(from.Ticks)..FirstDayFrom(Day.EndOf(to).Ticks + 1)]);

    public IEnumerable<FrameEntry> NewestBetween(DateTime from, DateTime to)
    {
        for (int index = FirstFrom(to.Ticks + 1) - 1, first = FirstFrom(from); index >= first; index--)
        {
            yield return this[index];
        }
    }

    public int CountBetween(DateTime from, DateTime to) => Math.Max(FirstFrom(to.Ticks + 1) - FirstFrom(from), 0);

    /// <summary>The minutes between two instants that no frame's period covers, as answers give them.</summary>
    public double AbsentMinutesBetween(DateTime from, DateTime to) => Math.Round(Gap.Sum(GapsBetween(from, to)).TotalMinutes, 3);

    /// <summary>The parts of a span that no frame's period covers, oldest first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public List<Gap> GapsBetween(DateTime from, DateTime to)
    {
        // The pass goes back in time, and has accounted for everything after checkedFrom. A later frame may cover the span's end.
        var gaps = new List<Gap>();
        var checkedFrom = to;
        var until = new DateTime(Math.Min(to.Ticks + FrameEntry.LongestPeriod.Ticks, DateTime.MaxValue.Ticks));
        foreach (var day in Between(from, until).Days.Reverse())
        {
            for (var index = day.Frames.Length - 1; index >= 0; index--)
            {
                var frame = day.Frames[index];
                if (frame.Time < checkedFrom)
                {
                    gaps.Add(new Gap(frame.Time, checkedFrom));
                }

                checkedFrom = frame.PeriodStart < checkedFrom ? frame.PeriodStart : checkedFrom;
            }
        }

        if (checkedFrom > from)
        {
            gaps.Add(new Gap(from, checkedFrom));
        }

        gaps.Reverse();
        return gaps;
    }

    /// <summary>The days of so many frames from an index on. The first and the last are cut to those frames.</summary>
    public IEnumerable<Day> DaysOf(int first, int count)
    {
        for (int day = DayOf(first), end = first + count; count > 0 && starts[day] < end; day++)
        {
            var (from, to) = (Math.Max(first, starts[day]) - starts[day], Math.Min(end, starts[day + 1]) - starts[day]);
            yield return to - from == days[day].Frames.Length ? days[day] : new Day(days[day].Frames[from..to], isWhole: false);
        }
    }

    /// <summary>As <see cref="Between"/>, for a question that needs a frame.</summary>
    /// <exception cref="ProblemException">The span has none.</exception>
    public FrameRun RequireBetween(DateTime from, DateTime to) => Between(from, to) is { Count: > 0 } frames
        ? frames
        : throw NotFound($"from {Instant.Format(from)} to {Instant.Format(to)}", from);

    /// <summary>The error for a request that found nothing, naming the frames on either side.</summary>
    public ProblemException NotFound(string asked, DateTime near)
    {
        var next = FirstFrom(near);
        if (Count == 0)
        {
            return new ProblemException(ProblemCode.FrameNotFound,
                $"There are no {product} frames yet. Upload a file to /v1/ingest, or start the server with --import.")
                .WithReason("noFrames");
        }

        var nearest = new[] { next - 1, next }.Where(index => index >= 0 && index < Count).Select(index => this[index].Time).ToList();
        return new ProblemException(ProblemCode.FrameNotFound,
                $"There is no {product} frame {asked}. Nearest: {string.Join(" and ", nearest.Select(time => Instant.Format(time)))}.")
            .WithReason("noFrameThen", ("nearest", nearest));
    }

    private static IEnumerable<Day> ByDay(IEnumerable<FrameEntry> entries)
    {
        var frames = entries.ToArray();
        var ticks = Array.ConvertAll(frames, frame => frame.Time.Ticks);
        Array.Sort(ticks, frames);
        for (int first = 0, end; first < frames.Length; first = end)
        {
            end = Array.BinarySearch(ticks, Day.EndOf(frames[first].Time).Ticks) is var last && last >= 0 ? last + 1 : ~last;
            yield return new Day(frames[first..end]);
        }
    }

    private int DayOf(int index) => starts.AsSpan().BinarySearch(index) is var found && found >= 0 ? found : ~found - 1;

    private int FirstDayFrom(long ticks) => ~days.AsSpan().BinarySearch(new Moment(ticks));

    private int FirstFrom(DateTime time) => FirstFrom(time.Ticks);

    private int FirstFrom(long ticks) => FirstDayFrom(ticks) is var day && day < days.Length
        ? starts[day] + ~days[day].Frames.AsSpan().BinarySearch(new Moment(ticks))
        : Count;

    /// <summary>Equal to nothing, so that a search gives the first day or frame that does not end before it.</summary>
    private readonly struct Moment(long ticks) : IComparable<Day>, IComparable<FrameEntry>
    {
        public int CompareTo(Day? day) => ticks <= day!.End.Ticks ? -1 : 1;

        public int CompareTo(FrameEntry? frame) => ticks <= frame!.Time.Ticks ? -1 : 1;
    }
}
