namespace JmaVil.Core.Ingest;

/// <summary>What a stream that can only be read forward has no use for.</summary>
internal abstract class ForwardStream : Stream
{
    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    public abstract override int Read(Span<byte> buffer);

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override void Flush()
    {
    }
}

/// <summary>Gives back the bytes that were peeked from a stream, and then the rest of it.</summary>
internal sealed class PrefixedStream(ReadOnlyMemory<byte> prefix, Stream rest) : ForwardStream
{
    public override int Read(Span<byte> buffer)
    {
        if (prefix.IsEmpty)
        {
            return rest.Read(buffer);
        }

        var count = Math.Min(prefix.Length, buffer.Length);
        prefix.Span[..count].CopyTo(buffer);
        prefix = prefix[count..];
        return count;
    }
}

/// <summary>Reports the size of each read, to someone who may throw to stop it. It seeks if its source does.</summary>
internal sealed class MeteredStream(Stream source, Action<int> onRead) : ForwardStream
{
    public override bool CanSeek => source.CanSeek;

    public override long Length => source.Length;

    public override long Position { get => source.Position; set => source.Position = value; }

    public override long Seek(long offset, SeekOrigin origin) => source.Seek(offset, origin);

    public override int Read(Span<byte> buffer)
    {
        var count = source.Read(buffer);
        onRead(count);
        return count;
    }
}
