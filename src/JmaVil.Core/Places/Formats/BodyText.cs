using System.Runtime.InteropServices;
using System.Text;
using System.Text.Unicode;

namespace JmaVil.Core.Places.Formats;

/// <summary>Tells from its bytes in which encoding a body is, and whether it is JSON.</summary>
internal static class BodyText
{
    public static readonly Encoding Cp932 = CodePagesEncodingProvider.Instance.GetEncoding(932)!;

    // UTF-32 comes first, because its byte order mark starts with that of UTF-16.
    private static readonly Encoding[] EncodingsWithBom =
        [Encoding.UTF32, new UTF32Encoding(bigEndian: true, byteOrderMark: true), Encoding.Unicode, Encoding.BigEndianUnicode];

    private static readonly Encoding StrictCp932 =
        CodePagesEncodingProvider.Instance.GetEncoding(932, EncoderFallback.ExceptionFallback, DecoderFallback.ReplacementFallback)!;

    public static ArraySegment<byte> ArrayOf(ReadOnlyMemory<byte> body) =>
        MemoryMarshal.TryGetArray(body, out var bytes) ? bytes : body.ToArray();

    public static MemoryStream Open(ReadOnlyMemory<byte> body)
    {
        var bytes = ArrayOf(body);
        return new MemoryStream(bytes.Array!, bytes.Offset, bytes.Count, writable: false);
    }

    /// <summary>The JSON of a body, in any encoding that <see cref="ToUtf8"/> reads; null if it does not start like JSON.</summary>
    public static JsonSlice? AsJson(ReadOnlyMemory<byte> body)
    {
        var text = WideEncodingOf(body.Span) is null ? body : ToUtf8(body);
        if (text.Span.StartsWith(Encoding.UTF8.Preamble))
        {
            text = text[Encoding.UTF8.Preamble.Length..];
        }

        var content = text.Span.Trim(" \t\r\n"u8);
        if (content.IsEmpty)
        {
            throw ProblemException.InvalidBody("The body is empty. Send a file, as with curl --data-binary @FILE.").WithReason("empty");
        }

        // JSON that was copied from a chat or a wiki may still be in its Markdown fence.
        if (content.StartsWith("```"u8) && content.EndsWith("\n```"u8))
        {
            var fenced = text.Trim(" \t\r\n"u8)[content.IndexOf((byte)'\n')..^3].TrimStart(" \t\r\n"u8);
            return fenced.Span is [(byte)'{' or (byte)'[', ..] ? AsJson(fenced) : null;
        }

        // A CSV's title may be in brackets.
        var isArray = content[0] == '[' && (content[^1] == ']' || content[1..].TrimStart(" \t\r\n"u8) is [(byte)'{', ..]);
        if (!isArray && content is not ([(byte)'{', ..] or [(byte)'/', (byte)'/' or (byte)'*', ..]))
        {
            return null;
        }

        return JsonSlice.Parse(Utf8.IsValid(text.Span) ? text : ToUtf8(body));
    }

    /// <summary>
    /// Reads UTF-16 or UTF-8, and what is neither as CP932, which is Excel's in Japan. The result has no byte order mark. It is not a
    /// string, which for the largest list would take twice the body's memory again.
    /// </summary>
    public static ReadOnlyMemory<byte> ToUtf8(ReadOnlyMemory<byte> body)
    {
        var encoding = WideEncodingOf(body.Span) ?? (Utf8.IsValid(body.Span) ? Encoding.UTF8 : Cp932);
        if (body.Span.StartsWith(encoding.Preamble))
        {
            body = body[encoding.Preamble.Length..];
        }

        var text = encoding == Encoding.UTF8 ? body : Transcode(body, encoding);
        if (text.Span.Contains((byte)0) || (encoding == Cp932 && HasUndecodableBytes(text.Span, body)))
        {
            throw ProblemException.InvalidBody("The body is not text in UTF-8, UTF-16 or Shift_JIS. Save it as CSV or GeoJSON in UTF-8.")
                .WithReason("notText");
        }

        return text;
    }

    /// <summary>Detects UTF-16 and UTF-32 by a byte order mark, or else by the zero bytes of ASCII characters.</summary>
    public static Encoding? WideEncodingOf(ReadOnlySpan<byte> body)
    {
        foreach (var encoding in EncodingsWithBom)
        {
            if (body.StartsWith(encoding.Preamble))
            {
                return encoding;
            }
        }

        Span<int> zeros = [0, 0];
        for (var i = 0; i < Math.Min(body.Length, 1024); i++)
        {
            zeros[i % 2] += body[i] == 0 ? 1 : 0;
        }

        return zeros[0] + zeros[1] < 4 ? null : zeros[1] > zeros[0] ? Encoding.Unicode : Encoding.BigEndianUnicode;
    }

    private static ReadOnlyMemory<byte> Transcode(ReadOnlyMemory<byte> body, Encoding encoding)
    {
        // A kanji of two bytes takes three in UTF-8.
        using var text = new MemoryStream(capacity: body.Length / 2 * 3);
        using var source = Encoding.CreateTranscodingStream(Open(body), encoding, Encoding.UTF8);
        source.CopyTo(text);
        return text.GetBuffer().AsMemory(0, (int)text.Length);
    }

    /// <summary>
    /// Only the lenient decoder of CP932 knows the second codes of kanji such as 髙. It writes a middle dot for bytes that mean nothing,
    /// so it then gives more dots than the strict one.
    /// </summary>
    private static bool HasUndecodableBytes(ReadOnlySpan<byte> text, ReadOnlyMemory<byte> body)
    {
        var dots = text.Count("・"u8);
        using var strict = new StreamReader(Open(body), StrictCp932, detectEncodingFromByteOrderMarks: false);
        Span<char> chunk = stackalloc char[1024];
        while (dots > 0 && strict.Read(chunk) is var count and > 0)
        {
            dots -= chunk[..count].Count('・');
        }

        return dots > 0;
    }
}
