using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Runtime.Caching;
using JmaVil.Core.Storage.Catalog;
using JmaVil.Core.Storage.Ingest;
using JmaVil.Web.Http.Queries;

namespace JmaVil.Web.Http.Delivery;

/// <summary>
/// Lets programs open an answer as they would a file on a web server: with a length, in ranges, and under If-Range. What was made
/// for a HEAD or a range is kept for the ranges that follow, for as long as it would come out the same.
/// </summary>
internal sealed class Downloads(FrameCatalog catalog) : IDisposable
{
    /// <summary>Room for the largest extract as CSV.</summary>
    private const long KeptBytes = 1L << 30;

    /// <summary>Each file counts as at least this, which bounds the open files, and those in memory, to 128.</summary>
    private const long MinEntryBytes = KeptBytes / 128;

    private const int KeptInMemoryBytes = 256 << 10;

    /// <summary>A longer answer to a plain GET is streamed as it is made.</summary>
    private const int BufferedBytes = 4 << 20;

    private readonly BoundedCache<string, Lease<CachedDownload>> kept = new(KeptBytes, onEvicted: file => file.Dispose());
    private readonly ConcurrentDictionary<string, Task> making = [];
    private readonly ConditionalWeakTable<Timeline, string> versions = [];
    private long made;

    /// <summary>How many files were made to be kept.</summary>
    public long Made => Interlocked.Read(ref made);

    public RequestDelegate Around(RequestDelegate answer) => context =>
        context.Request.Headers.Range.Count > 0 || HttpMethods.IsHead(context.Request.Method)
            ? AnswerInPartAsync(context, answer)
            : AnswerWholeAsync(context, answer);

    public void Dispose() => kept.Dispose();

    private static string KeyOf(HttpContext context, string state) => $"{state}{context.Request.Path}{context.Request.QueryString}";

    private static bool IsFromFrame(HttpContext context) => context.GetEndpoint()!.Metadata.GetMetadata<FrameAnswers>() is not null;

    private static async Task AnswerWholeAsync(HttpContext context, RequestDelegate answer)
    {
        var client = context.Response.Body;
        context.Response.Headers.AcceptRanges = "bytes";
        using var body = new BufferedResponseBody(BufferedBytes, () => client);
        await body.CaptureAsync(context, answer);
        if (body.Target is null && context.Response.StatusCode == StatusCodes.Status200OK)
        {
            using var file = await CachedDownload.OfAsync(context.Response, body);
            await file.SendAsync(context);
        }
        else
        {
            await body.ReleaseAsync(context);
        }
    }

    private async Task AnswerInPartAsync(HttpContext context, RequestDelegate answer)
    {
        using var file = await FindOrMakeAsync(KeyOf(context, StateOf(context)), context, answer);
        if (file is not null)
        {
            await file.Value.SendAsync(context);
        }
    }

    /// <summary>
    /// What the file depends on. A route that is drawn from a frame tells that in its ETag, without opening the frame, so its files
    /// outlast the arrival of other frames. Any other file may depend on all frames.
    /// </summary>
    private string StateOf(HttpContext context) => context.GetEndpoint()!.Metadata.GetMetadata<FrameAnswers>()?.CurrentTag(context)
        ?? string.Concat(Product.All.Select(product => versions.GetValue(catalog[product], _ => $"{Guid.NewGuid():N}")));

    /// <summary>Ranges that come together wait for the first of them to make the file.</summary>
    private async Task<Lease<CachedDownload>?> FindOrMakeAsync(string key, HttpContext context, RequestDelegate answer)
    {
        var turn = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        while (making.GetOrAdd(key, turn.Task) is var other && other != turn.Task)
        {
            await other.WaitAsync(context.RequestAborted);
        }

        try
        {
            return kept.Find(key)?.TryShare() ?? await MakeAsync(key, context, answer);
        }
        finally
        {
            making.TryRemove(key, out _);
            turn.SetResult();
        }
    }

    /// <summary>Null if the answer is a 304. The routes write their whole body for a HEAD too.</summary>
    private async Task<Lease<CachedDownload>?> MakeAsync(string key, HttpContext context, RequestDelegate answer)
    {
        using var body = new BufferedResponseBody(KeptInMemoryBytes, SpillBuffer.CreateFile);
        CachedDownload? file = null;
        try
        {
            await body.CaptureAsync(context, answer);
            context.RequestAborted.ThrowIfCancellationRequested();
            if (context.Response.StatusCode == StatusCodes.Status200OK)
            {
                file = await CachedDownload.OfAsync(context.Response, body);
            }
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new ProblemException(
                ProblemCode.DiskFull, "The server's temporary folder is full or unwritable. Download the file whole.", exception);
        }
        finally
        {
            if (file is null)
            {
                body.Target?.Dispose();
            }
        }

        if (file is null)
        {
            return null;
        }

        // Another frame may have been chosen by now than the one that the key names.
        var lease = new Lease<CachedDownload>(file);
        var isAsKeyed = !IsFromFrame(context) || key == KeyOf(context, context.Response.Headers.ETag.ToString());
        if (isAsKeyed && file.Length <= KeptBytes)
        {
            Interlocked.Increment(ref made);
            kept.Add(key, lease.TryShare()!, Math.Max(file.Length, MinEntryBytes));
        }

        return lease;
    }
}
