using JmaVil.Core.Radar.Grids;

namespace JmaVil.Core.Storms.Tracks;

/// <summary>Grows tracks a frame at a time, and notes the frames in which a track's area is missing.</summary>
internal sealed class TrackBuilder(Window window)
{
    private const int MaxSteps = 500_000;

    private readonly List<Track> wanted = [];
    private readonly List<(Track Track, StormCells Storm, FrameStorms LastSeenIn)> lost = [];
    private Track[] newest = [], older = [];
    private int steps;

    /// <summary>The last frame that was added, the one before it, and the links between the two.</summary>
    public FrameStorms? Last { get; private set; }

    public FrameStorms? BeforeLast { get; private set; }

    public Link[] LastLinks { get; private set; } = [];

    /// <summary>The tracks that ever have a cell in the window, the strongest first.</summary>
    public List<Track> Finish() =>
        [.. wanted.Distinct().OrderByDescending(track => (track.Strongest.Max, track.Steps.Max(step => step.AreaKm2)))];

    /// <param name="frame">The next frame.</param>
    /// <param name="links">From the storms of <see cref="Last"/>.</param>
    /// <param name="acrossGap">From the storms of <see cref="BeforeLast"/>.</param>
    public void Add(FrameStorms frame, Link[] links, Link[] acrossGap)
    {
        steps += frame.Storms.Length;
        if (steps > MaxSteps)
        {
            throw new ProblemException(ProblemCode.QueryTooLarge,
                $"The tracks are past the limit of {MaxSteps:N0} steps. Shorten the span, or raise threshold or minAreaKm2.");
        }

        foreach (var track in acrossGap.Select(link => older[link.Earlier]))
        {
            track.AddGap(BeforeLast!.Entry.Time, Last!.Entry.Time);
            lost.RemoveAll(each => each.Track == track);
        }

        var toOlder = acrossGap.Select(link => link with { Earlier = newest.Length + link.Earlier });
        var tracks = Track.Extend([.. newest, .. older], frame.Storms, [.. links, .. toOlder]);
        RecordGaps(frame, links);
        wanted.AddRange(tracks.Where((_, index) => Storm.Reaches(frame.Storms[index].Runs, window)));
        (older, newest) = (newest, tracks);
        (BeforeLast, Last, LastLinks) = (Last, frame, links);
    }

    /// <summary>Whether ground that was seen with the storm is missing now: where the storm was, or where it was heading.</summary>
    private static bool IsHidden(Track track, StormCells storm, FrameStorms lastSeenIn, FrameStorms frame)
    {
        var elapsed = frame.Entry.Time - storm.Step.Time;
        var ahead = track.Velocity?.ShiftOver(elapsed, frame.Entry.Product.Grid, storm.Step.Peak.Row) ?? default;
        return frame.Missing.ShareOf(storm.Runs) >= GapLinker.HiddenShare
            || frame.Missing.ShareOf(storm.Runs, ahead) - lastSeenIn.Missing.ShareOf(storm.Runs, ahead) >= GapLinker.HiddenShare;
    }

    /// <summary>A track that has ended gets a gap for each frame that follows, for as long as its area stays missing.</summary>
    private void RecordGaps(FrameStorms frame, Link[] links)
    {
        foreach (var index in Enumerable.Range(0, newest.Length).Except(links.Select(link => link.Earlier)))
        {
            lost.Add((newest[index], Last!.Storms[index], Last));
        }

        lost.RemoveAll(each => !IsHidden(each.Track, each.Storm, each.LastSeenIn, frame));
        foreach (var (track, _, _) in lost)
        {
            track.AddGap(Last!.Entry.Time, frame.Entry.Time);
        }
    }
}
