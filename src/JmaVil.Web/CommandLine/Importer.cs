using System.Diagnostics;
using JmaVil.Core.Archives;
using JmaVil.Core.Ingest;
using JmaVil.Web.Hosting;

namespace JmaVil.Web.CommandLine;

/// <summary>Carries out <c>--import</c>, showing progress and naming whatever it could not use.</summary>
internal sealed class Importer(Ingester ingester, Settings settings)
{
    private static readonly TimeSpan ProgressInterval = TimeSpan.FromSeconds(1);

    public async Task ImportAsync(IReadOnlyList<string> paths, TextWriter output)
    {
        if (paths.Count == 0)
        {
            return;
        }

        var files = paths.SelectMany(FilesAt).ToList();
        output.WriteLine($"Importing {files.Count:N0} {(files.Count == 1 ? "file" : "files")}");

        var (done, created, unchanged, skipped, rejected) = (0, 0, 0, 0, 0);
        var sinceProgress = Stopwatch.StartNew();
        foreach (var file in files)
        {
            var report = await ingester.IngestFileAsync(file, mayGrow: false, CancellationToken.None);
            created += report.Frames.Count(frame => frame.Outcome != IngestOutcome.Unchanged);
            unchanged += report.Frames.Count(frame => frame.Outcome == IngestOutcome.Unchanged);
            skipped += Print("skipped", report.Skipped, output);
            rejected += Print("rejected", report.Rejected, output);
            if (++done == files.Count || sinceProgress.Elapsed > ProgressInterval)
            {
                output.WriteLine(
                    $"  {done:N0} of {files.Count:N0} files: " +
                    $"{created:N0} new frames, {unchanged:N0} unchanged, {skipped:N0} skipped, {rejected:N0} rejected");
                sinceProgress.Restart();
            }
        }
    }

    private static int Print(string verdict, IReadOnlyList<Refusal> refusals, TextWriter output)
    {
        foreach (var refusal in refusals)
        {
            output.WriteLine($"  {verdict} {refusal.Name}: {refusal.Reason}");
        }

        return refusals.Count;
    }

    private IEnumerable<string> FilesAt(string path) =>
        Directory.Exists(path) ? SourceFiles.Under(path, settings.DataDirectory).Select(file => file.Path).Order(StringComparer.Ordinal)
        : File.Exists(path) ? [path]
        : throw new StartException($"--import: there is no file or folder '{path}' in {Environment.CurrentDirectory}.");
}
