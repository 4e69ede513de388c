using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Radar.Times;
using JmaVil.Core.Storage.Archives;
using JmaVil.Core.Storage.Catalog;

namespace JmaVil.Core.Storage.Ingest;

/// <summary>The single entry point for frames, whether they are uploaded, imported, watched or made by the demo.</summary>
internal sealed class Ingester(Archive archive, FrameCatalog catalog, Retention retention, TimeProvider clock)
{
    /// <summary>Raised at the end of each upload or watched file, and for each batch of an import.</summary>
    public event Action<IngestReport>? Finished;

    public ArchiveFileFilter ArchiveFiles { get; } = new(archive);

    public ArrivalGroups Groups { get; } = new();

    /// <summary>Ingests the files of one upload, which share its limits. Valid members are stored even if others are refused.</summary>
    public Task<IngestReport> UploadAsync(
        string uploadName, IAsyncEnumerable<(string Name, Stream Content)> files, bool replace, CancellationToken cancel) =>
        RunSessionAsync(new IngestLimits(isUpload: true), replace ? ReplaceMode.Always : ReplaceMode.Never, mayGrow: false, async session =>
        {
            try
            {
                await foreach (var (name, content) in files.WithCancellation(cancel))
                {
                    await Task.Run(() => session.ReadAsync(name, content), cancel);
                }
            }
            catch (ProblemException problem) when (problem.Code is ProblemCode.UploadTooLarge or ProblemCode.InvalidBody)
            {
                // The rest is not read, and the sender still learns what was stored before.
                await session.RefuseAsync(uploadName, problem);
            }
        }, cancel);

    /// <summary>Ingests one local file, of any size.</summary>
    public Task<IngestReport> IngestFileAsync(string path, bool replace, bool mayGrow, CancellationToken cancel) => RunSessionAsync(
        new IngestLimits(isUpload: false), ForFiles(replace), mayGrow,
        session => Task.Run(() => session.ReadFileAsync(path), cancel), cancel);

    /// <summary>Starts an import of any number of local files. The report comes in batches, so that memory use stays flat.</summary>
    public IngestSession BeginImport(bool replace, Action<IngestReport> onBatchStored) =>
        new(this, new IngestLimits(isUpload: false), ForFiles(replace), onBatchStored + Finished, CancellationToken.None);

    /// <summary>Reads a message, and decides whether it is a frame that this server takes.</summary>
    public IngestItem Validate(Member member, byte[] message)
    {
        FrameMessage? frame = null;
        try
        {
            frame = FrameMessage.Read(message);
            RequireTimely(frame.Entry);
            retention.RequireKept(frame.Entry);
            return new IngestItem(member.Name, frame with { Entry = frame.Entry.ArrivedAs(member.FileName) }, Problem: null);
        }
        catch (ProblemException problem)
        {
            var reasoned = problem.Code == ProblemCode.NothingUsable ? problem.WithReason("otherProduct") : problem;
            return new IngestItem(member.Name, Frame: null, reasoned, frame?.Entry);
        }
    }

    /// <summary>Returns once the frames are durable, and can be served.</summary>
    public async Task<IngestReport> StoreAsync(IReadOnlyList<IngestItem> items, ReplaceMode mode, CancellationToken cancel)
    {
        var frames = items.Select(item => item.Frame).OfType<FrameMessage>().ToList();
        var results = new Queue<StoreResult>();
        if (frames.Count > 0)
        {
            results = new(await archive.StoreAsync(frames, mode, clock, cancel));
            await catalog.RefreshAsync([.. frames.Select(frame => (frame.Entry.Product, frame.Entry.Time))]);
        }

        var report = new IngestReport(mayGrow: false);
        foreach (var (name, frame, problem, refused) in items)
        {
            if (frame is null)
            {
                report.Refuse(name, problem!, refused);
                continue;
            }

            var result = results.Dequeue();
            if (result.Outcome is { } outcome)
            {
                report.Add(frame.Entry, outcome);
            }
            else
            {
                report.Refuse(name, Conflict(result.Before!, mode), frame.Entry);
            }
        }

        return report;
    }

    private static ReplaceMode ForFiles(bool replace) => replace ? ReplaceMode.Forward : ReplaceMode.Never;

    private static ProblemException Conflict(FrameEntry stored, ReplaceMode mode)
    {
        var editions = stored.Product != Product.Rainfall ? "" :
            " On the half hour JMA issues two editions of rainfall with the same header: a quick one, with Aper10min in its name, " +
            $"and then the regular one. The stored frame {stored.Edition switch
            {
                Edition.Quick => "is the quick one",
                Edition.Regular => "is the regular one",
                _ => "came with no name",
            }}.";
        return mode == ReplaceMode.Never
            ? new ProblemException(ProblemCode.FrameConflict, $"Other bytes are stored for {stored}.{editions} " +
                "To put these in their place, upload with replace=true, or import or watch with --replace.")
            : new ProblemException(ProblemCode.NothingUsable, $"A later version of {stored} is stored, and stays.{editions} " +
                "To go back to this one, upload it with replace=true.").WithReason("laterVersionStored");
    }

    private async Task<IngestReport> RunSessionAsync(
        IngestLimits limits, ReplaceMode mode, bool mayGrow, Func<IngestSession, Task> read, CancellationToken cancel)
    {
        var report = new IngestReport(mayGrow);
        try
        {
            await using var session = new IngestSession(this, limits, mode, report.Add, cancel);
            await read(session);
            await session.FinishAsync();
            return report;
        }
        finally
        {
            Finished?.Invoke(report);
        }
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
