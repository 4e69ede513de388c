using System.Buffers;
using System.Text;
using System.Text.RegularExpressions;

namespace JmaVil.Core.Storage.Ingest;

/// <summary>Skips the bytes between messages and wrappers: known padding and framing, or stray bytes that must be reported.</summary>
internal static partial class PaddingScanner
{
    private const int Window = 4096;

    /// <summary>No frame is this short, so a shorter run of stray bytes is not reported as damage.</summary>
    private const int HarmlessBytes = 32;

    /// <summary>Blanks, and the marks for the start and the end of a bulletin.</summary>
    private static readonly SearchValues<byte> Blanks = SearchValues.Create(" \t\r\n\u0001\u0003"u8);

    private static readonly SearchValues<byte> NotText =
        SearchValues.Create([.. Enumerable.Range(0, ' ').Select(code => (byte)code).Where(code => !Blanks.Contains(code))]);

    /// <summary>Skips one run of zeros or blanks, or one line of a bulletin's heading.</summary>
    public static bool TrySkipPadding(PeekableStream input)
    {
        var ahead = input.Peek(Window);
        var length = ahead[0] switch
        {
            0 => ahead.IndexOfAnyExcept((byte)0),
            var first when Blanks.Contains(first) => ahead.IndexOfAnyExcept(Blanks),
            _ => BulletinLine().Match(Encoding.Latin1.GetString(ahead[..Math.Min(ahead.Length, 40)])).Length,
        };
        input.Skip(length < 0 ? ahead.Length : length);
        return length != 0;
    }

    /// <summary>Skips to the next message or tar header. The signatures of other formats are too short to trust in unknown data.</summary>
    /// <returns>Whether the bytes may be what is left of a frame, and are not just a note or a record's length.</returns>
    public static bool SkipStray(PeekableStream input)
    {
        var start = input.Position;
        var isText = true;
        var isTruncatedStart = IsTruncatedStart(input.Peek(8));
        while (input.Peek(Window + TarMembers.BlockLength) is { IsEmpty: false } ahead)
        {
            var searched = Math.Min(ahead.Length, Window);
            var length = NextStart(ahead, searched);
            isText &= !ahead[..length].ContainsAny(NotText);
            input.Skip(length);
            if (length < searched)
            {
                break;
            }
        }

        return isTruncatedStart || (!isText && input.Position - start > HarmlessBytes);
    }

    private static bool IsTruncatedStart(ReadOnlySpan<byte> rest) =>
        rest is { Length: > 0 and < 8 } && ("GRIB"u8.StartsWith(rest) || rest.StartsWith("GRIB"u8) || Wrapper.MayStart(rest));

    /// <summary>Where the first message or tar header starts, or else the limit.</summary>
    private static int NextStart(ReadOnlySpan<byte> ahead, int limit)
    {
        var message = FirstStart(ahead, limit, "GRIB"u8, markOffset: 0, MessageExtractor.StartsMessage);
        return FirstStart(ahead, message, "ustar"u8, TarMembers.MarkOffset, TarMembers.IsHeader);
    }

    private static int FirstStart(
        ReadOnlySpan<byte> ahead, int limit, ReadOnlySpan<byte> mark, int markOffset, Func<ReadOnlySpan<byte>, bool> isStart)
    {
        for (var at = 0; at + markOffset < ahead.Length; at++)
        {
            var distance = ahead[(at + markOffset)..].IndexOf(mark);
            at += distance;
            if (distance < 0 || at >= limit)
            {
                break;
            }

            if (isStart(ahead[at..]))
            {
                return at;
            }
        }

        return limit;
    }

    // WMO's framing of a bulletin: a length and format of 10 characters, a sequence number, and an abbreviated heading.
    [GeneratedRegex(@"^(?:[0-9]{8}(?:0[01]|BI)|[0-9]{3,5} ?(?=\r)|[A-Z]{4}(?:[0-9]{2})? [A-Z]{4} [0-9]{6}(?: [A-Z]{3}\b)?)")]
    private static partial Regex BulletinLine();
}
