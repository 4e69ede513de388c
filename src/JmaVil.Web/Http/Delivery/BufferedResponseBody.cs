using Microsoft.AspNetCore.Http.Features;

namespace JmaVil.Web.Http.Delivery;

/// <summary>Buffers the start of an answer, so that how it is sent can depend on its size.</summary>
/// <param name="limit">The most bytes that are buffered.</param>
/// <param name="overflow">Gives the stream that takes the whole of a longer answer. The headers are set by then, and not yet sent.</param>
internal sealed class BufferedResponseBody(int limit, Func<Stream> overflow) : MemoryStream
{
    /// <summary>Null while all of the answer is buffered.</summary>
    public Stream? Target { get; private set; }

    public ReadOnlyMemory<byte> Buffered => GetBuffer().AsMemory(0, (int)Length);

    /// <summary>Runs an endpoint with this stream as its response body.</summary>
    public async Task CaptureAsync(HttpContext context, RequestDelegate next)
    {
        var real = context.Features.GetRequiredFeature<IHttpResponseBodyFeature>();
        var buffered = new StreamResponseBodyFeature(this, real);
        context.Features.Set<IHttpResponseBodyFeature>(buffered);
        try
        {
            await next(context);
            await buffered.CompleteAsync();
        }
        finally
        {
            context.Features.Set(real);
        }
    }

    public override async ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default)
    {
        if (Target is null && Length + buffer.Length <= limit)
        {
            Write(buffer.Span);
            return;
        }

        if (Target is null)
        {
            Target = overflow();
            await Target.WriteAsync(Buffered, cancellationToken);
        }

        await Target.WriteAsync(buffer, cancellationToken);
    }

    public override Task WriteAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
        WriteAsync(buffer.AsMemory(offset, count), cancellationToken).AsTask();

    /// <summary>Sends what is still buffered, which is then the whole answer.</summary>
    public async Task ReleaseAsync(HttpContext context)
    {
        if (Target is null && Length > 0)
        {
            if (!HttpMethods.IsHead(context.Request.Method))
            {
                context.Response.ContentLength = Length;
            }

            await context.Response.Body.WriteAsync(Buffered, context.RequestAborted);
        }
    }
}
