using System.Buffers;

namespace JmaVil.Core.Storage.Ingest;

/// <summary>A stream that can peek at its next bytes, so that each format's reader consumes only its own data.</summary>
internal sealed class PeekableStream(Stream stream, CancellationToken cancel) : ForwardStream
{
    private const int PooledLength = 256 * 1024;

    private byte[] held = ArrayPool<byte>.Shared.Rent(PooledLength);
    private int start;
    private int end;
    private long position;
    private SpillBuffer? spill;
    private long spillOffset;

    public override bool CanSeek => stream.CanSeek;

    public override long Position
    {
        get => position;
        set
        {
            if (value - position >= -start && value - position <= end - start)
            {
                Skip((int)(value - position));
                return;
            }

            stream.Position = value - spillOffset;
            position = value;
            start = 0;
            end = 0;
        }
    }

    /// <summary>The next bytes, or fewer at the end of the stream. They stay unread, and are valid until the next call.</summary>
    public ReadOnlySpan<byte> Peek(int count) => PeekMemory(count).Span;

    public ReadOnlyMemory<byte> PeekMemory(int count)
    {
        while (end - start < count && TryReadMore())
        {
        }

        return held.AsMemory(start, Math.Min(count, end - start));
    }

    /// <summary>Consumes bytes that were peeked.</summary>
    public void Skip(int count)
    {
        start += count;
        position += count;
    }

    /// <summary>The next bytes, which must be there. They are valid until the next call.</summary>
    public ReadOnlySpan<byte> Take(int count)
    {
        var bytes = Peek(count);
        Skip(bytes.Length);
        return bytes.Length == count ? bytes : throw new EndOfStreamException("Its end is missing.");
    }

    /// <summary>Skips a number of variable-length fields. <paramref name="isLast"/> recognises the last byte of each.</summary>
    public void SkipPast(long fields, Func<byte, bool> isLast)
    {
        while (fields > 0)
        {
            if (isLast(Take(1)[0]))
            {
                fields--;
            }
        }
    }

    public override int ReadByte() => Peek(1).IsEmpty ? -1 : Take(1)[0];

    public override int Read(Span<byte> buffer)
    {
        var count = Math.Min(buffer.Length, Peek(1).IsEmpty ? 0 : end - start);
        Take(count).CopyTo(buffer);
        return count;
    }

    /// <summary>Makes the unread bytes seekable, by copying them to a buffer if the stream cannot seek.</summary>
    public async Task MakeSeekableAsync()
    {
        if (!CanSeek)
        {
            var from = position;
            spill = new SpillBuffer();
            stream = await spill.CopyAsync(this, cancel);
            spillOffset = from;
            position = from;
            start = 0;
            end = 0;
        }
    }

    protected override void Dispose(bool disposing)
    {
        spill?.Dispose();
        if (held.Length == PooledLength)
        {
            ArrayPool<byte>.Shared.Return(held);
        }

        held = [];
        start = 0;
        end = 0;
        base.Dispose(disposing);
    }

    /// <summary>The buffer grows with the bytes that arrive, never by what a header claims.</summary>
    private bool TryReadMore()
    {
        cancel.ThrowIfCancellationRequested();
        if (end == held.Length)
        {
            var target = end - start > held.Length * 3L / 4 ? new byte[held.Length * 2] : held;
            held.AsSpan(start..end).CopyTo(target);
            held = target;
            end -= start;
            start = 0;
        }

        var count = stream.Read(held.AsSpan(end));
        end += count;
        return count > 0;
    }
}
