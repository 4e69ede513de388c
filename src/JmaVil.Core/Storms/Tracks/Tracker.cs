using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Radar.Times;
using JmaVil.Core.Runtime.Caching;
using JmaVil.Core.Storage.Catalog;

namespace JmaVil.Core.Storms.Tracks;

/// <summary>Follows storms through a span. Each frame's storms and each pair's links are cached, so a new frame costs one pair.</summary>
internal sealed class Tracker(FrameCatalog catalog, FrameReader reader) : IDisposable
{
    private const int MaxHours = 48;

    private readonly BoundedCache<Key, FrameStorms> storms = new(48_000_000);
    private readonly BoundedCache<Key, Link[]> links = new(16_000_000);
    private long pairs;

    /// <summary>How many pairs of frames were worked out.</summary>
    public long Pairs => Interlocked.Read(ref pairs);

    /// <summary>The frames of the span, and the tracks that ever have a cell in the window, whole, the strongest first.</summary>
    public async Task<(FrameEntry[] Frames, List<Track> Tracks)> FollowAsync(
        Product product, DateTime from, DateTime to, StormRule rule, Window window, CancellationToken cancel)
    {
        while (true)
        {
            var entries = Choose(catalog[product], from, to);
            if (await TryFollowAsync(entries, rule, window, cancel) is { } tracks)
            {
                return (entries, tracks);
            }
        }
    }

    public void Dispose()
    {
        storms.Dispose();
        links.Dispose();
    }

    private static FrameEntry[] Choose(Timeline timeline, DateTime from, DateTime to)
    {
        var frames = timeline.Between(from, to);
        if (frames.Count == 0)
        {
            throw timeline.NotFound($"from {Instant.Format(from)} to {Instant.Format(to)}", from);
        }

        if ((frames[^1].Time - frames[0].Time).TotalHours > MaxHours)
        {
            throw new ProblemException(ProblemCode.QueryTooLarge,
                $"The frames from {Instant.Format(frames[0].Time)} to {Instant.Format(frames[^1].Time)} span more than the {MaxHours} " +
                "hours that tracks take. Give a later from or an earlier to.");
        }

        return [.. frames];
    }

    /// <summary>Twice the usual time between frames. That may be less than their period: hourly rainfall comes every 10 minutes.</summary>
    private static TimeSpan LongestGapIn(FrameEntry[] entries)
    {
        var gaps = entries.Zip(entries.Skip(1), (earlier, later) => (later.Time - earlier.Time).TotalMinutes).Order().ToList();
        if (gaps.Count == 0)
        {
            return TimeSpan.Zero;
        }

        var median = gaps[(gaps.Count - 1) / 2];
        return TimeSpan.FromMinutes(2 * Math.Min(median, entries[0].Product.PeriodMinutes));
    }

    /// <summary>Null if one of the frames was replaced or deleted meanwhile.</summary>
    private async Task<List<Track>?> TryFollowAsync(FrameEntry[] entries, StormRule rule, Window window, CancellationToken cancel)
    {
        var longestGap = LongestGapIn(entries);
        var tracks = new TrackBuilder(window);
        using var frames = new RecentFrames(reader, cancel);
        foreach (var entry in entries)
        {
            cancel.ThrowIfCancellationRequested();
            if (await FindStormsAsync(entry) is not { } frame
                || await LinkAsync(frame) is not { } linked
                || await BridgeAsync(frame, linked) is not { } bridged)
            {
                return null;
            }

            tracks.Add(frame, linked, bridged);
        }

        return tracks.Finish();

        async Task<FrameStorms?> FindStormsAsync(FrameEntry entry)
        {
            var key = new Key(entry.Revision, rule);
            var found = storms.Find(key);
            if (found is null && await frames.OpenAsync(entry) is { } frame)
            {
                found = FrameStorms.Find(frame, rule, cancel);
                storms.Add(key, found, found.Bytes);
            }

            return found;
        }

        async Task<Link[]?> LinkAsync(FrameStorms next)
        {
            if (tracks.Last is not { Storms.Length: > 0 } last || next.Storms.Length == 0 || next.Entry.Time - last.Entry.Time > longestGap)
            {
                return [];
            }

            return await FindLinksAsync(
                [last.Entry, next.Entry],
                (earlier, later) => Links.Between(earlier, last.Storms, later, next.Storms, rule.Threshold, cancel));
        }

        async Task<Link[]?> BridgeAsync(FrameStorms next, Link[] linked)
        {
            if (tracks.BeforeLast is not { } first || next.Entry.Time - first.Entry.Time > longestGap)
            {
                return [];
            }

            var bridge = new Bridge(first, tracks.LastLinks, tracks.Last!, linked, next);
            if (!bridge.HasBothEnds)
            {
                return [];
            }

            return await FindLinksAsync(
                [first.Entry, tracks.Last!.Entry, next.Entry],
                (earlier, later) => bridge.FindLinks(earlier, later, rule.Threshold, cancel));
        }

        // The links from the first of some frames to the last, which are cached by the revisions of them all.
        async Task<Link[]?> FindLinksAsync(FrameEntry[] run, Func<Frame, Frame, Link[]> find)
        {
            var key = new Key(Revision.Of(run), rule);
            var found = links.Find(key);
            if (found is null && await frames.OpenAsync(run[0]) is { } earlier && await frames.OpenAsync(run[^1]) is { } later)
            {
                found = find(earlier, later);
                links.Add(key, found, 300 + (24L * found.Length));
                Interlocked.Increment(ref pairs);
            }

            return found;
        }
    }

    private sealed record Key(string Revisions, StormRule Rule);
}
