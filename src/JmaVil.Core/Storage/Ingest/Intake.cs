using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Storage.Archives;

namespace JmaVil.Core.Storage.Ingest;

/// <summary>
/// One upload, watched file or import on its way in. Frames are stored in batches that share one sync of the disk, and the next batch
/// is read while one is written. All is reported in the order in which it came, and no frame before it is durable.
/// </summary>
internal sealed class Intake(
    Ingester ingester, IngestLimits limits, Replacing replacing, Action<IngestReport> settled, CancellationToken cancel) : IAsyncDisposable
{
    private const int BatchBytes = 16 << 20;
    private const int BatchMembers = 250;

    private List<Arrival> batch = [];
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
            if (ingester.OwnFiles.Include(path))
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

    public Task RefuseAsync(string name, ProblemException problem) => AddAsync(new Arrival(name, Frame: null, problem));

    /// <summary>Returns once all that was read is stored and reported.</summary>
    public async Task FinishAsync()
    {
        await StoreBatchAsync();
        await writing;
    }

    /// <summary>After a fault, no write is left running behind the caller's back.</summary>
    public async ValueTask DisposeAsync()
    {
        await writing.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        group?.Dispose();
    }

    private Task TakeAsync(Member member, byte[] message)
    {
        Advanced?.Invoke();
        var arrival = ingester.Admit(member, message);
        if (arrival.Frame is not null)
        {
            limits.CountFrame();
        }

        return AddAsync(arrival);
    }

    private async Task AddAsync(Arrival arrival)
    {
        batch.Add(arrival);
        batchBytes += arrival.Frame?.Bytes.Length ?? 0;
        if (batchBytes >= BatchBytes || batch.Count >= BatchMembers)
        {
            await StoreBatchAsync();
        }
    }

    /// <summary>Waits for the batch before, and only starts to store this one.</summary>
    private async Task StoreBatchAsync()
    {
        await writing;
        group ??= ingester.Groups.Begin();
        var full = batch;
        (batch, batchBytes) = ([], 0);
        writing = Task.Run(async () => settled(await ingester.StoreAsync(full, replacing, cancel)), cancel);
    }
}

/// <summary>A member that was read: a frame to store, or else the problem with it, and the frame if a sound one was refused.</summary>
internal sealed record Arrival(string Name, FrameMessage? Frame, ProblemException? Problem, FrameEntry? Refused = null);
