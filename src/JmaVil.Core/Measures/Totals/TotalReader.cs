using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Pieces;
using JmaVil.Core.Storage.Catalog;

namespace JmaVil.Core.Measures.Totals;

/// <summary>
/// Adds up the steps of a span. A rolling total is asked for again at every frame, so it starts from a cached total that has most of
/// the same steps, if there is one, and reads only the steps that differ.
/// </summary>
internal sealed class TotalReader(History history, GridCache cache)
{
    private const int MostRemembered = 64;

    /// <summary>With more steps to add and take away, the days' stored totals are as quick.</summary>
    private const int MostChanges = 288;

    /// <summary>A cached total of this size or more gives way to the next frame's, from which it can be made again.</summary>
    private const long LargeTotalBytes = 12 << 20;

    /// <summary>The last totals of whole grids, some of which the cache may have dropped.</summary>
    private readonly List<(string Revision, Steps Steps, bool WithRain)> recent = [];

    /// <param name="entry">Describes the result.</param>
    /// <param name="steps">The frames to add.</param>
    /// <param name="part">The pieces to add.</param>
    /// <param name="withRain">False to count only the minutes for which each cell was seen.</param>
    /// <param name="cancel">Stops the work.</param>
    /// <param name="isCached">
    /// Whether a total of the whole grid will be cached under the entry's revision, for others to start from.
    /// </param>
    public async Task<TotalGrid> SumAsync(
        FrameEntry entry, Steps steps, GridPart part, bool withRain, CancellationToken cancel, bool isCached = true)
    {
        RequireMinutesFit(steps);
        var totals = new TotalPiece[part.Lattice.Count];
        var changes = StartFromRecent(steps, part, withRain, totals);
        await part.ShareAsync(async (pieces, stopped) =>
        {
            using var batch = new TotalBatch(part.Lattice, totals, pieces, withRain);
            if (changes is not null)
            {
                await AddFramesAsync(changes.Added, sign: 1, batch, stopped);
                await AddFramesAsync(changes.Removed, sign: -1, batch, stopped);
            }
            else
            {
                await AddAsync(steps, batch, stopped);
            }

            batch.Flush();
        }, cancel);

        if (part.IsWhole && isCached)
        {
            if (changes?.Superseded is { } superseded)
            {
                cache.Entries.Remove(superseded);
            }

            lock (recent)
            {
                recent.RemoveRange(0, Math.Max(recent.Count + 1 - MostRemembered, 0));
                recent.Add((entry.Revision, steps, withRain));
            }
        }

        return new TotalGrid(entry, steps.SpanMinutes, totals, cache.Pool);
    }

    /// <summary>Adds all the steps to a batch, whole days from their stored totals where there are any.</summary>
    public async Task AddAsync(Steps steps, TotalBatch batch, CancellationToken cancel)
    {
        var entries = DayTotals.EntriesFor(Lattice.Of(steps.Timeline.Product.Grid), batch.Pieces, batch.WithRain);
        foreach (var days in steps.Candidates.Days.Chunk(History.DaysAtOnce))
        {
            var added = await history.ReadTotalsAsync([.. days.Where(steps.TakesWhole)], entries, (_, set) => batch.TryAddDay(set), cancel);
            foreach (var day in days.Where(day => !added.Contains(day)))
            {
                await AddFramesAsync([.. day.Frames.Where(steps.Includes)], sign: 1, batch, cancel);
            }
        }
    }

    /// <summary>Adds some frames to a batch, oldest first, or with a sign of -1 takes them away.</summary>
    public Task AddFramesAsync(List<FrameEntry> frames, int sign, TotalBatch batch, CancellationToken cancel) =>
        history.ReadStepsAsync(frames, batch.Pieces, (frame, packed) => batch.Add(frame, packed, sign), cancel);

    /// <summary>Only frames whose periods overlap, unlike any of JMA's, can have more minutes than 20 years do.</summary>
    private static void RequireMinutesFit(Steps steps)
    {
        const int limit = 1 << PieceSum.MinuteBits;
        if (steps.Candidates.Days.Sum(day => day.PeriodMinutes) >= limit && steps.CountFrameMinutes() >= limit)
        {
            throw new ProblemException(
                ProblemCode.QueryTooLarge, $"The frames' periods come to over {limit:N0} minutes. Shorten the span.");
        }
    }

    /// <summary>
    /// Copies the pieces of the nearest cached total, if it is of use, and gives the steps that are left to add and remove.
    /// </summary>
    private Changes? StartFromRecent(Steps steps, GridPart part, bool withRain, TotalPiece[] totals)
    {
        List<(string Revision, Steps Steps, bool WithRain)> candidates;
        lock (recent)
        {
            candidates = recent.FindAll(other =>
                (other.Steps.Timeline.Product, other.Steps.Minute, other.WithRain) == (steps.Timeline.Product, steps.Minute, withRain));
        }

        double MinutesApart(Steps other) => Math.Abs((other.From - steps.From).TotalMinutes) + Math.Abs((other.To - steps.To).TotalMinutes);
        candidates.Reverse();
        candidates.RemoveAll(other => MinutesApart(other.Steps) >= steps.SpanMinutes);
        foreach (var other in candidates.OrderBy(other => MinutesApart(other.Steps)))
        {
            using var earlier = cache.Peek<TotalGrid>(other.Revision);
            if (earlier is null)
            {
                continue;
            }

            var added = steps.Except(other.Steps).Take(MostChanges).ToList();
            var removed = other.Steps.Except(steps).Take(MostChanges).ToList();

            // A step that was replaced or deleted can no longer be read, and so cannot be taken away.
            var isAnyGone = removed.Exists(step => steps.Timeline.At(step.Time)?.Revision != step.Revision);
            if (isAnyGone || added.Count + removed.Count >= MostChanges)
            {
                return null;
            }

            foreach (var piece in part.Pieces)
            {
                totals[piece] = earlier.Value.Pieces[piece];
            }

            var isSuperseded = earlier.Value.Bytes >= LargeTotalBytes && other.Steps.To < steps.To
                && other.Steps.SpanMinutes == steps.SpanMinutes;
            return new Changes(added, removed, isSuperseded ? other.Revision : null);
        }

        return null;
    }

    /// <param name="Added">The steps that the cached total lacks.</param>
    /// <param name="Removed">The steps that it has too many.</param>
    /// <param name="Superseded">Its revision, if it is to leave the cache.</param>
    private sealed record Changes(List<FrameEntry> Added, List<FrameEntry> Removed, string? Superseded);
}
