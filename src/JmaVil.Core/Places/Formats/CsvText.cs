using System.Buffers;
using System.Text;
using nietras.SeparatedValues;

namespace JmaVil.Core.Places.Formats;

/// <summary>Opens text as rows of fields.</summary>
internal static class CsvText
{
    private const byte Quote = (byte)'"', Space = (byte)' ';
    private const int BufferBytes = 16 * 1024;

    private static readonly UTF8Encoding Utf8WithoutBom = new(encoderShouldEmitUTF8Identifier: false);

    /// <summary>The rows that are not blank, of some text in UTF-8.</summary>
    public static IEnumerable<TableRow> Rows(ReadOnlyMemory<byte> text, char separator)
    {
        var quoted = QuoteFieldsWithStrayMarks(text, (byte)separator);
        using var source = new StreamReader(BodyText.Open(quoted), Utf8WithoutBom, detectEncodingFromByteOrderMarks: false, BufferBytes);
        using var reader = new SepReaderOptions(new Sep(separator))
        {
            HasHeader = false,
            DisableColCountCheck = true,
            Unescape = true,
            Trim = SepTrim.Outer,
        }.From(source);
        for (var row = new TableRow(); ReadInto(row, reader);)
        {
            if (row.Filled > 0)
            {
                yield return row;
            }
        }
    }

    private static bool ReadInto(TableRow row, SepReader reader)
    {
        try
        {
            if (!reader.MoveNext())
            {
                return false;
            }
        }
        catch (NotSupportedException)
        {
            throw PlaceLimits.RowTooLong(row.Line + 1);
        }

        var fields = reader.Current;
        row.Restart(fields.LineNumberFrom);
        for (var column = 0; column < fields.ColCount; column++)
        {
            row.Add(fields[column].Span);
        }

        return true;
    }

    /// <summary>
    /// To a spreadsheet, a quotation mark within a field, as in 35°40'52", is text. Sep would take it to open a quotation and read on
    /// into the next fields, so such a field is first quoted as RFC 4180 asks.
    /// </summary>
    private static ReadOnlyMemory<byte> QuoteFieldsWithStrayMarks(ReadOnlyMemory<byte> whole, byte separator)
    {
        ReadOnlySpan<byte> ends = [separator, (byte)'\r', (byte)'\n'];
        var text = whole.Span;
        var quoted = new ArrayBufferWriter<byte>();
        var copied = 0;
        for (var at = 0; NextQuote(text, at) is { } mark;)
        {
            var start = at + text[at..mark].LastIndexOfAny(ends) + 1;
            if (!text[start..mark].ContainsAnyExcept(Space) && EndOfQuotation(text, mark, ends) is { } closed)
            {
                at = closed;
                continue;
            }

            if (copied == 0)
            {
                quoted = new ArrayBufferWriter<byte>(text.Length + (3 * text.Count(Quote)));
            }

            at = text[mark..].IndexOfAny(ends) is var length and >= 0 ? mark + length : text.Length;
            quoted.Write(text[copied..start]);
            WriteQuoted(text[start..at], quoted);
            copied = at;
        }

        if (copied == 0)
        {
            return whole;
        }

        quoted.Write(text[copied..]);
        return quoted.WrittenMemory;
    }

    private static void WriteQuoted(ReadOnlySpan<byte> field, ArrayBufferWriter<byte> output)
    {
        output.Write([Quote]);
        while (NextQuote(field, 0) is { } mark)
        {
            output.Write(field[..mark]);
            output.Write([Quote, Quote]);
            field = field[(mark + 1)..];
        }

        output.Write(field);
        output.Write([Quote]);
    }

    /// <summary>The index after the closing mark; null unless there is one and the field ends there.</summary>
    private static int? EndOfQuotation(ReadOnlySpan<byte> text, int opening, ReadOnlySpan<byte> ends)
    {
        for (var at = opening + 1; NextQuote(text, at) is { } mark; at = mark + 2)
        {
            if (text[(mark + 1)..] is not [Quote, ..] and var rest)
            {
                return rest.TrimStart(Space) is not [var next, ..] || ends.Contains(next) ? mark + 1 : null;
            }
        }

        return null;
    }

    private static int? NextQuote(ReadOnlySpan<byte> text, int from) =>
        text[from..].IndexOf(Quote) is var offset and >= 0 ? from + offset : null;
}
