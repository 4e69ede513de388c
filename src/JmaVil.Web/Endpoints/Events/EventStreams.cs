using System.Buffers;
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

    /// <summary>Room for the largest upload. A client that falls further behind is cut off, and reconnects.</summary>
    public const int MaxBacklog = 8192;

    private static readonly TimeSpan KeepAliveInterval = TimeSpan.FromSeconds(15);
    private static readonly byte[] KeepAlive = ": keep-alive\n\n"u8.ToArray();

    private readonly Dictionary<HttpContext, (ChannelWriter<byte[]> Queue, Zone Zone)> streams = [];
    private readonly TimeProvider clock;
    private readonly CancellationToken stopping;

    public EventStreams(FrameCatalog catalog, TimeProvider clock, IHostApplicationLifetime lifetime)
    {
        this.clock = clock;
        stopping = lifetime.ApplicationStopping;
        catalog.Arrived += entry => Announce("frame", entry);
        catalog.Removed += entry => Announce("delete", entry);
    }

    public int Count => streams.Count;

    public async Task ExecuteAsync(HttpContext httpContext)
    {
        var queue = Channel.CreateBounded<byte[]>(MaxBacklog);
        lock (streams)
        {
            if (streams.Count >= MaxStreams)
            {
                throw new ProblemException(
                    ProblemCode.Overloaded, $"All {MaxStreams:N0} event streams are taken. Try again shortly, or poll /v1/products.");
            }

            streams[httpContext] = (queue.Writer, httpContext.GetZone() ?? Zone.Utc);
        }

        try
        {
            var response = httpContext.Response;
            response.ContentType = ContentType;
            response.Headers.CacheControl = "no-store";
            response.Headers["X-Accel-Buffering"] = "no";
            if (!HttpMethods.IsHead(httpContext.Request.Method))
            {
                await SendAsync(queue, response, httpContext.RequestAborted);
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

    public void Announce(string kind, FrameEntry entry)
    {
        lock (streams)
        {
            var texts = new Dictionary<Zone, byte[]>();
            foreach (var (context, (queue, zone)) in streams)
            {
                if (!texts.TryGetValue(zone, out var text))
                {
                    text = Format(kind, entry, zone);
                    texts[zone] = text;
                }

                if (!queue.TryWrite(text))
                {
                    context.Abort();
                }
            }
        }
    }

    private static byte[] Format(string kind, FrameEntry entry, Zone zone) => Encoding.UTF8.GetBytes(
        $"event: {kind}\n" +
        $$"""data: {"product":"{{entry.Product}}","time":"{{Instant.Format(entry.Time, zone)}}","revision":"{{entry.Revision}}"}""" +
        "\n\n");

    private async Task SendAsync(Channel<byte[]> queue, HttpResponse response, CancellationToken aborted)
    {
        using var ended = CancellationTokenSource.CreateLinkedTokenSource(aborted, stopping);
        await using var timer = clock.CreateTimer(_ => queue.Writer.TryWrite(KeepAlive), null, KeepAliveInterval, KeepAliveInterval);
        try
        {
            await response.Body.WriteAsync("retry: 2000\n\n"u8.ToArray(), ended.Token);
            while (await queue.Reader.WaitToReadAsync(ended.Token))
            {
                while (response.BodyWriter.UnflushedBytes < 16 * 1024 && queue.Reader.TryRead(out var text))
                {
                    response.BodyWriter.Write(text);
                }

                await response.BodyWriter.FlushAsync(ended.Token);
            }
        }
        catch (OperationCanceledException)
        {
            // The client has left or the server is stopping. That is how a stream ends.
        }
    }
}
