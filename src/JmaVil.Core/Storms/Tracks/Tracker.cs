using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Runtime.Caching;
using JmaVil.Core.Storage.Catalog;
using JmaVil.Core.Storms.Motion;

namespace JmaVil.Core.Storms.Tracks;

/// <summary>Follows storms through a span. Each frame's storms and each pair's links are cached, so a new frame costs one pair.</summary>
internal sealed class Tracker(FrameCatalog catalog, FrameReader reader) : IDisposable
{
    private readonly BoundedCache<Key, FrameStorms> storms = new(48_000_000);
    private readonly BoundedCache<Key, Link[]> links = new(16_000_000);
    private long pairs;

    /// <summary>How many pairs of frames were computed, and not found in the cache.</summary>
    public long Pairs => Interlocked.Read(ref pairs);

    /// <summary>The frames of the span, and the tracks that ever have a cell in the window, whole, the strongest first.</summary>
    public async Task<(FrameEntry[] Frames, List<Track> Tracks)> FollowAsync(
        Product product, DateTime from, DateTime to, StormRule rule, Window window, CancellationToken cancel)
    {
        while (true)
        {
            var run = catalog[product].RequireBetween(from, to);
            MotionLimits.RequireSpan(run, "tracks take", advice: "Give a later from or an earlier to.");
            FrameEntry[] entries = [.. run];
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
                || await LinkAcrossGapAsync(frame, linked) is not { } acrossGap)
            {
                return null;
            }

            tracks.Add(frame, linked, acrossGap);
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
                (earlier, later) => StormLinker.Between(earlier, last.Storms, later, next.Storms, rule.Threshold, cancel));
        }

        async Task<Link[]?> LinkAcrossGapAsync(FrameStorms next, Link[] linked)
        {
            if (tracks.BeforeLast is not { } first || next.Entry.Time - first.Entry.Time > longestGap)
            {
                return [];
            }

            var linker = new GapLinker(first, tracks.LastLinks, tracks.Last!, linked, next);
            if (!linker.HasBothEnds)
            {
                return [];
            }

            return await FindLinksAsync(
                [first.Entry, tracks.Last!.Entry, next.Entry],
                (earlier, later) => linker.FindLinks(earlier, later, rule.Threshold, cancel));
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
