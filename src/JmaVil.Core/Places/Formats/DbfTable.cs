using System.Buffers.Binary;
using System.Text;
using NetTopologySuite.IO.Esri.Dbf;

namespace JmaVil.Core.Places.Formats;

/// <summary>Reads a Shapefile's attributes as text. The layout is dBASE III's: 32 bytes of header, and 32 for each field.</summary>
internal sealed class DbfTable : IDisposable
{
    private const string Format = "Shapefile's .dbf";
    private const int BlockLength = 32;
    private const int NameLength = 11;

    private readonly List<char> types = [];
    private readonly DbfReader reader;

    /// <param name="dbf">The file, whose header is changed here.</param>
    /// <param name="codePage">The text of the <c>.cpg</c>, if there is one.</param>
    public DbfTable(byte[] dbf, string? codePage)
    {
        if (dbf.Length < BlockLength)
        {
            throw FileProblems.Damaged(Format, "it has no header");
        }

        var headerLength = BinaryPrimitives.ReadUInt16LittleEndian(dbf.AsSpan(8));
        var recordLength = Math.Max((int)BinaryPrimitives.ReadUInt16LittleEndian(dbf.AsSpan(10)), 1);
        if (headerLength + ((long)BinaryPrimitives.ReadUInt32LittleEndian(dbf.AsSpan(4)) * recordLength) > dbf.Length)
        {
            throw FileProblems.Damaged(Format, "it has fewer records than it claims");
        }

        // The library refuses a whole file for a later version, a bad date, one odd number, or two names that were cut to the same.
        // So it is given a plain header, in which every field is text and is named by its offset.
        var names = new List<byte[]>();
        dbf[0] = 3;
        dbf[2] = 1;
        dbf[3] = 1;
        for (var at = BlockLength; at + BlockLength < headerLength; at += BlockLength)
        {
            names.Add([.. dbf[at..(at + NameLength)].TakeWhile(letter => letter != 0)]);
            types.Add((char)dbf[at + NameLength]);
            Encoding.ASCII.GetBytes($"{at:D10}\0C", dbf.AsSpan(at));
        }

        var isUtf8 = names.Sum(name => Utf8Score(name)) + Utf8Score(dbf.AsSpan(headerLength)) >= 0;
        var named = EncodingNamed(codePage);
        Encoding = named ?? (isUtf8 ? Encoding.UTF8 : BodyText.Cp932);
        UnknownCodePage = named is null && !isUtf8 && !string.IsNullOrWhiteSpace(codePage) ? codePage.Trim() : null;
        Names = [.. names.Select(name => Encoding.GetString(name).Trim().TrimEnd('\ufffd'))];
        reader = FileProblems.Guard(Format, () => new DbfReader(new MemoryStream(dbf), Encoding));
        if (reader.Fields.Sum(each => each.Length) >= recordLength)
        {
            throw FileProblems.Damaged(Format, "its fields are longer than its records");
        }
    }

    public Encoding Encoding { get; }

    /// <summary>The text of a <c>.cpg</c> that was not understood, if the table was then taken for CP932.</summary>
    public string? UnknownCodePage { get; }

    public string[] Names { get; }

    public int Count => reader.RecordCount;

    /// <summary>Moves to the next record; false if that is marked as deleted.</summary>
    public bool ReadNext() => FileProblems.Guard(Format, () => reader.Read(out var isDeleted) && !isDeleted);

    public ReadOnlySpan<char> Field(int column)
    {
        if (column < 0)
        {
            return [];
        }

        var text = ((string?)reader.Fields[column].Value).AsSpan().Trim().TrimEnd('\ufffd');
        return types[column] switch
        {
            'N' or 'F' when text.Contains('.') && !text.ContainsAny('e', 'E') => text.TrimEnd('0').TrimEnd('.'),
            'N' or 'F' => text.Trim('*'),
            'D' when text is "00000000" => [],
            'D' when text.Length == 8 => $"{text[..4]}-{text[4..6]}-{text[6..]}",
            _ => text,
        };
    }

    public void Dispose() => reader.Dispose();

    /// <summary>Null if the name is unknown. Writers spell one encoding as 932, ANSI 932, CP932 or SJIS.</summary>
    private static Encoding? EncodingNamed(string? codePage)
    {
        var name = codePage?.Trim().ToLowerInvariant() ?? "";
        var number = int.TryParse(name.AsSpan().TrimStart("acimnpsoe -"), out var parsed) ? parsed : 0;
        return name switch
        {
            "utf-8" or "utf8" or "65001" => Encoding.UTF8,
            "euc" or "eucjp" or "euc_jp" or "ujis" or "eucjp-win" or "eucjp-ms" => CodePagesEncodingProvider.Instance.GetEncoding("euc-jp"),
            "shiftjis" or "shift jis" or "s-jis" or "sjis-win" or "windows-31j" or "windows-932" => BodyText.Cp932,
            "iso-8859-1" or "88591" or "8859-1" => Encoding.Latin1,
            _ when number is > 0 and <= ushort.MaxValue => CodePagesEncodingProvider.Instance.GetEncoding(number),
            _ => CodePagesEncodingProvider.Instance.GetEncoding(name),
        };
    }

    /// <summary>Negative unless the text is UTF-8. A field that was cut at its width may end inside a character.</summary>
    private static long Utf8Score(ReadOnlySpan<byte> text)
    {
        var score = 0L;
        while (text.IndexOfAnyExceptInRange((byte)0, (byte)0x7f) is var next and >= 0)
        {
            var status = Rune.DecodeFromUtf8(text[next..], out _, out var length);
            score += status == System.Buffers.OperationStatus.Done ? 1 : -2;
            text = text[(next + length)..];
        }

        return score;
    }
}
