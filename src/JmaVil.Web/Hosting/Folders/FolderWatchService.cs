using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Storage.Archives;
using JmaVil.Core.Storage.Ingest;
using JmaVil.Web.Configuration;

namespace JmaVil.Web.Hosting.Folders;

/// <summary>
/// Implements <c>--watch</c>. No file system says when a writer has finished, so a file is read once it has been unchanged for a moment. If
/// it is invalid then, its writer may only have paused, so it is refused only after a longer quiet period.
/// </summary>
internal sealed partial class FolderWatchService(
    FolderChanges changes, Ingester ingester, Settings settings, TimeProvider clock, ILogger<FolderWatchService> logger)
    : ResilientService(logger)
{
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan QuietPeriod = TimeSpan.FromMilliseconds(400);
    private static readonly TimeSpan LongQuietPeriod = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan RetryInterval = TimeSpan.FromSeconds(10);

    private readonly Dictionary<string, PendingFile> pending = [];
    private readonly long started = clock.GetTimestamp();
    private IDisposable? group;

    private TimeSpan Now => clock.GetElapsedTime(started);

    public override async Task StartAsync(CancellationToken cancellationToken)
    {
        await changes.LoadAsync(cancellationToken);
        await base.StartAsync(cancellationToken);
    }

    /// <summary>
    /// When one loop ends, the other is cancelled. Both are awaited, because either may be writing and the archive closes next.
    /// </summary>
    protected override async Task RunAsync(CancellationToken stopping)
    {
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        Task[] loops = [changes.FollowAsync(ending.Token), FeedAsync(ending.Token)];
        await Task.WhenAny(loops);
        await ending.CancelAsync();
        await Task.WhenAll(loops);
    }

    private async Task FeedAsync(CancellationToken stopping)
    {
        using var ticks = new PeriodicTimer(Tick, clock);
        while (await ticks.WaitForNextTickAsync(stopping))
        {
            var roundStart = Now;
            foreach (var path in changes.Take())
            {
                Check(path, roundStart);
            }

            // The newest first, and only for a while, so that a backlog never delays a fresh frame.
            // Where files replace each other, those that were found together go oldest first, so that the newest stays.
            var due = pending.Values.Where(next => next.Due <= roundStart)
                .OrderByDescending(next => (next.Since, settings.Replace ? -next.File.ModifiedTicks : next.File.ModifiedTicks));
            foreach (var next in due.TakeWhile(_ => Now - roundStart < QuietPeriod))
            {
                if (Check(next.File.Path, Now) == next)
                {
                    group ??= ingester.Groups.Begin();
                    await ReadAsync(next, stopping);
                }
            }

            // Files that were copied together may come due in different rounds, so their group lasts until none is about to.
            if (!pending.Values.Any(next => next.Due <= Now + QuietPeriod))
            {
                group?.Dispose();
                group = null;
            }
        }
    }

    /// <summary>Checks a file, and restarts its quiet period if it has changed.</summary>
    private PendingFile? Check(string path, TimeSpan now)
    {
        if (changes.Unread(path) is not { } file)
        {
            pending.Remove(path);
            return null;
        }

        if (!pending.TryGetValue(path, out var known) || known.File != file)
        {
            pending[path] = new PendingFile(file, Since: now, Due: now + QuietPeriod);
        }

        return pending[path];
    }

    private async Task ReadAsync(PendingFile next, CancellationToken cancel)
    {
        var path = next.File.Path;
        try
        {
            var mayGrow = next.Due < next.Since + LongQuietPeriod;
            var hash = mayGrow ? null : await RefusedFiles.HashAsync(path, cancel);
            var report = await ingester.IngestFileAsync(path, settings.Replace, mayGrow, cancel);
            foreach (var (entry, _) in report.Frames.Where(frame => frame.Outcome != IngestOutcome.Unchanged))
            {
                LogStored(entry);
            }

            if (report.IsProvisional)
            {
                pending[path] = next with { Due = next.Since + LongQuietPeriod };
            }
            else if (report.Problem is { Code: ProblemCode.InvalidBody } unreadable)
            {
                Postpone(next, unreadable);
            }
            else if (Check(path, Now) == next)
            {
                var mayBeUnfinished = report.Problem?.Code is ProblemCode.DamagedMessage or ProblemCode.NothingUsable;
                await changes.MarkReadAsync(next.File, mayBeUnfinished ? hash : null, cancel);
                pending.Remove(path);
                LogLeftOut(path, report);
            }
        }
        catch (ProblemException archiveFault)
        {
            Postpone(next, archiveFault);
        }
        catch (Exception exception) when (!cancel.IsCancellationRequested)
        {
            // One file on which the server fails must not keep the others from being read.
            Postpone(next, new ProblemException(ProblemCode.InternalError, $"Reading threw {exception.GetType().Name}.", exception));
        }
    }

    /// <summary>JMA's bundles often hold products that are not served, so what is skipped beside stored frames is no warning.</summary>
    private void LogLeftOut(string path, IngestReport report)
    {
        var level = report.Problem is null ? LogLevel.Information : LogLevel.Warning;
        foreach (var refusal in report.Rejected.Concat(report.Skipped))
        {
            LogRefused(level, refusal.Name, refusal.Reason);
        }

        if (report.Unlisted > 0)
        {
            LogUnlisted(UserText.Escape(path), report.Unlisted);
        }
    }

    /// <summary>Retries a file later. This is for errors outside the file's content, which may clear without the file changing.</summary>
    private void Postpone(PendingFile next, ProblemException problem)
    {
        if (!next.WasPostponed)
        {
            LogPostponed(UserText.Escape(next.File.Path), problem.ForOperator);
        }

        pending[next.File.Path] = next with { Due = Now + RetryInterval, WasPostponed = true };
    }

    [LoggerMessage(LogLevel.Information, "Stored {Frame}")]
    private partial void LogStored(FrameEntry frame);

    [LoggerMessage("Not taken, until it changes: {Name}: {Reason}")]
    private partial void LogRefused(LogLevel level, string name, string reason);

    [LoggerMessage(LogLevel.Warning, "Not taken: {Path}: {Count} more members, which --import would name.")]
    private partial void LogUnlisted(string path, long count);

    [LoggerMessage(LogLevel.Warning, "Not taken yet, and will be tried again: {Path}: {Reason}")]
    private partial void LogPostponed(string path, string reason);

    /// <summary>A file that has yet to be read: its state, since when it has been unchanged, and when it is due.</summary>
    private sealed record PendingFile(SourceFile File, TimeSpan Since, TimeSpan Due, bool WasPostponed = false);
}
