using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Storage.Archives;

namespace JmaVil.Core.Storage.Ingest;

/// <summary>
/// The ingest of one upload, watched file or import. Frames are stored in batches that share one disk sync, and the next batch is read
/// while the last is written. Members are reported in input order, and a frame only once it is durable.
/// </summary>
internal sealed class IngestSession(
    Ingester ingester, IngestLimits limits, ReplaceMode mode, Action<IngestReport> onBatchStored, CancellationToken cancel)
    : IAsyncDisposable
{
    private const int BatchBytes = 16 << 20;
    private const int BatchMembers = 250;

    private List<IngestItem> batch = [];
    private long batchBytes;
    private Task writing = Task.CompletedTask;
    private IDisposable? group;

    /// <summary>Raised on the reading thread, after each message.</summary>
    public event Action? Advanced;

    /// <summary>Reads one file's content. That blocks the thread, and may take long.</summary>
    /// <exception cref="ProblemException">The archive failed, or the content is past a limit and the rest of it was not read.</exception>
    public Task ReadAsync(string name, Stream content) => new Unwrapper(limits, TakeAsync, RefuseAsync, cancel).UnwrapAsync(name, content);

    /// <summary>Reads a user's file. One that cannot be read is reported as rejected.</summary>
    public async Task ReadFileAsync(string path, Action<Stream>? opened = null)
    {
        try
        {
            if (ingester.ArchiveFiles.Matches(path))
            {
                await RefuseAsync(UserText.Escape(path), new ProblemException(
                    ProblemCode.NothingUsable, "It is a file of an archive. To move an archive's frames, use --export."));
                return;
            }

            await using var file = SourceFiles.Open(path);
            opened?.Invoke(file);
            await ReadAsync(path, file);
        }
        catch (Exception exception)
            when (exception is IOException or UnauthorizedAccessException or ProblemException { Code: ProblemCode.UploadTooLarge })
        {
            await RefuseAsync(UserText.Escape(path), exception as ProblemException ?? SourceFiles.Unreadable(path, exception));
        }
    }

    public Task RefuseAsync(string name, ProblemException problem) => AddAsync(new IngestItem(name, Frame: null, problem));

    /// <summary>Returns once all that was read is stored and reported.</summary>
    public async Task FinishAsync()
    {
        await StoreBatchAsync();
        await writing;
    }

    /// <summary>Waits for the pending write, so that none is still running after a failure.</summary>
    public async ValueTask DisposeAsync()
    {
        await writing.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        group?.Dispose();
    }

    private Task TakeAsync(Member member, byte[] message)
    {
        Advanced?.Invoke();
        var item = ingester.Validate(member, message);
        if (item.Frame is not null)
        {
            limits.CountFrame();
        }

        return AddAsync(item);
    }

    private async Task AddAsync(IngestItem item)
    {
        batch.Add(item);
        batchBytes += item.Frame?.Bytes.Length ?? 0;
        if (batchBytes >= BatchBytes || batch.Count >= BatchMembers)
        {
            await StoreBatchAsync();
        }
    }

    /// <summary>Waits for the previous batch, then starts to store this one in the background.</summary>
    private async Task StoreBatchAsync()
    {
        await writing;
        group ??= ingester.Groups.Begin();
        var full = batch;
        batch = [];
        batchBytes = 0;
        writing = Task.Run(async () => onBatchStored(await ingester.StoreAsync(full, mode, cancel)), cancel);
    }
}

/// <summary>A member that was read: either a frame to store, or a problem. <c>Refused</c> is set if a valid frame was refused.</summary>
internal sealed record IngestItem(string Name, FrameMessage? Frame, ProblemException? Problem, FrameEntry? Refused = null);
