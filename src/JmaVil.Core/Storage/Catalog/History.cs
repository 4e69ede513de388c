using System.Runtime.CompilerServices;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Pieces;
using JmaVil.Core.Storage.Archives;
using JmaVil.Core.Storage.Summaries;

namespace JmaVil.Core.Storage.Catalog;

/// <summary>
/// Reads long spans cheaply: a few pieces of each day's summary, and of the frames only where the summary does not settle a question.
/// All that it gives has been checked against the run of frames that was asked about.
/// </summary>
internal sealed class History(FrameCatalog catalog, Archive archive)
{
    /// <summary>Summaries are read so many days at a time, which spreads the cost of a statement and bounds what is kept of them.</summary>
    public const int DaysAtOnce = 32;

    /// <summary>Raised for a day whose summary fails its checksum. The day is then read from its frames.</summary>
    public event Action<Day>? SummaryDamaged;

    /// <summary>Asks a question again for as long as frames change beneath it.</summary>
    public static async Task<T> AskAsync<T>(Func<Task<T>> question)
    {
        while (true)
        {
            try
            {
                return await question();
            }
            catch (ProblemException problem) when (IsChange(problem))
            {
                // The catalog knows of the change by now.
            }
        }
    }

    /// <summary>Each day, with what <paramref name="look"/> found in its summary; null for a day that has none.</summary>
    /// <param name="run">Days that follow one another in a timeline.</param>
    /// <param name="pieces">The pieces to read.</param>
    /// <param name="layersOf">The layers to read of a day.</param>
    /// <param name="look">Must not keep the summary.</param>
    /// <param name="cancel">Stops the work.</param>
    public async IAsyncEnumerable<(Day Day, T? Found)> LookAsync<T>(
        IEnumerable<Day> run, int[] pieces, Func<Day, Layers> layersOf, Func<Day, Summary, T> look,
        [EnumeratorCancellation] CancellationToken cancel)
        where T : class
    {
        foreach (var days in InBatches(run, layersOf))
        {
            cancel.ThrowIfCancellationRequested();
            var (found, product, layers) = (new T?[days.Count], days[0].Product, layersOf(days[0]));
            if (layers != Layers.None && days.Exists(day => day.MayHaveSummary))
            {
                var entries = Summary.EntriesFor(Lattice.Of(product.Grid), pieces, layers);
                var request = new PieceRequest(product, days[0].End, days[^1].End, entries) { Source = PieceSource.Summaries };
                await archive.ReadPiecesAsync(request, (end, revision, set) =>
                {
                    if (days.FindIndex(day => day.End == end) is var index and >= 0 && IsSummaryOf(days[index], revision, set))
                    {
                        found[index] = look(days[index], new Summary(set, layers));
                    }

                    return true;
                }, cancel);
            }

            for (var index = 0; index < days.Count; index++)
            {
                yield return (days[index], found[index]);
            }
        }
    }

    /// <summary>Hands over some entries of the stored totals of those days that have them.</summary>
    /// <returns>The days for which <paramref name="take"/> returned true.</returns>
    public async Task<HashSet<Day>> ReadTotalsAsync(List<Day> days, int[] entries, Func<Day, PieceSet, bool> take, CancellationToken cancel)
    {
        var taken = new HashSet<Day>();
        if (days.Count > 0)
        {
            var request = new PieceRequest(days[0].Product, days[0].End, days[^1].End, entries) { Source = PieceSource.Totals };
            await archive.ReadPiecesAsync(request, (end, revision, set) =>
            {
                if (days.Find(day => day.End == end) is { } day && !taken.Contains(day) && IsSummaryOf(day, revision, set)
                    && take(day, set))
                {
                    taken.Add(day);
                }

                return true;
            }, cancel);
        }

        return taken;
    }

