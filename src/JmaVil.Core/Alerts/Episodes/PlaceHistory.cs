using JmaVil.Core.Measures.Rolling;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;

namespace JmaVil.Core.Alerts.Episodes;

/// <summary>A place's strongest cell in a frame in which it was hit.</summary>
/// <param name="Time">The frame's time.</param>
/// <param name="Value">The frame's value, or a rule's first measure. Null if that was missing, and another alternative was met.</param>
/// <param name="Cell">The first cell with it, from the north-west.</param>
/// <param name="Readings">For a rule, each of its measures at that cell.</param>
internal readonly record struct PlaceHit(DateTime Time, double? Value, Cell Cell, MeasureReading[]? Readings = null);

/// <summary>A run of hits on one place, each within a gap of the one before. Its peak is the first with the highest value.</summary>
internal readonly record struct Episode(DateTime Start, DateTime End, int Frames, PlaceHit Peak);

/// <summary>When one place was hit, and how often it could not be seen.</summary>
internal sealed class PlaceHistory
{
    private List<Episode>? episodes;

    /// <summary>Oldest first.</summary>
    public IReadOnlyList<Episode> Episodes => episodes ?? [];

    /// <summary>The frames in which all of its cells were missing.</summary>
    public int BlindFrames { get; set; }

    /// <summary>Whether it was also hit before the span, soon enough to be part of its first episode.</summary>
    public bool StartedEarlier { get; set; }

    /// <summary>The JST days with a hit.</summary>
    public int Days { get; private set; }

    /// <summary>Takes hits oldest first.</summary>
    /// <returns>Whether this one starts an episode.</returns>
    public bool AddHit(PlaceHit hit, TimeSpan gap)
    {
        episodes ??= [];
        if (episodes.Count == 0 || Day.EndOf(episodes[^1].End) != Day.EndOf(hit.Time))
        {
            Days++;
        }

        if (episodes is not [.., var last] || hit.Time - last.End > gap)
        {
            episodes.Add(new Episode(hit.Time, hit.Time, Frames: 1, hit));
            return true;
        }

        var isHigher = hit.Value > (last.Peak.Value ?? double.NegativeInfinity);
        episodes[^1] = new Episode(last.Start, hit.Time, last.Frames + 1, isHigher ? hit : last.Peak);
        return false;
    }
}

/// <summary>The histories of a question's places, within the limit on episodes.</summary>
/// <param name="placeCount">The number of places.</param>
/// <param name="gap">The most time between two hits of one episode.</param>
/// <param name="reserve">Waits until the episodes may take so many bytes in all.</param>
internal sealed class PlaceHistories(int placeCount, TimeSpan gap, Func<long, ValueTask> reserve)
{
    public const int MaxEpisodes = 500_000;

    /// <summary>An episode in a list with room to spare, and its row's number in a CSV.</summary>
    private const int BytesPerEpisode = 112;

    private const int BytesPerReading = 40;

    private readonly PlaceHistory[] places = [.. Enumerable.Range(0, placeCount).Select(_ => new PlaceHistory())];
    private int episodes;
    private long bytes;

    public int Count => places.Length;

    public PlaceHistory this[int place] => places[place];

    /// <summary>Waits for the memory of the episodes so far. How many there will be cannot be told before.</summary>
    public ValueTask ReserveAsync() => reserve(bytes);

    public void AddHit(int place, PlaceHit hit)
    {
        if (!places[place].AddHit(hit, gap))
        {
            return;
        }

        episodes++;
        bytes += BytesPerEpisode + (BytesPerReading * (hit.Readings?.Length ?? 0));
        if (episodes > MaxEpisodes)
        {
            throw new ProblemException(ProblemCode.QueryTooLarge,
                $"The answer is past the limit of {MaxEpisodes:N0} episodes. Raise the threshold, shorten the span, or send fewer places.");
        }
    }
}
