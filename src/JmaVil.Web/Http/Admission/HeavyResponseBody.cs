using System.Buffers;
using System.IO.Pipelines;
using JmaVil.Core.Runtime.Caching;

namespace JmaVil.Web.Http.Admission;

/// <summary>
/// Takes a heavy query's answer, and sends it as fast as the client reads. When the client falls behind, the query waits without its
/// permit. If the server cannot spare its memory meanwhile, the rest goes to a temporary file, which is sent after the query ends.
/// </summary>
internal sealed class HeavyResponseBody(PipeWriter client, HeavyQuery query, ByteLimiter space, CancellationToken cancel) : Stream
{
    /// <summary>Kestrel copies all that it is given, so it is given no more than this at a time.</summary>
    private const int ChunkBytes = 64 * 1024;

    private Task sending = Task.CompletedTask;
    private SpoolFile? rest;

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    public override async ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default)
    {
        for (var offset = 0; offset < buffer.Length; offset += ChunkBytes)
        {
            cancel.ThrowIfCancellationRequested();
            if (rest is null && !sending.IsCompletedSuccessfully && !await query.TryWaitForClientAsync(sending))
            {
                rest = new SpoolFile(space);
            }

            var chunk = buffer.Slice(offset, Math.Min(ChunkBytes, buffer.Length - offset));
            if (rest is null)
            {
                client.Write(chunk.Span);
                sending = client.FlushAsync(cancel).AsTask();
            }
            else
            {
                rest.Append(chunk.Span);
            }
        }
    }

    /// <summary>Returns once the client has taken the whole answer.</summary>
    public async Task SendRestAsync()
    {
        await sending;
        if (rest is not null)
        {
            await rest.Rewind().CopyToAsync(client.AsStream(leaveOpen: true), ChunkBytes, cancel);
        }
    }

    public override Task WriteAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
        WriteAsync(buffer.AsMemory(offset, count), cancellationToken).AsTask();

    /// <summary>Each write has been flushed already.</summary>
    public override Task FlushAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public override void Flush()
    {
    }

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException("It is written asynchronously.");

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        rest?.Dispose();
        base.Dispose(disposing);
    }
}