    /// <summary>Hands over some pieces of a day's frames, oldest first, until <paramref name="take"/> returns false.</summary>
    /// <param name="day">The frames.</param>
    /// <param name="pieces">The pieces.</param>
    /// <param name="floor">Frames whose highest value is below it are passed over.</param>
    /// <param name="take">Receives each frame's pieces.</param>
    /// <param name="cancel">Stops the work.</param>
    public Task ReadAsync(Day day, int[] pieces, double? floor, Func<FrameEntry, PieceSet, bool> take, CancellationToken cancel) =>
        ReadAsync([.. day.Frames.Where(frame => floor is null || frame.Max >= floor || frame.IsDamaged)], pieces, floor, take, cancel);

    /// <summary>The same for any frames of one product, oldest first. Those between them are read too, so they should be few.</summary>
    public async Task ReadAsync(
        IReadOnlyList<FrameEntry> frames, int[] pieces, double? floor, Func<FrameEntry, PieceSet, bool> take, CancellationToken cancel,
        bool withWholeTables = false)
    {
        var due = new Queue<FrameEntry>(frames);
        if (due.Count > 0)
        {
            var (first, product) = (frames[0].Time, frames[0].Product);
            var isHourly = frames.All(frame => (frame.Time - first).Ticks % TimeSpan.TicksPerHour == 0);
            var request = new PieceRequest(product, first, frames[^1].Time, pieces)
            {
                Floor = floor,
                IsHourly = isHourly,
                HeadLength = withWholeTables ? MessageHead.Length : 0,
            };
            await archive.ReadPiecesAsync(request, (time, revision, set) =>
            {
                if (time != due.Peek().Time || revision != due.Peek().Revision)
                {
                    // An earlier frame has arrived since the question was asked, and is no part of it.
                    return time < due.Peek().Time;
                }

                if (!take(due.Dequeue(), set.IsSound ? set : throw Archive.Damaged(product, time)))
                {
                    due.Clear();
                }

                return due.Count > 0;
            }, cancel);
        }

        if (due.TryPeek(out var gone))
        {
            await catalog.RefreshAsync(gone.Product, gone.Time);
            throw catalog[gone.Product].At(gone.Time) == gone ? Archive.Damaged(gone.Product, gone.Time) : Changed(gone);
        }
    }

    /// <summary>The same for frames that may lie far apart, as the steps that enter and leave a rolling total do.</summary>
    public async Task ReadStepsAsync(List<FrameEntry> frames, int[] pieces, Action<FrameEntry, PieceSet> take, CancellationToken cancel)
    {
        for (int first = 0, end; first < frames.Count; first = end)
        {
            end = first + 1;
            while (end < frames.Count && frames[end].PeriodStart <= frames[end - 1].Time)
            {
                end++;
            }

            await ReadAsync(frames[first..end], pieces, floor: null, (frame, packed) =>
            {
                take(frame, packed);
                return true;
            }, cancel);
        }
    }

    /// <summary>The problem for a frame that was replaced or deleted after a question was asked, and before it was read.</summary>
    public static ProblemException Changed(FrameEntry frame) =>
        new(ProblemCode.ArchiveUnavailable, $"{frame} changed while it was being read. Try again.", new FramesChangedException());

    /// <summary>Whether a problem is one of <see cref="Changed"/>, so that the question may be asked again.</summary>
    public static bool IsChange(ProblemException problem) => problem.InnerException is FramesChangedException;

    /// <summary>The days of a batch need the same layers.</summary>
    private static IEnumerable<List<Day>> InBatches(IEnumerable<Day> days, Func<Day, Layers> layersOf)
    {
        List<Day> batch = [];
        foreach (var day in days)
        {
            if (batch.Count == DaysAtOnce || (batch.Count > 0 && layersOf(day) != layersOf(batch[0])))
            {
                yield return batch;
                batch = [];
            }

            batch.Add(day);
        }

        if (batch.Count > 0)
        {
            yield return batch;
        }
    }

    private bool IsSummaryOf(Day day, string? revision, PieceSet set)
    {
        if (!day.MayHaveSummary || revision != day.Revision)
        {
            return false;
        }

        var isSound = set.IsSound;
        if (!isSound)
        {
            SummaryDamaged?.Invoke(day);
        }

        return isSound;
    }

    private sealed class FramesChangedException() : Exception("It was replaced or deleted.");
}
