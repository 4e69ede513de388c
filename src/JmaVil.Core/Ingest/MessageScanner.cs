using System.Buffers.Binary;
using JmaVil.Core.Frames;
using JmaVil.Grib;

namespace JmaVil.Core.Ingest;

/// <summary>Finds the GRIB messages in a stream, whatever stands before, between and after them. It holds one at a time.</summary>
internal sealed class MessageScanner(Stream stream)
{
    private const int IndicatorLength = 16;

    private byte[] buffer = new byte[16 * 1024];
    private int start;
    private int end;

    /// <summary>The distance from the start of the stream to the next unread byte.</summary>
    public long Offset { get; private set; }

    private Span<byte> Unread => buffer.AsSpan(start..end);

    /// <summary>A readme may say "GRIB2", so the word starts a message only if octet 8 is an edition.</summary>
    public static bool StartsMessage(ReadOnlySpan<byte> bytes) => bytes.Length >= 8 && bytes.StartsWith("GRIB"u8) && bytes[7] is 1 or 2;

    /// <summary>The next bytes, or fewer at the end of the stream, which stay unread.</summary>
    public ReadOnlySpan<byte> Peek(int count)
    {
        while (end - start < count && TryReadMore())
        {
        }

        return Unread[..Math.Min(count, end - start)];
    }

    /// <summary>Gives up scanning, for a stream of all that is unread.</summary>
    public Stream Rest() => new PrefixedStream(buffer.AsMemory(start..end), stream);

    public bool MoveToMessage()
    {
        while (Peek(8).Length == 8)
        {
            if (StartsMessage(Unread))
            {
                return true;
            }

            // The last three bytes may be the start of the word.
            Skip(Unread[1..].IndexOf("GRIB"u8) is var next and >= 0 ? next + 1 : Unread.Length - 3);
        }

        return false;
    }

    /// <summary>Takes the message that <see cref="MoveToMessage"/> found.</summary>
    /// <exception cref="ProblemException">It is not whole. Scanning goes on inside it, since its length cannot be trusted.</exception>
    public byte[] TakeMessage()
    {
        var indicator = Peek(IndicatorLength);
        var length = indicator.Length == IndicatorLength && indicator[7] == 2 ? BinaryPrimitives.ReadUInt64BigEndian(indicator[8..]) : 0;
        if (length > IngestLimits.MessageBytes)
        {
            Skip(4);
            throw new ProblemException(
                ProblemCode.UploadTooLarge, $"Section 0, offset 8: a length of {length:N0} bytes is past the limit of 32 MB a message.");
        }

        var message = Peek(Math.Max((int)length, IndicatorLength));
        if (message.Length != (int)length || !message.EndsWith("7777"u8))
        {
            var broken = buffer.AsMemory(start, message.Length);
            Skip(4);
            throw Diagnose(broken);
        }

        Skip(message.Length);
        return message.ToArray();
    }

    private static ProblemException Diagnose(ReadOnlyMemory<byte> broken)
    {
        try
        {
            GribMessage.Parse(broken);
            throw new InvalidOperationException("A message with no end was parsed.");
        }
        catch (GribFormatException fault)
        {
            return FrameMessage.ProblemOf(fault);
        }
    }

    private void Skip(int count)
    {
        start += count;
        Offset += count;
    }

    /// <summary>The buffer grows with the bytes that arrive, never by what a header claims.</summary>
    private bool TryReadMore()
    {
        if (end == buffer.Length)
        {
            var target = Unread.Length > buffer.Length * 3L / 4 ? new byte[buffer.Length * 2] : buffer;
            Unread.CopyTo(target);
            (buffer, start, end) = (target, 0, end - start);
        }

        var count = stream.Read(buffer.AsSpan(end));
        end += count;
        return count > 0;
    }
}
