using JmaVil.Core.Alerts.Watches;
using JmaVil.Core.Storage.Archives;
using JmaVil.Core.Storage.Catalog;
using JmaVil.Core.Storage.Ingest;
using JmaVil.Web.Configuration;

namespace JmaVil.Web.Hosting.CommandLine;

/// <summary>Implements <c>--import</c>. It shows progress, and names each file that it could not use.</summary>
internal sealed class Importer(
    Ingester ingester, Archive archive, FrameCatalog catalog, WatchFile watches, Settings settings, TimeProvider clock)
{
    /// <returns>How many files and members were rejected.</returns>
    public async Task<long> ImportAsync(IReadOnlyList<string> paths, TextWriter output)
    {
        if (paths.Count == 0)
        {
            return 0;
        }

        var skippedPaths = new List<(string Path, ProblemException Reason)>();
        var files = paths.SelectMany(path => FilesAt(path, (other, reason) => skippedPaths.Add((other, reason)))).ToList();
        var watchFiles = files.FindAll(file => Path.GetFileName(file.Path) == WatchFile.Name);
        files.RemoveAll(watchFiles.Contains);
        var totals = new ImportTotals(output);
        await archive.InBulkAsync(async () =>
        {
            await using var progress = new ImportProgress(files, totals, output, clock);
            await using var session = ingester.BeginImport(settings.Replace, totals.Add);
            session.Advanced += progress.Advance;
            foreach (var (path, reason) in skippedPaths)
            {
                await session.RefuseAsync(UserText.Escape(path), reason);
            }

            foreach (var file in files)
            {
                await session.ReadFileAsync(file.Path, progress.Open);
                progress.Close(file);
            }

            await session.FinishAsync();
        });

        output.WriteLine($"  {files.Count:N0} of {files.Count:N0} files: {totals}");
        totals.PrintTimelines(catalog);

        // Watches are imported after the frames, so that they do not judge the frames of their own export again.
        var rejected = totals.Rejected;
        foreach (var file in watchFiles)
        {
            if (!await TryImportWatchesAsync(file.Path, output))
            {
                rejected++;
            }
        }

        return rejected;
    }

    private async Task<bool> TryImportWatchesAsync(string path, TextWriter output)
    {
        var added = new List<string>();
        var kept = new List<string>();
        try
        {
            await watches.ReadAsync(path, settings.Replace, (id, isAdded) => (isAdded ? added : kept).Add(id));
            return true;
        }
        catch (ProblemException problem)
        {
            output.WriteLine($"  rejected {UserText.Escape(path)}: {problem.ForOperator}");
            return false;
        }
        finally
        {
            output.WriteLine($"  {added.Count:N0} watches imported" +
                (kept is [] ? "" : $". These exist already, and stay as they are without --replace: {UserText.List(kept)}"));
        }
    }

    private static IEnumerable<SourceFile> FilesAt(string path, Action<string, ProblemException> onSkipped)
    {
        if (Directory.Exists(path))
        {
            return SourceFiles.Under(path, onSkipped).OrderBy(file => file.Path, StringComparer.Ordinal);
        }

        // A file that the user names is read even if it has no length, since it may be a pipe.
        if (File.Exists(path))
        {
            return [SourceFiles.At(path, (_, _) => { }) ?? new SourceFile(path, Length: 0, ModifiedTicks: 0)];
        }

        throw new StartException(SourceFiles.IsNotUtf8(path)
            ? $"--import {path}: {SourceFiles.Unreadable(path, new FileNotFoundException()).Message}"
            : $"--import: there is no file or folder '{path}' in {Environment.CurrentDirectory}.");
    }
}
