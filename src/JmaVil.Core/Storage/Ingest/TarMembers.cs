using System.Buffers.Binary;

namespace JmaVil.Core.Storage.Ingest;

/// <summary>
/// Walks a v7, ustar, GNU or pax tar (POSIX.1-2008, pax utility). The base library's reader allocates whatever length
/// an extended header claims, up to 2 GB, before it reads a byte of it.
/// </summary>
internal static class TarMembers
{
    public const int BlockLength = 512;
    public const int MarkOffset = 257;

    /// <summary>
    /// The oldest tars have no magic string, so a header is recognised by its checksum, which counts its own field as spaces.
    /// </summary>
    public static bool IsHeader(ReadOnlySpan<byte> head)
    {
        if (head.Length < BlockLength || NumberIn(head.Slice(148, 8)) is not (> 0 and var stated))
        {
            return false;
        }

        var sum = 0;
        for (var offset = 0; offset < BlockLength; offset++)
        {
            sum += offset is >= 148 and < 156 ? ' ' : head[offset];
        }

        return sum == stated;
    }

    /// <summary>Whether a block has the ustar magic string. If its checksum fails, it is a damaged header.</summary>
    public static bool HasMark(ReadOnlySpan<byte> head) =>
        head.Length > MarkOffset && head[MarkOffset..] is var mark && (mark.StartsWith("ustar\0"u8) || mark.StartsWith("ustar  \0"u8));

    /// <summary>
    /// Each entry's name, and its content if it is a file. That is readable until the next entry is asked for.
    /// The input is left at the tar's end, or where its damage begins.
    /// </summary>
    /// <exception cref="InvalidDataException">A header is damaged.</exception>
    /// <exception cref="EndOfStreamException">The tar is cut short.</exception>
    public static IEnumerable<(string Name, Stream? Content)> In(PeekableStream tar)
    {
        (string? Name, long? Size) next = default;
        while (TakeHeader(tar) is var (name, type, size))
        {
            var content = new SubStream(tar, type is 'L' or 'x' ? size : next.Size ?? size);
            if (type is 'L' or 'x')
            {
                // GNU's long name and pax's extended header each describe the next entry.
                if (size > IngestLimits.TarHeaderBytes)
                {
                    throw IngestLimits.Past("8 MB for a tar entry's header");
                }

                var text = TextIn(tar.Take((int)size));
                next = type == 'L' ? (text, next.Size) : (ValueIn(text, "path") ?? next.Name, SizeIn(text));
                yield return ("", null);
            }
            else
            {
                // A long link, a global header and a listing of a folder are framing. POSIX has any unknown type read as a file.
                var isFile = content.Length > 0 ? type is not ('K' or 'g' or 'D') : type is '0' or '\0' or '7' && !name.EndsWith('/');
                yield return (next.Name ?? name, isFile ? content : null);
                next = default;
            }

            content.SkipRest();
            tar.Take((int)(-content.Length & (BlockLength - 1)));
        }
    }

    /// <returns>Null at the end, which is zeros. One block of them is enough, unless a member's data follows.</returns>
    private static (string Name, char Type, long Size)? TakeHeader(PeekableStream tar)
    {
        var ahead = tar.Peek(2 * BlockLength);
        if (IsHeader(ahead) && NumberIn(ahead.Slice(124, 12)) is { } size)
        {
            tar.Skip(BlockLength);
            return (NameIn(ahead), (char)ahead[156], size);
        }

        var offset = tar.Position;
        var zeros = ahead.IndexOfAnyExcept((byte)0);
        if (ahead.Length < BlockLength)
        {
            throw new EndOfStreamException($"It has no end mark, so members after byte {offset:N0} may be missing.");
        }

        if (zeros < 0 || (zeros >= BlockLength && IsHeader(ahead[BlockLength..])))
        {
            return null;
        }

        if (IsHeader(ahead) || HasMark(ahead))
        {
            tar.Skip(BlockLength);
        }

        throw new InvalidDataException($"The header at byte {offset:N0} is {(zeros >= BlockLength ? "zeros" : "wrong")}.");
    }

    /// <summary>Octal digits, or GNU's binary form. Null if it is neither.</summary>
    private static long? NumberIn(ReadOnlySpan<byte> field)
    {
        if (field[0] == 0x80)
        {
            return BinaryPrimitives.ReadInt64BigEndian(field[^8..]) & (long.MaxValue >> 1);
        }

        long? number = 0;
        foreach (var digit in field.Trim(" \0"u8))
        {
            number = digit is >= (byte)'0' and <= (byte)'7' ? (8 * number) + (digit - '0') : null;
        }

        return number;
    }

    /// <summary>POSIX keeps the start of a long name in a field that GNU uses otherwise.</summary>
    private static string NameIn(ReadOnlySpan<byte> header) => header[MarkOffset..].StartsWith("ustar\0"u8) && header[345] != 0
        ? $"{TextIn(header.Slice(345, 155))}/{TextIn(header[..100])}"
        : TextIn(header[..100]);

    /// <summary>A member of 8 GB or more has its size here.</summary>
    private static long? SizeIn(string records) =>
        long.TryParse(ValueIn(records, "size"), out var size) && size is >= 0 and < 1L << 62 ? size : null;

    /// <summary>A pax header is lines of "length key=value".</summary>
    private static string? ValueIn(string records, string key)
    {
        foreach (var range in records.AsSpan().Split('\n'))
        {
            if (records.AsSpan(range).TrimStart("0123456789") is var line && line.StartsWith($" {key}=", StringComparison.Ordinal))
            {
                return line[(key.Length + 2)..].ToString();
            }
        }

        return null;
    }

    private static string TextIn(ReadOnlySpan<byte> field) =>
        NameEncoding.Instance.GetString(field.IndexOf((byte)0) is var end and >= 0 ? field[..end] : field);
}
