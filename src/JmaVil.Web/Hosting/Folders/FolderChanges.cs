using System.Collections.Concurrent;
using JmaVil.Core.Storage.Archives;
using JmaVil.Core.Storage.Ingest;
using JmaVil.Web.Configuration;

namespace JmaVil.Web.Hosting.Folders;

/// <summary>
/// Notices the files of the watched folder that differ from when they were last read: at once from the system's events,
/// and by rescans, since network mounts send no events and a busy watcher drops some.
/// </summary>
internal sealed partial class FolderChanges(
    Settings settings, Archive archive, Ingester ingester, TimeProvider clock, ILogger<FolderChanges> logger)
{
    private readonly ConcurrentDictionary<string, SourceFile> read = new();
    private readonly ConcurrentDictionary<string, bool> touched = new();
    private readonly ConcurrentDictionary<string, bool> skippedPaths = new();
    private readonly RefusedFiles refused = new();
    private volatile bool hasLostEvents;

    private string Folder => settings.WatchDirectory!;

    public async Task LoadAsync(CancellationToken cancel)
    {
        foreach (var file in await archive.ListWatchedAsync(cancel))
        {
            read[file.Path] = file;
        }
    }

    public async Task FollowAsync(CancellationToken stopping)
    {
        using var ticks = new PeriodicTimer(settings.RescanInterval, clock);
        while (true)
        {
            // On Windows a watcher whose network share has dropped sends no more events, so after an error another takes its place.
            hasLostEvents = false;
            using var events = Subscribe();
            do
            {
                await RescanAsync(stopping);
                await ticks.WaitForNextTickAsync(stopping);
            }
            while (!hasLostEvents || !Directory.Exists(Folder));
        }
    }

    /// <summary>The paths that may have changed since the last call.</summary>
    public IEnumerable<string> Take() => touched.Keys.Where(path => touched.TryRemove(path, out _));

    /// <summary>The file as it is now; null if it is gone, or the same as when it was read.</summary>
    public SourceFile? Unread(string path)
    {
        try
        {
            var file = SourceFiles.At(path, LogSkippedOnce);
            return file is not null && !WasRead(file) && !ingester.ArchiveFiles.Matches(path) ? file : null;
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            // The file was moved or deleted while it was being looked at. If it is still there, a rescan finds it.
            return null;
        }
    }

    /// <param name="file">The file as it was read.</param>
    /// <param name="refusedHash">For a file that may have been half written, the hash of what it held before it was read.</param>
    /// <param name="cancel">Stops the work.</param>
    public async Task MarkReadAsync(SourceFile file, ulong? refusedHash, CancellationToken cancel)
    {
        await archive.SaveWatchedAsync(file, cancel);
        read[file.Path] = file;
        refused.Remove(file.Path);
        if (refusedHash is { } hash)
        {
            refused.Add(file.Path, hash);
        }
    }

    /// <summary>The path of a drive's root ends with a separator, and no other folder's does.</summary>
    private static bool IsUnder(string path, string folder) =>
        path.StartsWith(Path.EndsInDirectorySeparator(folder) ? folder : folder + Path.DirectorySeparatorChar, StringComparison.Ordinal);

    private bool WasRead(SourceFile file) => read.GetValueOrDefault(file.Path) == file;

    private FileSystemWatcher? Subscribe()
    {
        var watcher = new FileSystemWatcher { IncludeSubdirectories = true, InternalBufferSize = 64 * 1024 };
        watcher.Changed += (_, change) => touched[change.FullPath] = true;
        watcher.Created += (_, change) => Appeared(change.FullPath);
        watcher.Renamed += (_, change) => Appeared(change.FullPath);
        watcher.Error += (_, error) =>
        {
            // A subfolder that may not be read raises an error too, but the watcher goes on with the others.
            if (error.GetException() is not UnauthorizedAccessException)
            {
                hasLostEvents = true;
                Appeared(Folder);
            }
        };
        try
        {
            watcher.Path = Folder;
            watcher.EnableRaisingEvents = true;
            return watcher;
        }
        catch (Exception exception) when (exception is IOException or ArgumentException)
        {
            LogNoEvents(UserText.Escape(exception.Message), settings.RescanInterval.TotalSeconds);
            watcher.Dispose();
            return null;
        }
    }

    /// <summary>A folder that is moved in whole raises no events for its files.</summary>
    private void Appeared(string path)
    {
        touched[path] = true;
        if (Directory.Exists(path))
        {
            _ = Task.Run(() => Scan(path));
        }
    }

    /// <summary>
    /// Logs each skipped path once, for as long as the reason lasts. An empty file is not logged, as it may be about to be written.
    /// </summary>
    private void LogSkippedOnce(string path, ProblemException reason)
    {
        if (reason != SourceFiles.Empty && skippedPaths.TryAdd(path, true))
        {
            LogPassedOver(UserText.Escape(path), reason.Message);
        }
    }

    /// <returns>The files found, and the paths that were passed over.</returns>
    private (HashSet<string> Files, HashSet<string> Others) Scan(string folder)
    {
        var others = new HashSet<string>();
        var files = SourceFiles.Under(folder, (path, reason) =>
        {
            others.Add(path);
            LogSkippedOnce(path, reason);
        });
        foreach (var file in files.Where(file => !WasRead(file)))
        {
            touched[file.Path] = true;
        }

        return ([.. files.Select(file => file.Path)], others);
    }

    private async Task RescanAsync(CancellationToken cancel)
    {
        var known = read.Keys.Where(path => IsUnder(path, Folder));
        var logged = skippedPaths.Keys;
        var (present, others) = await Task.Run(() => Scan(Folder), cancel);
        foreach (var path in logged.Except(others))
        {
            skippedPaths.TryRemove(path, out _);
        }

        foreach (var path in await refused.FindChangedAsync(path => present.Contains(path) && Unread(path) is null, cancel))
        {
            read.TryRemove(path, out _);
            touched[path] = true;
        }

        // An empty folder may be a dropped mount, and an unreadable one may be repaired, so their files are not forgotten.
        var gone = known.Except(present).Where(path => !others.Any(other => path == other || IsUnder(path, other))).ToList();
        if (present.Count == 0 || gone.Count == 0)
        {
            return;
        }

        try
        {
            await archive.DeleteWatchedAsync(gone, cancel);
            foreach (var path in gone)
            {
                read.TryRemove(path, out _);
            }
        }
        catch (ProblemException problem)
        {
            LogScanFailed(UserText.Escape(Folder), problem.Message);
        }
    }

    [LoggerMessage(LogLevel.Warning, "The system sends no file events ({Reason}), so new files are found only every {Seconds} s.")]
    private partial void LogNoEvents(string reason, double seconds);

    [LoggerMessage(LogLevel.Warning, "Passed over: {Path}: {Reason}")]
    private partial void LogPassedOver(string path, string reason);

    [LoggerMessage(LogLevel.Warning, "The scan of {Folder} failed, and will be repeated: {Reason}")]
    private partial void LogScanFailed(string folder, string reason);
}
