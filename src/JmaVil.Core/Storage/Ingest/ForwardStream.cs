namespace JmaVil.Core.Storage.Ingest;

/// <summary>A stream for reading. It goes forward only, unless a subclass gives it a position.</summary>
internal abstract class ForwardStream : Stream
{
    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    public abstract override int Read(Span<byte> buffer);

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) => new(Read(buffer.Span));

    public void SkipRest()
    {
        Span<byte> scratch = stackalloc byte[16 * 1024];
        while (Read(scratch) > 0)
        {
        }
    }

    public override long Seek(long offset, SeekOrigin origin) =>
        Position = offset + origin switch { SeekOrigin.Begin => 0, SeekOrigin.Current => Position, _ => Length };

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override void Flush()
    {
    }
}

/// <summary>A fixed number of bytes of a stream, from its current position. It can seek if its source can.</summary>
internal sealed class SubStream(Stream source, long length) : ForwardStream
{
    private readonly long start = source.Position;

    public override bool CanSeek => source.CanSeek;

    public override long Length => length;

    public override long Position
    {
        get => source.Position - start;
        set
        {
            if (value < 0)
            {
                throw new InvalidDataException("An offset is negative.");
            }

            source.Position = start + Math.Min(value, length);
        }
    }

    public override int Read(Span<byte> buffer)
    {
        var wanted = (int)Math.Min(buffer.Length, length - Position);
        if (wanted == 0)
        {
            return 0;
        }

        var count = source.Read(buffer[..wanted]);
        return count > 0 ? count : throw new EndOfStreamException($"It ends {length - Position:N0} bytes before the end of a member.");
    }
}

/// <summary>Joins the chunks that an iterator yields into one stream.</summary>
internal sealed class ChunkStream(IEnumerable<ReadOnlyMemory<byte>> pieces) : ForwardStream
{
    private readonly IEnumerator<ReadOnlyMemory<byte>> next = pieces.GetEnumerator();
    private ReadOnlyMemory<byte> piece;

    public override int Read(Span<byte> buffer)
    {
        while (piece.IsEmpty && next.MoveNext())
        {
            piece = next.Current;
        }

        var count = Math.Min(piece.Length, buffer.Length);
        piece.Span[..count].CopyTo(buffer);
        piece = piece[count..];
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        next.Dispose();
        base.Dispose(disposing);
    }
}

/// <summary>Passes all that is read to a callback, which may throw to stop the reading. It seeks if its source does.</summary>
internal sealed class MeteredStream(Stream source, Action<ReadOnlySpan<byte>> onRead) : ForwardStream
{
    public override bool CanSeek => source.CanSeek;

    public override long Length => source.Length;

    public override long Position { get => source.Position; set => source.Position = value; }

    public override int Read(Span<byte> buffer)
    {
        var count = source.Read(buffer);
        onRead(buffer[..count]);
        return count;
    }
}
