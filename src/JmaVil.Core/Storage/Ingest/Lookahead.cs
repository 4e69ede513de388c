using System.Buffers;

namespace JmaVil.Core.Storage.Ingest;

/// <summary>A stream whose next bytes can be looked at first, so that each reader takes exactly its own and leaves the rest.</summary>
internal sealed class Lookahead(Stream stream, CancellationToken cancel) : ForwardStream
{
    private const int PooledLength = 256 * 1024;

    private byte[] held = ArrayPool<byte>.Shared.Rent(PooledLength);
    private int start;
    private int end;
    private long position;
    private Spool? spool;
    private long spooledFrom;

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

            stream.Position = value - spooledFrom;
            (position, start, end) = (value, 0, 0);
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

    /// <summary>Passes over bytes that were peeked.</summary>
    public void Skip(int count) => (start, position) = (start + count, position + count);

    /// <summary>The next bytes, which must be there. They are valid until the next call.</summary>
    public ReadOnlySpan<byte> Take(int count)
    {
        var bytes = Peek(count);
        Skip(bytes.Length);
        return bytes.Length == count ? bytes : throw new EndOfStreamException("Its end is missing.");
    }

    /// <summary>Passes over so many fields of unknown length, each ending with a byte that <paramref name="isLast"/> knows.</summary>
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

    /// <summary>Lets all that is unread be read twice, by spooling it if the stream cannot seek.</summary>
    public async Task MakeSeekableAsync()
    {
        if (!CanSeek)
        {
            var from = position;
            spool = new Spool();
            stream = await spool.CopyAsync(this, cancel);
            (spooledFrom, position, start, end) = (from, from, 0, 0);
        }
    }

    protected override void Dispose(bool disposing)
    {
        spool?.Dispose();
        if (held.Length == PooledLength)
        {
            ArrayPool<byte>.Shared.Return(held);
        }

        (held, start, end) = ([], 0, 0);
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
            (held, start, end) = (target, 0, end - start);
        }

        var count = stream.Read(held.AsSpan(end));
        end += count;
        return count > 0;
    }
}
