using System.Text;
using System.Threading.Channels;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Times;
using JmaVil.Core.Storage.Catalog;

namespace JmaVil.Web.Endpoints.Events;

/// <summary>Sends the catalog's changes to each open event stream, through a queue of its own, so none can hold up another.</summary>
internal sealed class EventStreams : IResult
{
    public const string ContentType = "text/event-stream";
    public const int MaxStreams = 1000;

    /// <summary>
    /// Room for the largest upload. Frames that are deleted together take one place in the queue, so a deleted span fits too.
    /// A client that falls further behind is cut off, and reconnects.
    /// </summary>
    public const int MaxBacklog = 8192;

    private static readonly TimeSpan KeepAliveInterval = TimeSpan.FromSeconds(15);
    private static readonly EventBatch KeepAlive = new(Kind: "", Frames: []);

    private readonly Dictionary<HttpContext, ChannelWriter<EventBatch>> streams = [];
    private readonly TimeProvider clock;
    private readonly CancellationToken stopping;

    public EventStreams(FrameCatalog catalog, TimeProvider clock, IHostApplicationLifetime lifetime)
    {
        this.clock = clock;
        stopping = lifetime.ApplicationStopping;
        catalog.Arrived += entry => Announce("frame", entry);
        catalog.Removed += entries => Announce("delete", entries);
    }

    public int Count => streams.Count;

    public async Task ExecuteAsync(HttpContext httpContext)
    {
        var queue = Channel.CreateBounded<EventBatch>(MaxBacklog);
        lock (streams)
        {
            if (streams.Count >= MaxStreams)
            {
                throw new ProblemException(
                    ProblemCode.Overloaded, $"All {MaxStreams:N0} event streams are taken. Try again shortly, or poll /v1/products.");
            }

            streams[httpContext] = queue.Writer;
        }

        try
        {
            var response = httpContext.Response;
            response.ContentType = ContentType;
            response.Headers.CacheControl = "no-store";
            response.Headers["X-Accel-Buffering"] = "no";
            if (!HttpMethods.IsHead(httpContext.Request.Method))
            {
                await SendAsync(queue, response, httpContext.GetZone() ?? Zone.Utc, httpContext.RequestAborted);
            }
        }
        finally
        {
            lock (streams)
            {
                streams.Remove(httpContext);
            }
        }
    }

    public void Announce(string kind, params IReadOnlyList<FrameEntry> frames)
    {
        var batch = new EventBatch(kind, frames);
        lock (streams)
        {
            foreach (var (context, queue) in streams)
            {
                if (!queue.TryWrite(batch))
                {
                    context.Abort();
                }
            }
        }
    }

    private static IEnumerable<string> Format(EventBatch batch, Zone zone) => batch == KeepAlive
        ? [": keep-alive\n\n"]
        : batch.Frames.Select(entry =>
            $"event: {batch.Kind}\n" +
            $$"""data: {"product":"{{entry.Product}}","time":"{{Instant.Format(entry.Time, zone)}}","revision":"{{entry.Revision}}"}""" +
            "\n\n");

    private async Task SendAsync(Channel<EventBatch> queue, HttpResponse response, Zone zone, CancellationToken aborted)
    {
        using var ended = CancellationTokenSource.CreateLinkedTokenSource(aborted, stopping);
        await using var timer = clock.CreateTimer(_ => queue.Writer.TryWrite(KeepAlive), null, KeepAliveInterval, KeepAliveInterval);
        var body = response.BodyWriter;
        try
        {
            await body.WriteAsync("retry: 2000\n\n"u8.ToArray(), ended.Token);
            await foreach (var batch in queue.Reader.ReadAllAsync(ended.Token))
            {
                foreach (var text in Format(batch, zone))
                {
                    Encoding.UTF8.GetBytes(text, body);
                    if (body.UnflushedBytes >= 16 * 1024)
                    {
                        await body.FlushAsync(ended.Token);
                    }
                }

                if (queue.Reader.Count == 0)
                {
                    await body.FlushAsync(ended.Token);
                }
            }
        }
        catch (OperationCanceledException)
        {
            // The client has left or the server is stopping. That is how a stream ends.
        }
    }

    /// <summary>One event for each of some frames. They are formatted only as they are sent, so a long queue takes little memory.</summary>
    private sealed record EventBatch(string Kind, IReadOnlyList<FrameEntry> Frames);
}
