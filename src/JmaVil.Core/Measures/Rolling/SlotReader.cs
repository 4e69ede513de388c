using System.Runtime.CompilerServices;
using JmaVil.Core.Measures.Samples;
using JmaVil.Core.Radar.Frames;

namespace JmaVil.Core.Measures.Rolling;

/// <summary>
/// Gives frames' values in a set of slots. A frame is needed again when it leaves a measure's span, so the recent ones are kept, as
/// far as a fixed amount of memory holds them. The others are read from the archive again.
/// </summary>
/// <param name="samples">Reads the cells.</param>
/// <param name="cells">Those cells.</param>
/// <param name="kind">What a slot stands for.</param>
/// <param name="addsRain">Whether any measure needs the rain.</param>
internal sealed class SlotReader(SampleReader samples, CellSet cells, SlotKind kind, bool addsRain)
{
    public const long MostBytes = 32 << 20;

    private readonly AreaMeans? means = kind == SlotKind.Mean ? new AreaMeans(cells) : null;
    private readonly Dictionary<DateTime, SlotValues> kept = [];
    private readonly PriorityQueue<DateTime, DateTime> oldestFirst = new();
    private DateTime newest;
    private TimeSpan keptTime;
    private TimeSpan margin;

    public int Count => kind == SlotKind.Cell ? cells.Count : cells.PlaceCount;

    /// <summary>The memory that the kept frames take.</summary>
    public long Bytes { get; private set; }

    /// <summary>Asks that frames be kept until they are so much older than the newest.</summary>
    public void KeepFor(TimeSpan time) => keptTime = time > keptTime ? time : keptTime;

    /// <summary>Asks that frames be kept for so much longer than <see cref="KeepFor"/> says, for moves that start in the past.</summary>
    public void KeepLonger(TimeSpan time) => margin = time > margin ? time : margin;

    /// <summary>Frees the kept frames. Those that are needed again are then read from the archive.</summary>
    public void ForgetFrames()
    {
        kept.Clear();
        oldestFirst.Clear();
        Bytes = 0;
    }

    /// <summary>Converts a sample, and keeps the result. If slots are means, they are also written to <paramref name="taken"/>.</summary>
    public SlotValues Add(CellSample sample, AreaMean[]? taken = null)
    {
        if (means is null)
        {
            return Keep(SlotValues.OfCells(sample, addsRain));
        }

        taken ??= new AreaMean[Count];
        means.Take(sample.Levels.Span, sample.Table, taken);
        return Keep(SlotValues.OfMeans(sample.Entry, taken));
    }

    /// <summary>Reads some frames of a timeline, oldest first, and keeps none of them.</summary>
    public IAsyncEnumerable<CellSample> ReadSamplesAsync(Timeline timeline, IEnumerable<FrameEntry> frames, CancellationToken cancel) =>
        samples.ReadAsync(timeline, frames, cancel);

    /// <summary>The values of some frames of a timeline, oldest first.</summary>
    public async IAsyncEnumerable<SlotValues> ReadAsync(
        Timeline timeline, List<FrameEntry> frames, [EnumeratorCancellation] CancellationToken cancel)
    {
        var found = frames.ConvertAll(Find);
        var absent = frames.Where((_, index) => found[index] is null);
        await using var fresh = samples.ReadAsync(timeline, absent, cancel).GetAsyncEnumerator(cancel);
        foreach (var values in found)
        {
            if (values is not null)
            {
                yield return values;
            }
            else if (await fresh.MoveNextAsync())
            {
                yield return Add(fresh.Current);
            }
        }
    }

    private SlotValues? Find(FrameEntry frame) =>
        kept.TryGetValue(frame.Time, out var values) && values.Entry.Revision == frame.Revision ? values : null;

    private SlotValues Keep(SlotValues values)
    {
        var time = values.Entry.Time;
        if (kept.Remove(time, out var replaced))
        {
            Bytes -= replaced.Bytes;
        }
        else
        {
            oldestFirst.Enqueue(time, time);
        }

        kept[time] = values;
        Bytes += values.Bytes;
        newest = time > newest ? time : newest;
        while (kept.Count > 1 && (Bytes > MostBytes || newest - oldestFirst.Peek() > keptTime + margin))
        {
            kept.Remove(oldestFirst.Dequeue(), out var dropped);
            Bytes -= dropped!.Bytes;
        }

        return values;
    }
}
