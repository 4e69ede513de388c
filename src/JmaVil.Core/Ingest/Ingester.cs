using JmaVil.Core.Archives;
using JmaVil.Core.Catalog;
using JmaVil.Core.Frames;
using JmaVil.Core.Times;

namespace JmaVil.Core.Ingest;

/// <summary>The one way in for frames, whether they are uploaded, imported, watched or made by the demo.</summary>
internal sealed class Ingester(Archive archive, FrameCatalog catalog, Retention retention, TimeProvider clock)
{
    /// <summary>Raised at the end of each upload or file.</summary>
    public event Action<IngestReport>? Finished;

    /// <summary>Takes in the files of one upload, which share its limits. Sound members are stored whatever the others are.</summary>
    public async Task<IngestReport> IngestAsync(
        string uploadName, IAsyncEnumerable<(string Name, Stream Content)> files, bool replace, bool mayGrow, CancellationToken cancel)
    {
        var report = new IngestReport(mayGrow);
        var unwrapper = new Unwrapper((name, message) => TakeAsync(name, message, replace, report, cancel), report.Refuse, cancel);
        try
        {
            await foreach (var (name, content) in files.WithCancellation(cancel))
            {
                // Unwrapping reads synchronously, and may take seconds.
                await Task.Run(() => unwrapper.UnwrapAsync(name, content), cancel);
            }
        }
        catch (ProblemException problem) when (problem.Code is ProblemCode.UploadTooLarge or ProblemCode.InvalidBody)
        {
            // The rest is not read, and the sender still learns what was stored before.
            report.Refuse(uploadName, problem);
        }
        finally
        {
            Finished?.Invoke(report);
        }

        return report;
    }

    /// <summary>Takes in one file, which replaces no stored frame.</summary>
    public Task<IngestReport> IngestAsync(string name, Stream content, bool mayGrow, CancellationToken cancel) =>
        IngestAsync(UserText.Escape(name), new[] { (name, content) }.ToAsyncEnumerable(), replace: false, mayGrow, cancel);

    /// <summary>Reads a user's file, leaving others free to write, move or delete it.</summary>
    public async Task<IngestReport> IngestFileAsync(string path, bool mayGrow, CancellationToken cancel)
    {
        try
        {
            await using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
            return await IngestAsync(path, file, mayGrow, cancel);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            var report = new IngestReport(mayGrow);
            report.Refuse(UserText.Escape(path), ProblemException.InvalidBody($"It cannot be read: {UserText.Escape(fault.Message)}"));
            return report;
        }
    }

    private async Task TakeAsync(string name, byte[] message, bool replace, IngestReport report, CancellationToken cancel)
    {
        FrameMessage frame;
        try
        {
            frame = FrameMessage.Read(message);
            frame = frame with { Entry = frame.Entry.ArrivedAs(name) };
            RequireTimely(frame.Entry);
            retention.RequireKept(frame.Entry);
        }
        catch (ProblemException problem)
        {
            report.Refuse(name, problem);
            return;
        }

        if (report.Frames.Count == IngestLimits.Frames)
        {
            throw IngestLimits.Past("5,000 frames");
        }

        var entry = frame.Entry;
        if (await archive.StoreAsync(frame, replace, cancel) is not { } outcome)
        {
            report.Refuse(name, new ProblemException(
                ProblemCode.FrameConflict, $"Other bytes are stored for {entry}. To put these in their place, upload with replace=true."));
            return;
        }

        await catalog.RefreshAsync(entry.Product, entry.Time);
        report.Add(entry, outcome);
    }

    /// <summary>A frame from the future would be "latest" until its time had passed.</summary>
    private void RequireTimely(FrameEntry entry)
    {
        var now = clock.GetUtcNow().UtcDateTime;
        if (entry.Time - now > IngestLimits.AheadOfClock)
        {
            throw new ProblemException(ProblemCode.FutureFrame, $"Section 1, offset 28: {entry} is over an hour ahead of the " +
                $"server's clock, {Instant.Format(now)}. Check the clock, and that the file's time is UTC.");
        }
    }
}
