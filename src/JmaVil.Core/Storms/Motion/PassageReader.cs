using System.Runtime.CompilerServices;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Runtime.Caching;
using JmaVil.Core.Storage.Catalog;

namespace JmaVil.Core.Storms.Motion;

/// <summary>Gives what was crossed between consecutive frames. Each pair's result is cached by the frames' revisions.</summary>
internal sealed class PassageReader(FrameReader reader, MemoryBudget memory) : IDisposable
{
    private readonly BoundedCache<string, Passage> passages = new(memory.PassageCacheBytes);
    private long pairs;

    /// <summary>How many pairs of frames were computed, and not found in the cache.</summary>
    public long Pairs => Interlocked.Read(ref pairs);

    /// <summary>The passages of a run, oldest first, each with the frame that it ends at.</summary>
    /// <exception cref="ProblemException">A frame is damaged, or has changed (see <see cref="History.IsChange"/>).</exception>
    public async IAsyncEnumerable<(FrameEntry Later, Passage Passage)> ReadAsync(
        FrameRun run, [EnumeratorCancellation] CancellationToken cancel)
    {
        using var frames = new RecentFrames(reader, cancel);
        async Task<Frame> OpenAsync(FrameEntry entry) => await frames.OpenAsync(entry) ?? throw History.Changed(entry);

        foreach (var (earlier, later) in run.Zip(run.Skip(1)))
        {
            cancel.ThrowIfCancellationRequested();
            if (!MayHavePassage(earlier, later))
            {
                continue;
            }

            var key = earlier.Revision + later.Revision;
            if (passages.Find(key) is not { } passage)
            {
                passage = Passage.Between(await OpenAsync(earlier), await OpenAsync(later), cancel);
                passages.Add(key, passage, passage.Bytes);
                Interlocked.Increment(ref pairs);
            }

            yield return (later, passage);
        }
    }

    public void Dispose() => passages.Dispose();

    /// <summary>
    /// At most one frame may be absent between the two, and the later must have a core that can have come from the earlier.
    /// </summary>
    private static bool MayHavePassage(FrameEntry earlier, FrameEntry later) =>
        (later.Time - earlier.Time).TotalMinutes <= 2 * later.Product.PeriodMinutes
        && earlier.Max > 0 && later.Max >= CoreMatcher.ThresholdOf(later.Product);
}
