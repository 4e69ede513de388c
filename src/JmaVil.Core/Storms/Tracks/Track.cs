using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Times;
using JmaVil.Core.Storms.Motion;

namespace JmaVil.Core.Storms.Tracks;

/// <summary>One storm, followed from frame to frame.</summary>
internal sealed class Track
{
    private readonly List<(Velocity, double)> moves = [];

    private Track(Step first, List<Track> parents) => (Steps, Parents) = ([first], parents);

    /// <summary>The first step's time, and its peak's row and column.</summary>
    public string Id => field ??= $"{Instant.Stamp(Steps[0].Time)}-{Steps[0].Peak.Row}-{Steps[0].Peak.Column}";

    /// <summary>Oldest first.</summary>
    public List<Step> Steps { get; }

    /// <summary>The tracks that it split from, the one with the most overlap first.</summary>
    public List<Track> Parents { get; }

    public Track? MergedInto { get; private set; }

    /// <summary>The times when its area was missing in the frames, oldest first. They may follow its last step.</summary>
    public List<(DateTime From, DateTime To)> Gaps { get; } = [];

    /// <summary>The first step with the highest value.</summary>
    public Step Strongest => Steps.MaxBy(step => step.Max)!;

    /// <summary>The mean motion of its echo; null for one step. Centroids are not used, since they jump at splits and merges.</summary>
    public Velocity? Velocity => moves.Count == 0 ? null : Motion.Velocity.MeanOf(moves);

    /// <summary>The straight distance from its first centroid to its last. Echoes can run through a storm that itself stays.</summary>
    public double TravelKm => Grs80.Distance(Steps[0].Latitude, Steps[^1].Latitude, Steps[^1].Longitude - Steps[0].Longitude);

    /// <summary>
    /// Extends the tracks to the next frame, and returns the track of each storm in that frame. A storm has one track
    /// and a track one storm in a frame, so the links with the most overlap are taken first, and the rest are splits and merges.
    /// </summary>
    public static Track[] Extend(Track[] before, StormCells[] storms, Link[] links)
    {
        var (after, goesOn) = (new Track?[storms.Length], new bool[before.Length]);
        foreach (var (earlier, later, velocity) in links)
        {
            if (!goesOn[earlier] && after[later] is null)
            {
                var (track, step) = (before[earlier], storms[later].Step);
                track.moves.Add((velocity, (step.Time - track.Steps[^1].Time).TotalHours));
                track.Steps.Add(step);
                after[later] = track;
                goesOn[earlier] = true;
            }
        }

        var parents = links.Where(link => after[link.Later] is null).ToLookup(link => link.Later, link => before[link.Earlier]);
        Track[] tracks = [.. after.Select((track, index) => track ?? new Track(storms[index].Step, [.. parents[index]]))];
        foreach (var link in links.Where(link => !goesOn[link.Earlier]))
        {
            before[link.Earlier].MergedInto ??= tracks[link.Later];
        }

        return tracks;
    }

    /// <summary>Adds a gap that ends no earlier than the others, and joins it to one that it meets.</summary>
    public void AddGap(DateTime from, DateTime to)
    {
        if (Gaps.Count > 0 && Gaps[^1].To >= from)
        {
            Gaps[^1] = (Gaps[^1].From, to);
        }
        else
        {
            Gaps.Add((from, to));
        }
    }
}
