using System.Buffers.Binary;
using System.Text;

namespace JmaVil.Core.Ingest;

/// <summary>
/// Walks a ustar, GNU or pax tar (POSIX.1-2008, pax utility). The base library's reader allocates whatever length
/// an extended header claims, up to 2 GB, before it reads a byte of it.
/// </summary>
internal static class TarMembers
{
    public const int BlockLength = 512;

    public static bool StartsTar(ReadOnlySpan<byte> head) => head.Length >= 262 && head[257..].StartsWith("ustar"u8);

    /// <summary>Each entry's name, and its content if it is a file. That is readable until the next entry is asked for.</summary>
    /// <exception cref="InvalidDataException">A header is damaged.</exception>
    /// <exception cref="EndOfStreamException">The tar is cut short.</exception>
    public static IEnumerable<(string Name, Stream? Content)> In(Stream tar)
    {
        var header = new byte[BlockLength];
        string? nextName = null;
        while (ReadHeader(tar, header))
        {
            var (type, size) = ((char)header[156], NumberIn(header.AsSpan(124, 12)));
            var content = new Member(tar, size);
            if (type is 'L' or 'x')
            {
                var text = new byte[size <= IngestLimits.ListingBytes ? size : throw IngestLimits.Past("8 MB for a tar entry's header")];
                content.ReadExactly(text);
                nextName = type == 'L' ? TextIn(text) : PathIn(TextIn(text)) ?? nextName;
                yield return ("", null);
            }
            else
            {
                yield return (nextName ?? NameIn(header), type is '0' or '\0' or '7' ? content : null);
                nextName = null;
            }

            content.CopyTo(Stream.Null);
            var padding = (int)(-size & (BlockLength - 1));
            tar.ReadExactly(header, 0, padding);
        }
    }

    /// <returns>False at the end, which is a block of zeros or no block at all.</returns>
    private static bool ReadHeader(Stream tar, byte[] header)
    {
        var count = tar.ReadAtLeast(header, BlockLength, throwOnEndOfStream: false);
        if (!header.AsSpan(0, count).ContainsAnyExcept((byte)0))
        {
            return false;
        }

        // The checksum counts its own field as spaces.
        var sum = header.Select((octet, offset) => offset is >= 148 and < 156 ? ' ' : (int)octet).Sum();
        return count == BlockLength && sum == NumberIn(header.AsSpan(148, 8))
            ? true
            : throw new InvalidDataException("An entry's header is incomplete, or its checksum is wrong.");
    }

    /// <summary>Octal digits, or GNU's binary form.</summary>
    private static long NumberIn(ReadOnlySpan<byte> field)
    {
        if (field[0] == 0x80)
        {
            return BinaryPrimitives.ReadInt64BigEndian(field[^8..]) & long.MaxValue;
        }

        var number = 0L;
        foreach (var digit in field.Trim(" \0"u8))
        {
            number = digit is >= (byte)'0' and <= (byte)'7'
                ? (8 * number) + (digit - '0')
                : throw new InvalidDataException("An entry's header has a number that is not octal.");
        }

        return number;
    }

    /// <summary>POSIX keeps the start of a long name in a field that GNU uses otherwise.</summary>
    private static string NameIn(ReadOnlySpan<byte> header) => header[257..].StartsWith("ustar\0"u8) && header[345] != 0
        ? $"{TextIn(header.Slice(345, 155))}/{TextIn(header[..100])}"
        : TextIn(header[..100]);

    /// <summary>A pax header is lines of "length key=value".</summary>
    private static string? PathIn(string records) => records.IndexOf(" path=", StringComparison.Ordinal) is var at and >= 0
        ? records[(at + " path=".Length)..].Split('\n', 2)[0]
        : null;

    private static string TextIn(ReadOnlySpan<byte> field) =>
        Encoding.UTF8.GetString(field.IndexOf((byte)0) is var end and >= 0 ? field[..end] : field);

    private sealed class Member(Stream tar, long length) : ForwardStream
    {
        public override int Read(Span<byte> buffer)
        {
            if (length == 0 || buffer.IsEmpty)
            {
                return 0;
            }

            var count = tar.Read(buffer[..(int)Math.Min(buffer.Length, length)]);
            length -= count;
            return count > 0 ? count : throw new EndOfStreamException($"It ends {length:N0} bytes before the end of a member.");
        }
    }
}
