using System.Buffers;
using System.Globalization;
using System.Text;
using JmaVil.Core.Radar.Times;

namespace JmaVil.Web.Http.Tables;

/// <summary>Writes CSV that opens cleanly in Excel: UTF-8 with a byte-order mark, and no text that would run as a formula.</summary>
internal sealed class CsvWriter(HttpContext context) : TableWriter
{
    private const int FlushBytes = 60 * 1024;
    private const int LongestNumber = 32;

    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",\"\r\n\t;");
    private static readonly SearchValues<char> StartFormulas = SearchValues.Create("=+-@＝＋－＠");

    private readonly Zone zone = context.GetZone() ?? Zone.Utc;
    private byte[] buffer = new byte[4096];
    private int length;
    private DateTime? lastTime;
    private string? lastTimeText;

    public static ValueTask<TableWriter> StartAsync(Table table, HttpContext context)
    {
        var writer = new CsvWriter(context);
        if (!table.IsAscii)
        {
            Encoding.UTF8.Preamble.CopyTo(writer.buffer);
            writer.length = Encoding.UTF8.Preamble.Length;
        }

        return new(writer);
    }

    public override void WriteText(string? text) => WriteUserCell(text);

    public override void WriteUserCell(ReadOnlySpan<char> text)
    {
        if (RunsAsFormula(text))
        {
            text = $"'{text}";
        }

        if (text.ContainsAny(NeedQuotes))
        {
            text = $"\"{text.ToString().Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
        }

        WriteUnescaped(text);
    }

    public override void WriteInteger(long? number) => WriteInvariant(number);

    public override void WriteNumber(double? number)
    {
        // Most numbers are whole, such as counts of minutes, and an integer is far quicker to format. A decimal has no exponent.
        if (number is { } value && value == (int)value)
        {
            WriteInteger((int)value);
        }
        else
        {
            WriteInvariant((decimal?)number);
        }
    }

    public override void WriteFormatted(FormattedNumber? number)
    {
        ReadOnlySpan<byte> text = number?.Utf8;
        text.CopyTo(RoomFor(text.Length));
        EndCell(text.Length);
    }

    public override void WriteBoolean(bool? flag) => WriteUnescaped(flag switch { true => "true", false => "false", null => "" });

    public override void WriteTime(DateTime? time)
    {
        // Most rows repeat the time of the row before, so its text is kept.
        if (time is { } known && known != lastTime)
        {
            lastTime = known;
            lastTimeText = Instant.Format(known, zone);
        }

        WriteUnescaped(time is null ? "" : lastTimeText);
    }

    public override void WriteDate(DateOnly? date) => WriteInvariant(date, "O");

    public override ValueTask EndRowAsync()
    {
        // The line's end takes the place of the comma after its last cell.
        buffer[length - 1] = (byte)'\n';
        return length < FlushBytes ? ValueTask.CompletedTask : FlushAsync();
    }

    public override ValueTask FinishAsync() => FlushAsync();

    /// <summary>A signed number is no formula, and nor is a lone dash, which stands for "none".</summary>
    private static bool RunsAsFormula(ReadOnlySpan<char> text) =>
        text is ['\t' or '\r', ..]
        || (text.TrimStart() is [var first, ..] and not "-" && StartFormulas.Contains(first)
            && !decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _));

    private void WriteUnescaped(ReadOnlySpan<char> text) =>
        EndCell(Encoding.UTF8.GetBytes(text, RoomFor(Encoding.UTF8.GetMaxByteCount(text.Length))));

    private void WriteInvariant<T>(T? cell, string? format = null)
        where T : struct, IUtf8SpanFormattable
    {
        var room = RoomFor(LongestNumber);
        var written = 0;
        cell?.TryFormat(room, out written, format, CultureInfo.InvariantCulture);
        EndCell(written);
    }

    /// <summary>The free part of the buffer, grown if need be to hold a cell of that size and its comma.</summary>
    private Span<byte> RoomFor(int bytes)
    {
        if (length + bytes >= buffer.Length)
        {
            Array.Resize(ref buffer, 2 * (length + bytes));
        }

        return buffer.AsSpan(length);
    }

    private void EndCell(int bytes)
    {
        buffer[length + bytes] = (byte)',';
        length += bytes + 1;
    }

    private async ValueTask FlushAsync()
    {
        await context.Response.Body.WriteAsync(buffer.AsMemory(0, length), context.RequestAborted);
        length = 0;
    }
}
