using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Storage.Archives;
using JmaVil.Core.Storage.Ingest;
using JmaVil.Web.Configuration;

namespace JmaVil.Web.Hosting.Folders;

/// <summary>
/// Carries out <c>--watch</c>. No system says when a writer has finished, so a file is read once it has been still for a
/// moment. If it is faulty then, its writer may only have paused, so it is called bad only after a longer stillness.
/// </summary>
internal sealed partial class FolderWatchService(
    FolderChanges changes, Ingester ingester, Settings settings, TimeProvider clock, ILogger<FolderWatchService> logger)
    : ResilientService(logger)
{
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan Stillness = TimeSpan.FromMilliseconds(400);
    private static readonly TimeSpan LongStillness = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan RetryInterval = TimeSpan.FromSeconds(10);

    private readonly Dictionary<string, Waiting> waiting = [];
    private readonly long started = clock.GetTimestamp();
    private IDisposable? group;

    private TimeSpan Now => clock.GetElapsedTime(started);

    public override async Task StartAsync(CancellationToken cancellationToken)
    {
        await changes.LoadAsync(cancellationToken);
        await base.StartAsync(cancellationToken);
    }

    /// <summary>The end of one loop ends the other. Both are waited for, since either may be writing and the archive closes next.</summary>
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
                Look(path, roundStart);
            }

            // The newest first, and only for a while, so that a backlog never delays a fresh frame.
            // Where files replace each other, those that were found together go oldest first, so that the newest stays.
            var due = waiting.Values.Where(next => next.Due <= roundStart)
                .OrderByDescending(next => (next.Since, settings.Replace ? -next.File.ModifiedTicks : next.File.ModifiedTicks));
            foreach (var next in due.TakeWhile(_ => Now - roundStart < Stillness))
            {
                if (Look(next.File.Path, Now) == next)
                {
                    group ??= ingester.Groups.Begin();
                    await ReadAsync(next, stopping);
                }
            }

            // Files that were copied together may come due in different rounds, so their group lasts until none is about to.
            if (!waiting.Values.Any(next => next.Due <= Now + Stillness))
            {
                group?.Dispose();
                group = null;
            }
        }
    }

    /// <summary>Starts the wait anew if the file has changed.</summary>
    private Waiting? Look(string path, TimeSpan now)
    {
        if (changes.Unread(path) is not { } file)
        {
            waiting.Remove(path);
            return null;
        }

        if (!waiting.TryGetValue(path, out var known) || known.File != file)
        {
            waiting[path] = new Waiting(file, Since: now, Due: now + Stillness);
        }

        return waiting[path];
    }

    private async Task ReadAsync(Waiting next, CancellationToken cancel)
    {
        var path = next.File.Path;
        try
        {
            var mayGrow = next.Due < next.Since + LongStillness;
            var hash = mayGrow ? null : await RefusedFiles.HashAsync(path, cancel);
            var report = await ingester.IngestFileAsync(path, settings.Replace, mayGrow, cancel);
            foreach (var (entry, _) in report.Frames.Where(frame => frame.Outcome != IngestOutcome.Unchanged))
            {
                LogStored(entry);
            }

            if (report.IsProvisional)
            {
                waiting[path] = next with { Due = next.Since + LongStillness };
            }
            else if (report.Problem is { Code: ProblemCode.InvalidBody } unreadable)
            {
                Postpone(next, unreadable);
            }
            else if (Look(path, Now) == next)
            {
                var mayBeUnfinished = report.Problem?.Code is ProblemCode.DamagedMessage or ProblemCode.NothingUsable;
                await changes.MarkReadAsync(next.File, mayBeUnfinished ? hash : null, cancel);
                waiting.Remove(path);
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

    /// <summary>For a fault that is not in the file's content, and may pass without the file changing.</summary>
    private void Postpone(Waiting next, ProblemException problem)
    {
        if (!next.WasPostponed)
        {
            LogPostponed(UserText.Escape(next.File.Path), problem.ForOperator);
        }

        waiting[next.File.Path] = next with { Due = Now + RetryInterval, WasPostponed = true };
    }

    [LoggerMessage(LogLevel.Information, "Stored {Frame}")]
    private partial void LogStored(FrameEntry frame);

    [LoggerMessage("Not taken, until it changes: {Name}: {Reason}")]
    private partial void LogRefused(LogLevel level, string name, string reason);

    [LoggerMessage(LogLevel.Warning, "Not taken: {Path}: {Count} more members, which --import would name.")]
    private partial void LogUnlisted(string path, long count);

    [LoggerMessage(LogLevel.Warning, "Not taken yet, and will be tried again: {Path}: {Reason}")]
    private partial void LogPostponed(string path, string reason);

    /// <summary>A file that is yet to be read: as it has been since one moment, and due to be read at another.</summary>
    private sealed record Waiting(SourceFile File, TimeSpan Since, TimeSpan Due, bool WasPostponed = false);
}
