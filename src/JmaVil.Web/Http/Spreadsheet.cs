using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.Json;
using JmaVil.Core.Radar.Times;

namespace JmaVil.Web.Http;

/// <summary>A CSV answer that opens cleanly in Excel: UTF-8 with a byte-order mark, and no text that would run as a formula.</summary>
/// <param name="header">The names of the columns.</param>
/// <param name="rows">How many rows follow.</param>
/// <param name="fill">Adds the fields of the row with that index.</param>
/// <param name="hasByteOrderMark">False suits a file that is all ASCII, which Excel reads rightly without one.</param>
internal sealed class Spreadsheet(IEnumerable<string> header, int rows, Action<CsvLine, int> fill, bool hasByteOrderMark = true)
    : CsvResult($"{(hasByteOrderMark ? "\ufeff" : "")}{header.Aggregate(new CsvLine(), (line, name) => line.Add(name))}", rows)
{
    private readonly CsvLine line = new();

    protected override void WritePart(int part, IBufferWriter<byte> body)
    {
        line.Zone = Zone;
        fill(line, part);
        line.MoveTo(body);
    }
}

/// <summary>The fields of one row. Null is an empty field.</summary>
internal sealed class CsvLine
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",\"\r\n\t;");
    private static readonly SearchValues<char> StartFormulas = SearchValues.Create("=+-@＝＋－＠");

    private readonly StringBuilder text = new();
    private (DateTime Time, string Text)? lastTime;

    /// <summary>The zone in which times are written.</summary>
    public Zone Zone { get; set; }

    public CsvLine Add(ReadOnlySpan<char> field)
    {
        var guard = RunsAsFormula(field) ? "'" : "";
        if (field.ContainsAny(NeedQuotes))
        {
            text.Append('"').Append(guard).Append(field.ToString().Replace("\"", "\"\"", StringComparison.Ordinal)).Append("\",");
        }
        else
        {
            text.Append(guard).Append(field).Append(',');
        }

        return this;
    }

    public CsvLine Add(double? number)
    {
        // Most are whole, such as counts of minutes, and an integer is far quicker to write.
        if (number is { } value && value == (int)value)
        {
            return Add((int?)value);
        }

        return Add((decimal?)number);
    }

    public CsvLine Add(int? number)
    {
        if (number is { } value)
        {
            text.Append(CultureInfo.InvariantCulture, $"{value}");
        }

        text.Append(',');
        return this;
    }

    public CsvLine Add(decimal? number)
    {
        if (number is { } value)
        {
            text.Append(CultureInfo.InvariantCulture, $"{value}");
        }

        text.Append(',');
        return this;
    }

    public CsvLine Add(bool flag) => Add(flag ? "true" : "false");

    public CsvLine Add(DateTime? time)
    {
        if (time is null)
        {
            return Add("");
        }

        // Most rows repeat the time of the row before, so its text is kept.
        if (time != lastTime?.Time)
        {
            lastTime = (time.Value, Instant.Format(time.Value, Zone));
        }

        return Add(lastTime?.Text);
    }

    /// <summary>Adds an enum's member by the name that it has in JSON.</summary>
    public CsvLine AddName<T>(T? member)
        where T : struct, Enum => Add(member is { } known ? Names<T>.Of[known] : "");

    public void MoveTo(IBufferWriter<byte> body)
    {
        text[^1] = '\n';
        var whole = ArrayPool<char>.Shared.Rent(text.Length);
        text.CopyTo(0, whole, text.Length);
        Encoding.UTF8.GetBytes(whole.AsSpan(0, text.Length), body);
        ArrayPool<char>.Shared.Return(whole);
        text.Clear();
    }

    public override string ToString() => text.ToString(0, text.Length - 1);

    /// <summary>A signed number is no formula, and nor is the dash that stands for nothing.</summary>
    private static bool RunsAsFormula(ReadOnlySpan<char> field) =>
        field is ['\t' or '\r', ..]
        || (field.TrimStart() is [var first, ..] and not "-" && StartFormulas.Contains(first)
            && !decimal.TryParse(field, NumberStyles.Float, CultureInfo.InvariantCulture, out _));

    private static class Names<T>
        where T : struct, Enum
    {
        public static readonly Dictionary<T, string> Of =
            Enum.GetValues<T>().ToDictionary(member => member, member => JsonNamingPolicy.CamelCase.ConvertName($"{member}"));
    }
}
