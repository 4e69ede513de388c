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
/// Lets programs open an answer as they would a file on a web server: with a length, in ranges, and under If-Range. An answer to a
/// HEAD or a range request is cached for the ranges that follow, until the frames behind it change.
/// </summary>
internal sealed class Downloads(FrameCatalog catalog) : IDisposable
{
    /// <summary>Room for the largest extract as CSV.</summary>
    private const long CacheBytes = 1L << 30;

    /// <summary>Each file counts as at least this size, so that at most 128 are open or in memory.</summary>
    private const long MinEntryBytes = CacheBytes / 128;

    private const int InMemoryBytes = 256 << 10;

    /// <summary>A longer answer to a plain GET is streamed as it is made.</summary>
    private const int BufferedBytes = 4 << 20;

    private readonly BoundedCache<string, Lease<CachedDownload>> cache = new(CacheBytes, onEvicted: file => file.Dispose());
    private readonly ConcurrentDictionary<string, Task> pending = [];
    private readonly ConditionalWeakTable<Timeline, string> versions = [];
    private long made;

    /// <summary>How many files have been added to the cache.</summary>
    public long Made => Interlocked.Read(ref made);

    public RequestDelegate Around(RequestDelegate answer) => context =>
        context.Request.Headers.Range.Count > 0 || HttpMethods.IsHead(context.Request.Method)
            ? AnswerRangeAsync(context, answer)
            : AnswerWholeAsync(context, answer);

    public void Dispose() => cache.Dispose();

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

    private async Task AnswerRangeAsync(HttpContext context, RequestDelegate answer)
    {
        using var file = await GetOrCreateAsync(KeyOf(context, StateOf(context)), context, answer);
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

    /// <summary>Concurrent range requests wait for the first of them to create the file.</summary>
    private async Task<Lease<CachedDownload>?> GetOrCreateAsync(string key, HttpContext context, RequestDelegate answer)
    {
        var completion = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        while (pending.GetOrAdd(key, completion.Task) is var other && other != completion.Task)
        {
            await other.WaitAsync(context.RequestAborted);
        }

        try
        {
            return cache.Find(key)?.TryShare() ?? await CreateAsync(key, context, answer);
        }
        finally
        {
            pending.TryRemove(key, out _);
            completion.SetResult();
        }
    }

    /// <summary>Null if the answer is a 304. The routes write their whole body for a HEAD too.</summary>
    private async Task<Lease<CachedDownload>?> CreateAsync(string key, HttpContext context, RequestDelegate answer)
    {
        using var body = new BufferedResponseBody(InMemoryBytes, SpillBuffer.CreateFile);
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

        // A frame may have arrived since the key was made, and the answer would then be of that frame.
        var lease = new Lease<CachedDownload>(file);
        var matchesKey = !IsFromFrame(context) || key == KeyOf(context, context.Response.Headers.ETag.ToString());
        if (matchesKey && file.Length <= CacheBytes)
        {
            Interlocked.Increment(ref made);
            cache.Add(key, lease.TryShare()!, Math.Max(file.Length, MinEntryBytes));
        }

        return lease;
    }
}
