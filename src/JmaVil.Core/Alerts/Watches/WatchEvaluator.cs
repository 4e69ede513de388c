using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Radar.Times;
using JmaVil.Core.Runtime.Caching;
using JmaVil.Core.Storage.Archives;
using JmaVil.Core.Storage.Catalog;
using JmaVil.Core.Storage.Ingest;

namespace JmaVil.Core.Alerts.Watches;

/// <summary>Judges the frames that are due, oldest first. Every server may try, and the archive takes the first result.</summary>
internal sealed class WatchEvaluator(
    Archive archive, FrameCatalog catalog, FrameReader frames, Ingester ingester, CellStore cells, RuleEvaluatorCache rules,
    TimeProvider clock) : IDisposable
{
    private readonly SemaphoreSlim semaphore = new(1);
    private DueFrame? secondPass;

    /// <summary>Raised for each notice that this server wrote, once it is durable.</summary>
    public event Action<Notice>? Noticed;

    /// <summary>Raised for a damaged frame or watch, with words for the operator. The others are judged all the same.</summary>
    public event Action<string>? Skipped;

    private DateTime Now => clock.GetUtcNow().UtcDateTime;

    /// <summary>Returns once every frame that was due when it was called is judged.</summary>
    /// <returns>The watches for which the server failed, and why. Their frames stay due, and they hold up no other watch.</returns>
    public async Task<IReadOnlyDictionary<string, Exception>> CatchUpAsync(CancellationToken cancel)
    {
        var failed = new Dictionary<string, Exception>();
        await semaphore.WaitAsync(cancel);
        try
        {
            while (await FindDueAsync(failed.Keys, cancel) is { } due)
            {
                using var frame = await OpenAsync(due, cancel);
                if (frame is null)
                {
                    await archive.DropDueAsync(due, cancel);
                }
                else
                {
                    await TryJudgeAsync(due, frame.Value, failed, cancel);
                }
            }

            return failed;
        }
        finally
        {
            semaphore.Release();
        }
    }

    /// <summary>Has each watch that has gone its stale time without a frame say so, once.</summary>
    public async Task ReportStaleAsync(int? serverMinutes, CancellationToken cancel)
    {
        var now = Now;
        var defaults = Product.All.Select(product => (product.Id, WatchSettings.DefaultStaleMinutes(product, serverMinutes)));
        foreach (var some in (await archive.ListStaleAsync(now, defaults, cancel)).Chunk(Outbox.Batch))
        {
            var notices = new Dictionary<WatchChange, Notice>();
            foreach (var watch in some)
            {
                try
                {
                    var draft = new NoticeDraft(watch, WatchSettings.Of(watch), now);
                    var notice = draft.Add(Notice.Missing, now, isTest: false, places: []);
                    notices[draft.With(isStale: true, watch.State)] = notice;
                }
                catch (InvalidDataException)
                {
                    // A damaged watch can write nothing. It is reported when it is read, and with each frame.
                }
            }

            if (notices.Count > 0)
            {
                foreach (var change in await archive.SaveEachAsync(notices.Keys, cancel))
                {
                    Noticed?.Invoke(notices[change]);
                }
            }
        }
    }

    public void Dispose() => semaphore.Dispose();

    /// <summary>A frame that has just been stored may be one of several that came together, of which another is older.</summary>
    private async Task<DueFrame?> FindDueAsync(IReadOnlyCollection<string> failed, CancellationToken cancel)
    {
        if (await archive.FindOldestDueAsync(failed, cancel) is null)
        {
            return null;
        }

        await ingester.Groups.WaitAsync(cancel);
        return await archive.FindOldestDueAsync(failed, cancel);
    }

    /// <summary>Null if the frame was deleted before its turn, or is damaged.</summary>
    private async Task<Lease<Frame>?> OpenAsync(DueFrame due, CancellationToken cancel)
    {
        try
        {
            // A frame can be due before this server's catalog has heard of it.
            var product = Product.Parse(due.Product);
            if (catalog[product].At(due.Time)?.Revision != due.Revision)
            {
                await catalog.RefreshAsync(product, due.Time);
            }

            return await frames.OpenInPassingAsync(product, due.Time, cancel);
        }
        catch (ProblemException problem) when (problem.Code is ProblemCode.ArchiveDamaged or ProblemCode.UnknownProduct)
        {
            Skipped?.Invoke($"No watch has judged {due.Product} at {Instant.Format(due.Time)}. {problem.ForOperator}");
            return null;
        }
    }

    /// <summary>If a watch changes meanwhile, nothing is written, and the frame stays due.</summary>
    private async Task TryJudgeAsync(DueFrame due, Frame frame, Dictionary<string, Exception> failed, CancellationToken cancel)
    {
        var (rows, now) = (await archive.ListWatchesAsync(due, cancel), Now);
        var (changes, notices, damage, cold) = (new List<WatchChange>(), new List<Notice>(), new List<string>(), new List<string>());

        // A watch that must first read its whole look-back is left for a second pass, so that the others' notices do not wait for it.
        var postponesCold = due != secondPass;
        await rules.PrepareAsync(frame.Entry, cancel);
        foreach (var row in rows.Where(row => !failed.ContainsKey(row.Id)))
        {
            try
            {
                if (await cells.TryOpenAsync(row, cancel) is not { } watch)
                {
                    return;
                }

                if (postponesCold && rules.IsCold(watch, frame.Entry))
                {
                    cold.Add(row.Id);
                    continue;
                }

                var evaluation = await EvaluateAsync(watch, frame, now, cancel);
                if (evaluation.ToChange() is { } change)
                {
                    changes.Add(change);
                    notices.AddRange(evaluation.Notices);
                }
            }
            catch (ProblemException problem) when (problem.Reason == CellStore.DamagedWatch)
            {
                damage.Add($"{problem.Message} It has not judged {frame.Entry}.");
            }
            catch (Exception exception) when (!cancel.IsCancellationRequested && !IsArchiveFault(exception))
            {
                failed[row.Id] = exception;
            }
        }

        if (await archive.TrySettleAsync(due, rows, changes, postponed: [.. failed.Keys, .. cold], now, cancel))
        {
            secondPass = cold.Count > 0 ? due : null;
            foreach (var notice in notices)
            {
                Noticed?.Invoke(notice);
            }

            foreach (var words in damage)
            {
                Skipped?.Invoke(words);
            }
        }
    }

    /// <summary>Such a fault is no one watch's, and ends the round.</summary>
    private static bool IsArchiveFault(Exception exception) =>
        exception is ProblemException { Code: ProblemCode.ArchiveUnavailable or ProblemCode.DiskFull };

    private async Task<WatchEvaluation> EvaluateAsync(OpenWatch watch, Frame frame, DateTime now, CancellationToken cancel)
    {
        var evaluation = new WatchEvaluation(watch, now);
        var laterTimes = new Stack<LateHits>();
        await foreach (var readings in rules.ReadAsync(watch, frame, cancel))
        {
            if (!watch.IsLate(frame.Entry))
            {
                evaluation.Judge(readings);
            }
            else if (readings.Entry.Time == frame.Entry.Time)
            {
                evaluation.JudgeLate(evaluation.FindLateHits(readings));
            }
            else
            {
                laterTimes.Push(evaluation.FindLateHits(readings));
            }
        }

        // The times after a late frame are judged from the last back, so that a place is announced with its newest values.
        foreach (var hits in laterTimes)
        {
            evaluation.JudgeLate(hits);
        }

        return evaluation;
    }
}
